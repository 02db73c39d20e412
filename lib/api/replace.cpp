#include <algorithm>

#include "rxjit/ranges.h"
#include "rxjit/template.h"
#include "support/utf8.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit {
namespace {

using namespace detail;

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

/// The name or number that follows the dollar sign at `dollar`, and where the reference ends.
std::pair<std::string_view, std::size_t> read_reference(std::string_view text, std::size_t dollar) {
  const std::string_view rest = text.substr(dollar + 1);
  if (rest.starts_with('&')) return {"0", dollar + 2};
  if (rest.starts_with('{')) {
    const std::size_t close = rest.find('}');
    if (close != std::string_view::npos) return {rest.substr(1, close - 1), dollar + close + 2};
    throw Error(ErrorCode::Replacement, "this brace is never closed", "for a dollar sign, write $$", text,
                dollar, 2);
  }
  std::size_t size = 0;
  while (size < rest.size() &&
         (is_digit(rest[0]) ? is_digit(rest[size]) : word_chars().contains(char_after(rest, size).code))) {
    size += char_after(rest, size).size;
  }
  if (size > 0) return {rest.substr(0, size), dollar + 1 + size};
  throw Error(ErrorCode::Replacement, "no group follows this dollar sign", "for a dollar sign, write $$",
              text, dollar, 1);
}

std::vector<std::size_t> groups_called(std::string_view name, std::span<const std::string> names) {
  std::vector<std::size_t> groups;
  for (std::size_t group = 0; group < names.size() && !name.empty(); ++group) {
    if (name == names[group] || name == std::to_string(group)) groups.push_back(group);
  }
  return groups;
}

std::string list_groups(std::span<const std::string> names) {
  constexpr std::size_t kMaxListed = 12;
  std::string list = "the pattern has $0";
  for (std::size_t group = 1; group < std::min(names.size(), kMaxListed); ++group) {
    list +=
        ", " + (names[group].empty() ? "$" + std::to_string(group) : "${" + printable(names[group]) + "}");
  }
  return list + (names.size() > kMaxListed ? " and more" : "");
}

std::string rewrite(const Regex& regex, std::string_view text, bool is_all, const auto& append) {
  std::string out;
  std::size_t copied = 0;
  for (CapturesCursor cursor; cursor.advance(regex, text);) {
    const Match match = cursor.value()[0].value_or(Match());
    out += text.substr(copied, match.start() - copied);
    append(out, cursor.value());
    copied = match.end();
    if (!is_all) break;
  }
  return out.append(text.substr(copied));
}

auto appending(const Template& replacement) {
  return [&](std::string& out, const Captures& groups) { replacement.append_to(out, groups); };
}

auto appending(const Regex::Replacer& replacer) {
  return [&](std::string& out, const Captures& groups) { out += replacer(groups); };
}

}  // namespace

Template::Template(std::string_view text, const Regex& regex) : pieces_(1) {
  for (std::size_t at = 0; at < text.size();) {
    if (text[at] != '$' || text.substr(at).starts_with("$$")) {
      pieces_.back().literal += text[at];
      at += text[at] == '$' ? 2U : 1U;
      continue;
    }
    const auto [name, end] = read_reference(text, at);
    pieces_.back().groups = groups_called(name, regex.group_names());
    if (pieces_.back().groups.empty()) {
      throw Error(ErrorCode::Replacement, "the pattern has no group " + printable(text.substr(at, end - at)),
                  list_groups(regex.group_names()), text, at, end - at);
    }
    pieces_.emplace_back();
    at = end;
  }
}

void Template::append_to(std::string& out, const Captures& groups) const {
  for (const Piece& piece : pieces_) {
    out += piece.literal;
    for (const std::size_t group : piece.groups) {
      const std::optional<Match> match = groups[group];
      if (!match) continue;
      out += match->str();
      break;
    }
  }
}

std::string Regex::replace(std::string_view text, std::string_view replacement) const {
  return rewrite(*this, text, false, appending(Template(replacement, *this)));
}

std::string Regex::replace(std::string_view text, const Replacer& replacer) const {
  return rewrite(*this, text, false, appending(replacer));
}

std::string Regex::replace_all(std::string_view text, std::string_view replacement) const {
  return rewrite(*this, text, true, appending(Template(replacement, *this)));
}

std::string Regex::replace_all(std::string_view text, const Replacer& replacer) const {
  return rewrite(*this, text, true, appending(replacer));
}

}  // namespace rxjit
