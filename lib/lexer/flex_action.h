// What a flex action does, read from its C without running it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "lexer/flex_effects.h"
#include "rxjit/lexer.h"

namespace rxjit::detail {

struct FlexAction {
  /// What it returns. Empty if it returns nothing.
  std::string token;
  ModeChange change = ModeChange::None;
  std::string target;
  /// Why it cannot be honoured, if so, and where in the text.
  std::string problem;
  std::size_t problem_offset = 0;
};

[[nodiscard]] FlexAction read_flex_action(std::string_view text, const HiddenEffects& hidden);

}  // namespace rxjit::detail
