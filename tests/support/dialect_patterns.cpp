#include "support/dialect_patterns.h"

namespace rxjit::testing {
namespace {

class Generator {
 public:
  Generator(Random& random, Syntax syntax, bool is_linear)
      : random_(random),
        syntax_(syntax),
        is_linear_(is_linear),
        skips_(syntax != Syntax::Oniguruma && random.one_in(3)) {}

  std::string pattern(unsigned depth) {
    if (depth == 0 || random_.one_in(8)) return atom();
    const std::size_t kind = random_.below(10);
    if (kind < 3) return sequence(depth - 1);
    if (kind < 5) return atom_to_repeat() + quantifier();
    std::string group = opening();
    const bool is_behind = group == "(?<=" || group == "(?<!";
    if (is_behind && syntax_ != Syntax::EcmaScript && syntax_ != Syntax::Perl)
      return group + fixed_choices() + ')';
    const bool is_assertion = is_behind || group == "(?=" || group == "(?!";
    assertions_ += is_assertion ? 1 : 0;
    group += pattern(depth - 1);
    for (std::size_t more = random_.below(group.starts_with("(?(") ? 2 : 3); more > 0; --more)
      group += '|' + (random_.one_in(8) ? "" : pattern(depth - 1));
    assertions_ -= is_assertion ? 1 : 0;
    return group + ')' + (kind < 8 || is_assertion ? "" : quantifier());
  }

  std::string sequence(unsigned depth) {
    std::string parts;
    for (std::size_t i = 2 + random_.below(2); i > 0; --i) parts += pattern(depth);
    return parts;
  }

 private:
  [[nodiscard]] bool is_extended() const { return syntax_ != Syntax::EcmaScript && syntax_ != Syntax::Re2; }
  std::string known_group() { return std::to_string(1 + random_.below(groups_)); }

  std::string atom_to_repeat() {
    return random_.pick({"a", "a", "b", "b", "c", ".", ".", "[ab]", "[^a]", "\\w", "\\W", "\\d", "\\s", "\\S",
                         "é", "[^\\n]", " "});
  }

  std::string atom() {
    if (!is_linear_ && groups_ > 0 && random_.one_in(4)) {
      if (!is_extended() || !random_.one_in(3)) return "(?:\\" + known_group() + ')';
      if (skips_ && assertions_ > 0) return "(?:\\" + known_group() + ')';
      return !skips_ ? "\\g<" + known_group() + '>' : "(?:a(*SKIP)(*FAIL)|b)";
    }
    if (!random_.one_in(3))
      return random_.one_in(4) ? random_.pick({"ab", "abc", "1", "\\n", "A"}) : atom_to_repeat();
    if (!random_.one_in(2))
      return random_.pick({"^", "$", "\\b", "\\B", "\\v", "\\p{L}", "\\P{L}", "[\\]a]", "\\x41"});
    switch (syntax_) {
      case Syntax::EcmaScript:
        return random_.pick({"[]", "[^]", "\\u00e9", "\\u{20AC}", "\\cJ", "[[a]", "<"});
      case Syntax::Re2:
        return random_.pick({"\\A", "\\z", "\\<", "a{,2}", "[[a]", "[[:alpha:]]", "(?i:É)", "(?m:^)",
                             "(?m:$)", "(?s:.)", "\\Q.\\E", "[a&&b]", "\\141"});
      case Syntax::Oniguruma:
        // Its optimizer takes `(?:\R)*` to need a CR.
        return random_.pick({"\\A",    "\\z",          "\\Z",        "\\h",         "\\H",
                             "\\<",    "(?:\\R|1)",    "\\X",        "\\G",         "a{,2}",
                             "a{2}?",  "a{1,2}+",      "[[a]b]",     "[\\w&&[^a]]", "[[:alpha:]]",
                             "(?m:.)", "(?:a(?i)b|c)", "\\xC3\\xA9", "\\Q",         "\\p{Alnum}"});
      default:
        return random_.pick({"\\A",    "\\z",    "\\Z",    "\\h",    "\\V",         "\\R",    "\\X",
                             "\\G",    "\\N{2}", "\\<",    "[[a]",   "[\\Qa\\E-c]", "a\\E",   "[[:alpha:]]",
                             "(?m:^)", "(?m:$)", "(?s:.)", "(?i:É)", "(?x: a [ ])", "(*FAIL)"});
    }
  }

  std::string quantifier() {
    const std::string count = random_.pick({"*", "*", "+", "+", "?", "?", "{2}", "{1,3}", "{0,2}", "{2,}"});
    if (random_.one_in(4)) return count + '?';
    return is_extended() && random_.one_in(5) ? count + '+' : count;
  }

  std::string opening() {
    if (syntax_ != Syntax::Re2 && random_.one_in(4)) return random_.pick({"(?=", "(?!", "(?<=", "(?<!"});
    if (is_extended() && random_.one_in(4)) {
      if (groups_ > 0 && random_.one_in(2)) return "(?(" + known_group() + ')';
      return syntax_ == Syntax::Oniguruma ? "(?>"
                                          : random_.pick({"(?>", "(?>", "(?|", "(?(?=a)", "(?(?<!b)"});
    }
    if (random_.one_in(3)) return "(?:";
    ++groups_;
    return "(";
  }

  std::string fixed_choices() {
    std::string choices = random_.pick({"a", "ab", ".", "\\w\\w", "b\\b", "^", "é", "a(?=b)", "(?:a|b)c"});
    if (random_.one_in(4)) choices += random_.pick({"|b", "|.c"});
    return syntax_ == Syntax::Pcre && random_.one_in(4) ? ++groups_, "(a|b)" + choices : choices;
  }

  Random& random_;
  Syntax syntax_;
  bool is_linear_;
  bool skips_;  // In place of calls.
  std::size_t groups_ = 0;
  int assertions_ = 0;  // That are open.
};

}  // namespace

std::string dialect_pattern(Random& random, Syntax syntax, bool is_linear) {
  Generator generator(random, syntax, is_linear);
  return random.one_in(2) ? generator.pattern(3) : generator.sequence(2);
}

std::string dialect_text(Random& random, std::size_t size) {
  std::string text;
  for (std::size_t i = random.below(size + 1); i > 0; --i) {
    text += !random.one_in(3) ? random.pick({"a", "a", "b", "b", "c"})
                              : random.pick({" ", " ", "\n", "\n", "\r\n", "1", "A", "é", "É", "€", "<", "[",
                                             "\v", "\u00A0", "\u2028", "\u0661", "Q", "."});
  }
  return text;
}

}  // namespace rxjit::testing
