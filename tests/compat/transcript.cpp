// Prints what a regex library answers. Built with <regex> and with the drop-in, it must print the same.
//
// Where a standard library is known to leave the standard, the case has the standard's answer, which only the
// drop-in is held to. The seeded patterns keep clear of those places.

#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <list>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#ifdef USE_STD
#include <regex>
namespace re = std;
constexpr bool kIsDropIn = false;
#else
#include <rxjit/compat/regex.h>
namespace re = rxjit::compat;
constexpr bool kIsDropIn = true;
#endif

namespace {

namespace rc = re::regex_constants;
using Syntax = rc::syntax_option_type;
using Flags = rc::match_flag_type;
using Texts = std::vector<std::string>;

template <class Results>
std::string shown(const Results& match) {
  if (match.empty()) return match.ready() ? "none" : "not ready";
  std::string text;
  for (std::size_t group = 0; group < match.size(); ++group)
    text += match[group].matched ? std::to_string(match.position(group)) + '<' + match.str(group) + '>' : "-";
  return text;
}

std::string name_of(rc::error_type code) {
  const std::vector<std::pair<rc::error_type, const char*>> names{
      {rc::error_collate, "collate"},     {rc::error_ctype, "ctype"},          {rc::error_escape, "escape"},
      {rc::error_backref, "backref"},     {rc::error_brack, "brack"},          {rc::error_paren, "paren"},
      {rc::error_brace, "brace"},         {rc::error_badbrace, "badbrace"},    {rc::error_range, "range"},
      {rc::error_badrepeat, "badrepeat"}, {rc::error_complexity, "complexity"}};
  for (const auto& [each, name] : names) {
    if (each == code) return name;
  }
  return "another error";
}

std::string all_answers(const re::regex& pattern, const std::string& text, Flags flags) {
  std::ostringstream out;
  re::smatch match;
  out << re::regex_search(text, pattern, flags) << re::regex_match(text, pattern, flags);
  if (re::regex_search(text, match, pattern, flags)) out << ' ' << match.prefix() << '|' << match.suffix();
  out << " search " << shown(match);
  re::regex_match(text, match, pattern, flags);
  out << " match " << shown(match) << " all";
  for (re::sregex_iterator each(text.begin(), text.end(), pattern, flags), end; each != end; ++each)
    out << ' ' << each->prefix() << '|' << shown(*each);
  out << " tokens";
  for (re::sregex_token_iterator each(text.begin(), text.end(), pattern, {-1, 0}, flags), end; each != end;
       ++each)
    out << '[' << *each << ']';
  out << " replace " << re::regex_replace(text, pattern, "<$1$&>", flags);
  return out.str();
}

void print(const std::string& pattern, Syntax syntax, const Texts& texts,
           Flags flags = rc::match_default) try {
  const re::regex compiled(pattern, syntax);
  for (const std::string& text : texts)
    std::cout << "case " << pattern << ' ' << compiled.mark_count() << " on " << text << ": "
              << all_answers(compiled, text, flags) << '\n';
} catch (const re::regex_error& error) {
  std::cout << "case " << pattern << ": " << name_of(error.code()) << '\n';
}

void print_ecmascript() {
  const Texts texts{
      "", "abc", "aab b_1 Ab\tcab", "x=12, y=345", "a\nb\r\nc", std::string("\xE9\xC9\0]-\xA0\x85", 7)};
  for (const char* const pattern : {"",
                                    "a",
                                    "a|ab",
                                    "a*",
                                    "a*?",
                                    "a+?b",
                                    "(a|b)*c",
                                    "(a)|(b)",
                                    "(?:a|b){2}",
                                    "a{1,}b{0,1}?",
                                    ".",
                                    ".+",
                                    "^.",
                                    ".$",
                                    "^$",
                                    R"(\w+)",
                                    R"(\W)",
                                    R"(\d{2,3})",
                                    R"(\D\S)",
                                    R"(\s)",
                                    R"(\b\w)",
                                    R"(\w\B)",
                                    R"((\w)\1)",
                                    R"((a)\1?b)",
                                    R"((\w)=(\d+))",
                                    "a(?=b)",
                                    "a(?!b)",
                                    "(?=(a+))a",
                                    "[]",
                                    "[^]",
                                    "[a-c]+",
                                    "[^a-c]",
                                    "[-a]",
                                    "[a-]",
                                    R"([\]\-])",
                                    R"([\d\s])",
                                    R"([^\W_])",
                                    "[[:alpha:]]+",
                                    "[[:punct:][:space:]]",
                                    "[^[:print:]]",
                                    "[[:w:]]",
                                    "[[.a.]b]",
                                    R"(\x41\u0062)",
                                    R"(\xE9)",
                                    R"(\0)",
                                    R"(\t|\n|\r)",
                                    R"(\.|\=)",
                                    R"(\h\z\A\K\Q\p)",
                                    "]",
                                    "\xC9+",
                                    "[&&a]",
                                    "a#b c",
                                    "|a",
                                    "()",
                                    "(|b)c"})
    print(pattern, rc::ECMAScript, texts);
  for (const char* const pattern : {"AB", "[A-B]+", "[^A]", "[[:upper:]]", R"((a)\1)", "\xE9"})
    print(pattern, rc::ECMAScript | rc::icase, texts);
  for (const char* const pattern : {"^.", ".$", "^"}) print(pattern, rc::ECMAScript | rc::multiline, texts);
  print("(a)(b)", rc::ECMAScript | rc::nosubs | rc::optimize, texts);
  for (const char* const pattern : {"(", "a)", "[a", "a{1", "a{2,1}", "a{x}", "[b-a]", "[[.nope.]]", "\\",
                                    R"((a)\2)", R"(\x4)", "(?<=a)b", "(?i)a", "(?<n>a)"})
    print(pattern, rc::ECMAScript, texts);
}

void print_posix() {
  const Texts texts{"abcd", "aab a+b", "a|b(c)^$", "x\ty\\n]"};
  for (const Syntax syntax : {rc::basic, rc::grep}) {
    for (const char* const pattern : {"a+b", "a|b", "(c)", R"(\(a*\)b)", R"(a\{2\})", R"(\(.\)\1)", "^a",
                                      "d$", "[]x]", R"([\n])", R"(\$)"})
      print(pattern, syntax, texts);
  }
  for (const Syntax syntax : {rc::extended, rc::egrep, rc::awk}) {
    for (const char* const pattern :
         {"a|ab|abc", "(a|b)+", "a{2}b?", R"(a\+b)", R"(\(c\))", "^a|d$", "[^[:alpha:]]+", "(a", "a{1"})
      print(pattern, syntax, texts);
  }
  print("ab\ncd", rc::grep, texts);
  print("a+\nc", rc::egrep, texts);
  print(R"(x\t[\171])", rc::awk, texts);
  print("[A-B]+", rc::extended | rc::icase, texts);
}

void print_flags_and_formats() {
  for (const Flags flags : {rc::match_not_bol, rc::match_not_eol, rc::match_not_bow, rc::match_not_eow,
                            rc::match_not_null, rc::match_continuous, rc::format_no_copy,
                            rc::format_first_only, rc::match_not_bol | rc::match_not_eol}) {
    for (const char* const pattern : {"^a", "b$", R"(^\b\w)", R"(\w\b)", "a*", "a??"})
      print(pattern, rc::ECMAScript, {"ab ab", "b"}, flags);
  }
  const std::string text = "-ab-";
  const re::regex pair("(a)(x)?(b)");
  for (const char* const format : {"$1$3", "$2", "$&$$", "$`|$'", "$0", "$01$9", "$", "$x", "$12", R"(\1&)"})
    std::cout << "case " << format << ": " << re::regex_replace(text, pair, format) << '\n';
  for (const char* const format : {R"(\3\1)", "&$1", R"(\&\\)", R"(\0)"})
    std::cout << "case " << format << ": " << re::regex_replace(text, pair, format, rc::format_sed) << '\n';
  for (const char* const pattern : {R"(\bb)", R"(\Bb)"})
    std::cout << "case "
              << re::regex_search(text.begin() + 2, text.end(), re::regex(pattern), rc::match_prev_avail)
              << '\n';
}

void print_interface() {
  re::regex pattern;
  re::cmatch match;
  std::cout << "case " << shown(match) << re::regex_search("", match, pattern) << match.empty()
            << pattern.mark_count();
  pattern = "(b+)(x)?";
  re::regex other({'c'}, re::regex::icase);
  swap(pattern, other);
  std::cout << re::regex_match("C", pattern) << (pattern.flags() == re::regex::icase)
            << re::regex_search("abbc", match, other);
  const re::csub_match group = match[1];
  const std::string copy = group;
  std::cout << (group == "bb") << ("bb" != group) << (group < copy) << (copy >= group) << (group > 'b')
            << ('c' <= group) << (group == match[0]) << (group > match[2]) << (match[2] == match[7])
            << group.compare("bb") << group.length() << match.length(2) << match.position(2)
            << match.format("$1!") << (match == re::cmatch(match)) << (match != re::cmatch());
  for (const re::csub_match& each : match) std::cout << each.matched;

  const std::list<char> letters{'a', 'b', 'b', 'c', 'b'};
  for (re::regex_iterator<std::list<char>::const_iterator> each(letters.begin(), letters.end(), other), end;
       each != end; each++)
    std::cout << shown(*each);
  re::regex_replace(std::ostreambuf_iterator<char>(std::cout), letters.begin(), letters.end(), other,
                    std::string("[$1]"));
  const char* const list = "a,b;;c,";
  const re::regex separator("[,;]");
  for (const std::string& each : Texts(re::cregex_token_iterator(list, list + 7, separator, -1), {}))
    std::cout << '|' << each;
  std::cout << re::regex_replace(list, separator, std::string("$&$&")) << '\n';
}

/// Each is what `regex_search` finds, or the error.
void check_where_libraries_differ() {
  struct Case {
    const char* pattern;
    Syntax syntax;
    std::string text;
    const char* expected;
    Flags flags = rc::match_default;
  };
  const std::vector<Case> cases{
      {"(?:(a)|b)+", rc::ECMAScript, "ab", "0<ab>-"},
      {"(a*)*", rc::ECMAScript, "b", "0<>-"},
      {R"((a)?\1b)", rc::ECMAScript, "b", "0<b>-"},
      {R"(\cJ)", rc::ECMAScript, "\n", "0<\n>"},
      {R"([\x7F-\xFF])", rc::ECMAScript, "\xE9", "0<\xE9>"},
      {"a(?=^b)", rc::ECMAScript, "ab", "none"},
      {"*a", rc::ECMAScript, "", "badrepeat"},
      {"[[:nope:]]", rc::ECMAScript, "", "ctype"},
      {R"(\b\w)", rc::ECMAScript, "ab ab", "3<a>", rc::match_not_bow},
      {"a**", rc::ECMAScript, "", "badrepeat"},
      {R"(\u0141)", rc::ECMAScript, "A", "escape"},
      {"(a|b)*c", rc::ECMAScript, std::string(1'000'000, 'a'), "none"},
      {R"(^(a|aa?)*(.)\2b)", rc::ECMAScript, std::string(99, 'a') + "cb", "complexity"},
      {"*a^b$c", rc::basic, "*a^b$c", "0<*a^b$c>"},
      {R"(a\+)", rc::basic, "a+", "escape"},
      {"a?(ab)?", rc::extended, "ab", "0<ab>0<ab>"},
      {"a*?b", rc::extended, "aab", "0<aab>"},
  };
  for (const Case& each : cases) {
    std::string answer;
    try {
      re::smatch match;
      re::regex_search(each.text, match, re::regex(each.pattern, each.syntax), each.flags);
      answer = shown(match);
    } catch (const re::regex_error& error) {
      answer = name_of(error.code());
    }
    if (answer != each.expected)
      std::cout << each.pattern << " gives " << answer << ", not " << each.expected << '\n';
  }
}

/// A part that is repeated always reads something, and holds no group.
class SeededPatterns {
 public:
  std::size_t below(std::size_t limit) { return engine_() % limit; }
  std::string pick(const Texts& choices) { return choices[below(choices.size())]; }

  std::string pattern(unsigned depth) {
    std::string text;
    for (std::size_t count = 1 + below(3); count > 0; --count) text += part(depth);
    return below(4) == 0 ? text + '|' + pattern(depth) : text;
  }

 private:
  std::string part(unsigned depth) {
    const std::size_t kind = below(10);
    if (kind == 0) return pick({"^", "$", R"(\b)", "(?=a)", "(?!b.)"});
    if (kind < 3 && depth > 0) {
      const std::string opening = pick({"(", "(?:"});
      return opening + pattern(depth - 1) + ')';
    }
    const std::string atom =
        pick({"a", "b", "B", " ", ".", "[ab]", "[^a]", R"(\w)", R"(\s)", "(?:a|ab)", "(b.)"});
    return atom + pick({"", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{0,2}?"});
  }

  std::mt19937 engine_{1};  // NOLINT(bugprone-random-generator-seed): every build must draw the same.
};

void print_seeded(int count) {
  SeededPatterns random;
  for (int index = 0; index < count; ++index) {
    Texts texts(3);
    for (std::string& text : texts) {
      for (std::size_t size = random.below(8); size > 0; --size)
        text += random.pick({"a", "a", "b", "B", " ", "\n"});
    }
    const std::string pattern = random.pattern(2);
    print(pattern, random.below(4) == 0 ? rc::ECMAScript | rc::icase : rc::ECMAScript, texts);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  print_ecmascript();
  print_posix();
  print_flags_and_formats();
  print_interface();
  std::cout << "seeded\n";
  print_seeded(argc > 1 ? std::stoi(argv[1]) : 0);
  if (kIsDropIn) check_where_libraries_differ();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return EXIT_FAILURE;
}
