// A look inside the pipeline.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "rxjit/export.h"
#include "rxjit/options.h"

namespace rxjit {

enum class Stage : std::uint8_t { Nfa, Dfa, MinimalDfa, Ir, Assembly };

/// One stage of compiling `pattern`, as text for people. Here a pattern describes whole strings.
/// Throws `Error`.
[[nodiscard]] RXJIT_API std::string show(std::string_view pattern, Stage stage, const Options& options = {});

/// The library's version, such as "1.2.3".
[[nodiscard]] RXJIT_API std::string_view version() noexcept;

}  // namespace rxjit
