// The constructions of a course in automata, each with its working. All throw `Error`.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/automaton.h"
#include "rxjit/export.h"
#include "rxjit/inspect.h"

namespace rxjit {

/// A construction that is given one adds its steps to it, as it takes them.
struct RXJIT_HAS_CONTAINERS Working {
  /// Whether `pictures` are wanted too.
  bool draws = false;
  std::string text;
  /// In Graphviz's DOT, each with a caption.
  std::vector<std::string> pictures;
};

/// What `show` gives.
[[nodiscard]] RXJIT_API std::string work_out_stage(const Description& description, Stage stage,
                                                   Notation notation = Notation::Table,
                                                   Route route = Route::Hopcroft, Working* working = nullptr);

enum class RegexMethod : std::uint8_t {
  Shortest,     ///< Elimination, on the minimal DFA or that of the reversed language. `from` is not heeded.
  Elimination,  ///< Removing one state after another.
  Arden,        ///< The same, as solving an equation for each state by Arden's rule.
};

/// A pattern for the automaton at the stage `from`. The states named in `order` go first.
[[nodiscard]] RXJIT_API std::string work_out_regex(const Description& description, RegexMethod method,
                                                   Stage from = Stage::MinimalDfa,
                                                   std::span<const std::string> order = {},
                                                   Working* working = nullptr);

enum class Linearity : std::uint8_t { Right, Left };

/// A grammar with a nonterminal for each state of the automaton at the stage `from`.
[[nodiscard]] RXJIT_API std::string work_out_grammar(const Description& description, Linearity linearity,
                                                     Stage from = Stage::MinimalDfa,
                                                     Working* working = nullptr);

enum class SetOperation : std::uint8_t { Intersection, Union, Difference, SymmetricDifference };

/// The DFA whose states are pairs. A pattern brings its minimal DFA, and any other description its own
/// states.
[[nodiscard]] RXJIT_API std::string work_out_product(const Description& first, const Description& second,
                                                     SetOperation operation,
                                                     Notation notation = Notation::Table,
                                                     Working* working = nullptr);

/// The NFA, the DFA or the minimal DFA of all the rules of a flex file. A state that accepts is named with
/// its rule.
[[nodiscard]] RXJIT_API std::string work_out_lexer(std::string_view specification, Stage stage,
                                                   Notation notation = Notation::Table,
                                                   const Options& options = {}, Working* working = nullptr);

}  // namespace rxjit
