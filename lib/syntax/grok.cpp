#include "rxjit/grok.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "rxjit/error.h"
#include "support/limits.h"
#include "support/stack.h"
#include "support/text_lines.h"
#include "syntax/grok_library.h"
#include "syntax/look.h"
#include "syntax/printable.h"

namespace rxjit {
namespace {

using namespace detail;

std::string_view leading_name(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() && side_after(text, size) == Side::AsciiWord) ++size;
  return text.substr(0, size);
}

class Expander {
 public:
  Expander(const Grok& grok, const Limits& limits) : grok_(grok), limits_(limits) {}

  GrokPattern run(std::string_view pattern) && {
    expand(pattern);
    // One field may be filled in several ways.
    if (has_fields_) result_.pattern.insert(0, "(?J)");
    return std::move(result_);
  }

 private:
  /// A `%{...}` in the text that holds it.
  struct Reference {
    std::string_view source;
    std::size_t start;
    std::size_t size;

    [[noreturn]] void fail(std::string message, std::string hint, ErrorCode code = ErrorCode::Syntax) const {
      throw Error(code, std::move(message), std::move(hint), source, start, size);
    }
  };

  void expand(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
      // `%{3}` is three percent signs.
      const bool refers = text.substr(at).starts_with("%{") &&
                          leading_name(text.substr(at + 2)).find_first_not_of("0123456789") != kNotFound;
      std::size_t size = text[at] == '\\' ? 2 : 1;
      if (refers) {
        const std::size_t close = text.find('}', at);
        if (close == kNotFound)
          Reference{text, at, 2}.fail("this grok name is never closed", "close it with }");
        size = close + 1 - at;
        substitute({text, at, size});
      } else {
        result_.pattern += text.substr(at, size);
      }
      at += size;
    }
  }

  void substitute(const Reference& reference) {
    std::string_view rest = reference.source.substr(reference.start + 2, reference.size - 3);
    const auto next_part = [&] {
      const std::string_view part = rest.substr(0, rest.find(':'));
      rest.remove_prefix(std::min(part.size() + 1, rest.size()));
      return part;
    };
    const std::string_view name = next_part();
    const std::string field(next_part());
    if (!rest.empty()) result_.types[field] = type_called(rest, reference);
    has_fields_ |= !field.empty();

    const auto definition = grok_.definitions().find(name);
    if (definition == grok_.definitions().end()) {
      reference.fail(
          "unknown grok name " + printable(name) + (path_.empty() ? "" : ", in " + printable(path_.back())),
          "names are in capitals, and rxgrep --list-grok lists them");
    }
    check_path(name, reference);
    path_.push_back(name);
    result_.pattern += field.empty() ? "(?:" : "(?<" + field + ">";
    descend(path_.size(), [&] { expand(definition->second); });
    result_.pattern += ')';
    path_.pop_back();
  }

  static FieldType type_called(std::string_view name, const Reference& reference) {
    if (name == "int" || name == "long") return FieldType::Int;
    if (name == "float" || name == "double") return FieldType::Float;
    if (name != "string")
      reference.fail("unknown field type " + printable(name), "the types are int and float");
    return FieldType::Text;
  }

  void check_path(std::string_view name, const Reference& reference) const {
    std::string cycle;
    for (auto each = std::ranges::find(path_, name); each != path_.end(); ++each)
      cycle += printable(*each) + " -> ";
    if (!cycle.empty())
      reference.fail("grok names form a cycle: " + cycle + printable(name),
                     "a name cannot be defined by itself");
    // Definitions that each use the next twice double with every level.
    if (result_.pattern.size() > limits_.expansion_bytes) {
      reference.fail(
          "the grok pattern expands past the limit of " + std::to_string(limits_.expansion_bytes) + " bytes",
          how_to_raise("expansion_bytes"), ErrorCode::TooLarge);
    }
    if (path_.size() >= limits_.nesting)
      reference.fail("grok names nest deeper than the limit of " + std::to_string(limits_.nesting),
                     how_to_raise("nesting"), ErrorCode::TooLarge);
  }

  const Grok& grok_;
  const Limits& limits_;
  GrokPattern result_;
  std::vector<std::string_view> path_;
  bool has_fields_ = false;
};

}  // namespace

Grok::Grok() { load(kGrokLibrary); }

void Grok::define(std::string name, std::string pattern) {
  definitions_[std::move(name)] = std::move(pattern);
}

void Grok::load(std::string_view text) {
  for_each_line(text, [&](std::string_view line, std::size_t index) {
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    if (line.empty() || line.starts_with('#')) return;
    const std::string_view name = leading_name(line);
    const std::size_t start = line.find_first_not_of(" \t", name.size());
    if (start == name.size() || start == kNotFound) {
      throw Error(ErrorCode::Syntax, "expected a name, a space and a pattern",
                  "as in: ORDER_ID [A-Z]{2}[0-9]+", line, name.size(), 1, index);
    }
    define(std::string(name), std::string(line.substr(start)));
  });
}

GrokPattern Grok::expand(std::string_view pattern) const { return expand(pattern, {}); }

GrokPattern Grok::expand(std::string_view pattern, const Limits& limits) const {
  return Expander(*this, limits).run(pattern);
}

}  // namespace rxjit
