// Regular expressions as numbered terms, with intersection and complement. Equal terms have one number.
//
// The constructors keep unions and intersections flat, sorted and free of repeats. That leaves any term with
// finitely many derivatives (Brzozowski, 1964). The other rules, such as ∅r = ∅ and ~~r = r, leave it with
// few.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "automata/budget.h"
#include "syntax/expr.h"

namespace rxjit::detail {

using TermId = std::uint32_t;

struct Term {
  enum class Kind : std::uint8_t {
    Empty,   ///< The empty string.
    Class,   ///< One of `chars`.
    Look,    ///< As in an `Expr`.
    Concat,  ///< Two operands, of which the first is no `Concat`.
    Repeat,
    Union,
    Intersection,
    Complement,
  };

  Kind kind = Kind::Empty;
  Look look;
  Bounds count;
  CharSet chars;
  std::vector<TermId> operands;

  bool has_looks = false;
  /// Not counting the links of a concatenation, which are walked in a loop.
  std::uint32_t height = 0;
  /// The classes and assertions that it has when written out. It saturates.
  std::uint32_t size = 0;
};

class Terms {
 public:
  static constexpr TermId kNothing = 0;
  static constexpr TermId kEmpty = 1;

  /// Any string of `universe` is `everything()`. `budget` must outlive this.
  Terms(const CharSet& universe, Budget& budget);

  /// The reference stays valid.
  [[nodiscard]] const Term& operator[](TermId id) const { return terms_[id]; }
  [[nodiscard]] const CharSet& universe() const { return universe_; }
  [[nodiscard]] TermId everything() const { return everything_; }
  /// What is matched in turn.
  [[nodiscard]] std::vector<TermId> parts(TermId id) const;

  /// `expr` has no lookaround. Its groups and its greed are dropped.
  TermId of(const Expr& expr);
  TermId one_of(const CharSet& chars);
  TermId concat(TermId first, TermId second);
  TermId concat(std::span<const TermId> parts, TermId last = kEmpty);
  TermId repeat(TermId body, Bounds count);
  TermId either(std::span<const TermId> choices);
  TermId both(std::span<const TermId> operands);
  TermId complement(TermId id);

 private:
  TermId intern(Term term);
  /// The operands of a `kind` of `operands`, sorted, without `neutral`.
  std::vector<TermId> flatten(Term::Kind kind, std::span<const TermId> operands, TermId neutral);

  CharSet universe_;
  Budget& budget_;
  std::deque<Term> terms_;
  std::unordered_map<std::u32string, TermId> ids_;
  std::unordered_map<CharSet, char32_t, CharSet::Hash> set_ids_;
  TermId everything_ = kNothing;
};

}  // namespace rxjit::detail
