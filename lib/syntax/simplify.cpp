#include "syntax/simplify.h"

#include <cstdint>
#include <utility>
#include <vector>

namespace rxjit::detail {
namespace {

enum class End : std::uint8_t { Front, Back };

Expr trim(Expr expr, End end) {
  std::vector<Expr>& children = expr.children;
  switch (expr.kind) {
    case Expr::Kind::Alternate:
      for (Expr& choice : children) choice = trim(std::move(choice), end);
      return alternate(std::move(children));
    case Expr::Kind::Repeat:
      if (expr.count.min == 1) return trim(std::move(children.front()), end);
      return repeat(std::move(children.front()), {expr.count.min, expr.count.min});
    case Expr::Kind::Concat:
      for (std::size_t i = 0; i < children.size(); ++i) {
        Expr& outer = children[end == End::Front ? i : children.size() - 1 - i];
        outer = trim(std::move(outer), end);
        if (!outer.is_empty()) break;
      }
      return concat(std::move(children));
    default: return expr;
  }
}

}  // namespace

Expr without_captures(const Expr& expr) {
  return transform(expr, [](Expr node) {
    return node.kind == Expr::Kind::Capture ? std::move(node.children.front()) : std::move(node);
  });
}

Expr trim_ends(const Expr& expr) { return trim(trim(expr, End::Front), End::Back); }

}  // namespace rxjit::detail
