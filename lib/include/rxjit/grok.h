// Named patterns, as Logstash's grok filter has them.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "rxjit/export.h"
#include "rxjit/options.h"

namespace rxjit {

enum class FieldType : std::uint8_t { Text, Int, Float };

struct GrokPattern {
  /// In `Syntax::Perl`, with a named group for each field.
  std::string pattern;
  /// The fields that were given a type.
  std::map<std::string, FieldType, std::less<>> types;
};

class RXJIT_API Grok {
 public:
  /// With the built-in definitions.
  Grok();

  /// Adds or replaces one. It may refer to names that are not yet defined.
  void define(std::string name, std::string pattern);
  /// Adds lines of `NAME PATTERN`, apart from blank ones and comments from `#`. Throws `Error`, whose
  /// `pattern_index` is then the index of the line.
  void load(std::string_view text);

  [[nodiscard]] const std::map<std::string, std::string, std::less<>>& definitions() const noexcept {
    return definitions_;
  }

  /// Replaces each `%{NAME}`, `%{NAME:field}` and `%{NAME:field:int}` or `:float`.
  /// Throws `Error` for an unknown name or a cycle.
  [[nodiscard]] GrokPattern expand(std::string_view pattern) const;
  [[nodiscard]] GrokPattern expand(std::string_view pattern, const Limits& limits) const;

 private:
  std::map<std::string, std::string, std::less<>> definitions_;
};

}  // namespace rxjit
