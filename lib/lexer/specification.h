// A lexer's rules, with their patterns parsed.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "rxjit/lexer.h"
#include "support/utf8.h"
#include "syntax/expr.h"

namespace rxjit::detail {

struct Specification {
  struct Patterns {
    Expr head;
    /// The trailing context.
    std::optional<Expr> tail;
  };

  std::vector<LexerRule> rules;
  /// For each rule.
  std::vector<Patterns> patterns;
  /// Those that need no rule to exist. Any other is named by a rule that applies in it.
  std::vector<std::string> modes{std::string(kInitialMode)};
  Encoding encoding = Encoding::Bytes;
  std::vector<LexerWarning> warnings;
  /// C runs each token's action, as in flex. So the text comes in pieces, and a token may be empty if it has
  /// a trailing context.
  bool runs_actions = false;
};

/// Throws `Error`.
[[nodiscard]] Specification parse_rules(std::vector<LexerRule> rules, Options options);

}  // namespace rxjit::detail
