#include "syntax/perl_reference.h"

#include <algorithm>
#include <array>
#include <optional>

#include "support/utf8.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

// Grok's fields have names such as `[http][status]` and `@timestamp`.
constexpr std::string_view kNamePunctuation = ".[]@-$?";

class ReferenceParser {
 public:
  /// The construct's first `opened` bytes have been read.
  ReferenceParser(Reader& reader, TreeBuilder& tree, std::size_t opened)
      : reader_(reader), tree_(tree), start_(reader.offset() - opened) {}

  bool parse_escape() {
    if (reader_.sees_any("123456789")) return parse_digits();
    if (!reader_.sees_any("gk") || !reader_.sees_any(tree_.dialect().escapes)) return false;
    const bool is_k = reader_.take() == 'k';
    if (reader_.sees_any("<'")) {
      const GroupReference reference = parse_until(reader_.take() == '<' ? ">" : "'");
      is_k ? tree_.add_backreference(start_, reference) : tree_.add_call(start_, reference);
    } else if (tree_.dialect().escapes_any_letter) {
      tree_.add_char(is_k ? 'k' : 'g');
    } else if (reader_.eat("{")) {
      tree_.add_backreference(start_, parse_until("}"));
    } else if (const std::optional<std::uint32_t> number = is_k ? std::nullopt : parse_number()) {
      tree_.add_backreference(start_, {*number});
    } else {
      reader_.fail(start_, "this reference names no group", R"(as in \k<name> or \g{1})");
    }
    return true;
  }

  bool parse_group() {
    if (tree_.dialect().groups.find('(') == std::string_view::npos) return false;
    if (tree_.dialect().has_python_references) return parse_python_group();
    if (reader_.eat("(")) {
      parse_condition();
    } else if (reader_.eat("P=")) {
      tree_.add_backreference(start_, parse_until(")"));
    } else if (reader_.eat("R)")) {
      tree_.add_call(start_, {});
    } else if (reader_.eat("&") || reader_.eat("P>") || sees_number()) {
      tree_.add_call(start_, parse_until(")"));
    } else {
      return false;
    }
    return true;
  }

 private:
  bool parse_python_group() {
    if (reader_.eat("P=")) return add_python_backreference({0, parse_identifier(reader_, ")")}), true;
    if (!reader_.eat("(")) return false;
    tree_.open_conditional(start_);
    const std::optional<std::uint32_t> number = reader_.take_number();
    if (number && !reader_.eat(")"))
      reader_.fail(start_, "this condition is never closed", "close it with )");
    const GroupReference reference{number.value_or(0), number ? "" : parse_identifier(reader_, ")")};
    if (tree_.in_lookbehind()) tree_.check_closed(start_, reference);
    tree_.add_group_condition(start_, reference);
    return true;
  }

  void add_python_backreference(GroupReference reference) {
    tree_.add_backreference(start_, reference);
    tree_.check_closed(start_, reference);
  }

  bool parse_digits() {
    using enum Dialect::Digits;
    const Dialect::Digits rule = tree_.dialect().digits;
    if (rule == UpToTwo) {
      if (reader_.rest().size() >= 3 && reader_.rest().find_first_not_of("01234567") >= 3) return false;
      add_python_backreference({reader_.take_number(10, 2).value_or(0)});
      return true;
    }
    const bool may_be_octal = !reader_.sees_any("89");
    const std::uint32_t number = reader_.take_number().value_or(0);
    const bool is_group = rule != Octal && number <= (rule == GroupsSoFar ? tree_.table().last_number()
                                                                          : tree_.table().total());
    if (is_group || (rule == GroupsSoFar && !may_be_octal) || (rule != KnownGroups && number < 10)) {
      if (rule == Octal)
        reader_.fail(start_, "this dialect has no backreferences", "the default syntax does");
      tree_.add_backreference(start_, {number});
      return true;
    }
    reader_.seek(start_ + 1);
    return false;
  }

  [[nodiscard]] bool sees_number() const {
    return reader_.rest().substr(reader_.sees_any("+-") ? 1 : 0).find_first_of(kDigits) == 0;
  }

  /// With a sign, it counts from here.
  std::optional<std::uint32_t> parse_number() {
    if (!sees_number()) return std::nullopt;
    const char32_t sign = reader_.sees_any("+-") ? reader_.take() : 0;
    const std::uint32_t number = reader_.take_number().value_or(0);
    const std::uint32_t last = tree_.table().last_number();
    if (sign == 0) return number;
    if (number == 0 || (sign == '-' && number > last))
      reader_.fail(start_, "there is no such group", "-1 is the last group opened, and +1 the next");
    return sign == '+' ? last + number : last + 1 - number;
  }

  GroupReference parse_until(std::string_view terminator) {
    while (terminator == "}" && reader_.eat(" ")) continue;
    const std::size_t first = reader_.offset();
    if (const std::optional<std::uint32_t> number = parse_number()) {
      while (terminator == "}" && reader_.eat(" ")) continue;
      if (reader_.eat(terminator)) return {*number};
    }
    reader_.seek(first);
    return {0, parse_name(reader_, terminator)};
  }

  void parse_condition() {
    tree_.open_conditional(start_);
    if (reader_.sees_any("?*")) {
      const bool is_lookaround = std::ranges::any_of(std::array{"?=", "?!", "?<=", "?<!", "*p", "*ne", "*nl"},
                                                     [&](const char* each) { return reader_.sees(each); });
      if (!is_lookaround)
        reader_.fail(start_, "a condition must be a lookaround, or name a group", "as in (?(1)yes|no)");
      return reader_.seek(start_ + 2);
    }
    if (reader_.eat("DEFINE)")) return tree_.add_class({});
    if (reader_.eat("R&")) return tree_.add_call_condition(start_, parse_until(")"));
    if (reader_.sees_any("<'")) {
      const GroupReference reference = parse_until(reader_.take() == '<' ? ">" : "'");
      if (!reader_.eat(")")) reader_.fail(start_, "this condition is never closed", "close it with )");
      return tree_.add_group_condition(start_, reference);
    }
    const GroupReference reference = parse_until(")");
    const std::string_view name = reference.name;
    if (!name.starts_with('R') || name.find_first_not_of(kDigits, 1) != std::string_view::npos ||
        tree_.table().has_name(name))
      return tree_.add_group_condition(start_, reference);
    const std::uint32_t number = Reader(name.substr(1), 0).take_number().value_or(0);
    tree_.add_call_condition(start_, number != 0 ? std::optional(GroupReference{number}) : std::nullopt);
  }

  Reader& reader_;
  TreeBuilder& tree_;
  std::size_t start_;
};

}  // namespace

std::string_view parse_name(Reader& reader, std::string_view terminator) {
  const std::size_t start = reader.offset();
  while (!reader.at_end() &&
         (reader.sees_any(kNamePunctuation) || word_chars().contains(char_after(reader.rest(), 0).code)))
    reader.take();
  const std::string_view name = reader.since(start);
  if (name.empty() || !reader.eat(terminator)) {
    reader.fail(reader.offset(), "the group's name is malformed",
                "a name is made of letters, digits and underscores, as in (?<user>...)");
  }
  return name;
}

std::string_view parse_identifier(Reader& reader, std::string_view terminator) {
  const std::size_t start = reader.offset();
  const std::string_view name = parse_name(reader, terminator);
  if (digit_chars().contains(char_after(name, 0).code) ||
      name.find_first_of(kNamePunctuation) != std::string_view::npos)
    reader.fail(start, "the group's name is not an identifier",
                "it is made of letters, digits and underscores, and does not start with a digit");
  return name;
}

bool parse_reference_escape(Reader& reader, TreeBuilder& tree) {
  return ReferenceParser(reader, tree, 1).parse_escape();
}

bool parse_reference_group(Reader& reader, TreeBuilder& tree) {
  return ReferenceParser(reader, tree, 2).parse_group();
}

}  // namespace rxjit::detail
