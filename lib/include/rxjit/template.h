// Text with references to a regex's groups, as `Regex::replace` takes it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/export.h"
#include "rxjit/match.h"
#include "rxjit/regex.h"

namespace rxjit {

/// `$1`, `${1}`, `$name` and `${name}` stand for groups, `$0` and `$&` for the whole match, and `$$` for a
/// dollar sign. A group that took no part gives nothing, and a name that several share stands for the first
/// that did.
class RXJIT_API RXJIT_HAS_CONTAINERS Template {
 public:
  /// Throws `Error` if `text` is malformed, or names a group that `regex` lacks.
  Template(std::string_view text, const Regex& regex);

  /// Appends the text for one match of that regex.
  void append_to(std::string& out, const Captures& groups) const;

 private:
  struct Piece {
    std::string literal;
    std::vector<std::size_t> groups;  // All that have the name.
  };

  std::vector<Piece> pieces_;
};

}  // namespace rxjit
