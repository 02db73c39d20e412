// The strings of a language: finding, listing and pumping them.
//
// Where several would do, the choice falls on lowercase letters, then digits, capitals and punctuation.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "language/language.h"
#include "rxjit/automaton.h"

namespace rxjit::detail {

[[nodiscard]] bool is_member(const Language& language, std::string_view text);
[[nodiscard]] std::optional<std::string> shortest_member(const Language& language);
[[nodiscard]] std::optional<Pumping> pump(const Language& language, std::string_view member);

/// A number that sorts characters in that order, and its inverse.
[[nodiscard]] char32_t readable_rank(char32_t code);
[[nodiscard]] inline char32_t char_of_rank(char32_t rank) { return rank % (kMaxChar + 1); }
/// The first `count` members.
[[nodiscard]] std::u32string readable_chars(CharSet chars, std::size_t count);

/// These need a minimal DFA. The first gives a shortest member that passes a state twice.
[[nodiscard]] std::optional<std::string> shortest_pumpable(const Language& language);
[[nodiscard]] std::vector<std::string> first_members(const Language& language, std::size_t count);

}  // namespace rxjit::detail
