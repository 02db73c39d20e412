#include "syntax/lookaround_folding.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "syntax/lookaround.h"
#include "syntax/simplify.h"

namespace rxjit::detail {
namespace {

// Of the pattern, and of all that is copied in folding it, with counted repetitions written out.
constexpr std::size_t kMaxNodes = 1500;

std::size_t nodes_in(const Expr& expr) {
  std::size_t nodes = 0;
  for (const Expr& child : expr.children) nodes += descend(expr.height, [&] { return nodes_in(child); });
  if (expr.kind == Expr::Kind::Repeat)
    nodes *= expr.count.max != kUnbounded ? expr.count.max : expr.count.min + 1;
  return std::min(nodes, kMaxNodes) + 1;
}

/// For lookaheads, or for lookbehinds. Each list of parts has the one that it meets first at the back.
class Folder {
 public:
  explicit Folder(bool looks_ahead) : looks_ahead_(looks_ahead) {}

  /// From the pattern's end, or its start, as far as the parts are regular.
  std::optional<Expr> fold(const Expr& expr) {
    std::vector<Expr> left = stacked(expr.parts());
    std::ranges::reverse(left);
    std::vector<Expr> done;
    for (; !left.empty(); left.pop_back()) {
      Expr& part = left.back();
      if (part.kind == Expr::Kind::Around && part.look.looks_ahead() == looks_ahead_) {
        done = {apply(part, joined(std::move(done)))};
      } else if (is_regular(part)) {
        done.push_back(std::move(part));
      } else {
        break;
      }
    }
    done.insert(done.end(), left.rbegin(), left.rend());
    if (has_failed()) return std::nullopt;
    return joined(std::move(done));
  }

 private:
  [[nodiscard]] bool has_failed() const { return nodes_ > kMaxNodes; }
  Expr fail() { return nodes_ = kMaxNodes + 1, Expr(); }

  [[nodiscard]] std::vector<Expr> stacked(std::span<const Expr> parts) const {
    return looks_ahead_ ? std::vector(parts.rbegin(), parts.rend()) : std::vector(parts.begin(), parts.end());
  }
  [[nodiscard]] Expr joined(std::vector<Expr> parts) const {
    if (looks_ahead_) std::ranges::reverse(parts);
    return concat(std::move(parts));
  }
  [[nodiscard]] Expr then(Expr first, Expr second) const {
    return joined({std::move(second), std::move(first)});
  }

  Expr apply(const Expr& around, Expr rest) {
    const Expr& body = around.child();
    is_negative_ = !around.look.wants_member();
    if (!is_negative_ && rest.is_empty() && is_regular(body)) return body;
    look_ = around.look;
    std::vector<Expr> choices;
    for (const Expr& choice : body.kind == Expr::Kind::Alternate ? body.children : std::vector{body}) {
      if (!std::ranges::all_of(choice.parts(),
                               [](const Expr& each) { return each.kind == Expr::Kind::Class; }))
        return fail();
      Expr folded = push(stacked(choice.parts()), {rest});
      (is_negative_ ? rest : choices.emplace_back()) = std::move(folded);
    }
    return is_negative_ ? rest : alternate(std::move(choices));
  }

  /// `rest`, where the text goes on with `classes`; or if the lookaround is negative, where it does not.
  Expr push(std::span<const Expr> classes, std::vector<Expr> rest) {
    for (const Expr& part : rest) nodes_ += nodes_in(part);
    if (++nodes_, has_failed()) return {};
    if (classes.empty()) return is_negative_ ? one_of({}) : joined(std::move(rest));
    return descend(kShallowHeight + 1,
                   [&] { return rest.empty() ? read_on(classes) : step(classes, std::move(rest)); });
  }

  Expr read_on(std::span<const Expr> classes) {
    Expr look = assertion(look_, classes.back().chars);
    if (classes.size() == 1) return look;
    Expr onwards = then(classes.back(), push(classes.first(classes.size() - 1), {}));
    return is_negative_ ? alternate({std::move(look), std::move(onwards)}) : onwards;
  }

  Expr step(std::span<const Expr> classes, std::vector<Expr> rest) {
    const Expr next = std::move(rest.back());
    rest.pop_back();
    std::vector<Expr> choices;
    const auto go_through = [&](const std::vector<Expr>& parts) {
      std::vector<Expr> all = rest;
      all.insert(all.end(), parts.begin(), parts.end());
      choices.push_back(push(classes, std::move(all)));
    };
    switch (next.kind) {
      case Expr::Kind::Look: return then(next, push(classes, std::move(rest)));
      case Expr::Kind::Concat: go_through(stacked(next.children)); break;
      case Expr::Kind::Alternate:
        for (const Expr& choice : next.children) go_through({choice});
        break;
      case Expr::Kind::Repeat: {
        if (next.child().is_nullable()) return fail();
        const auto [min, max] = next.count;
        const Bounds left{std::max(min, 1U) - 1, max == kUnbounded ? max : max - 1};
        if (min == 0) go_through({});
        if (max != 0) go_through({repeat(next.child(), left), next.child()});
        break;
      }
      case Expr::Kind::Class:
        if (CharSet others = next.chars - classes.back().chars; is_negative_ && !others.empty())
          choices.push_back(then(one_of(std::move(others)), joined(rest)));
        if (CharSet both = next.chars & classes.back().chars; !both.empty())
          choices.push_back(then(one_of(std::move(both)), push(classes.first(classes.size() - 1), rest)));
        break;
      default: return fail();
    }
    std::erase_if(choices, [](const Expr& choice) {
      return std::ranges::any_of(choice.parts(), [](const Expr& part) {
        return part.kind == Expr::Kind::Class && part.chars.empty();
      });
    });
    return choices.empty() ? one_of({}) : alternate(std::move(choices));
  }

  bool looks_ahead_;
  // Of the lookaround in hand.
  Look look_;
  bool is_negative_ = false;
  std::size_t nodes_ = 0;
};

}  // namespace

std::optional<Expr> fold_lookarounds(const Expr& expr) {
  if (nodes_in(expr) > kMaxNodes / 4 ||
      any_node(expr, [](const Expr& node) { return node.is_beyond_nfa() || node.is_boolean(); }))
    return std::nullopt;
  const Expr whole = without_captures(expr);
  std::vector<Expr> choices = whole.kind == Expr::Kind::Alternate ? whole.children : std::vector{whole};
  for (Expr& choice : choices) {
    std::optional<Expr> folded = Folder(true).fold(choice);
    if (folded) folded = Folder(false).fold(*folded);
    if (!folded || !is_regular(*folded)) return std::nullopt;
    choice = std::move(*folded);
  }
  return alternate(std::move(choices));
}

}  // namespace rxjit::detail
