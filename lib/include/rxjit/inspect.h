// A look inside the pipeline.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "rxjit/automaton.h"
#include "rxjit/export.h"
#include "rxjit/options.h"

namespace rxjit {

enum class Stage : std::uint8_t {
  Nfa,  ///< A file's automaton as it is, or the one that a pattern is compiled to.
  Dfa,
  MinimalDfa,
  Ir,
  Assembly,
  Thompson,     ///< The NFA as books build it. For a pattern in their notation, so is `Nfa`.
  EpsilonFree,  ///< That, without its empty edges.
};

/// One stage of compiling `pattern`, as text for people. Here a pattern describes whole strings.
/// Throws `Error`.
[[nodiscard]] RXJIT_API std::string show(std::string_view pattern, Stage stage, const Options& options = {});

enum class Notation : std::uint8_t { Table, Dot, Json };

/// The same for any description. The stages that are code have only `Notation::Table`, which is their text.
[[nodiscard]] RXJIT_API std::string show(const Description& description, Stage stage,
                                         Notation notation = Notation::Table, Route route = Route::Hopcroft);

/// The working up to `stage`: each closure and subset, or each derivative, and then each step of minimizing.
[[nodiscard]] RXJIT_API std::string show_steps(const Description& description, Stage stage,
                                               Route route = Route::Hopcroft);

/// The state after each character of `text`: of a DFA, or a set of the NFA's, or by that route a derivative.
[[nodiscard]] RXJIT_API std::string trace(const Description& description, std::string_view text,
                                          Stage stage = Stage::MinimalDfa, Route route = Route::Hopcroft);

/// Whether it has `text`. This simulates the NFA, so it works where the DFA would be too large.
[[nodiscard]] RXJIT_API bool accepts(const Description& description, std::string_view text);

/// The library's version, such as "1.2.3".
[[nodiscard]] RXJIT_API std::string_view version() noexcept;

}  // namespace rxjit
