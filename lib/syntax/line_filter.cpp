#include "syntax/line_filter.h"

#include <algorithm>
#include <utility>

namespace rxjit::detail {
namespace {

bool reads_line_feed(const Expr& node) { return node.kind == Expr::Kind::Class && node.chars.contains('\n'); }

bool tells_line_feed_from_edge(const Expr& node) {
  if (node.kind != Expr::Kind::Look) return node.kind == Expr::Kind::Origin;
  return node.look.is_about_set() ? node.chars.contains('\n') : node.look.kind < Look::Kind::LineStart;
}

constexpr std::size_t kLetterWeight = 4;

/// How rare its matches are likely to be, as the characters that each must hold, weighted.
std::size_t rarity(const Expr& expr) {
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

/// Without groups, and without what no DFA can run. It matches all that `expr` does, if that has no
/// backreference.
Expr loosened(const Expr& expr) {
  return transform(expr, [](Expr node) {
    if (node.kind == Expr::Kind::Capture || node.kind == Expr::Kind::Atomic || node.is_boolean())
      return std::move(node.children.front());
    if (node.kind == Expr::Kind::Repeat) return repeat(std::move(node.children.front()), node.count);
    return node.is_irregular() ? Expr() : std::move(node);
  });
}

/// The characters of a long repetition that reads both line feeds and letters, or else none.
CharSet chars_of_span(const Expr& part) {
  constexpr std::uint32_t kMinSpanBytes = 64;
  if (part.length.max < kMinSpanBytes || !has_kind(part, Expr::Kind::Repeat)) return {};
  CharSet chars;
  for_each_node(part, [&](const Expr& node) {
    if (node.kind == Expr::Kind::Class) chars = chars | node.chars;
  });
  return chars.contains('\n') && (chars.contains('A') || chars.contains('a')) ? chars : CharSet();
}

/// `[\s\S]*` is written to cross lines, so three letters before it will do. `[^;]*` crosses them by chance,
/// and `user=` is in many a line with no `;`, so that takes ten.
std::size_t least_telling_rarity(const Expr& span, const CharSet& chars) {
  const bool is_any_text = span.kind == Expr::Kind::Repeat && !has_kind(span.child(), Expr::Kind::Repeat) &&
                           (ByteSet::range(' ', '~') - chars.ascii()).empty();
  return kLetterWeight * (is_any_text ? 3 : 10);
}

}  // namespace

bool needs_line_feed(const Expr& expr) {
  using enum Expr::Kind;
  const auto needs = [&](const Expr& child) {
    return descend(expr.height, [&] { return needs_line_feed(child); });
  };
  switch (expr.kind) {
    case Class: return expr.chars.contains('\n') && (expr.chars.ascii() - ByteSet::range(0, 0x1F)).empty();
    case Alternate: return !expr.children.empty() && std::ranges::all_of(expr.children, needs);
    case Repeat: return expr.count.min > 0 && needs(expr.child());
    case Concat:
    case Capture:
    case Atomic:
    case Intersect: return std::ranges::any_of(expr.children, needs);
    default: return false;
  }
}

void add_unclosed_openers(const Expr& expr, std::vector<Expr>& openers) {
  std::vector<const Expr*> parts;
  add_parts(expr, parts);
  if (parts.size() == 1 && parts[0]->kind == Expr::Kind::Alternate) {
    for (const Expr& choice : parts[0]->children)
      descend(expr.height, [&] { add_unclosed_openers(choice, openers); });
    return;
  }
  std::vector<Expr> start;
  std::size_t start_rarity = 0;
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    const CharSet chars = chars_of_span(**part);
    const bool has_closer = std::any_of(part + 1, parts.end(), [](const Expr* each) {
      return !each->is_nullable() || each->kind == Expr::Kind::Around;
    });
    if (!chars.empty() && has_closer && start_rarity >= least_telling_rarity(**part, chars)) {
      start.push_back(repeat(one_of(chars), {0, kUnbounded}));
      start.push_back(assertion({Look::Kind::TextEnd}));
      return openers.push_back(concat(std::move(start)));
    }
    start_rarity += rarity(start.emplace_back(loosened(**part)));
  }
}

bool keeps_to_a_line(const Expr& expr) {
  return !any_node(expr, [](const Expr& node) {
    const bool asks_about_last_line =
        node.kind == Expr::Kind::Look && node.look.kind == Look::Kind::InnerLineStart;
    return reads_line_feed(node) || tells_line_feed_from_edge(node) || asks_about_last_line;
  });
}

Expr line_filter(const Expr& expr) { return line_part(expr).expr; }

}  // namespace rxjit::detail
