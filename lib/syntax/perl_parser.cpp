// Perl's syntax, as RE2 and the Rust regex crate read it: groups, flags, quantifiers and assertions.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <utility>

#include "support/utf8.h"
#include "syntax/dialects.h"
#include "syntax/perl_class.h"
#include "syntax/perl_escape.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

using LookKind = Look::Kind;

constexpr auto kAssertions = std::to_array<std::pair<std::string_view, LookKind>>({
    {"A", LookKind::TextStart},
    {"z", LookKind::TextEnd},
    {"Z", LookKind::TextEndOrFinalLineFeed},
    {"b{start}", LookKind::WordStart},
    {"b{end}", LookKind::WordEnd},
    {"b{start-half}", LookKind::NoWordBefore},
    {"b{end-half}", LookKind::NoWordAfter},
    {"b", LookKind::WordBoundary},
    {"B", LookKind::NotWordBoundary},
    {"<", LookKind::WordStart},
    {">", LookKind::WordEnd},
});

constexpr auto kFlags = std::to_array<std::pair<char32_t, bool Flags::*>>({
    {'i', &Flags::ignore_case},
    {'m', &Flags::multi_line},
    {'s', &Flags::dot_matches_newline},
    {'x', &Flags::verbose},
    {'U', &Flags::swap_greed},
    {'u', &Flags::unicode},
    {'R', &Flags::crlf},
    {'J', &Flags::shares_names},
});

struct Refusal {
  std::string_view message;
  std::string_view hint;
};

constexpr Refusal kRecursion{"recursion cannot be matched in linear time",
                             "write the group out again, to the depth that you need"};

constexpr auto kLookarounds = std::to_array<std::pair<std::string_view, LookKind>>({
    {"=", LookKind::BeforeMember},
    {"!", LookKind::BeforeNonMember},
    {"<=", LookKind::AfterMember},
    {"<!", LookKind::AfterNonMember},
});

constexpr auto kRefusals = std::to_array<std::pair<std::string_view, Refusal>>({
    {"(?R)", kRecursion},
    {"(?&", kRecursion},
    {"(?P>", kRecursion},
    {"\\g<", kRecursion},
    {"\\g'", kRecursion},
    {"(?>",
     {"atomic groups are not supported",
      "write (?:...): nothing backtracks, so there is nothing to prevent"}},
    {"(?(", {"conditional groups are not supported", "write the two cases as alternatives"}},
    {"(?|", {"branch reset groups are not supported", "write (?:...), and use whichever group took part"}},
    {"(?{", {"embedded code is not supported", "check the captures after the match"}},
    {"(*", {"backtracking verbs are not supported", R"(remove it, or to match a star, write \*)"}},
    {"\\G",
     {R"(\G is not supported)", "search from the end of the last match, and check where the next starts"}},
    {"\\R", {R"(\R is not supported)", R"(write (?:\r\n|\n|\r))"}},
    {"\\X", {R"(\X is not supported)", R"(\PM\pM* matches a character with its combining marks)"}},
});

class PerlParser {
 public:
  PerlParser(Reader& reader, TreeBuilder& tree) : reader_(reader), tree_(tree) {}

  void parse() {
    for (skip_space(); !reader_.at_end(); skip_space()) {
      start_ = reader_.offset();
      if (reader_.sees_any("(\\")) refuse_unsupported();
      if (const auto count = parse_quantifier()) {
        repeat(*count);
      } else {
        parse_token(reader_.take());
      }
    }
  }

 private:
  void parse_token(char32_t code) {
    switch (code) {
      case '(': return parse_group();
      case ')': return tree_.close_group(start_);
      case '|': return tree_.next_alternative();
      case '[': return tree_.add_class(parse_perl_class(reader_, tree_));
      case '.': return tree_.add_dot();
      case '^': return tree_.add_caret();
      case '$': return tree_.add_dollar();
      case '\\': return parse_backslash();
      default: return tree_.add_plain(start_, code);
    }
  }

  void refuse_unsupported() {
    if (reader_.eat("(?P=") || reader_.eat("\\k")) reader_.refuse_backreference(start_);
    for (const auto& [opening, refusal] : kRefusals) {
      if (reader_.sees(opening) && !is_crlf_flag()) {
        reader_.eat(opening);
        refuse(refusal);
      }
    }
    if (reader_.eat("\\g")) reader_.refuse_backreference(start_);
    if (reader_.eat("(?")) {
      if (reader_.sees_any("+-")) reader_.take();
      if (reader_.take_number()) refuse(kRecursion);
      reader_.seek(start_);
    }
  }

  /// `(?R)` turns on CRLF mode in the Rust crate, and recurses in Perl. With nothing but flags before it,
  /// recursion would never end, so there it is the flag.
  [[nodiscard]] bool is_crlf_flag() const {
    return reader_.sees("(?R)") && tree_.at_alternative_start() && !follows_bar();
  }

  [[nodiscard]] bool follows_bar() const { return start_ > 0 && reader_.since(start_ - 1).starts_with('|'); }

  [[noreturn]] void refuse(const Refusal& refusal) const {
    reader_.refuse(start_, std::string(refusal.message), std::string(refusal.hint));
  }

  std::optional<Bounds> parse_quantifier() {
    if (reader_.eat("*")) return Bounds{0, kUnbounded};
    if (reader_.eat("+")) return Bounds{1, kUnbounded};
    if (reader_.eat("?")) return Bounds{0, 1};
    if (!reader_.eat("{")) return std::nullopt;
    const auto min = parse_count();
    const auto max = reader_.eat(",") ? parse_count() : min;
    if ((min || max) && reader_.eat("}")) return Bounds{min.value_or(0), max.value_or(kUnbounded)};
    reader_.seek(start_);  // A brace that starts no repetition is a character.
    return std::nullopt;
  }

  std::optional<std::uint32_t> parse_count() {
    const auto skip_blanks = [&] {
      do skip_space();
      while (reader_.eat(" "));
    };
    skip_blanks();
    const auto count = reader_.take_number();
    skip_blanks();
    return count;
  }

  void repeat(Bounds count) {
    if (start_ == flags_end_)
      reader_.fail(start_, "flags cannot be repeated", "put the quantifier after a character");
    if (!tree_.at_alternative_start() && reader_.eat("+")) {
      refuse({"possessive quantifiers are not supported",
              "drop the last +: nothing backtracks, so there is nothing to prevent"});
    }
    const bool lazy = reader_.eat("?");
    tree_.repeat_last(start_, count, !lazy);
  }

  void parse_group() {
    if (!reader_.eat("?")) return tree_.open_capture(start_);
    for (const auto& [opening, kind] : kLookarounds) {
      if (reader_.eat(opening)) return tree_.open_lookaround(start_, kind);
    }
    if (reader_.eat("P<") || reader_.eat("<")) return tree_.open_capture(start_, parse_name(">"));
    if (reader_.eat("'")) return tree_.open_capture(start_, parse_name("'"));
    if (reader_.eat("#")) {
      if (!reader_.take_until(")")) reader_.fail(start_, "this comment is never closed", "close it with )");
      return;
    }
    const Flags flags = parse_flags();
    if (reader_.take() == ':') {
      tree_.open_group(start_);
    } else {
      flags_end_ = reader_.offset();
    }
    tree_.flags() = flags;
  }

  std::string_view parse_name(std::string_view terminator) {
    const std::size_t start = reader_.offset();
    while (!reader_.at_end() &&
           (reader_.sees_any(".[]@-") || word_chars().contains(char_after(reader_.rest(), 0).code))) {
      reader_.take();
    }
    const std::string_view name = reader_.since(start);
    if (name.empty() || !reader_.eat(terminator)) {
      reader_.fail(reader_.offset(), "the group's name is malformed",
                   "a name is made of letters, digits and underscores, as in (?<user>...)");
    }
    return name;
  }

  /// Stops before the `:` or `)` that ends them.
  Flags parse_flags() {
    constexpr std::string_view kHint = "the flags are i, m, s, x, U, u, R and J, as in (?i) or (?s-u:...)";
    Flags flags = tree_.flags();
    bool value = true;
    bool needs_flag = !reader_.sees(":");
    while (needs_flag || !reader_.sees_any(":)")) {
      if (reader_.at_end()) reader_.fail(start_, "this group is never closed", std::string(kHint));
      const std::size_t place = reader_.offset();
      const char32_t letter = reader_.take();
      needs_flag = letter == '-' && value;
      if (needs_flag) {
        value = false;
        continue;
      }
      const auto* flag = std::ranges::find(kFlags, letter, [](const auto& each) { return each.first; });
      if (flag == kFlags.end()) {
        reader_.fail(place, "expected a flag, not " + printable(reader_.since(place)), std::string(kHint));
      }
      flags.*flag->second = value;
    }
    return flags;
  }

  void parse_backslash() {
    for (const auto& [name, kind] : kAssertions) {
      if (!reader_.eat(name)) continue;
      if (name == "b") reject_unknown_boundary();
      return tree_.add_look(kind);
    }
    if (reader_.eat("Q")) {
      while (!reader_.at_end() && !reader_.eat("\\E")) tree_.add_char(reader_.take());
    } else if (reader_.eat("K")) {
      tree_.add_keep(start_);
    } else if (reader_.eat("C")) {
      tree_.add_any_byte();
    } else if (!reader_.sees("N{") && reader_.eat("N")) {
      tree_.add_class(tree_.negated(CharSet::of('\n')));
    } else if (const ClassItem item = parse_escape(reader_, tree_);
               const auto* code = std::get_if<char32_t>(&item)) {
      tree_.add_char(*code);
    } else {
      tree_.add_class(std::get<CharSet>(item));
    }
  }

  void reject_unknown_boundary() {
    const std::size_t brace = reader_.offset();
    if (reader_.eat("{")) {
      while (reader_.sees_any("abcdefghijklmnopqrstuvwxyz-")) reader_.take();
      if (reader_.offset() > brace + 1 && reader_.eat("}")) {
        reader_.fail(start_, "unknown kind of word boundary",
                     "the kinds are start, end, start-half and end-half");
      }
    }
    reader_.seek(brace);
  }

  void skip_space() { skip_verbose_space(reader_, tree_.flags()); }

  Reader& reader_;
  TreeBuilder& tree_;
  std::size_t start_ = 0;                           // Of the token being read.
  std::size_t flags_end_ = std::string_view::npos;  // Of the last `(?flags)`.
};

}  // namespace

void parse_perl(Reader& reader, TreeBuilder& tree) { PerlParser(reader, tree).parse(); }

}  // namespace rxjit::detail
