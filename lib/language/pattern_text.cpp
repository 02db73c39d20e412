#include "language/pattern_text.h"

#include <unordered_map>
#include <utility>

#include "language/language.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

using Kind = Term::Kind;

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

/// From the loosest.
enum class Binding : std::uint8_t { Union, Intersection, Concat, Repeat, Atom };

class Writer {
 public:
  Writer(const Terms& terms, Encoding encoding, Budget& budget, ClassNames names)
      : terms_(terms), encoding_(encoding), budget_(budget), names_(names) {}

  /// In parentheses if it binds less tightly than `needed`.
  std::string write(TermId id, Binding needed) {
    auto [text, binding] = descend(terms_[id].height, [&] { return write_bare(id); });
    budget_.spend(text.size() + 16);
    return binding < needed ? '(' + text + ')' : std::move(text);
  }

 private:
  std::pair<std::string, Binding> write_bare(TermId id) {
    const Term& term = terms_[id];
    switch (term.kind) {
      case Kind::Empty: return {"()", Binding::Atom};
      case Kind::Class: return {write_class(id), Binding::Atom};
      case Kind::Look: return {write_look(term), Binding::Atom};
      case Kind::Concat: return {join(terms_.parts(id), "", Binding::Concat), Binding::Concat};
      case Kind::Union: return {join(term.operands, "|", Binding::Intersection), Binding::Union};
      case Kind::Intersection: return {join(term.operands, "&", Binding::Concat), Binding::Intersection};
      case Kind::Complement: return {'~' + write(term.operands.front(), Binding::Atom), Binding::Atom};
      case Kind::Repeat: break;
    }
    const std::string body = write(term.operands.front(), Binding::Atom);
    if (term.count.min == term.count.max && body.size() == 1 && term.count.min <= 3)
      return {std::string(term.count.min, body.front()), Binding::Concat};
    return {body + quantifier(term.count), Binding::Repeat};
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

std::string pattern_text(const Terms& terms, TermId id, Encoding encoding, Budget& budget, ClassNames names) {
  return Writer(terms, encoding, budget, names).write(id, Binding::Union);
}

std::string pattern_text(const Expr& expr, Encoding encoding, ClassNames names) {
  if (expr.kind == Expr::Kind::Class) return class_text(expr.chars, encoding, names);
  Budget budget({});
  Terms terms(universe_of(encoding), budget);
  return pattern_text(terms, terms.of(expr), encoding, budget, names);
}

}  // namespace rxjit::detail
