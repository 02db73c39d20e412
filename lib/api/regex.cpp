#include "rxjit/regex.h"

#include <algorithm>
#include <array>
#include <utility>

#include "rxjit/ranges.h"
#include "search/pattern_program.h"
#include "sets/alternation.h"
#include "support/attempt.h"
#include "syntax/line_filter.h"
#include "syntax/printable.h"

namespace rxjit {

using detail::Call;
using detail::Cursor;

Regex::Regex(std::shared_ptr<const detail::Program> program) noexcept : program_(std::move(program)) {}

Regex::Regex(std::string_view pattern, const Options& options)
    : Regex(any_of(std::array{std::string(pattern)}, options)) {}

Regex Regex::any_of(std::span<const std::string> patterns, const Options& options) {
  using namespace detail;
  std::shared_ptr<const Program> program =
      Alternation::suits(patterns.size(), options) ? Alternation::of(patterns, options) : nullptr;
  if (program == nullptr) {
    Pattern pattern = parse(patterns, options);
    if (pattern.blurs_sources) program = Alternation::of(patterns, options);
    if (program == nullptr) return make_regex(std::move(pattern), options, joined(patterns));
  }
  return Regex(std::move(program));
}

Result<Regex> Regex::compile(std::string_view pattern, const Options& options) noexcept {
  return detail::attempt<Regex>(pattern, options);
}

std::size_t Regex::fill(Cursor& cursor, std::size_t* results, std::size_t capacity, Call call) const {
  return program_->fill(cursor, results, capacity, call);
}

template <class Search>
bool Regex::fill(std::string_view text, Captures& groups, const Search& search) const {
  if (groups.names_ != program_->group_names()) {
    groups.offsets_.resize(program_->slot_count());
    groups.names_ = program_->group_names();
  }
  groups.text_ = text;
  groups.size_ = 0;
  if (!search(groups.offsets_.data(), groups.offsets_.size() > 2 ? Call::Groups : Call::Find)) return false;
  groups.size_ = groups.names_->size();
  return true;
}

bool Regex::fill(Cursor& cursor, std::string_view text, Captures& groups) const {
  return fill(text, groups,
              [&](std::size_t* slots, Call call) { return program_->next(cursor, slots, call); });
}

bool Regex::is_match(std::string_view text) const { return program_->has_result(text, Call::IsMatch); }

bool Regex::full_match(std::string_view text) const { return program_->has_result(text, Call::FullMatch); }

std::optional<Match> Regex::find(std::string_view text, std::size_t from) const {
  std::array<std::size_t, 2> span;
  if (!program_->first(text, from, span.data(), Call::Find)) return std::nullopt;
  return Match(text, span[0], span[1]);
}

MatchRange Regex::find_all(std::string_view text) const { return {*this, text}; }

bool Regex::captures(std::string_view text, Captures& groups, std::size_t from) const {
  return fill(text, groups,
              [&](std::size_t* slots, Call call) { return program_->first(text, from, slots, call); });
}

std::optional<Captures> Regex::captures(std::string_view text, std::size_t from) const {
  Captures groups;
  if (!captures(text, groups, from)) return std::nullopt;
  return groups;
}

std::optional<Match> Regex::match_at(std::string_view text, std::size_t offset) const {
  std::array<std::size_t, 2> span;
  if (!program_->match_at(text, offset, offset, span)) return std::nullopt;
  return Match(text, span[0], span[1]);
}

bool Regex::captures_at(std::string_view text, Captures& groups, std::size_t offset) const {
  return fill(text, groups,
              [&](std::size_t*, Call) { return program_->match_at(text, offset, offset, groups.offsets_); });
}

std::optional<Captures> Regex::captures_at(std::string_view text, std::size_t offset) const {
  Captures groups;
  return captures_at(text, groups, offset) ? std::optional(std::move(groups)) : std::nullopt;
}

bool Regex::full_captures(std::string_view text, Captures& groups) const {
  return fill(text, groups,
              [&](std::size_t*, Call) { return program_->match_at(text, 0, text.size(), groups.offsets_); });
}

std::optional<Captures> Regex::full_captures(std::string_view text) const {
  Captures groups;
  return full_captures(text, groups) ? std::optional(std::move(groups)) : std::nullopt;
}

bool Regex::is_prefix_of_match(std::string_view text) const { return program_->is_prefix_of_match(text); }

CapturesRange Regex::captures_all(std::string_view text) const { return {*this, text}; }

SplitRange Regex::split(std::string_view text) const { return {*this, text}; }

std::size_t Regex::count_lines(std::string_view buffer) const {
  // A smaller buffer may be one piece of what the caller has announced, and could not repay a compile.
  constexpr std::size_t kMinAnnouncedBytes = 16 << 20;
  const bool is_announced = buffer.size() >= kMinAnnouncedBytes;
  if (is_announced) announce(buffer.size());
  std::size_t count = 0;
  for (Cursor cursor(buffer); !cursor.is_done();)
    count += fill(cursor, nullptr, detail::kNoOffset, Call::Lines);
  // A second announcement says that the first was not all of the regex's work.
  if (is_announced) announce(0);
  return count;
}

LineRange Regex::matching_lines(std::string_view buffer) const { return {*this, buffer}; }

const std::string& Regex::pattern() const noexcept { return program_->source(); }
const Options& Regex::options() const noexcept { return program_->options(); }
bool Regex::is_linear() const noexcept { return program_->is_linear(); }
std::span<const std::string> Regex::group_names() const noexcept { return *program_->group_names(); }

std::optional<std::size_t> Regex::group_index(std::string_view name) const noexcept {
  const auto names = group_names();
  const auto found = std::ranges::find(names, name);
  if (name.empty() || found == names.end()) return std::nullopt;
  return static_cast<std::size_t>(found - names.begin());
}

Regex Regex::line_filter() const {
  using namespace detail;
  const std::vector<Pattern> patterns = program_->alternatives();
  if (std::ranges::all_of(patterns, [](const Pattern& each) { return keeps_to_a_line(each.exact_expr()); }))
    return *this;
  Options plain = options();
  plain.boolean = false;
  // Alternatives that are kept apart are too many, or too unlike, for one automaton.
  if (patterns.size() != 1) return make_regex({}, plain);
  return make_regex({detail::line_filter(patterns[0].exact_expr()), patterns[0].encoding}, plain);
}

void Regex::announce(std::uint64_t bytes) const noexcept { program_->announce(bytes); }
Stats Regex::stats() const { return program_->stats(); }
std::string Regex::explain() const { return program_->explain(); }

std::optional<Match> Captures::operator[](std::string_view name) const noexcept {
  // Several groups may have the name.
  for (std::size_t group = 1; group < size() && !name.empty(); ++group) {
    if ((*names_)[group] == name && (*this)[group]) return (*this)[group];
  }
  return std::nullopt;
}

std::string escape(std::string_view text) {
  using namespace detail;
  std::string pattern;
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = char_after(text, at);
    at += size;
    if (is_stray(code)) {
      pattern += "(?-u:" + escaped(code) + ")";
    } else if (code < ' ') {
      pattern += escaped(code);
    } else {
      if (code < 0x80 &&
          std::string_view(R"(\.+*?()|[]{}^$#&-~ )").find(static_cast<char>(code)) != std::string_view::npos)
        pattern += '\\';
      append_char(pattern, code);
    }
  }
  return pattern;
}

}  // namespace rxjit
