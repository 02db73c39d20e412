// How the automata and patterns of one operand are written.
#pragma once

#include <optional>

#include "rxjit/automaton.h"
#include "support/utf8.h"
#include "syntax/char_set.h"

namespace rxjit::detail {

struct Style {
  Encoding encoding = Encoding::Utf8;
  bool is_textbook = false;
  /// Σ, if it was given.
  std::optional<CharSet> alphabet;

  /// Throws `Error`.
  [[nodiscard]] static Style of(const Conventions& conventions, Encoding encoding);

  /// Σ, or else all characters.
  [[nodiscard]] CharSet universe() const;
  /// `chars` within Σ. Throws `Error` for a few that were written out, and lie outside it.
  [[nodiscard]] CharSet restricted(const CharSet& chars) const;
};

/// The members of `chars`, if there are no more than `limit`.
[[nodiscard]] std::optional<std::u32string> members_of(const CharSet& chars, std::size_t limit);

}  // namespace rxjit::detail
