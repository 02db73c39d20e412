// Pattern text to Expr, in any dialect. docs/syntax.md is the reference.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "rxjit/options.h"
#include "syntax/expr.h"
#include "syntax/utf8.h"

namespace rxjit::detail {

struct Pattern {
  Expr expr;
  /// How the text splits into the characters of `expr`. `Bytes` wherever that gives the same matches.
  Encoding encoding = Encoding::Bytes;
  /// From group 0; empty for a group without a name.
  std::vector<std::string> group_names{""};
  /// The text is UTF-8, but `expr` reads bytes and can match nothing: such a match must not split a
  /// character.
  bool may_split_chars = false;
};

/// The alternation of `sources`. Throws `Error`.
[[nodiscard]] Pattern parse(std::span<const std::string> sources, const Options& options);

}  // namespace rxjit::detail
