// What `rxjit.RegexSet` and `rxjit.Grok` wrap.

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "pattern.h"
#include "rxjit/regex_set.h"

namespace rxjit::python {
namespace {

RegexSet set_of(std::span<const std::string> patterns, const Options& options) {
  return RegexSet(patterns, options);
}

class Set {
 public:
  Set(const std::vector<nb::bytes>& encoded, int flags, bool is_text)
      : sources_(encoded, flags, is_text), set_([&] {
          const nb::gil_scoped_release released;
          return sources_.compile(false, set_of);
        }()) {}

  /// A set of `str` patterns takes UTF-8 too.
  [[nodiscard]] Subject subject_of(nb::handle text) const {
    return {text, sources_.options.unicode && nb::isinstance<nb::str>(text)};
  }
  [[nodiscard]] const RegexSet& for_subject(const Subject& subject) {
    if (!subject.has_surrogates()) return set_;
    if (!for_surrogates_) for_surrogates_ = sources_.compile(true, set_of);
    return *for_surrogates_;
  }
  [[nodiscard]] RegexSet for_columns() const { return set_; }

 private:
  Sources sources_;
  RegexSet set_;
  std::optional<RegexSet> for_surrogates_;
};

auto searching(auto search) {
  return [search](Set& self, nb::handle text) {
    const Subject subject = self.subject_of(text);
    const RegexSet& set = self.for_subject(subject);
    return subject.unlocked(subject.bytes().size(), [&] { return search(set, subject.bytes()); });
  };
}

std::vector<std::size_t> all_matches(const RegexSet& set, std::string_view text) {
  std::vector<std::size_t> ids;
  set.matches(text, ids);
  return ids;
}

nb::list matches_by_line(Set& self, nb::handle buffer) {
  const Subject subject = self.subject_of(buffer);
  const RegexSet& set = self.for_subject(subject);
  std::vector<std::pair<Match, std::vector<std::size_t>>> lines;
  subject.unlocked(subject.bytes().size(), [&] {
    set.matches_by_line(subject.bytes(), [&](const Match& line, std::span<const std::size_t> ids) {
      lines.emplace_back(line, std::vector(ids.begin(), ids.end()));
    });
  });
  nb::list found;
  for (const auto& [line, ids] : lines)
    found.append(nb::make_tuple(subject.slice(line.start(), line.end()), ids));
  return found;
}

/// The pattern, and what `Pattern::grok_fields` holds.
nb::tuple expand_grok(const Grok& grok, const std::string& pattern) {
  const GrokPattern expanded = grok.expand(pattern, Limits(), Syntax::Python);
  nb::list types;
  for (const auto& [name, type] : expanded.types) types.append(nb::make_tuple(name, static_cast<int>(type)));
  nb::list is_field;
  for (const bool each : expanded.is_field) is_field.append(each);
  return nb::make_tuple(expanded.pattern, nb::make_tuple(nb::tuple(types), nb::tuple(is_field)));
}

}  // namespace

void bind_sets(nb::module_& module) {
  static_cast<void>(nb::class_<RegexSet>(module, "Rules"));
  nb::class_<Set>(module, "RegexSet")
      .def(nb::init<const std::vector<nb::bytes>&, int, bool>())
      .def("for_columns", &Set::for_columns)
      .def("is_match", searching(std::mem_fn(&RegexSet::is_match)))
      .def("matches", searching(all_matches))
      .def("first_match", searching(std::mem_fn(&RegexSet::first_match)))
      .def("count_lines", searching(std::mem_fn(&RegexSet::count_lines)))
      .def("matches_by_line", matches_by_line);
  nb::class_<Grok>(module, "Grok")
      .def(nb::init())
      .def("define", &Grok::define)
      .def("load", [](Grok& grok, const std::filesystem::path& path) { grok.load(path); })
      .def("expand", expand_grok);
}

}  // namespace rxjit::python
