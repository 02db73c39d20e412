#include "syntax/lookaround.h"

#include <utility>

namespace rxjit::detail {
namespace {

bool is_lookaround(const Expr& expr) { return expr.kind == Expr::Kind::Around; }
bool is_keep(const Expr& expr) { return expr.kind == Expr::Kind::Capture && expr.group == 0; }

/// `expr` with a lookbehind at its front, and a lookahead at its back, replaced by their bodies where
/// `allows`.
Expr inline_ends(const Expr& expr, const auto& allows) {
  std::vector<Expr> parts(expr.parts().begin(), expr.parts().end());
  const auto inline_end = [&](Expr& end, Look::Kind kind) {
    if (is_lookaround(end) && end.look.kind == kind && allows(end)) end = Expr(end.child());
  };
  if (parts.empty()) return expr;
  const bool ends_in_lookahead = is_lookaround(parts.back()) && parts.back().look.looks_ahead();
  inline_end(parts.front(), Look::Kind::AfterMember);
  if (ends_in_lookahead) inline_end(parts.back(), Look::Kind::BeforeMember);
  return concat(std::move(parts));
}

}  // namespace

Expr with_neighbor_looks(const Expr& expr) {
  return transform(expr, [](Expr node) {
    return is_lookaround(node) && node.child().kind == Expr::Kind::Class
               ? assertion(node.look, node.child().chars)
               : std::move(node);
  });
}

void lower_lookarounds(Pattern& pattern) {
  pattern.has_keep = any_node(pattern.expr, is_keep);
  if (pattern.has_keep) {
    pattern.expr = transform(pattern.expr, [&](Expr node) {
      if (is_keep(node)) node.group = static_cast<std::uint32_t>(pattern.group_names.size());
      return node;
    });
  }
  if (!any_node(pattern.expr, is_lookaround)) return;

  Expr with_margins = with_neighbor_looks(inline_ends(pattern.expr, [&](const Expr& end) {
    const Bounds length = end.child().length;
    if (length.min == length.max)
      (end.look.looks_ahead() ? pattern.margin_after : pattern.margin_before) = length.min;
    return length.min == length.max;
  }));
  if (!any_node(with_margins, is_lookaround)) {
    pattern.expr = std::move(with_margins);
    return;
  }
  pattern.margin_before = pattern.margin_after = 0;
  pattern.exact = with_neighbor_looks(pattern.expr);
  pattern.expr = transform(inline_ends(*pattern.exact, [](const Expr&) { return true; }),
                           [](Expr node) { return is_lookaround(node) ? Expr() : std::move(node); });
}

}  // namespace rxjit::detail
