// Named patterns, as Logstash's grok filter has them.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/export.h"
#include "rxjit/options.h"

namespace rxjit {

enum class FieldType : std::uint8_t { Text, Int, Float };

struct GrokPattern {
  /// In the syntax of the pattern given, with a named group for each field.
  std::string pattern;
  /// The fields that were given a type.
  std::map<std::string, FieldType, std::less<>> types;
  /// For each group from 1: whether it is a field. One with no name is not, if it is inside a definition.
  std::vector<bool> is_field;
};

class RXJIT_API RXJIT_HAS_CONTAINERS Grok {
 public:
  /// With the built-in definitions.
  Grok();

  /// Adds or replaces one, in `Syntax::Perl`. It may refer to names that are not yet defined.
  void define(std::string name, std::string pattern);
  /// Adds lines of `NAME PATTERN`, apart from blank ones and comments from `#`. The patterns are read as
  /// Logstash reads them, in `Syntax::Oniguruma`. Throws `Error`, whose `pattern_index` is then the index of
  /// the line.
  void load(std::string_view text);
  void load(std::string_view text, Syntax syntax);
  /// The same for a file, or for each of `files_in` a folder.
  void load(const std::same_as<std::filesystem::path> auto& path) { load_files(path); }

  /// A folder's files in order of their names, apart from hidden ones and backups. For anything else, just
  /// `path`. Throws `Error` if the folder cannot be read, or has none.
  [[nodiscard]] static std::vector<std::filesystem::path> files_in(const std::filesystem::path& path);

  [[nodiscard]] const std::map<std::string, std::string, std::less<>>& definitions() const noexcept {
    return definitions_;
  }

  /// Replaces each `%{NAME}`, `%{NAME:field}` and `%{NAME:field:int}` or `:float`.
  /// Throws `Error` for an unknown name or a cycle.
  [[nodiscard]] GrokPattern expand(std::string_view pattern) const;
  [[nodiscard]] GrokPattern expand(std::string_view pattern, const Limits& limits) const;
  /// For a `pattern` in another dialect than `Syntax::Perl`.
  [[nodiscard]] GrokPattern expand(std::string_view pattern, const Limits& limits, Syntax syntax) const;

 private:
  class Expander;

  void load_files(const std::filesystem::path& path);

  std::map<std::string, Syntax, std::less<>> syntaxes_;
  std::map<std::string, std::string, std::less<>> definitions_;
};

}  // namespace rxjit
