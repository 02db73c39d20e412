// A pattern as a tree, with flags and dialects already resolved.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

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

/// Build one with the functions below, which keep it simple and fill in what is derived.
/// The default matches the empty string.
struct Expr {
  enum class Kind : std::uint8_t {
    Class,      ///< One character of `chars`.
    Look,       ///< No character, where `look` holds, of `chars` if it is about a set.
    Concat,     ///< Each child in turn.
    Alternate,  ///< One of the children; the earlier is preferred.
    Repeat,     ///< The child, `count` times.
    Capture,    ///< The child, recorded as `group`.
    Around,     ///< No character, where `look` holds of the strings that the child matches.
  };

  Kind kind = Kind::Concat;
  Look look;
  bool greedy = true;
  Bounds count;
  std::uint32_t group = 0;
  CharSet chars;
  std::vector<Expr> children;

  Bounds length;             ///< Of a match, in bytes.
  std::uint32_t height = 0;  ///< The parser limits it, so passes over the tree may recurse.

  [[nodiscard]] const Expr& child() const { return children.front(); }
  /// What is matched in turn: the children of a concatenation, or else just this.
  [[nodiscard]] std::span<const Expr> parts() const {
    return kind == Kind::Concat ? std::span(children) : std::span(this, 1);
  }
  [[nodiscard]] bool is_empty() const { return kind == Kind::Concat && children.empty(); }
  [[nodiscard]] bool is_nullable() const { return length.min == 0; }
};

[[nodiscard]] Expr one_of(CharSet chars);
[[nodiscard]] Expr assertion(Look look, CharSet chars = {});
[[nodiscard]] Expr lookaround(Look look, Expr body);
[[nodiscard]] Expr concat(std::vector<Expr> parts);
[[nodiscard]] Expr alternate(std::vector<Expr> choices);
[[nodiscard]] Expr repeat(Expr body, Bounds count, bool greedy = true);
[[nodiscard]] Expr capture(Expr body, std::uint32_t group);

/// A node like `expr` over other `children`.
[[nodiscard]] Expr with_children(const Expr& expr, std::vector<Expr> children);

/// `expr` with each node, from the leaves up, replaced by `rewrite(node)`.
[[nodiscard]] Expr transform(const Expr& expr, const auto& rewrite) {
  std::vector<Expr> children;
  children.reserve(expr.children.size());
  for (const Expr& child : expr.children) children.push_back(transform(child, rewrite));
  return rewrite(with_children(expr, std::move(children)));
}

/// Whether `test` holds for `expr` or a node below it.
[[nodiscard]] bool any_node(const Expr& expr, const auto& test) {
  if (test(expr)) return true;
  for (const Expr& child : expr.children) {
    if (any_node(child, test)) return true;
  }
  return false;
}

/// Whether every match starts at the start of the text. It may miss obscure cases.
[[nodiscard]] bool is_anchored(const Expr& expr);

}  // namespace rxjit::detail
