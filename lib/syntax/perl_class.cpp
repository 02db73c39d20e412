#include "syntax/perl_class.h"

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "syntax/named_classes.h"
#include "syntax/perl_escape.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

constexpr int kMaxNesting = 32;
// Each operation of a chain holds its operand, which may be large, until the chain is composed.
constexpr std::size_t kMaxPendingOperations = 1024;

/// What one or more operators do to a class: the characters that are members afterwards, of those that were
/// and of those that were not.
struct Operation {
  CharSet if_member;
  CharSet if_not;

  Operation(CharSet kept, CharSet added) : if_member(std::move(kept)), if_not(std::move(added)) {}
  Operation(char32_t sign, const CharSet& operand)
      : Operation(sign == '&' ? operand : CharSet::range(0, kMaxChar) - operand,
                  sign == '~' ? operand : CharSet()) {}

  [[nodiscard]] CharSet apply(const CharSet& chars) const { return (chars & if_member) | (if_not - chars); }
};

/// By halves, so that a long chain does not copy a large class for each of its links.
Operation compose(std::span<const Operation> chain) {
  if (chain.size() == 1) return chain.front();
  const Operation first = compose(chain.first(chain.size() / 2));
  const Operation second = compose(chain.subspan(chain.size() / 2));
  return {second.apply(first.if_member), second.apply(first.if_not)};
}

class ClassParser {
 public:
  ClassParser(Reader& reader, TreeBuilder& tree, bool nests)
      : reader_(reader),
        tree_(tree),
        nests_(nests),
        folds_last_(dialect().folds_whole_class && std::exchange(tree.flags().ignore_case, false)) {}
  ClassParser(const ClassParser&) = delete;
  ClassParser& operator=(const ClassParser&) = delete;
  ~ClassParser() { tree_.flags().ignore_case |= folds_last_; }

  /// The class after a `[`, or nothing if it does not close.
  std::optional<CharSet> parse(int depth = 0) {
    if (depth > kMaxNesting) {
      reader_.fail(reader_.offset() - 1,
                   "classes nest deeper than the limit of " + std::to_string(kMaxNesting),
                   R"(to match a bracket, write \[)", ErrorCode::TooLarge);
    }
    skip_space();
    const bool negate = eat("^");
    if (dialect().has_ecmascript_classes && eat("]")) return negate ? tree_.negated({}) : CharSet();
    auto chars = parse_union(depth);
    std::vector<Operation> chain;
    while (chars && !eat("]")) {
      const char32_t sign = reader_.take();
      reader_.take();
      const auto operand = parse_union(depth);
      if (!operand) return std::nullopt;
      chain.emplace_back(sign, *operand);
      if (chain.size() == kMaxPendingOperations) chain = {compose(chain)};
    }
    if (!chain.empty()) chars = compose(chain).apply(*chars);
    if (chars && folds_last_ && depth == 0) chars = fold_case(*chars, tree_.flags().unicode);
    return chars && negate ? tree_.negated(*chars) : chars;
  }

 private:
  [[nodiscard]] const Dialect& dialect() const { return tree_.dialect(); }
  // Between `\Q` and `\E`, nothing is special.
  [[nodiscard]] bool sees(std::string_view text) const { return !is_quoting_ && reader_.sees(text); }
  bool eat(std::string_view text) { return !is_quoting_ && reader_.eat(text); }

  /// One or more members, up to a `]` or an operator. The first is a member even if it looks like either.
  std::optional<CharSet> parse_union(int depth) {
    CharUnion members;
    skip_space();
    do {
      const auto member = parse_member(depth);
      if (!member) return std::nullopt;
      members.add(*member);
      skip_space();
    } while (!sees("]") && !sees_operator());
    return members.sum();
  }

  std::optional<CharSet> parse_member(int depth) {
    if (reader_.at_end()) return std::nullopt;
    if (auto named = parse_posix_class()) return named;
    // In `[^[]` and `[^[\]]`, nobody means the second bracket to open a class.
    const bool is_alone =
        dialect().bracket == Dialect::Bracket::NestedUnlessAlone && (sees("[]") || sees("[\\]"));
    if (nests_ && !is_alone && eat("[")) return parse(depth + 1);
    return parse_range();
  }

  CharSet parse_range() {
    const std::size_t start = reader_.offset();
    const ClassItem item = parse_item();
    const char32_t* first = std::get_if<char32_t>(&item);
    if (first == nullptr) {
      if (dialect().refuses_range_from_class && !sees("-]") && eat("-") && !reader_.at_end())
        reader_.fail(start, "a range cannot start with a class", R"(to match a hyphen, write \-)");
      // In `[\w-a-z]`, ECMAScript takes the `a` with the hyphen.
      if (!dialect().has_ecmascript_classes || sees("-]") || !eat("-") || reader_.at_end())
        return std::get<CharSet>(item);
      return std::get<CharSet>(item) | CharSet::of('-') | members_of(start, parse_item());
    }
    skip_space();
    const std::size_t dash = reader_.offset();
    if (!sees_operator() && eat("-")) {
      skip_space();
      if (!reader_.at_end() && !sees("]")) {
        const ClassItem last = parse_item();
        if (const char32_t* code = std::get_if<char32_t>(&last))
          return tree_.class_range(start, *first, *code);
        if (dialect().has_ecmascript_classes)
          return members_of(start, item) | CharSet::of('-') | std::get<CharSet>(last);
        reader_.fail(start, "a range cannot end in a class", R"(to match a hyphen, write \-)");
      }
      reader_.seek(dash);
    }
    return members_of(start, item);
  }

  [[nodiscard]] CharSet members_of(std::size_t start, const ClassItem& item) const {
    const char32_t* code = std::get_if<char32_t>(&item);
    return code != nullptr ? tree_.class_range(start, *code, *code) : std::get<CharSet>(item);
  }

  ClassItem parse_item() {
    if (eat("\\b")) return U'\b';
    if (eat("\\")) return parse_escape(reader_, tree_);
    return take_char(reader_, tree_.flags());
  }

  std::optional<CharSet> parse_posix_class() {
    const std::size_t start = reader_.offset();
    if (!dialect().has_posix_classes || !eat("[:")) return std::nullopt;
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
    const auto chars = posix_chars(name, tree_.flags());
    if (!chars)
      reader_.fail(start, "unknown POSIX class " + printable(name), "try alpha, digit, space or punct");
    return negate ? tree_.negated(*chars) : *chars;
  }

  /// `&&`, `--` or `~~`, with something after it to operate on.
  [[nodiscard]] bool sees_operator() const {
    const std::string_view rest = reader_.rest();
    return !is_quoting_ && reader_.sees_any(dialect().class_operators) && rest.size() > 2 &&
           rest[1] == rest[0] && rest[2] != ']';
  }

  /// And the marks that start and end a quotation.
  void skip_space() {
    for (const bool quotes = dialect().has_escape('Q');;) {
      if (nests_ && !is_quoting_ && dialect().verbose_classes) skip_verbose_space(reader_, tree_.flags());
      if (quotes && reader_.eat("\\E")) {
        is_quoting_ = false;
      } else if (quotes && eat("\\Q")) {
        is_quoting_ = true;
      } else if (!tree_.flags().blanks_in_classes || !(eat(" ") || eat("\t"))) {
        return;
      }
    }
  }

  Reader& reader_;
  TreeBuilder& tree_;
  bool nests_;
  bool folds_last_;
  bool is_quoting_ = false;
};

}  // namespace

CharSet parse_perl_class(Reader& reader, TreeBuilder& tree) {
  const std::size_t body = reader.offset();
  std::optional<Error> nested_error;
  try {
    if (auto chars = ClassParser(reader, tree, tree.dialect().bracket != Dialect::Bracket::Character).parse())
      return *chars;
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
