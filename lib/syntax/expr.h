// A pattern as a tree, with flags and dialects already resolved.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "support/stack.h"
#include "syntax/char_set.h"
#include "syntax/look.h"

namespace rxjit::detail {

constexpr std::uint32_t kUnbounded = std::numeric_limits<std::uint32_t>::max();

struct Bounds {
  std::uint32_t min = 0;
  std::uint32_t max = 0;  ///< Or kUnbounded.
};

/// The bounds of one thing after another, of either, and of a repetition. They saturate at kUnbounded.
[[nodiscard]] Bounds operator+(Bounds a, Bounds b);
[[nodiscard]] Bounds operator|(Bounds a, Bounds b);
[[nodiscard]] Bounds operator*(Bounds a, Bounds b);

/// How a repetition's rounds go, where dialects differ.
struct Rounds {
  /// What follows a round that has read nothing.
  enum class IfEmpty : std::uint8_t {
    AsInNfa,  ///< No state is entered twice at one position.
    Leave,    ///< The loop ends, as in Perl.
    Fail,     ///< That round does not count as a match, as in ECMAScript.
  };

  IfEmpty if_empty = IfEmpty::AsInNfa;
  /// Each starts with its groups unset.
  bool forget_groups = false;
};

enum class Folding : std::uint8_t { None, Ascii, Unicode };

/// All of an `Expr` but its children.
struct ExprNode {
  enum class Kind : std::uint8_t {
    Class,      ///< One character of `chars`.
    Look,       ///< No character, where `look` holds, of `chars` if it is about a set.
    Concat,     ///< Each child in turn.
    Alternate,  ///< One of the children; the earlier is preferred.
    Repeat,     ///< The child, `count` times.
    Capture,    ///< The child, recorded as `group`. If `negated`, that is unset while it is open.
    Around,     ///< No character, where `look` holds of the strings that the child matches.
    Intersect,  ///< What every child matches.
    Subtract,   ///< What the first child matches and the second does not.
    // No NFA has a state for these.
    Atomic,   ///< The child's first match, which is never gone back into.
    IfGroup,  ///< No character, where `group` has taken part; or if `negated`, where it has not.
    Origin,   ///< No character, where the search began: `\G`.
    // These take more than linear time.
    Backreference,  ///< What `group` last matched, under `folding`.
    Subroutine,     ///< No character. It holds the child for each `Call` of `group`.
    Call,           ///< What the subroutine `group` matches. Its groups are then restored, unless `negated`.
    IfCall,  ///< No character, in a call of `group`, or of any if that is 0; or if `negated`, elsewhere.
    Skip,    ///< The attempt fails, and the next starts here.
  };

  Kind kind = Kind::Concat;
  Look look;
  bool greedy = true;
  bool negated = false;
  Rounds rounds;
  Folding folding = Folding::None;
  Bounds count;
  std::uint32_t group = 0;
  CharSet chars;

  Bounds length;             ///< Of a match, in bytes.
  std::uint32_t height = 0;  ///< For `descend`, through which every pass over the tree recurses.
};

/// Build one with the functions below, which keep it simple and fill in what is derived.
/// The default matches the empty string.
struct Expr : ExprNode {
  std::vector<Expr> children;

  Expr() = default;
  Expr(const Expr& other) : ExprNode(other), children(descend(height, [&] { return other.children; })) {}
  Expr(Expr&&) noexcept = default;
  Expr& operator=(const Expr& other) { return *this = Expr(other); }
  Expr& operator=(Expr&&) noexcept = default;
  ~Expr() {
    if (height > kShallowHeight) drop_children();
  }

  [[nodiscard]] const Expr& child() const { return children.front(); }
  /// What is matched in turn: the children of a concatenation, or else just this.
  [[nodiscard]] std::span<const Expr> parts() const {
    return kind == Kind::Concat ? std::span(children) : std::span(this, 1);
  }
  [[nodiscard]] bool is_empty() const { return kind == Kind::Concat && children.empty(); }
  /// It may err towards true.
  [[nodiscard]] bool is_nullable() const { return length.min == 0; }
  [[nodiscard]] bool is_boolean() const { return kind == Kind::Intersect || kind == Kind::Subtract; }
  [[nodiscard]] bool is_beyond_nfa() const { return kind >= Kind::Atomic; }
  [[nodiscard]] bool is_nonlinear() const { return kind >= Kind::Backreference; }
  /// Whether no DFA can run this node.
  [[nodiscard]] bool is_irregular() const { return kind == Kind::Around || is_beyond_nfa(); }
  /// Whether this is a repetition that matches what an NFA's does, but may prefer another way to.
  [[nodiscard]] bool has_own_rounds() const;

 private:
  void drop_children() noexcept;
};

[[nodiscard]] Expr one_of(CharSet chars);
[[nodiscard]] Expr assertion(Look look, CharSet chars = {});
[[nodiscard]] Expr lookaround(Look look, Expr body);
[[nodiscard]] Expr concat(std::vector<Expr> parts);
[[nodiscard]] Expr alternate(std::vector<Expr> choices);
[[nodiscard]] Expr repeat(Expr body, Bounds count, bool greedy = true, Rounds rounds = {});
[[nodiscard]] Expr capture(Expr body, std::uint32_t group, bool unsets = false);
[[nodiscard]] Expr intersect(std::vector<Expr> operands);
[[nodiscard]] Expr subtract(Expr whole, Expr part);
[[nodiscard]] Expr atomic(Expr body);
[[nodiscard]] Expr subroutine(Expr body, std::uint32_t group);
/// Any other kind that is beyond an NFA.
[[nodiscard]] Expr leaf(Expr::Kind kind, std::uint32_t group = 0, bool negated = false);

/// A node like `expr` over other `children`.
[[nodiscard]] Expr with_children(const Expr& expr, std::vector<Expr> children);

/// `expr` with each node, from the leaves up, replaced by `rewrite(node)`.
[[nodiscard]] Expr transform(const Expr& expr, const auto& rewrite) {
  std::vector<Expr> children;
  children.reserve(expr.children.size());
  descend(expr.height, [&] {
    for (const Expr& child : expr.children) children.push_back(transform(child, rewrite));
  });
  return rewrite(with_children(expr, std::move(children)));
}

/// Whether `test` holds for `expr` or a node below it.
[[nodiscard]] bool any_node(const Expr& expr, const auto& test) {
  return test(expr) || descend(expr.height, [&] {
           return std::ranges::any_of(expr.children,
                                      [&](const Expr& child) { return any_node(child, test); });
         });
}

[[nodiscard]] inline bool has_kind(const Expr& expr, Expr::Kind kind) {
  return any_node(expr, [&](const Expr& node) { return node.kind == kind; });
}

/// Calls `visit` for `expr` and each node below it.
void for_each_node(const Expr& expr, const auto& visit) {
  static_cast<void>(any_node(expr, [&](const Expr& node) { return visit(node), false; }));
}

/// Adds what `expr` matches in turn, through its capture groups.
void add_parts(const Expr& expr, std::vector<const Expr*>& parts);

/// The first part of `expr` that is more than a bracket.
[[nodiscard]] const Expr& front_of(const Expr& expr);

/// Whether every match passes an assertion of `kind`. It may miss obscure cases.
[[nodiscard]] bool always_asserts(const Expr& expr, Look::Kind kind);

/// Whether every match starts at the start of the text.
[[nodiscard]] inline bool is_anchored(const Expr& expr) {
  return always_asserts(expr, Look::Kind::TextStart);
}

/// Of the members of `chars`, in bytes.
[[nodiscard]] Bounds length_of(const CharSet& chars);

}  // namespace rxjit::detail
