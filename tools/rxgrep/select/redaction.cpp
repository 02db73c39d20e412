#include "select/redaction.h"

#include <sodium.h>

#include <algorithm>
#include <stdexcept>
#include <tuple>

#include "common/text.h"
#include "common/whole_file.h"

namespace rxgrep {
namespace {

// Two of a million secrets have the same digest in one log out of 500.
constexpr std::size_t kDigestBytes = 6;
// Searching again from each byte of a match takes quadratic time. So in a longer match, searches that end no
// later than the last one skip twice as far each time, up to its last so many bytes.
constexpr std::size_t kMaxRetriedBytes = 256;

const unsigned char* bytes_of(std::string_view text) {
  return reinterpret_cast<const unsigned char*>(text.data());
}

void add_matches(const rxjit::Regex& regex, std::size_t pattern, std::string_view text,
                 std::vector<Redaction::Secret>& secrets) {
  std::size_t end = 0;
  std::size_t stride = 1;
  for (std::size_t from = 0; from < text.size();) {
    const std::optional<rxjit::Match> match = regex.find(text, from);
    if (!match) return;
    const bool reaches_further = match->end() > end && !match->empty();
    if (reaches_further) secrets.push_back({match->start(), end = match->end(), pattern});
    const std::size_t left = end - std::min(end, match->start());
    stride = reaches_further || left <= kMaxRetriedBytes ? 1 : std::min(2 * stride, left - kMaxRetriedBytes);
    from = std::max(from, match->start()) + stride;
    while (regex.options().unicode && from < end && (text[from] & 0xC0) == 0x80) ++from;
  }
}

}  // namespace

Redaction::Redaction(const Query& query, const Settings& settings)
    : query_(query), crossings_(rxjit::line_crossings(query.patterns(), settings.query.options)) {
  if (crossings_.needs_line_feed && !settings.input.has_records && settings.input.terminator == '\n') {
    throw std::runtime_error((query.rules() != nullptr
                                  ? "the rule " + tools::for_terminal(name_of(*crossings_.needs_line_feed))
                                  : "a pattern") +
                             " needs a line end, so --redact would hide nothing of it in single lines; say "
                             "where records start, with "
                             "--record-start or --records");
  }
  if (query.rules() != nullptr) {
    patterns_ = *query.rules();
  } else if (query.patterns().size() > 1) {
    patterns_.emplace(query.patterns(), settings.query.options);
  }
  read_template(*settings.output.redaction);
  const bool has_hash = std::ranges::count(pieces_, Variable::Hash, &Piece::variable) > 0;
  if (!has_hash && settings.output.redaction_key_file)
    throw std::runtime_error("--redact-key-file needs ${hash} in the template of --redact");
  if (has_hash) read_key(settings.output.redaction_key_file);
}

void Redaction::read_template(std::string_view text) {
  std::size_t done = 0;
  rxjit::Regex(R"(\$(?:\$|\{[^}]*\}?|\w*))", {.unicode = false})
      .for_each_match(text, [&](const rxjit::Match& match) {
        const std::string_view name = match.str();
        const Variable variable = name == "${rule}" || name == "$rule"   ? Variable::Rule
                                  : name == "${hash}" || name == "$hash" ? Variable::Hash
                                                                         : Variable::None;
        if (variable == Variable::None && name != "$$") {
          throw std::runtime_error("the template of --redact has " + tools::for_terminal(name) +
                                   ", but takes only ${rule}, ${hash}, and $$ for a dollar sign");
        }
        pieces_.push_back(
            {std::string(text.substr(done, match.start() - done + (name == "$$" ? 1 : 0))), variable});
        done = match.end();
      });
  pieces_.push_back({std::string(text.substr(done)), Variable::None});
}

void Redaction::read_key(const std::optional<std::string>& path) {
  if (sodium_init() < 0)
    throw std::runtime_error("libsodium, which makes the digests of ${hash}, cannot start");
  if (!path) return randombytes_buf(key_.data(), key_.size());
  const std::string file = tools::read_whole_file(*path, false);
  // A key may be any bytes. One that was typed is the same whatever its editor put around it.
  std::string_view key = file;
  if (constexpr std::string_view kMark = "\uFEFF"; key.starts_with(kMark)) key.remove_prefix(kMark.size());
  key = key.substr(0, key.find_last_not_of("\r\n") + 1);
  if (key.empty()) throw std::runtime_error(tools::for_terminal(*path) + ": the key is empty");
  crypto_generichash(key_.data(), key_.size(), bytes_of(key), key.size(), nullptr, 0);
}

std::string Redaction::name_of(std::size_t pattern) const {
  // A pattern's own text may be the secret.
  return query_.rules() != nullptr ? query_.rule_names()[pattern] : std::to_string(pattern + 1);
}

void Redaction::find_secrets(std::string_view text, std::vector<Secret>& secrets) const {
  if (!patterns_) return add_matches(query_.regex(), 0, text, secrets);
  thread_local std::vector<std::size_t> ids;
  patterns_->matches(text, ids);
  for (const std::size_t id : ids) add_matches(patterns_->regex(id), id, text, secrets);
}

void Redaction::join(std::vector<Secret>& secrets) {
  std::ranges::sort(secrets, {},
                    [](const Secret& each) { return std::tuple(each.start, ~each.end, each.pattern); });
  std::size_t kept = 0;
  for (const Secret& each : secrets) {
    if (kept > 0 && each.start <= secrets[kept - 1].end) {
      secrets[kept - 1].end = std::max(secrets[kept - 1].end, each.end);
    } else if (each.start < each.end) {
      secrets[kept++] = each;
    }
  }
  secrets.resize(kept);
}

bool Redaction::may_miss_a_match(std::string_view text, const std::vector<Secret>& secrets) const {
  if (!crossings_.unclosed) return false;
  thread_local std::string ended;
  ended.assign(text) += '\n';
  auto secret = secrets.begin();
  for (std::size_t from = 0;
       const std::optional<rxjit::Match> opener = crossings_.unclosed->find(ended, from);) {
    secret =
        std::find_if(secret, secrets.end(), [&](const Secret& each) { return each.end > opener->start(); });
    if (secret == secrets.end() || secret->start > opener->start()) return true;
    from = secret->end;
  }
  return false;
}

void Redaction::append_replacement(std::string& out, std::string_view text, const Secret& secret) const {
  for (const auto& [literal, variable] : pieces_) {
    out += literal;
    if (variable == Variable::Rule) out += name_of(secret.pattern);
    if (variable != Variable::Hash) continue;
    std::array<unsigned char, crypto_generichash_BYTES_MIN> digest{};
    crypto_generichash(digest.data(), digest.size(), bytes_of(text) + secret.start, secret.end - secret.start,
                       key_.data(), key_.size());
    std::array<char, (2 * kDigestBytes) + 1> digits{};
    out += sodium_bin2hex(digits.data(), digits.size(), digest.data(), kDigestBytes);
  }
}

}  // namespace rxgrep
