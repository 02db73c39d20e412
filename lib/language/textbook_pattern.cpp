#include "language/textbook_pattern.h"

#include <vector>

#include "language/signs.h"
#include "rxjit/ranges.h"
#include "syntax/perl_class.h"
#include "syntax/perl_escape.h"

namespace rxjit::detail {
namespace {

constexpr auto kUnionSigns = std::to_array<std::string_view>({"+", "|", "∪", "∣", "\\cup"});
constexpr auto kConcatSigns = std::to_array<std::string_view>({"·", "⋅", "∘", "◦", "•", "\\cdot"});
constexpr auto kIntersectionSigns = std::to_array<std::string_view>({"∩", "&", "\\cap"});
constexpr auto kComplementSigns = std::to_array<std::string_view>({"¬", "~"});
constexpr auto kStarSigns = std::to_array<std::string_view>({"*", "∗", "⋆", "^*", "^{*}"});
constexpr auto kPlusSigns = std::to_array<std::string_view>({"⁺", "^+", "^{+}"});
constexpr auto kAnySigns = std::to_array<std::string_view>({".", "Σ", "∑", "\\Sigma"});
constexpr auto kSuperscripts =
    std::to_array<std::string_view>({"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"});

class TextbookParser {
 public:
  TextbookParser(std::string_view text, const Options& options)
      : reader_(text, 0), groups_(reader_), tree_(reader_, options, groups_) {}

  Expr parse() && {
    for (skip_space(); !reader_.at_end(); skip_space()) {
      start_ = reader_.offset();
      if (!parse_infix() && !parse_postfix() && !parse_bracket()) parse_atom();
    }
    check_no_operator_waits();
    return tree_.finish();
  }

 private:
  void skip_space() {
    for (skip_blanks(reader_); reader_.eat("\n") || reader_.eat("\r");) skip_blanks(reader_);
  }

  void check_no_operator_waits() {
    if (!waiting_) return;
    reader_.seek(*waiting_);
    const bool is_plus = reader_.take() == '+';
    reader_.fail(*waiting_, "this needs a pattern on each side",
                 is_plus ? "here + is union; for one or more, write aa* or a^+, and for the empty string, ε"
                         : "for the empty string, write ε");
  }

  bool parse_infix() {
    const bool is_union =
        eat_any(reader_, kUnionSigns) || (!closers_.empty() && closers_.back() == '}' && reader_.eat(","));
    const bool is_intersection = !is_union && eat_any(reader_, kIntersectionSigns);
    if (!is_union && !is_intersection && !eat_any(reader_, kConcatSigns)) return false;
    check_no_operator_waits();
    waiting_ = start_;
    if (tree_.at_alternative_start()) check_no_operator_waits();
    if (is_union) tree_.next_alternative();
    if (is_intersection) tree_.add_plain(start_, '&');
    return true;
  }

  std::optional<std::uint32_t> take_power() {
    if (reader_.eat("^")) {
      const bool is_braced = reader_.eat("{");
      const std::optional<std::uint32_t> power = reader_.take_number();
      if (!power || (is_braced && !reader_.eat("}")))
        reader_.fail(
            start_, "expected *, + or a number after this",
            "a power such as a^n needs a grammar; a pattern describes whole strings, with no anchors");
      if (!is_braced && reader_.since(start_).size() > 2)
        reader_.fail(start_, "this could be one power, or a power and a symbol", "write a^{12}, or a^1 2");
      return power;
    }
    std::string digits;
    for (std::size_t digit = 0; digit < kSuperscripts.size();)
      digit = reader_.eat(kSuperscripts[digit]) ? (digits += static_cast<char>('0' + digit), 0) : digit + 1;
    return Reader(digits, 0).take_number();
  }

  bool parse_postfix() {
    Bounds count{0, kUnbounded};
    if (eat_any(reader_, kPlusSigns)) {
      count.min = 1;
    } else if (reader_.eat("?")) {
      count.max = 1;
    } else if (!eat_any(reader_, kStarSigns)) {
      const std::optional<std::uint32_t> power = take_power();
      if (!power) return false;
      count = {*power, *power};
    }
    check_no_operator_waits();
    tree_.repeat_last(start_, count);
    return true;
  }

  /// Braces hold a set, as in `{0, 1}*`.
  bool parse_bracket() {
    static const Regex kCount(R"(\A\{\d+(,\d*)?\})");
    if (reader_.sees("{") && !tree_.at_alternative_start() && !waiting_ && !reader_.sees("{0,1}") &&
        kCount.is_match(reader_.rest().substr(0, 24)))
      reader_.fail(start_, "this could be a count or a set", "for a count, write a^3, and for a set, (2+3)");
    if (reader_.eat("{}")) {
      add_symbol([&] { tree_.add_class({}); });
    } else if (reader_.sees_any("({")) {
      closers_ += reader_.take() == '(' ? ')' : '}';
      waiting_.reset();
      tree_.open_group(start_);
    } else if (reader_.sees_any(")}")) {
      check_no_operator_waits();
      if (reader_.take() != static_cast<char32_t>(closers_.empty() ? 0 : closers_.back()))
        reader_.fail(start_, "this closes no group", "for the symbol itself, put a backslash before it");
      closers_.pop_back();
      tree_.close_group(start_);
    } else {
      return false;
    }
    return true;
  }

  void add_symbol(const auto& add) {
    waiting_.reset();
    tree_.open_capture(start_);
    add();
    tree_.close_group(start_);
  }

  void parse_atom() {
    if (eat_any(reader_, std::array<std::string_view, 5>{"ⁿ", "ᵐ", "ⁱ", "ʲ", "ᵏ"}))
      reader_.fail(start_, "a power must be a number", "a power such as a^n needs a grammar");
    if (reader_.eat(","))
      reader_.fail(start_, "a comma goes between the members of a set, as in {0, 1}",
                   R"(for the symbol, write \,)");
    if (eat_any(reader_, kComplementSigns)) return tree_.add_plain(start_, '~');
    add_symbol([&] {
      if (eat_any(reader_, kEmptySigns)) return;
      if (eat_any(reader_, kNothingSigns)) return tree_.add_class({});
      if (eat_any(reader_, kAnySigns)) return tree_.add_class(tree_.negated({}));
      if (reader_.eat("[")) return tree_.add_class(parse_perl_class(reader_, tree_));
      add_char_or_escape(reader_, tree_);
    });
  }

  Reader reader_;
  GroupTable groups_;
  TreeBuilder tree_;
  std::string closers_;
  std::size_t start_ = 0;
  std::optional<std::size_t> waiting_;  // The start of an operator that has no right side yet.
};

}  // namespace

Pattern parse_textbook(std::string_view text, Options options) {
  check_pattern_size(text, options.limits);
  options.syntax = Syntax::Perl;
  options.boolean = true;
  return {TextbookParser(text, options).parse(), Encoding::Utf8};
}

bool is_textbook_operator(std::string_view symbol) {
  const std::initializer_list<Signs> all{kUnionSigns, kConcatSigns, kIntersectionSigns, kComplementSigns,
                                         kStarSigns,  kPlusSigns,   kAnySigns,          kSuperscripts,
                                         kEmptySigns, kNothingSigns};
  return std::string_view(R"(\?^()[]{}, ⁿᵐⁱʲᵏ)").find(symbol) != std::string_view::npos ||
         std::ranges::any_of(all, [&](Signs signs) { return is_one_of(symbol, signs); });
}

std::optional<std::string> note_on_textbook(std::string_view pattern, bool has_alphabet) {
  static const Regex kDoubtOrClass(
      R"((?s)\\[a-z]+|\\.|\[[^\]]+\]|\b(eps|epsilon|lambda)\b|([∈Є])|([.Σ∑¬~]))");
  for (const Captures& found : kDoubtOrClass.captures_all(pattern)) {
    const std::string sign(found[0]->str());
    if (found[1] || found[2]) return sign + " is read as it is spelled; for the empty string, write ε";
    if (found[3] && !has_alphabet)
      return sign + " ranges over all characters, unless --alphabet sets Σ" +
             (sign == "." ? "; for concatenation, write ·" : "");
  }
  return std::nullopt;
}

std::optional<std::string> note_on_signs(std::string_view pattern) {
  static const Regex kSignOrClass(R"((?s)\\.|\[[^\]]+\]|([εϵ])|(∅)|([·⋅])|∪)");
  for (const Captures& found : kSignOrClass.captures_all(pattern)) {
    const std::string sign(found[0]->str());
    if (sign.front() == '\\' || sign.front() == '[') continue;
    return sign + " is read as a plain character; with --textbook it is " +
           (found[1]   ? "the empty string"
            : found[2] ? "the empty language"
            : found[3] ? "concatenation"
                       : "union") +
           ", and a + is union; [" + sign + "] is the character in both";
  }
  return std::nullopt;
}

}  // namespace rxjit::detail
