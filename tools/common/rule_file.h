// Rule files, which are lines of NAME<TAB>PATTERN, comments from `#` and blank lines; and the names that they
// use.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

namespace tools {

struct Rules {
  std::vector<std::string> names;
  std::vector<std::string> patterns;
  /// Such as "rules.tsv:12".
  std::vector<std::string> places;
  /// For each line that is no rule, in order: how many rules come before it, and its place and cause.
  std::vector<std::pair<std::size_t, std::string>> problems;

  /// About blanks, tabs and quotes that are easy to overlook, and are part of a pattern.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// Throws with all the problems, and what `check` throws for each rule, in the order of their lines.
  void report_problems(const std::function<void(const std::string& pattern)>& check) const;
};

/// Throws `InputError` if a file cannot be read.
[[nodiscard]] Rules read_rules(std::span<const std::string> paths);

/// Whether it has a no-break space or the like outside brackets, as text that was pasted from a page may.
[[nodiscard]] bool has_special_space(std::string_view pattern);

/// The built-in names, and those of each file or folder, which are read in `syntax`. `warnings` gets those
/// about blanks, as for rules.
[[nodiscard]] rxjit::Grok load_grok(std::span<const std::string> paths,
                                    rxjit::Syntax syntax = rxjit::Syntax::Oniguruma,
                                    std::vector<std::string>* warnings = nullptr);

/// Where `expanded` does not compile: a line that names the innermost definition at fault, if one is.
[[nodiscard]] std::string blame_definition(const rxjit::Grok& grok, std::string_view expanded,
                                           const rxjit::Options& options);

}  // namespace tools
