// Conversion to UTF-8, by ICU.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "common/source.h"

namespace tools {

/// The name that the functions here know an encoding by, if ICU has it. Throws `InputError`.
[[nodiscard]] std::optional<std::string> standard_name_of(std::string name);

/// The bytes of a line feed: 2 for UTF-16.
[[nodiscard]] std::size_t unit_size_of(std::string_view encoding);

/// What is not valid becomes U+FFFD. In UTF-16 and UTF-32, where one fault can garble all the lines after it,
/// the state has a caution. Throws `InputError`.
[[nodiscard]] std::shared_ptr<Source> transcoded(std::shared_ptr<PeekableSource> source,
                                                 const std::string& encoding);

}  // namespace tools
