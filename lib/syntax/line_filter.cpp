#include "syntax/line_filter.h"

#include <utility>

namespace rxjit::detail {
namespace {

bool reads_line_feed(const Expr& node) { return node.kind == Expr::Kind::Class && node.chars.contains('\n'); }

bool tells_line_feed_from_edge(const Expr& node) {
  if (node.kind != Expr::Kind::Look) return node.kind == Expr::Kind::Origin;
  return node.look.is_about_set() ? node.chars.contains('\n') : node.look.kind < Look::Kind::LineStart;
}

/// How rare its matches are likely to be, as the characters that each must hold, weighted.
std::size_t rarity(const Expr& expr) {
  constexpr std::size_t kLetterWeight = 4;
  constexpr std::size_t kMaxRounds = 8;
  if (expr.kind == Expr::Kind::Class) return expr.chars.ascii().size() <= 2 ? kLetterWeight : 1;
  std::size_t sum = 0;
  std::size_t least = kUnbounded;
  for (const Expr& child : expr.children) {
    const std::size_t each = descend(expr.height, [&] { return rarity(child); });
    sum += each;
    least = std::min(least, each);
  }
  if (expr.kind == Expr::Kind::Repeat) return std::min(sum * expr.count.min, sum + kMaxRounds);
  return expr.kind == Expr::Kind::Alternate ? least : sum;
}

struct LinePart {
  Expr expr;
  /// It matches all that the part does, and so can be joined to its neighbours.
  bool is_whole = true;
};

LinePart line_part(const Expr& expr);

LinePart rarest_run(const Expr& concatenation) {
  LinePart best;
  std::size_t best_rarity = 0;
  const auto offer = [&](Expr filter) {
    if (const std::size_t each = rarity(filter); each > best_rarity) {
      best_rarity = each;
      best.expr = std::move(filter);
    }
  };
  std::vector<Expr> run;
  for (const Expr& child : concatenation.children) {
    LinePart part = line_part(child);
    if (part.is_whole) {
      run.push_back(std::move(part.expr));
      continue;
    }
    best.is_whole = false;
    offer(concat(std::exchange(run, {})));
    offer(std::move(part.expr));
  }
  if (best.is_whole) return {concat(std::move(run))};
  offer(concat(std::move(run)));
  return best;
}

LinePart line_part_of_parent(const Expr& expr) {
  if (expr.kind == Expr::Kind::Concat) return rarest_run(expr);
  if (expr.kind == Expr::Kind::Alternate) {
    std::vector<Expr> choices;
    bool is_whole = true;
    for (const Expr& child : expr.children) {
      LinePart part = line_part(child);
      is_whole &= part.is_whole;
      choices.push_back(std::move(part.expr));
    }
    return {alternate(std::move(choices)), is_whole};
  }
  LinePart part = line_part(expr.child());
  if (expr.kind != Expr::Kind::Repeat) return part;
  if (part.is_whole) return {repeat(std::move(part.expr), expr.count)};
  return {expr.count.min > 0 ? std::move(part.expr) : Expr(), false};
}

LinePart line_part(const Expr& expr) {
  using enum Expr::Kind;
  switch (expr.kind) {
    case Class: return reads_line_feed(expr) ? LinePart{{}, false} : LinePart{expr};
    case Look: return {tells_line_feed_from_edge(expr) ? Expr() : expr};
    case Backreference:
    case Call: return {{}, false};
    case Around:
    case IfGroup:
    case Origin:
    case Subroutine:
    case IfCall:
    case Skip: return {};
    default: return descend(expr.height, [&] { return line_part_of_parent(expr); });
  }
}

}  // namespace

bool keeps_to_a_line(const Expr& expr) {
  return !any_node(expr, [](const Expr& node) {
    const bool asks_about_last_line =
        node.kind == Expr::Kind::Look && node.look.kind == Look::Kind::InnerLineStart;
    return reads_line_feed(node) || tells_line_feed_from_edge(node) || asks_about_last_line;
  });
}

Expr line_filter(const Expr& expr) { return line_part(expr).expr; }

}  // namespace rxjit::detail
