// The C that steers a flex scanner, and the macros and functions of a flex file that hide some.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace rxjit::detail {

[[nodiscard]] bool changes_mode(std::string_view word);
/// Whether it changes what the scanner reads next. `next` is the word after it.
[[nodiscard]] bool is_refused(std::string_view word, std::string_view next);

/// The macros and functions that do what an action would have to show, each with a word for what that is.
using HiddenEffects = std::map<std::string, std::string, std::less<>>;

[[nodiscard]] HiddenEffects find_hidden_effects(std::string_view code);

/// The macros and functions that `code` defines, with the words of their bodies.
[[nodiscard]] std::map<std::string_view, std::vector<std::string_view>> bodies_in(std::string_view code);

}  // namespace rxjit::detail
