// Perl's syntax, in each of its dialects: groups, flags, quantifiers and assertions.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

#include "support/utf8.h"
#include "syntax/parsers.h"
#include "syntax/perl_class.h"
#include "syntax/perl_escape.h"
#include "syntax/perl_reference.h"
#include "syntax/printable.h"
#include "syntax/surrogates.h"

namespace rxjit::detail {
namespace {

using LookKind = Look::Kind;
using Greed = TreeBuilder::Greed;
using NamedLook = std::pair<std::string_view, LookKind>;

constexpr auto kAssertions = std::to_array<NamedLook>({
    {"A", LookKind::TextStart},
    {"z", LookKind::TextEnd},
    {"Z", LookKind::TextEndOrFinalLineFeed},
    {"b", LookKind::WordBoundary},
    {"B", LookKind::NotWordBoundary},
    {"<", LookKind::WordStart},
    {">", LookKind::WordEnd},
});

constexpr auto kBoundaries = std::to_array<NamedLook>({
    {"{start}", LookKind::WordStart},
    {"{end}", LookKind::WordEnd},
    {"{start-half}", LookKind::NoWordBefore},
    {"{end-half}", LookKind::NoWordAfter},
});

constexpr auto kLookarounds = std::to_array<NamedLook>({
    {"?=", LookKind::BeforeMember},
    {"?!", LookKind::BeforeNonMember},
    {"?<=", LookKind::AfterMember},
    {"?<!", LookKind::AfterNonMember},
    {"*pla:", LookKind::BeforeMember},
    {"*nla:", LookKind::BeforeNonMember},
    {"*plb:", LookKind::AfterMember},
    {"*nlb:", LookKind::AfterNonMember},
    {"*positive_lookahead:", LookKind::BeforeMember},
    {"*negative_lookahead:", LookKind::BeforeNonMember},
    {"*positive_lookbehind:", LookKind::AfterMember},
    {"*negative_lookbehind:", LookKind::AfterNonMember},
});

constexpr auto kDialectGroups = std::to_array<std::pair<std::string_view, Syntax>>({
    {"*perl:", Syntax::Perl},
    {"*pcre:", Syntax::Pcre},
    {"*oniguruma:", Syntax::Oniguruma},
    {"*ecmascript:", Syntax::EcmaScript},
    {"*re2:", Syntax::Re2},
    {"*python:", Syntax::Python},
});

constexpr auto kFlags = std::to_array<std::pair<char, bool Flags::*>>({
    {'i', &Flags::ignore_case},
    {'m', &Flags::multi_line},
    {'s', &Flags::dot_matches_newline},
    {'x', &Flags::verbose},
    {'n', &Flags::captures_only_names},
    {'U', &Flags::swap_greed},
    {'u', &Flags::unicode},
    {'a', &Flags::ascii},
    {'A', &Flags::ascii},
    {'R', &Flags::crlf},
    {'J', &Flags::shares_names},
});

// An extended grapheme cluster, by Unicode Standard Annex #29.
constexpr std::string_view kGrapheme = R"((?x)(?> \r\n | [\p{gcb=CN}\r\n] | \p{gcb=PP}*
  (?: \p{gcb=L}* (?:\p{gcb=V}+ | \p{gcb=LV}\p{gcb=V}* | \p{gcb=LVT}) \p{gcb=T}* | \p{gcb=L}+ | \p{gcb=T}+ | \p{gcb=RI}{2}
    | \p{ExtPict} (?:\p{gcb=EX}* \p{gcb=ZWJ} \p{ExtPict})* | [^\p{gcb=CN}\r\n] )
  [\p{gcb=EX}\p{gcb=ZWJ}\p{gcb=SM}]* ))";
constexpr std::string_view kGraphemeInBytes = R"(\r\n|\r(?!\n)|[^\r])";

class PerlParser {
 public:
  PerlParser(Reader& reader, TreeBuilder& tree) : reader_(reader), tree_(tree) {}

  void parse() {
    for (skip_space(); !reader_.at_end(); skip_space()) {
      start_ = reader_.offset();
      if (const auto count = parse_quantifier()) {
        repeat(*count);
      } else {
        const Token before = std::exchange(last_token_, Token::Atom);
        parse_token(take_char(reader_, tree_.flags()), before);
      }
    }
  }

 private:
  /// What a quantifier or flags may follow depends on this. `Start` is that of the pattern or of a dialect's
  /// group, with any flags after it.
  enum class Token : std::uint8_t { Start, Atom, Anchor, Quantifier };

  [[nodiscard]] const Dialect& dialect() const { return tree_.dialect(); }

  void parse_token(char32_t code, Token before) {
    if (code == '^' || code == '$') last_token_ = Token::Anchor;
    switch (code) {
      case '(': return parse_group(before);
      case ')': return tree_.close_group(start_);
      case '|': return tree_.next_alternative();
      case '[': return parse_class();
      case '.': return tree_.add_dot();
      case '^': return tree_.add_caret();
      case '$': return tree_.add_dollar();
      case '\\': return parse_backslash();
      default: return tree_.add_plain(start_, code);
    }
  }

  void parse_class() {
    const bool is_pcre = dialect().classes == Dialect::Classes::Pcre;
    for (const auto& [name, edge] :
         {std::pair("[:<:]]", LookKind::WordStart), {"[:>:]]", LookKind::WordEnd}}) {
      if (!is_pcre || !reader_.eat(name)) continue;
      // A quantifier leaves the boundary in place.
      if (reader_.sees_any("*?{")) tree_.add_look(LookKind::WordBoundary);
      return tree_.add_look(edge);
    }
    tree_.add_class(parse_perl_class(reader_, tree_));
  }

  // Quantifiers.

  std::optional<Bounds> parse_quantifier() {
    if (!reader_.sees_any("*+?{")) return std::nullopt;
    if (reader_.eat("*")) return Bounds{0, kUnbounded};
    if (reader_.eat("+")) return Bounds{1, kUnbounded};
    if (reader_.eat("?")) return Bounds{0, 1};
    reader_.take();
    const auto min = parse_count();
    const bool has_comma = reader_.eat(",");
    const auto max = has_comma ? parse_count() : min;
    if ((min || (max && dialect().counts_from_nothing) || (has_comma && dialect().counts_need_no_digit)) &&
        reader_.eat("}"))
      return Bounds{min.value_or(0), max.value_or(kUnbounded)};
    reader_.seek(start_);  // A brace that starts no repetition is a character.
    return std::nullopt;
  }

  std::optional<std::uint32_t> parse_count() {
    const auto skip_blanks = [&] {
      if (!dialect().counts_have_blanks) return;
      do {
        if (dialect().verbose_classes) skip_space();
      } while (reader_.eat(" ") || (dialect().skips_to_modifier && reader_.eat("\t")));
    };
    skip_blanks();
    const auto count = reader_.take_number();
    skip_blanks();
    return count;
  }

  void repeat(Bounds count) {
    if (start_ == flags_end_)
      reader_.fail(start_, "flags cannot be repeated", "put the quantifier after a character");
    const Token before = std::exchange(last_token_, Token::Quantifier);
    if (dialect().repeats_only_atoms && (before == Token::Quantifier || before == Token::Anchor))
      reader_.fail(start_, "in this dialect, a quantifier cannot follow an anchor or another quantifier",
                   "put (?:...) round what is repeated");
    const std::string_view written = reader_.since(start_);
    const bool is_counted = written.starts_with('{');
    const bool is_exact = is_counted && written.find(',') == std::string_view::npos;
    if (dialect().skips_to_modifier) skip_nothings();
    Greed greed = Greed::Greedy;
    if (!(is_exact && dialect().exact_count_is_never_lazy) && reader_.eat("?")) {
      greed = Greed::Lazy;
    } else if ((!is_counted || dialect().plus != Dialect::Plus::PossessiveUnlessCounted) &&
               !tree_.at_alternative_start() && reader_.eat("+")) {
      if (dialect().plus == Dialect::Plus::Error) refuse_in_dialect("possessive quantifiers");
      greed = Greed::Possessive;
    }
    tree_.repeat_last(start_, count, greed);
  }

  void skip_nothings() {
    do skip_space();
    while (reader_.eat("\\E") || reader_.eat("\\Q\\E") || (reader_.sees("(?#") && reader_.take_until(")")));
  }

  // Groups.

  void parse_group(Token before) {
    if (!reader_.sees_any("?*")) return tree_.open_capture(start_);
    for (const auto& [opening, kind] : kLookarounds) {
      if (!reader_.eat(opening)) continue;
      if (dialect().behind == Dialect::Behind::Never) refuse_in_dialect("lookaround");
      return tree_.open_lookaround(start_, kind);
    }
    if (reader_.sees("*")) return parse_verb();
    reader_.take();
    if (reader_.sees_any("[*~"))
      reader_.refuse(start_,
                     "a group that starts with (?" + std::string(1, reader_.rest()[0]) + " is not supported",
                     "write it with plain groups, classes or lookaround");
    if (reader_.eat("{") || reader_.eat("?{"))
      reader_.refuse(start_, "embedded code is not supported", "check the captures after the match");
    if (!reader_.sees_any(dialect().groups) || is_crlf_flag()) return parse_flag_group(before);
    if (dialect().has_python_references && reader_.eat("P<"))
      return tree_.open_capture(start_, parse_identifier(reader_, ">"));
    if (reader_.eat("P<") || reader_.eat("<")) return tree_.open_capture(start_, parse_name(reader_, ">"));
    if (reader_.eat("'")) return tree_.open_capture(start_, parse_name(reader_, "'"));
    if (reader_.eat(">")) return tree_.open_atomic(start_);
    if (reader_.eat("|")) return tree_.open_branch_reset(start_);
    // A callout does nothing where no function is given for it.
    if (reader_.eat("#") || (reader_.eat("C") && reader_.sees_any(")0123456789"))) {
      if (!reader_.take_until(")")) reader_.fail(start_, "this comment is never closed", "close it with )");
      last_token_ = before;
      return;
    }
    reader_.seek(start_ + 2);
    if (!parse_reference_group(reader_, tree_)) parse_flag_group(before);
  }

  void parse_verb() {
    for (const auto& [opening, syntax] : kDialectGroups) {
      if (!reader_.eat(opening)) continue;
      tree_.open_group(start_);
      tree_.flags().dialect = &dialect_of(syntax);
      last_token_ = Token::Start;
      return;
    }
    if (start_ == 0 && dialect().has_surrogates && reader_.eat(kReadsSurrogates.substr(1))) {
      last_token_ = Token::Start;
      return tree_.read_surrogates();
    }
    const auto eat_fail = [&] { return reader_.eat("*F)") || reader_.eat("*FAIL)"); };
    if (reader_.eat("*atomic:")) return tree_.open_atomic(start_);
    if (eat_fail()) return tree_.add_class({});
    if (reader_.eat("*SKIP)")) {
      skip_space();
      if (reader_.eat("(?!)") || (reader_.eat("(") && eat_fail())) return tree_.add_skip(start_);
    }
    reader_.seek(start_ + 2);
    reader_.refuse(start_, "verbs and settings are not supported, apart from (*FAIL) and (*SKIP)(*FAIL)",
                   R"(remove it, or to match a star, write \*)");
  }

  /// `(?R)` turns on CRLF mode in the Rust crate, and recurses in Perl. With nothing but flags before it,
  /// recursion would never end, so there it is the flag.
  [[nodiscard]] bool is_crlf_flag() const {
    if (!reader_.sees("R") || perl_flag('R') == 0) return false;
    const bool follows_bar = start_ > 0 && reader_.since(start_ - 1).starts_with('|');
    return !reader_.sees("R)") || (tree_.at_alternative_start() && !follows_bar);
  }

  void parse_flag_group(Token before) {
    const Flags flags = parse_flags();
    const bool opens_group = reader_.take() == ':';
    if (dialect().has_python_flags) check_python_flags(before);
    if (opens_group) {
      tree_.open_group(start_);
    } else {
      if (before == Token::Start) last_token_ = before;
      if (dialect().flags_open_group) tree_.open_rest_of_group(start_);
      flags_end_ = reader_.offset();
    }
    tree_.flags() = flags;
  }

  void check_python_flags(Token before) const {
    const std::string_view written = reader_.since(start_);
    const std::string_view on = written.substr(0, std::min(written.find('-'), written.size() - 1));
    const std::string_view off = written.substr(on.size());
    const auto has = [](std::string_view letters, std::string_view any) {
      return letters.find_first_of(any) != std::string_view::npos;
    };
    if (written.ends_with(')') && (before != Token::Start || off.starts_with('-')))
      reader_.fail(start_,
                   "in this dialect, flags with no colon can only be turned on, at the pattern's start",
                   "give them a group, as in (?i:...) or (?-i:...)");
    if (has(off, on)) reader_.fail(start_, "a flag is turned both on and off", "keep one of the two");
    if (has(off, "au") || (has(on, "a") && has(on, "u")) || (has(on, "u") && !tree_.flags().unicode))
      reader_.fail(start_, "the flags a and u cannot be turned off or combined, and u needs Unicode on",
                   "write (?a:...) for ASCII, and (?u:...) to undo that");
  }

  /// What Perl calls the dialect's flag `letter`, or zero.
  [[nodiscard]] char perl_flag(char32_t letter) const {
    const std::string_view pairs = dialect().flags;
    for (std::size_t i = 0; i < pairs.size(); i += 2) {
      if (static_cast<char32_t>(pairs[i]) == letter) return pairs[i + 1];
    }
    return 0;
  }

  [[nodiscard]] std::string flags_hint() const {
    std::string hint = "the flags are ";
    for (std::size_t i = 0; i < dialect().flags.size(); i += 2)
      hint.append(1, dialect().flags[i]).append(", ");
    return hint + "as in (?i) or (?i-m:...)";
  }

  /// Stops before the `:` or `)` that ends them.
  Flags parse_flags() {
    Flags flags = tree_.flags();
    const bool may_be_bare = perl_flag('^') != 0;
    if (may_be_bare && reader_.eat("^")) {
      for (const auto& [letter, flag] : std::span(kFlags).first(5)) flags.*flag = false;
      flags.blanks_in_classes = false;
    }
    bool value = true;
    bool is_doubled = false;
    bool needs_flag = !reader_.sees(":");
    while ((needs_flag && !may_be_bare) || !reader_.sees_any(":)")) {
      if (reader_.at_end()) reader_.fail(start_, "this group is never closed", flags_hint());
      const std::size_t place = reader_.offset();
      const char32_t letter = reader_.take();
      needs_flag = letter == '-' && value;
      if (needs_flag) {
        value = false;
        continue;
      }
      const auto* flag =
          std::ranges::find(kFlags, perl_flag(letter), [](const auto& each) { return each.first; });
      if (flag == kFlags.end())
        reader_.fail(place, "expected a flag, not " + printable(reader_.since(place)), flags_hint());
      flags.*flag->second = value != (flag->first == 'A');
      if (letter != 'x') continue;
      is_doubled |= may_be_bare && reader_.eat("x");
      flags.blanks_in_classes = is_doubled && value;
    }
    return flags;
  }

  // Escapes.

  void parse_backslash() {
    if (parse_reference_escape(reader_, tree_)) return;
    if (reader_.sees_any(dialect().escapes) && parse_operator_escape()) return;
    const ClassItem item = parse_escape(reader_, tree_);
    if (const auto* code = std::get_if<char32_t>(&item)) return tree_.add_char(*code);
    tree_.add_class(std::get<CharSet>(item));
  }

  /// False for one that stands for characters.
  bool parse_operator_escape() {
    for (const auto& [name, kind] : kAssertions) {
      if (!reader_.eat(name)) continue;
      last_token_ = Token::Anchor;
      if (name == "Z" && dialect().lines == Dialect::Lines::Python)
        return tree_.add_look(LookKind::TextEnd), true;
      tree_.add_look(name == "b" && dialect().has_escape('<') ? parse_boundary() : kind);
      return true;
    }
    if (dialect().has_python_escapes || (reader_.sees("N{") && !sees_count_after_letter())) return false;
    if (!reader_.sees_any("QEKGCNORX")) return false;
    switch (reader_.take()) {
      case 'Q':
        while (!reader_.at_end() && !reader_.eat("\\E")) tree_.add_char(take_char(reader_, tree_.flags()));
        break;
      case 'K': tree_.add_keep(start_); break;
      case 'G': tree_.add_origin(); break;
      case 'C': tree_.add_any_byte(); break;
      case 'N': tree_.add_class(tree_.negated(CharSet::of('\n'))); break;
      case 'O': tree_.add_class(tree_.negated({})); break;
      case 'R': add_line_break(); break;
      case 'X': add_expansion(tree_.flags().unicode ? kGrapheme : kGraphemeInBytes); break;
      default: break;  // An `\E` that ends no quotation.
    }
    return true;
  }

  [[nodiscard]] bool sees_count_after_letter() const {
    return reader_.rest().find_first_of("0123456789, }") == 2;
  }

  LookKind parse_boundary() {
    for (const auto& [name, kind] : kBoundaries) {
      if (reader_.eat(name)) return kind;
    }
    const std::size_t brace = reader_.offset();
    if (reader_.eat("{")) {
      while (reader_.sees_any("abcdefghijklmnopqrstuvwxyz-")) reader_.take();
      if (reader_.offset() > brace + 1 && reader_.eat("}"))
        reader_.fail(start_, "unknown kind of word boundary",
                     "the kinds are start, end, start-half and end-half");
    }
    reader_.seek(brace);
    return LookKind::WordBoundary;
  }

  /// A CRLF is never taken apart.
  void add_line_break() {
    tree_.open_group(start_);
    add_expansion(R"(\r\n|\r(?!\n))");
    tree_.next_alternative();
    tree_.add_class(tree_.shorthand_class('v') - CharSet::of('\r'));
    tree_.close_group(start_);
  }

  /// `pattern` is in the default syntax.
  void add_expansion(std::string_view pattern) {
    tree_.open_group(start_);
    tree_.flags() = {.unicode = tree_.flags().unicode};
    Reader reader(pattern, reader_.pattern_index());
    PerlParser(reader, tree_).parse();
    tree_.close_group(start_);
  }

  [[noreturn]] void refuse_in_dialect(const std::string& what) const {
    reader_.fail(start_, "this dialect has no " + what, "the default syntax does");
  }

  void skip_space() { skip_verbose_space(reader_, tree_.flags()); }

  Reader& reader_;
  TreeBuilder& tree_;
  std::size_t start_ = 0;  // Of the token being read.
  Token last_token_ = Token::Start;
  std::size_t flags_end_ = std::string_view::npos;  // Of the last `(?flags)`.
};

}  // namespace

void parse_perl(Reader& reader, TreeBuilder& tree) { PerlParser(reader, tree).parse(); }

}  // namespace rxjit::detail
