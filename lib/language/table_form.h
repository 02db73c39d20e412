// Transition tables, in two layouts. Both read back. docs/languages.md has the details.
//
//   2 live states                  2 states
//   > 1:  a -> 2                      δ  a  b
//    *2:  [ab] -> 2                →  A  B  ∅
//                                   * B  B  B
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "language/source.h"

namespace rxjit::detail {

/// What parts the cells of a grid, as blanks do.
inline constexpr auto kTableRules = std::to_array<std::string_view>({"|", "│", "‖", "\t"});

/// After the line `heading`, a list of each state's edges, or in the textbook's style a grid.
[[nodiscard]] std::string table_of(const Graph& graph, const std::string& heading, const Style& style);

/// Throws `Error`.
[[nodiscard]] Source read_table(std::string_view text, const Options& options);

/// Whether a state of this name can stand in a table with no quotes.
[[nodiscard]] bool is_plain_state_name(std::string_view name);
/// What a list's label stands for, if it is one of those that are no pattern.
[[nodiscard]] std::optional<Expr> special_label(std::string_view text, Encoding encoding);

}  // namespace rxjit::detail
