// The literals that a rule of a set needs, for one search to find the candidates of all rules at once.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/options.h"
#include "syntax/parse.h"

namespace rxjit::detail {

/// Every match holds one of `choices`.
struct Literals {
  std::vector<std::string> choices;
  /// And one of these, if there are any, from another part of the pattern.
  std::vector<std::string> witnesses;
  /// ASCII letters may have either case.
  bool ignores_case = false;
  /// Other characters may too. The choice is then in the text, or else in `fold_text` of it.
  bool needs_folding = false;
  /// The converse holds as well: a choice in the text is a match, if it has `boundary` around it.
  bool are_matches = false;
  Boundary boundary = Boundary::None;
  /// If the pattern is just these with `.*` between them, as a log template is. A line of ASCII then matches
  /// if it holds them in order.
  std::vector<std::string> chain;
};

/// No choices if a match needs no literal.
[[nodiscard]] Literals required_literals(const Pattern& pattern);

/// The same with no parsing, if `source` is plain text. A million of those take a fraction of a second.
[[nodiscard]] std::optional<Literals> plain_literal(std::string_view source, const Options& options);

/// Replaces each character outside ASCII by one that stands for all its cases. False if that changes nothing.
bool fold_text(std::string_view text, std::string& folded_text);

}  // namespace rxjit::detail
