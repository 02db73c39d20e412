// A DFA as it is shown: its states have names, which say what they were made from.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "language/drawing.h"
#include "language/language.h"
#include "language/recorder.h"
#include "language/style.h"

namespace rxjit::detail {

struct NamedDfa {
  Language language;
  Style style;
  /// One for each state. If there are none, the states go by their numbers.
  std::vector<std::string> names;
  /// They are a file's own, or made of those.
  bool are_names_given = false;

  [[nodiscard]] std::string name(StateId state) const;
  /// Σ, or else the characters that some live state reads.
  [[nodiscard]] CharSet symbols() const;
  /// Whether no symbol leads to the dead state, so that a book would have none.
  [[nodiscard]] bool is_total() const;
  /// That takes a Σ.
  [[nodiscard]] bool shows_dead_state() const;

  /// State s is node s - 1, and the dead state comes last.
  [[nodiscard]] Graph graph() const;
  /// Such as "2 live states".
  [[nodiscard]] std::string heading() const;

  /// A, B, C and so on, as books name the states that come from a pattern.
  void name_by_letters();
  /// Renumbers the live states in the order of their `keys`.
  void sort_by(std::span<const std::size_t> keys);
  /// Makes the names differ.
  void set_names(std::span<const std::string> wanted);
};

/// A name for a state that is made of `parts`, such as `{p,q}`. A long one is cut short, and ends with
/// `state`.
[[nodiscard]] std::string compound_name(std::span<const std::string> parts, std::string_view brackets,
                                        StateId state);

/// `minimal` with each state named after those of `dfa` that it merges: all if their names were given, and
/// else the first.
[[nodiscard]] NamedDfa merged(const NamedDfa& dfa, Language minimal);

/// Tells how `dfa` grew, a state at a time: `heading(state)`, and then for each target, `edge(state, code,
/// target)`.
void record_growth(const NamedDfa& dfa, Recorder& recorder,
                   const std::function<std::string(StateId)>& heading,
                   const std::function<std::string(StateId, char32_t, StateId)>& edge);

}  // namespace rxjit::detail
