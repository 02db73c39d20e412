// A DFA by Brzozowski's derivatives. The derivative of r by c matches what is left of r's strings that start
// with c, and each distinct derivative is a state. Unlike Thompson's construction, this handles `&` and `~`:
//
//   d(r & s) = d(r) & d(s)      d(~r) = ~d(r)      d(rs) = d(r)s, or also d(s) if r matches the empty string
//
// With assertions, whether r matches the empty string depends on the characters on either side. So a state is
// a term with the context behind it, and accepts with some contexts ahead.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "automata/dfa.h"
#include "automata/terms.h"

namespace rxjit::detail {

class Derivatives {
 public:
  /// `expr` has no lookaround. Characters outside `universe` match nothing. Throws `Error`.
  Derivatives(const Expr& expr, Encoding encoding, const CharSet& universe, const Limits& limits);
  Derivatives(const Derivatives&) = delete;
  Derivatives& operator=(const Derivatives&) = delete;
  ~Derivatives() = default;

  [[nodiscard]] const Alphabet& alphabet() const { return alphabet_; }
  [[nodiscard]] const Terms& terms() const { return terms_; }
  [[nodiscard]] TermId root() const { return root_; }

  [[nodiscard]] TermId derivative(TermId id, Context behind, Symbol symbol);
  /// The contexts ahead with which it matches the empty string.
  [[nodiscard]] ContextSet nullable(TermId id, Context behind);

  /// Of the matches that start where it does. It refers to `alphabet()`.
  [[nodiscard]] Dfa build();
  /// After `build`.
  [[nodiscard]] TermId term_of(StateId state) const { return static_cast<TermId>(states_[state]); }

 private:
  TermId derive(TermId id, Context behind, Symbol symbol);
  ContextSet find_nullable(TermId id, Context behind);

  Budget budget_;
  Alphabet alphabet_;
  Terms terms_;
  TermId root_;
  std::unordered_map<std::uint64_t, TermId> derivatives_;
  std::unordered_map<std::uint64_t, ContextSet> nullables_;
  std::vector<std::uint64_t> states_;
};

}  // namespace rxjit::detail
