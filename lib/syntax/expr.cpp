#include "syntax/expr.h"

#include <algorithm>
#include <iterator>
#include <new>
#include <utility>

#include "support/utf8.h"

namespace rxjit::detail {
namespace {

using Kind = Expr::Kind;

std::uint32_t saturate(std::uint64_t value) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(value, kUnbounded));
}

Expr parent(Kind kind, std::vector<Expr> children) {
  Expr expr;
  expr.kind = kind;
  expr.children = std::move(children);
  for (const Expr& child : expr.children) expr.height = std::max(expr.height, child.height + 1);
  return expr;
}

Expr parent(Kind kind, Expr child) {
  std::vector<Expr> children;
  children.push_back(std::move(child));
  return parent(kind, std::move(children));
}

/// Replaces each of `nodes` that is itself a `kind` by its children.
std::vector<Expr> flatten(Kind kind, std::vector<Expr> nodes) {
  if (std::ranges::find(nodes, kind, &Expr::kind) == nodes.end()) return nodes;
  std::vector<Expr> flat;
  for (Expr& node : nodes) {
    if (node.kind == kind) {
      std::ranges::move(node.children, std::back_inserter(flat));
    } else {
      flat.push_back(std::move(node));
    }
  }
  return flat;
}

}  // namespace

void Expr::drop_children() noexcept {
  try {
    descend(height, [&] { children.clear(); });
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the stack that is left must do.
  }
}

bool Expr::has_own_rounds() const {
  if (kind != Kind::Repeat || rounds.if_empty == Rounds::IfEmpty::AsInNfa) return false;
  const bool checks =
      rounds.if_empty == Rounds::IfEmpty::Fail ? count.max > count.min : count.max == kUnbounded;
  return rounds.forget_groups || (checks && child().is_nullable());
}

Bounds operator+(Bounds a, Bounds b) {
  return {saturate(std::uint64_t{a.min} + b.min), saturate(std::uint64_t{a.max} + b.max)};
}

Bounds operator|(Bounds a, Bounds b) { return {std::min(a.min, b.min), std::max(a.max, b.max)}; }

Bounds operator*(Bounds a, Bounds b) {
  return {saturate(std::uint64_t{a.min} * b.min), saturate(std::uint64_t{a.max} * b.max)};
}

Bounds length_of(const CharSet& chars) {
  const auto ranges = chars.non_ascii();
  if (ranges.empty()) return {1, 1};
  const auto stray = std::ranges::lower_bound(ranges, kFirstStray, {}, &CharRange::last);
  const bool has_stray = stray != ranges.end() && stray->first <= kLastStray;
  const bool only_strays = is_stray(ranges.front().first) && is_stray(ranges.back().last);
  return {has_stray || !chars.ascii().empty() ? 1 : utf8_size(ranges.front().first),
          only_strays ? 1 : utf8_size(ranges.back().last)};
}

Expr one_of(CharSet chars) {
  Expr expr;
  expr.kind = Kind::Class;
  expr.length = length_of(chars);
  expr.chars = std::move(chars);
  return expr;
}

Expr lookaround(Look look, Expr body) {
  Expr expr = parent(Kind::Around, std::move(body));
  expr.look = look;
  return expr;
}

Expr assertion(Look look, CharSet chars) {
  Expr expr;
  expr.chars = std::move(chars);
  expr.kind = Kind::Look;
  expr.look = look;
  return expr;
}

Expr concat(std::vector<Expr> parts) {
  parts = flatten(Kind::Concat, std::move(parts));
  if (parts.size() == 1) return std::move(parts.front());
  parts.shrink_to_fit();
  Expr expr = parent(Kind::Concat, std::move(parts));
  for (const Expr& part : expr.children) expr.length = expr.length + part.length;
  return expr;
}

Expr alternate(std::vector<Expr> choices) {
  std::vector<Expr> merged;
  for (Expr& choice : flatten(Kind::Alternate, std::move(choices))) {
    // Neighbouring choices of one character each go on from the same place, so their order is moot.
    // That holds only in ASCII: elsewhere one may be a raw byte and the other a character that it starts.
    const auto is_ascii_class = [](const Expr& expr) {
      return expr.kind == Kind::Class && expr.chars.is_ascii();
    };
    if (!merged.empty() && is_ascii_class(choice) && is_ascii_class(merged.back())) {
      merged.back() = one_of(merged.back().chars | choice.chars);
    } else {
      merged.push_back(std::move(choice));
    }
  }
  if (merged.empty()) return one_of({});
  if (merged.size() == 1) return std::move(merged.front());
  Expr expr = parent(Kind::Alternate, std::move(merged));
  expr.length = expr.child().length;
  for (const Expr& choice : expr.children) expr.length = expr.length | choice.length;
  return expr;
}

Expr repeat(Expr body, Bounds count, bool greedy, Rounds rounds) {
  if (count.max == 0 || body.is_empty()) return {};
  if (count.min == 1 && count.max == 1) return body;
  Expr expr = parent(Kind::Repeat, std::move(body));
  expr.count = count;
  expr.greedy = greedy;
  expr.rounds = rounds;
  expr.length = expr.child().length * count;
  return expr;
}

Expr capture(Expr body, std::uint32_t group, bool unsets) {
  Expr expr = parent(Kind::Capture, std::move(body));
  expr.negated = unsets;
  expr.group = group;
  expr.length = expr.child().length;
  return expr;
}

Expr intersect(std::vector<Expr> operands) {
  if (operands.size() == 1) return std::move(operands.front());
  Expr expr = parent(Kind::Intersect, std::move(operands));
  expr.length = {0, kUnbounded};
  for (const Expr& each : expr.children)
    expr.length = {std::max(expr.length.min, each.length.min), std::min(expr.length.max, each.length.max)};
  expr.length.max = std::max(expr.length.min, expr.length.max);
  return expr;
}

Expr subtract(Expr whole, Expr part) {
  Expr expr = parent(Kind::Subtract, std::move(whole));
  expr.length = expr.child().length;
  expr.height = std::max(expr.height, part.height + 1);
  expr.children.push_back(std::move(part));
  return expr;
}

Expr atomic(Expr body) {
  Expr expr = parent(Kind::Atomic, std::move(body));
  expr.length = expr.child().length;
  return expr;
}

Expr subroutine(Expr body, std::uint32_t group) {
  Expr expr = parent(Kind::Subroutine, std::move(body));
  expr.group = group;
  return expr;
}

Expr leaf(Kind kind, std::uint32_t group, bool negated) {
  Expr expr;
  expr.kind = kind;
  expr.group = group;
  expr.negated = negated;
  if (kind == Kind::Backreference || kind == Kind::Call) expr.length.max = kUnbounded;
  return expr;
}

Expr with_children(const Expr& expr, std::vector<Expr> children) {
  switch (expr.kind) {
    case Kind::Concat: return concat(std::move(children));
    case Kind::Alternate: return alternate(std::move(children));
    case Kind::Repeat: return repeat(std::move(children.front()), expr.count, expr.greedy, expr.rounds);
    case Kind::Capture: return capture(std::move(children.front()), expr.group, expr.negated);
    case Kind::Around: return lookaround(expr.look, std::move(children.front()));
    case Kind::Intersect: return intersect(std::move(children));
    case Kind::Subtract: return subtract(std::move(children.front()), std::move(children.back()));
    case Kind::Atomic: return atomic(std::move(children.front()));
    case Kind::Subroutine: return subroutine(std::move(children.front()), expr.group);
    default: return expr;
  }
}

void add_parts(const Expr& expr, std::vector<const Expr*>& parts) {
  if (expr.kind != Expr::Kind::Concat && expr.kind != Expr::Kind::Capture) return parts.push_back(&expr);
  descend(expr.height, [&] {
    for (const Expr& child : expr.children) add_parts(child, parts);
  });
}

const Expr& front_of(const Expr& expr) {
  const Expr* front = &expr;
  while ((front->kind == Kind::Concat || front->kind == Kind::Capture) && !front->is_empty())
    front = &front->child();
  return *front;
}

bool always_asserts(const Expr& expr, Look::Kind kind) {
  const auto asserts = [&](const Expr& child) { return always_asserts(child, kind); };
  return descend(expr.height, [&] {
    switch (expr.kind) {
      case Kind::Look: return expr.look.kind == kind;
      case Kind::Concat:
      case Kind::Intersect: return std::ranges::any_of(expr.children, asserts);
      case Kind::Alternate: return std::ranges::all_of(expr.children, asserts);
      case Kind::Repeat: return expr.count.min > 0 && asserts(expr.child());
      case Kind::Capture:
      case Kind::Atomic:
      case Kind::Subtract: return asserts(expr.child());
      default: return false;
    }
  });
}

}  // namespace rxjit::detail
