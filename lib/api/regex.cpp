#include "rxjit/regex.h"

#include <algorithm>
#include <utility>

#include "rxjit/ranges.h"
#include "search/program.h"
#include "support/attempt.h"
#include "syntax/printable.h"

namespace rxjit {
namespace {

/// A null pointer means "no match" inside, so an empty text needs an address.
std::string_view addressed(std::string_view text) { return text.data() != nullptr ? text : ""; }

}  // namespace

Regex::Regex(std::shared_ptr<const detail::Program> program) noexcept : program_(std::move(program)) {}

Regex::Regex(std::string_view pattern, const Options& options)
    : Regex(any_of(std::array{std::string(pattern)}, options)) {}

Regex Regex::any_of(std::span<const std::string> patterns, const Options& options) {
  return detail::Program::make_regex(patterns, options);
}

Result<Regex> Regex::compile(std::string_view pattern, const Options& options) noexcept {
  return detail::attempt<Regex>(pattern, options);
}

bool Regex::is_match(std::string_view text) const { return program_->is_match(addressed(text)); }

bool Regex::full_match(std::string_view text) const { return program_->full_match(addressed(text)); }

std::optional<Match> Regex::find(std::string_view text, std::size_t from) const {
  std::shared_ptr<detail::Memo> memo;
  return find_next(text, from, memo);
}

std::optional<Match> Regex::find_next(std::string_view text, std::size_t from,
                                      std::shared_ptr<detail::Memo>& memo) const {
  const detail::Span span = program_->find(addressed(text), from, memo);
  if (span == detail::kNoSpan) return std::nullopt;
  return Match(text, span.start, span.end);
}

MatchRange Regex::find_all(std::string_view text) const { return {*this, text}; }

bool Regex::captures(std::string_view text, Captures& groups, std::size_t from) const {
  std::shared_ptr<detail::Memo> memo;
  return capture_next(text, from, memo, groups);
}

std::optional<Captures> Regex::captures(std::string_view text, std::size_t from) const {
  Captures groups;
  if (!captures(text, groups, from)) return std::nullopt;
  return groups;
}

CapturesRange Regex::captures_all(std::string_view text) const { return {*this, text}; }

bool Regex::capture_next(std::string_view text, std::size_t from, std::shared_ptr<detail::Memo>& memo,
                         Captures& groups) const {
  if (groups.names_ != program_->group_names()) {
    groups.offsets_.resize(program_->slot_count());
    groups.names_ = program_->group_names();
  }
  groups.text_ = text;
  groups.size_ = 0;
  if (program_->find_groups(addressed(text), from, memo, groups.offsets_))
    groups.size_ = groups.names_->size();
  return groups.size_ != 0;
}

SplitRange Regex::split(std::string_view text) const { return {*this, text}; }

std::size_t Regex::count_lines(std::string_view buffer) const { return program_->count_lines(buffer); }

LineRange Regex::matching_lines(std::string_view buffer) const { return {*this, buffer}; }

std::size_t Regex::next_lines(std::string_view buffer, std::size_t from, std::vector<Match>& lines) const {
  lines.clear();
  return program_->collect_lines(buffer, from, lines);
}

const std::string& Regex::pattern() const noexcept { return program_->source(); }
const Options& Regex::options() const noexcept { return program_->options(); }
std::span<const std::string> Regex::group_names() const noexcept { return *program_->group_names(); }

std::optional<std::size_t> Regex::group_index(std::string_view name) const noexcept {
  const auto names = group_names();
  const auto found = std::ranges::find(names, name);
  if (name.empty() || found == names.end()) return std::nullopt;
  return static_cast<std::size_t>(found - names.begin());
}

void Regex::announce(std::uint64_t bytes) const noexcept { program_->announce(bytes); }
Stats Regex::stats() const { return program_->stats(); }
std::string Regex::explain() const { return program_->explain(); }

std::optional<Match> Captures::operator[](std::string_view name) const noexcept {
  // After `any_of`, several groups may have the name, and at most one took part.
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
