// Writing C: literals, and forms with blanks to fill in.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace rxjit::detail {

[[nodiscard]] bool is_identifier(std::string_view text);
[[nodiscard]] std::string c_string(std::string_view text);

/// The value for `@`, and for each `$word`.
using Blanks = std::map<std::string, std::string>;

/// The lines from `%if word` to `%else` or `%end` are kept if `$word` is not empty. A value is not read
/// again.
[[nodiscard]] std::string fill_in(std::string_view form, const Blanks& blanks);

}  // namespace rxjit::detail
