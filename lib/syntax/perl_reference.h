// The many ways in which Perl's dialects refer to a group: backreferences, calls and conditions.
#pragma once

#include <string_view>

#include "syntax/reader.h"
#include "syntax/tree_builder.h"

namespace rxjit::detail {

/// Reads a group's name, and its `terminator`.
[[nodiscard]] std::string_view parse_name(Reader& reader, std::string_view terminator);
/// The same, for a name with no punctuation and no digit in front.
[[nodiscard]] std::string_view parse_identifier(Reader& reader, std::string_view terminator);

/// Reads what follows a backslash, or a `(?`, that the reader has just passed. False, with the reader left
/// there, if that refers to no group.
[[nodiscard]] bool parse_reference_escape(Reader& reader, TreeBuilder& tree);
[[nodiscard]] bool parse_reference_group(Reader& reader, TreeBuilder& tree);

}  // namespace rxjit::detail
