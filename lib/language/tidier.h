// Concatenation and union of terms, with the rewrites that make a pattern easier to read.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "automata/terms.h"

namespace rxjit::detail {

class Tidier {
 public:
  explicit Tidier(Terms& terms) : terms_(terms) {}

  TermId then(TermId first, TermId second) {
    if (first == Terms::kNothing || second == Terms::kNothing) return Terms::kNothing;
    Parts left = terms_.parts(first);
    Parts right = terms_.parts(second);
    while (!left.empty() && !right.empty() && merge_rounds(left, right)) {
    }
    return terms_.concat(left, terms_.concat(right));
  }

  TermId either(TermId a, TermId b) {
    if (a == Terms::kNothing || a == b) return b;
    if (b == Terms::kNothing) return a;
    if (const std::optional<TermId> factored = factor(a, b)) return *factored;
    const auto [a_body, a_is_optional] = without_empty(a);
    const auto [b_body, b_is_optional] = without_empty(b);
    if (a_is_optional || b_is_optional) return terms_.repeat(deeper(a_body, b_body), {0, 1});
    return with_one_class(terms_.either(std::array{a, b}));
  }

 private:
  using Kind = Term::Kind;
  using Parts = std::vector<TermId>;

  TermId deeper(TermId a, TermId b) {
    return with_stack(kShallowBytes, [&] { return either(a, b); });
  }

  [[nodiscard]] std::pair<TermId, Bounds> rounds_of(TermId id) const {
    const Term& term = terms_[id];
    return term.kind == Kind::Repeat ? std::pair(term.operands.front(), term.count)
                                     : std::pair(id, Bounds{1, 1});
  }

  [[nodiscard]] std::pair<TermId, bool> without_empty(TermId id) const {
    const auto [body, count] = rounds_of(id);
    if (id == Terms::kEmpty) return {Terms::kNothing, true};
    return count.min == 0 && count.max == 1 ? std::pair(body, true) : std::pair(id, false);
  }

  /// Where two sequences meet: `x x*` is `x+`, and `xy (xy)?` is `(xy){1,2}`.
  bool merge_rounds(Parts& left, Parts& right) {
    const auto [left_body, left_count] = rounds_of(left.back());
    const auto [right_body, right_count] = rounds_of(right.front());
    const Parts before = terms_.parts(right_body);
    const Parts after = terms_.parts(left_body);
    if (left_body == right_body) {
      left.pop_back();
      right.front() = terms_.repeat(right_body, left_count + right_count);
    } else if (before.size() > 1 && before.size() <= left.size() &&
               std::equal(before.rbegin(), before.rend(), left.rbegin())) {
      left.resize(left.size() - before.size());
      right.front() = terms_.repeat(right_body, right_count + Bounds{1, 1});
    } else if (after.size() > 1 && after.size() <= right.size() &&
               std::equal(after.begin(), after.end(), right.begin())) {
      right.erase(right.begin(), right.begin() + std::ssize(after));
      left.back() = terms_.repeat(left_body, left_count + Bounds{1, 1});
    } else {
      return false;
    }
    return true;
  }

  /// `xay|xby` is `x(a|b)y`.
  std::optional<TermId> factor(TermId a, TermId b) {
    const Parts left = terms_.parts(a);
    const Parts right = terms_.parts(b);
    const auto [left_from, right_from] = std::ranges::mismatch(left, right);
    const auto [left_to, right_to] = std::mismatch(left.rbegin(), std::reverse_iterator(left_from),
                                                   right.rbegin(), std::reverse_iterator(right_from));
    if (left_from == left.begin() && left_to == left.rbegin()) return std::nullopt;
    const TermId middle =
        deeper(terms_.concat({left_from, left_to.base()}), terms_.concat({right_from, right_to.base()}));
    return then(then(terms_.concat({left.begin(), left_from}), middle),
                terms_.concat({left_to.base(), left.end()}));
  }

  /// `a|b|xy` is `[ab]|xy`.
  TermId with_one_class(TermId id) {
    if (terms_[id].kind != Kind::Union) return id;
    Parts choices;
    CharSet chars;
    for (const TermId choice : terms_[id].operands) {
      if (terms_[choice].kind == Kind::Class) {
        chars = chars | terms_[choice].chars;
      } else {
        choices.push_back(choice);
      }
    }
    choices.push_back(terms_.one_of(chars));
    return terms_.either(choices);
  }

  Terms& terms_;
};

}  // namespace rxjit::detail
