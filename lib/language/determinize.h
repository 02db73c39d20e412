// The two ways to a DFA, with their working, and the way of a text through an automaton.
#pragma once

#include <string>
#include <string_view>

#include "language/named_dfa.h"
#include "language/source.h"

namespace rxjit::detail {

/// By the subset construction, or by derivatives if `route` says so.
[[nodiscard]] NamedDfa named_dfa(const Source& source, Route route, Recorder& recorder);

/// It builds only the states that `text` leads through.
[[nodiscard]] bool nfa_accepts(const Source& source, std::string_view text);

/// A line for the start, one for each character, and the verdict.
[[nodiscard]] std::string trace_nfa(const Source& source, std::string_view text);
[[nodiscard]] std::string trace_derivatives(const Source& source, std::string_view text);
[[nodiscard]] std::string trace_dfa(const NamedDfa& dfa, std::string_view text);

}  // namespace rxjit::detail
