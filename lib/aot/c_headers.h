// The C headers that go with the object files. Users' text appears in them only inside string literals.
#pragma once

#include <string>
#include <string_view>

#include "lexer/lexer_program.h"

namespace rxjit::detail {

[[nodiscard]] std::string pattern_header(const std::string& name, std::string_view pattern);
[[nodiscard]] std::string lexer_header(const std::string& name, const LexerProgram& lexer);

}  // namespace rxjit::detail
