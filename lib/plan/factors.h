// The literal extractor: what every match must contain.
//
// A *factor* is a few sequences of classes, one of which occurs in each match, anywhere in it:
// `\w+@(?:foo|bar)` has the factor {`\w@foo`, `\w@bar`}. Assertions are ignored, which only loosens it.
// Probes take a factor of any classes, and the literal index one of single characters.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "syntax/expr.h"

namespace rxjit::detail {

/// Some parts of a pattern, in turn, `count` times over.
struct Lead {
  std::span<const Expr> parts;
  Bounds count{1, 1};
};

/// It points into the `Expr`.
struct Sequence {
  std::vector<const CharSet*> classes;
  /// What a match has before it, last first.
  std::vector<Lead> leads;
};

struct Factor {
  std::vector<Sequence> sequences;
  double cost = 0;
};

struct FactorRules {
  /// In a factor, and of those that are made by multiplying alternatives out.
  std::size_t max_sequences = 0;
  std::size_t max_product = 0;
  std::size_t max_length = 0;
  /// Whether a class may be in a sequence.
  bool (*admits)(const CharSet&) = nullptr;
  /// What it would cost to search for these.
  std::function<double(std::span<const Sequence>)> cost;
};

/// The cheapest few factors of `expr`, which has no `&` or `~`, cheapest first. None if a match need not
/// contain anything.
[[nodiscard]] std::vector<Factor> find_factors(const Expr& expr, const FactorRules& rules);

}  // namespace rxjit::detail
