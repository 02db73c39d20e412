#include "syntax/prefixes.h"

#include <utility>

#include "syntax/lookaround.h"

namespace rxjit::detail {

Pattern prefixes_of(const Pattern& pattern) {
  // A margin is text outside the match.
  if (pattern.margin_before != 0 || pattern.margin_after != 0) return {one_of({})};
  const Expr first_operands = transform(pattern.exact_expr(), [](Expr node) {
    return node.is_boolean() ? std::move(node.children.front()) : std::move(node);
  });
  const Expr regular = loosened(first_operands, pattern.encoding, false);
  const auto or_end = [](Expr node) {
    if (node.kind != Expr::Kind::Class && node.kind != Expr::Kind::Look) return node;
    return alternate({std::move(node), assertion({Look::Kind::TextEnd})});
  };
  return {transform(regular, or_end), pattern.encoding};
}

}  // namespace rxjit::detail
