// Conversion to UTF-8, by iconv.
#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "common/source.h"

namespace tools {

[[nodiscard]] bool is_known_encoding(const std::string& name);

/// The bytes of a line feed: 2 for UTF-16, by any of its names.
[[nodiscard]] std::size_t unit_size_of(const std::string& encoding);

/// What is not valid becomes U+FFFD. In UTF-16 and UTF-32, where one fault can garble all the lines after it,
/// the state has a caution. Throws `InputError`.
[[nodiscard]] std::shared_ptr<Source> transcoded(std::shared_ptr<PeekableSource> source,
                                                 const std::string& encoding);

}  // namespace tools
