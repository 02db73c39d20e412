#include "syntax/lookaround.h"

#include <functional>
#include <map>
#include <set>
#include <utility>

#include "rxjit/error.h"

namespace rxjit::detail {
namespace {

using Kind = Expr::Kind;

// A backreference is loosened to a copy of its group, if that has at most this many nodes.
constexpr std::size_t kMaxCopiedNodes = 32;
// Failures are remembered apart for each combination of the groups that conditions ask about.
constexpr std::size_t kMaxTestedGroups = 10;

bool is_keep(const Expr& expr) { return expr.kind == Kind::Capture && expr.group == 0; }
bool is_positive(const Expr& expr, Look::Kind side) {
  return expr.kind == Kind::Around && expr.look.kind == side;
}

Bounds chars_in(const Expr& expr) {
  if (expr.kind == Kind::Class) return {1, 1};
  if (expr.children.empty() || expr.length.max == 0) return expr.length;
  return descend(expr.height, [&] {
    Bounds chars = chars_in(expr.child());
    for (const Expr& other : std::span(expr.children).subspan(1))
      chars = expr.kind == Kind::Concat ? chars + chars_in(other) : chars | chars_in(other);
    return expr.kind == Kind::Repeat ? chars * expr.count : chars;
  });
}

class Loosener {
 public:
  Loosener(const Expr& whole, Encoding encoding)
      : anything_(repeat(one_of(encoding == Encoding::Utf8 ? CharSet::scalars() | CharSet::strays()
                                                           : CharSet::of_bytes(~ByteSet())),
                         {0, kUnbounded})) {
    if (!has_kind(whole, Kind::Backreference)) return;
    for_each_node(whole, [&](const Expr& node) {
      if (node.kind == Kind::Capture) groups_.emplace(node.group, &node);
    });
  }

  Expr run(const Expr& whole, bool reads_on) {
    Expr loose = loosen(whole, reads_on);
    return skips_the_rest_ ? anything_ : std::move(loose);
  }

 private:
  /// `is_last` says that nothing follows it in the pattern.
  Expr loosen(const Expr& expr, bool is_last) {
    return descend(expr.height, [&] { return loosen_node(expr, is_last); });
  }

  Expr loosen_node(const Expr& expr, bool is_last) {
    switch (expr.kind) {
      case Kind::Around:
        return is_last && is_positive(expr, Look::Kind::BeforeMember) ? loosen(expr.child(), true) : Expr();
      case Kind::Capture:
      case Kind::Atomic: return loosen(expr.child(), is_last);
      case Kind::Backreference: return copy_of_group(expr);
      case Kind::Call: return anything_;
      case Kind::Skip: skips_the_rest_ |= !is_last; return {};
      default: break;
    }
    if (expr.is_beyond_nfa()) return {};
    if (expr.is_boolean()) return expr;
    std::vector<Expr> children;
    children.reserve(expr.children.size());
    for (const Expr& child : expr.children) {
      const bool ends_it =
          expr.kind == Kind::Alternate || (expr.kind == Kind::Concat && &child == &expr.children.back());
      children.push_back(loosen(child, is_last && ends_it));
    }
    return with_children(expr, std::move(children));
  }

  /// The text that is matched again has other neighbours, so the copy asserts nothing.
  Expr copy_of_group(const Expr& reference) {
    if (reference.folding != Folding::None || groups_.count(reference.group) != 1) return anything_;
    const Expr& group = *groups_.find(reference.group)->second;
    std::size_t nodes = 0;
    if (any_node(group, [&](const Expr& node) { return node.is_nonlinear() || ++nodes > kMaxCopiedNodes; }))
      return anything_;
    return transform(loosen(group, false),
                     [](Expr node) { return node.kind == Kind::Look ? Expr() : std::move(node); });
  }

  Expr anything_;
  std::multimap<std::uint32_t, const Expr*> groups_;
  bool skips_the_rest_ = false;
};

/// Replaces `end` by its body, if it is a lookaround to `side` that can be a margin, and returns its length.
std::optional<std::uint32_t> make_margin(Expr& end, Look::Kind side) {
  if (!is_positive(end, side)) return std::nullopt;
  Expr body = with_neighbor_looks(end.child());
  if (body.length.min != body.length.max || !is_regular(body) || has_kind(body, Kind::Capture))
    return std::nullopt;
  end = std::move(body);
  return end.length.min;
}

/// Leaves the tree with its margins in `exact`.
void find_margins(Pattern& pattern) {
  std::vector<Expr> parts(pattern.expr.parts().begin(), pattern.expr.parts().end());
  // These tell where a search or an attempt starts.
  if (!has_kind(pattern.expr, Kind::Origin) && !has_kind(pattern.expr, Kind::Skip))
    pattern.margin_before = make_margin(parts.front(), Look::Kind::AfterMember).value_or(0);
  pattern.exact = with_neighbor_looks(concat(parts));
  const std::optional<std::uint32_t> margin_after = make_margin(parts.back(), Look::Kind::BeforeMember);
  if (!margin_after) return;
  if (Expr both = with_neighbor_looks(concat(std::move(parts))); is_regular(both)) {
    pattern.exact = std::move(both);
    pattern.margin_after = *margin_after;
  }
}

Expr filter_for(const Expr& exact, Encoding encoding) {
  if (!is_positive(exact.parts().front(), Look::Kind::AfterMember)) return loosened(exact, encoding);
  std::vector<Expr> parts(exact.parts().begin(), exact.parts().end());
  parts.front() = Expr(parts.front().child());
  return loosened(concat(std::move(parts)), encoding);
}

bool tests_too_many_groups(const Expr& expr) {
  std::set<std::uint32_t> tested;
  for_each_node(expr, [&](const Expr& node) {
    if (node.kind == Kind::IfGroup) tested.insert(node.group);
  });
  return tested.size() > kMaxTestedGroups;
}

[[noreturn]] void refuse_conditions() {
  throw Error(ErrorCode::Unsupported,
              "conditions on more than " + std::to_string(kMaxTestedGroups) +
                  " groups cannot be matched in linear time",
              "Options::allow_backtracking admits that, as rxgrep does unless given --linear");
}

}  // namespace

bool is_regular(const Expr& expr) { return !any_node(expr, std::mem_fn(&Expr::is_irregular)); }

Expr with_neighbor_looks(const Expr& expr) {
  return transform(expr, [](Expr node) {
    return node.kind == Kind::Around && node.child().kind == Kind::Class
               ? assertion(node.look, node.child().chars)
               : std::move(node);
  });
}

Expr loosened(const Expr& expr, Encoding encoding, bool reads_on) {
  return Loosener(expr, encoding).run(expr, reads_on);
}

bool has_fixed_length(const Expr& expr) {
  const Bounds chars = chars_in(expr);
  return chars.min == chars.max;
}

bool can_simulate(const Expr& expr) {
  return !any_node(expr, [](const Expr& node) {
    return node.is_beyond_nfa() || node.has_own_rounds() ||
           (node.kind == Kind::Around && has_kind(node, Kind::Capture));
  });
}

void lower_to_regular(Pattern& pattern, const Options& options) {
  pattern.has_keep = any_node(pattern.expr, is_keep);
  if (pattern.has_keep || (prefers_longest(options) && options.syntax > Syntax::Literal)) {
    pattern.expr = transform(pattern.expr, [&](Expr node) {
      if (is_keep(node)) node.group = static_cast<std::uint32_t>(pattern.group_names.size());
      if (prefers_longest(options)) node.rounds = {};
      return node;
    });
  }
  if (!any_node(pattern.expr, [](const Expr& node) { return node.is_irregular() || node.has_own_rounds(); }))
    return;

  find_margins(pattern);
  const Expr& exact = *pattern.exact;
  pattern.is_loose = !is_regular(exact);
  pattern.expr = pattern.is_loose ? filter_for(exact, pattern.encoding) : exact;
  pattern.is_linear = !any_node(exact, std::mem_fn(&Expr::is_nonlinear));
  if (pattern.is_boolean && !can_simulate(exact)) {
    throw Error(ErrorCode::Unsupported,
                "a pattern with & or ~ cannot have an atomic group, a conditional, a backreference, or a "
                "group in a lookaround",
                R"(write a plain group; to match an ampersand, write \&)");
  }
  if (pattern.is_linear && tests_too_many_groups(exact)) {
    if (!options.allow_backtracking) refuse_conditions();
    pattern.is_linear = false;
  }
  if (!pattern.is_loose && !any_node(exact, std::mem_fn(&Expr::has_own_rounds))) pattern.exact.reset();
}

}  // namespace rxjit::detail
