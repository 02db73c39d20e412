#include "language/pattern_text.h"

#include <unordered_map>
#include <utility>

#include "language/language.h"
#include "language/names.h"
#include "language/textbook_pattern.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

using Kind = Term::Kind;

// Past these, the textbook's notation gives way to a class, and to a power.
constexpr std::size_t kMaxUnitedSymbols = 10;
constexpr std::uint32_t kMaxCopies = 4;

std::string char_text(char32_t code, std::string_view special) {
  std::string text;
  append_char(text, code);
  return code < 0x80 && special.find(text) != std::string_view::npos ? '\\' + text : printable(text);
}

/// The widest first.
std::vector<std::pair<char, CharSet>> named_classes(Encoding encoding) {
  const auto in_use = [&](const CharSet& chars) {
    return encoding == Encoding::Utf8 ? chars : CharSet::of_bytes(chars.ascii());
  };
  const auto outside = [&](const CharSet& chars) { return universe_of(encoding) - in_use(chars); };
  return {{'S', outside(space_chars())}, {'D', outside(digit_chars())}, {'W', outside(word_chars())},
          {'w', in_use(word_chars())},   {'d', in_use(digit_chars())},  {'s', in_use(space_chars())}};
}

/// What goes between the brackets.
std::string class_body(CharSet chars, Encoding encoding, ClassNames names) {
  std::string text;
  for (const auto& [letter, members] :
       names == ClassNames::Used ? named_classes(encoding) : decltype(named_classes(encoding))()) {
    if (!(members - chars).empty()) continue;
    chars = chars - members;
    text += {'\\', letter};
  }
  constexpr std::string_view kSpecial = R"(\[]^-&~)";
  for (const auto [first, last] : chars.ranges()) {
    text += char_text(first, kSpecial);
    if (last > first + 1) text += '-';
    if (last > first) text += char_text(last, kSpecial);
  }
  return text;
}

std::string quantifier(Bounds count) {
  const auto [min, max] = count;
  if (max == kUnbounded) return min == 0 ? "*" : min == 1 ? "+" : '{' + std::to_string(min) + ",}";
  if (min == 0 && max == 1) return "?";
  return '{' + std::to_string(min) + (min == max ? "" : ',' + std::to_string(max)) + '}';
}

class Writer {
 public:
  Writer(const Terms& terms, const Style& style, Budget& budget, ClassNames names)
      : terms_(terms),
        encoding_(style.encoding),
        is_textbook_(style.is_textbook),
        budget_(budget),
        names_(names) {}

  std::string write(TermId id, Binding needed) {
    auto [text, binding] = descend(terms_[id].height, [&] { return write_bare(id); });
    budget_.spend(text.size() + 16);
    return binding < needed ? '(' + text + ')' : std::move(text);
  }

 private:
  std::pair<std::string, Binding> write_bare(TermId id) {
    const Term& term = terms_[id];
    if (is_textbook_ && term.kind == Kind::Class) return write_symbols(term.chars);
    if (is_textbook_ && term.kind == Kind::Repeat) return write_rounds(term);
    switch (term.kind) {
      case Kind::Empty: return {is_textbook_ ? "ε" : "()", Binding::Atom};
      case Kind::Class: return {write_class(id), Binding::Atom};
      case Kind::Look: return {write_look(term), Binding::Atom};
      case Kind::Concat: return {join(terms_.parts(id), "", Binding::Concat), Binding::Concat};
      case Kind::Union:
        return {join(term.operands, is_textbook_ ? "+" : "|", Binding::Union), Binding::Union};
      case Kind::Intersection:
        return {join(term.operands, is_textbook_ ? "∩" : "&", Binding::Concat), Binding::Intersection};
      case Kind::Complement:
        return {(is_textbook_ ? "¬" : "~") + write(term.operands.front(), Binding::Atom), Binding::Atom};
      case Kind::Repeat: break;
    }
    const std::string body = write(term.operands.front(), Binding::Atom);
    if (term.count.min == term.count.max && body.size() == 1 && term.count.min <= 3)
      return {std::string(term.count.min, body.front()), Binding::Concat};
    return {body + quantifier(term.count), Binding::Repeat};
  }

  [[nodiscard]] std::pair<std::string, Binding> write_symbols(const CharSet& chars) const {
    const std::optional<std::u32string> members = members_of(chars, kMaxUnitedSymbols);
    if (!members)
      return {chars == universe_of(encoding_) ? "Σ" : class_text(chars, encoding_, ClassNames::Avoided),
              Binding::Atom};
    const auto symbol = [](char32_t code) {
      const std::string text = char_text(code, "");
      return !is_textbook_operator(text) ? text : code > ' ' && code < 0x80 ? '\\' + text : '[' + text + ']';
    };
    return {members->empty() ? "∅" : list_text(*members, symbol, "+"),
            members->size() > 1 ? Binding::Union : Binding::Atom};
  }

  /// Books have only the star: `x{1,2}` is `x(ε+x)`.
  std::pair<std::string, Binding> write_rounds(const Term& term) {
    const auto [min, max] = term.count;
    const TermId body = term.operands.front();
    const auto power = [&](const std::string& text, std::uint32_t count) {
      std::string all;
      for (std::uint32_t i = 0; i < (count > kMaxCopies ? 1 : count); ++i) all += text;
      return count > kMaxCopies ? all + "^{" + std::to_string(count) + '}' : all;
    };
    const std::string required =
        min == 0 ? "" : power(write(body, min > kMaxCopies ? Binding::Atom : Binding::Concat), min);
    if (max == kUnbounded)
      return {required + write(body, Binding::Atom) + '*', min == 0 ? Binding::Repeat : Binding::Concat};
    const std::string optional = max == min ? "" : "ε+" + write(body, Binding::Union);
    if (min == 0 && max == 1) return {optional, Binding::Union};
    return {required + power('(' + optional + ')', max - min), Binding::Concat};
  }

  std::string join(std::span<const TermId> operands, std::string_view separator, Binding needed) {
    std::string text;
    for (const TermId& id : operands)
      text.append(&id == operands.data() ? "" : separator).append(write(id, needed));
    return text;
  }

  std::string write_class(TermId id) {
    std::string& text = classes_[id];
    if (text.empty()) text = class_text(terms_[id].chars, encoding_, names_);
    return text;
  }

  [[nodiscard]] std::string write_look(const Term& term) const {
    const std::string name(term.look.name());
    if (term.look.is_about_set()) return '(' + name + class_text(term.chars, encoding_, names_) + ')';
    return term.look.is_about_words() && !term.look.unicode ? "(?-u:" + name + ')' : name;
  }

  const Terms& terms_;
  Encoding encoding_;
  bool is_textbook_;
  Budget& budget_;
  ClassNames names_;
  std::unordered_map<TermId, std::string> classes_;
};

}  // namespace

std::optional<std::string> visible_char(const CharSet& chars) {
  const std::vector<CharRange> ranges = chars.ranges();
  if (ranges.size() != 1 || ranges.front().first != ranges.front().last) return std::nullopt;
  std::string text;
  append_char(text, ranges.front().first);
  return printable(text) == text ? std::optional(text) : std::nullopt;
}

std::string class_text(const CharSet& chars, Encoding encoding, ClassNames names) {
  const CharSet others = universe_of(encoding) - chars;
  if (chars.empty()) return R"([^\s\S])";
  if (others.empty()) return R"([\s\S])";
  const std::vector<CharRange> ranges = chars.ranges();
  if (ranges.size() == 1 && ranges.front().first == ranges.front().last)
    return char_text(ranges.front().first, R"(\.+*?()|[]{}^$&~)");
  if (names == ClassNames::Used) {
    if (others == CharSet::of('\n')) return ".";
    for (const auto& [letter, members] : named_classes(encoding)) {
      if (chars == members) return {'\\', letter};
    }
  }
  const std::string plain = class_body(chars, encoding, names);
  const std::string negated = '^' + class_body(others, encoding, names);
  return '[' + (plain.size() <= negated.size() ? plain : negated) + ']';
}

std::string pattern_text(const Terms& terms, TermId id, const Style& style, Budget& budget, Binding needed) {
  return Writer(terms, style, budget, ClassNames::Used).write(id, needed);
}

std::string pattern_text(const Expr& expr, const Style& style, ClassNames names) {
  if (expr.kind == Expr::Kind::Class && !style.is_textbook)
    return class_text(expr.chars, style.encoding, names);
  Budget budget({});
  Terms terms(style.universe(), budget);
  return Writer(terms, style, budget, names).write(terms.of(expr), Binding::Union);
}

}  // namespace rxjit::detail
