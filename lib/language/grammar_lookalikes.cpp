#include "language/grammar_lookalikes.h"

#include "language/signs.h"
#include "rxjit/regex.h"

namespace rxjit::detail {
namespace {

/// A sign is judged by this much of what follows it.
constexpr std::size_t kLookaheadBytes = 100;

}  // namespace

bool holds_nonterminal(std::string_view text, const IsNonterminal& is_nonterminal) {
  for (std::size_t start = 0; start < text.size(); ++start) {
    for (std::size_t size = 1; start + size <= text.size(); ++size) {
      if (is_nonterminal(text.substr(start, size))) return true;
    }
  }
  return false;
}

bool is_hash_a_symbol(std::string_view rest, bool follows_blank) {
  static const Regex kProse(R"(\pL\p{Ll}{2}|\pL\p{Ll} \p{Ll}{2})");
  return !kProse.is_match(rest.substr(0, kLookaheadBytes)) || (!follows_blank && !rest.starts_with("# "));
}

bool is_bracket_a_symbol(std::string_view rest, const IsNonterminal& is_nonterminal) {
  const std::size_t close = rest.substr(0, kLookaheadBytes).find(']');
  const std::string_view inside = rest.substr(1, close - 1);
  if (close == std::string_view::npos) return rest.size() < kLookaheadBytes;
  if (inside.find_first_of("-^\\") != std::string_view::npos) return false;
  return holds_nonterminal(inside, is_nonterminal) || inside.find_first_not_of(' ') == std::string_view::npos;
}

std::optional<std::string> note_on_terminal(std::string_view rest, bool is_alone, bool has_bars) {
  const auto note = [&](Signs signs, std::string_view advice) -> std::optional<std::string> {
    const auto sign =
        std::ranges::find_if(signs, [&](std::string_view each) { return rest.starts_with(each); });
    if (sign == signs.end()) return std::nullopt;
    return std::string(*sign) + " is read as a terminal; " + std::string(advice);
  };
  using List = std::initializer_list<std::string_view>;
  constexpr std::string_view kBar = "between productions, write |";
  constexpr std::string_view kEmpty = "for the empty string, write ε";
  for (std::optional<std::string> found :
       {note(List{"∣"}, kBar), has_bars ? std::nullopt : note(List{"/"}, kBar),
        note(List{"∈", "Є", "є"}, kEmpty), is_alone ? note(List{"^", "e"}, kEmpty) : std::nullopt,
        note(kNothingSigns, "for no string, write ∅"),
        note(kArrows, "give each nonterminal a line of its own"),
        note(List{"...", "…"}, "for a range, write [0-9]")}) {
    if (found) return found;
  }
  return std::nullopt;
}

bool looks_like_context(std::string_view left, const IsNonterminal& is_nonterminal) {
  static const Regex kSymbols("[A-Z]{2,3}|[a-z]{1,2}[A-Z][a-z]?|[A-Z][a-z]");
  if (!kSymbols.full_match(left)) return false;
  const auto is_known = [&](char letter) { return letter >= 'a' || is_nonterminal({&letter, 1}); };
  return (left.size() == 2 && left.front() >= 'a') || std::ranges::all_of(left, is_known);
}

}  // namespace rxjit::detail
