// What a flex action does, read from its C without running it.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "rxjit/lexer.h"

namespace rxjit::detail {

struct FlexAction {
  /// How much of the text it took: to the end of a line on which no brace is left open.
  std::size_t size = 0;
  /// What it returns. Empty if it returns nothing.
  std::string token;
  ModeChange change = ModeChange::None;
  std::string target;
  /// Why it cannot be honoured, if so, and where in the text.
  std::string problem;
  std::size_t problem_offset = 0;
};

/// The macros and functions that do what an action would have to show, each with a word for what that is.
using HiddenEffects = std::map<std::string, std::string, std::less<>>;

[[nodiscard]] HiddenEffects find_hidden_effects(std::string_view code);
[[nodiscard]] FlexAction read_flex_action(std::string_view text, const HiddenEffects& hidden);

}  // namespace rxjit::detail
