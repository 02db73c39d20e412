// What Python's `Pattern` holds, and how each part of the module is bound.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "rxjit/grok.h"
#include "rxjit/regex.h"
#include "search/program.h"
#include "subject.h"

namespace rxjit::python {

/// Patterns and `re`'s flags, as the library takes them.
struct Sources {
  Sources(const std::vector<nb::bytes>& encoded, int flags, bool is_text);

  /// What `make(patterns, options)` gives. An error's offset counts from the start of what the user wrote.
  auto compile(bool reads_surrogates, const auto& make) const {
    const std::string prefix = prefix_for(reads_surrogates);
    std::vector<std::string> prefixed;
    prefixed.reserve(texts.size());
    for (const std::string& text : texts) prefixed.push_back(prefix + text);
    try {
      return make(prefixed, options);
    } catch (const Error& error) {
      throw without_prefix(error, prefix.size());
    }
  }

  std::vector<std::string> texts;
  Options options;

 private:
  [[nodiscard]] std::string prefix_for(bool reads_surrogates) const;
  [[nodiscard]] Error without_prefix(const Error& error, std::size_t size) const;

  int flags_;
};

class Pattern {
 public:
  /// `encoded` is `text` as the library is to read it. `fields` is None, or what `Grok` has said of it.
  /// For a `Scanner`, `encoded` has a pattern for each phrase, and `marks` the number of its last group.
  Pattern(nb::object text, const std::vector<nb::bytes>& encoded, int bits, nb::object fields,
          std::vector<std::size_t> marks);

  [[nodiscard]] static const Pattern& of(nb::handle self) { return *nb::inst_ptr<Pattern>(self); }

  /// For the first `size` bytes of `subject`.
  [[nodiscard]] const Regex& regex_for(const Subject& subject, std::size_t size) const {
    if (size == 0 && for_empty_text_) return *for_empty_text_;
    return subject.has_surrogates() ? regex_for_surrogates() : regex;
  }
  [[nodiscard]] std::size_t group_count() const { return regex.group_names().size() - 1; }

  /// When a group closes, among those of its pattern, and when the outermost loop around it ends.
  struct Closing {
    std::size_t own = 0;
    std::size_t loop = 0;
  };
  /// By group.
  [[nodiscard]] std::span<const Closing> closings() const;

  nb::object source;
  int flags;
  nb::object grok_fields;
  bool is_text;
  std::vector<std::size_t> phrase_marks;
  Sources sources;
  Regex regex;
  /// The name of each group, or None; and for each name, a list of the groups that have it.
  nb::list names;
  nb::dict groups_by_name;

 private:
  [[nodiscard]] const Regex& regex_for_surrogates() const;

  std::optional<Regex> for_empty_text_;
  // The GIL guards these, which are made on first need.
  mutable std::optional<Regex> for_surrogates_;
  mutable std::vector<Closing> closings_;
};

/// From offsets in bytes.
[[nodiscard]] nb::object make_match(nb::handle pattern, const Subject& subject, const Range& range,
                                    std::span<const std::size_t> slots);

/// A replacement, in `re`'s notation. Each piece is a text, and then the groups of which the first that is
/// set follows.
using Pieces = std::vector<std::pair<std::string, std::vector<std::size_t>>>;
[[nodiscard]] Pieces parse_template(nb::handle pattern, nb::handle replacement);

[[nodiscard]] inline std::string_view view_of(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

/// For `__class__`. pandas and `re` itself ask `isinstance(pattern, re.Pattern)`, and pandas takes anything
/// else for plain text.
[[nodiscard]] inline nb::object class_in_re(const char* name) {
  return nb::module_::import_("re").attr(name);
}

void bind_pattern(nb::module_& module);
void bind_match(nb::module_& module);
void bind_sets(nb::module_& module);
void bind_columns(nb::module_& module);

}  // namespace rxjit::python
