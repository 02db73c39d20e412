#include "syntax/perl_class.h"

#include <optional>
#include <string>

#include "syntax/perl_escape.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

constexpr int kMaxNesting = 32;

class ClassParser {
 public:
  ClassParser(Reader& reader, const TreeBuilder& tree, bool nests)
      : reader_(reader), tree_(tree), nests_(nests) {}

  /// The class after a `[`, or nothing if it does not close.
  std::optional<CharSet> parse(int depth = 0) {
    if (depth > kMaxNesting) {
      reader_.fail(reader_.offset() - 1,
                   "classes nest deeper than the limit of " + std::to_string(kMaxNesting),
                   R"(to match a bracket, write \[)", ErrorCode::TooLarge);
    }
    skip_space();
    const bool negate = reader_.eat("^");
    auto chars = parse_union(depth);
    while (chars && !reader_.eat("]")) {
      const char32_t operation = reader_.take();
      reader_.take();
      const auto other = parse_union(depth);
      if (!other) return std::nullopt;
      if (operation == '&') chars = *chars & *other;
      if (operation == '-') chars = *chars - *other;
      if (operation == '~') chars = (*chars - *other) | (*other - *chars);
    }
    return chars && negate ? tree_.negated(*chars) : chars;
  }

 private:
  /// One or more members, up to a `]` or an operator. The first is a member even if it looks like either.
  std::optional<CharSet> parse_union(int depth) {
    CharUnion members;
    skip_space();
    do {
      const auto member = parse_member(depth);
      if (!member) return std::nullopt;
      members.add(*member);
      skip_space();
    } while (!reader_.sees("]") && !sees_operator());
    return members.sum();
  }

  std::optional<CharSet> parse_member(int depth) {
    if (reader_.at_end()) return std::nullopt;
    if (auto named = parse_posix_class()) return named;
    if (reader_.eat("\\Q")) return parse_quoted();
    // In `[^[]` and `[^[\]]`, nobody means the second bracket to open a class.
    if (nests_ && !reader_.sees("[]") && !reader_.sees("[\\]") && reader_.eat("[")) return parse(depth + 1);
    return parse_range();
  }

  CharSet parse_range() {
    const std::size_t start = reader_.offset();
    const ClassItem item = parse_item();
    const char32_t* first = std::get_if<char32_t>(&item);
    if (first == nullptr) return std::get<CharSet>(item);
    skip_space();
    const std::size_t dash = reader_.offset();
    if (!sees_operator() && reader_.eat("-")) {
      skip_space();
      if (!reader_.at_end() && !reader_.sees("]")) {
        const ClassItem last = parse_item();
        if (const char32_t* code = std::get_if<char32_t>(&last))
          return tree_.class_range(start, *first, *code);
        reader_.fail(start, "a range cannot end in a class", R"(to match a hyphen, write \-)");
      }
      reader_.seek(dash);
    }
    return tree_.class_range(start, *first, *first);
  }

  ClassItem parse_item() {
    if (reader_.eat("\\b")) return U'\b';
    if (reader_.eat("\\")) return parse_escape(reader_, tree_);
    return reader_.take();
  }

  CharSet parse_quoted() {
    CharUnion chars;
    while (!reader_.at_end() && !reader_.eat("\\E")) {
      const std::size_t start = reader_.offset();
      const char32_t code = reader_.take();
      chars.add(tree_.class_range(start, code, code));
    }
    return chars.sum();
  }

  std::optional<CharSet> parse_posix_class() {
    const std::size_t start = reader_.offset();
    if (!reader_.eat("[:")) return std::nullopt;
    const bool negate = reader_.eat("^");
    const std::size_t name_start = reader_.offset();
    while (!reader_.at_end() &&
           word_chars().ascii().contains(static_cast<unsigned char>(reader_.rest()[0]))) {
      reader_.take();
    }
    const std::string_view name = reader_.since(name_start);
    if (name.empty() || !reader_.eat(":]")) {
      reader_.seek(start);
      return std::nullopt;
    }
    const auto chars = posix_class(name, false);
    if (!chars)
      reader_.fail(start, "unknown POSIX class " + printable(name), "try alpha, digit, space or punct");
    return negate ? tree_.negated(tree_.folded(*chars)) : tree_.folded(*chars);
  }

  /// `&&`, `--` or `~~`, with something after it to operate on.
  [[nodiscard]] bool sees_operator() const {
    const std::string_view rest = reader_.rest();
    return reader_.sees_any("&-~") && rest.size() > 2 && rest[1] == rest[0] && rest[2] != ']';
  }

  void skip_space() {
    if (nests_) skip_verbose_space(reader_, tree_.flags());
  }

  Reader& reader_;
  const TreeBuilder& tree_;
  bool nests_;
};

}  // namespace

CharSet parse_perl_class(Reader& reader, const TreeBuilder& tree) {
  const std::size_t body = reader.offset();
  std::optional<Error> nested_error;
  try {
    if (auto chars = ClassParser(reader, tree, true).parse()) return *chars;
  } catch (const Error& error) {
    nested_error = error;
  }
  const std::size_t nested_stop = reader.offset();
  reader.seek(body);
  const auto chars = ClassParser(reader, tree, false).parse();
  // An error past the end of the flat class only shows that the nested reading ran on into the pattern.
  if (nested_error && nested_stop <= reader.offset()) throw Error(*nested_error);
  if (chars) return *chars;
  reader.seek(body);
  reader.fail(body - 1, "this class is never closed", R"(close it with ], or to match a bracket, write \[)");
}

}  // namespace rxjit::detail
