// A flex file, taken apart: its rules, its options, and where each passage of C lies. Nothing here reads the
// C.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "lexer/specification.h"
#include "rxjit/error.h"

namespace rxjit::detail {

struct FlexFile {
  struct Passage {
    std::size_t at = 0;
    std::size_t size = 0;
    /// The index of its first line.
    std::size_t line = 0;
  };

  /// An action, with all that share it through `|`. C that stands between rules has neither kind.
  struct Clause {
    std::vector<std::size_t> rules;
    /// The start conditions whose `<<EOF>>` it is.
    std::vector<std::string> ends;
    Passage code;
  };

  struct Option {
    bool is_on = true;
    std::string value;
    Passage place;
  };

  /// With LF line ends.
  std::string text;
  /// The rules have their patterns and modes, and no effects yet.
  Specification specification;
  /// By name, without `no`.
  std::map<std::string, Option, std::less<>> options;
  /// From `%top`, from the rest of the definitions, and from before the first rule.
  std::vector<Passage> top, declarations, prologue;
  std::vector<Clause> clauses;
  /// After the second `%%`.
  Passage epilogue;
  std::vector<Passage> end_rules;

  [[nodiscard]] std::string_view operator[](const Passage& passage) const {
    return std::string_view(text).substr(passage.at, passage.size);
  }
  /// The place `offset` bytes into `passage`.
  [[nodiscard]] Passage within(const Passage& passage, std::size_t offset) const;
  /// One that points at the word that starts `place`.
  [[nodiscard]] Error error_at(const Passage& place, ErrorCode code, std::string message,
                               std::string hint) const;
  /// All the C that is not among the rules.
  [[nodiscard]] std::string outer_code() const;
};

/// Throws `Error`, whose `pattern_index` is the index of a line.
[[nodiscard]] FlexFile read_flex_file(std::string_view text, const Options& options);

}  // namespace rxjit::detail
