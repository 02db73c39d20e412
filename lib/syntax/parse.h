// Pattern text to Expr, in any dialect. docs/syntax.md is the reference.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rxjit/options.h"
#include "support/utf8.h"
#include "syntax/expr.h"

namespace rxjit::detail {

struct Pattern {
  Expr expr;
  /// How the text splits into the characters of `expr`. `Bytes` wherever that gives the same matches.
  Encoding encoding = Encoding::Bytes;
  /// From group 0; empty for a group without a name.
  std::vector<std::string> group_names{""};
  /// Where each opens in its source.
  std::vector<std::size_t> group_starts{0};
  /// The text is UTF-8, but `expr` reads bytes and can match nothing: such a match must not split a
  /// character.
  bool may_split_chars = false;
  /// `expr` also matches this many bytes of context before and after a match: what were lookarounds at its
  /// ends.
  std::uint32_t margin_before = 0;
  std::uint32_t margin_after = 0;
  /// There is a `\K`. It is an empty group, numbered after the others.
  bool has_keep = false;
  /// The pattern itself, with its margins, if no DFA can say just what it matches.
  std::optional<Expr> exact;
  /// `expr` is only a filter: it matches somewhere in every text in which `exact` does, and in others.
  bool is_loose = false;
  bool is_linear = true;
  /// `expr` has `&` or `~`, so a plan for it is only a filter.
  bool is_boolean = false;
  /// One of several sources reads raw bytes, so as one automaton they affect each other: a `.` takes part of
  /// a character for a stray byte, or an empty match inside a character hides another source's match.
  bool blurs_sources = false;

  [[nodiscard]] const Expr& exact_expr() const { return exact ? *exact : expr; }
  [[nodiscard]] std::size_t slot_count() const { return 2 * (group_names.size() + (has_keep ? 1 : 0)); }
};

[[nodiscard]] inline bool prefers_longest(const Options& options) {
  return options.match_kind == MatchKind::Longest || options.boolean;
}

/// Throws `Error` if `source` is longer than a pattern may be.
void check_pattern_size(std::string_view source, const Limits& limits, std::size_t index = 0);

/// The alternation of `sources`. Throws `Error`, which numbers them from `first_index`.
[[nodiscard]] Pattern parse(std::span<const std::string> sources, const Options& options,
                            std::size_t first_index = 0);
/// The same before `lower_to_regular`: `expr` is the pattern as it was written.
[[nodiscard]] Pattern parse_tree(std::span<const std::string> sources, const Options& options,
                                 std::size_t first_index = 0);

}  // namespace rxjit::detail
