#include "plan/literals.h"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

#include "syntax/simplify.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

using Choices = std::vector<std::string>;

// A longer literal is hardly rarer.
constexpr std::size_t kAmpleBytes = 48;
// Each is a scan of the line, and a few of those cost as much as the rule's own search.
constexpr std::size_t kMaxWitnesses = 8;

bool is_letter(char32_t code) { return (code | 0x20) - 'a' < 26; }

/// The character of `expr`, if it is one character, or the cases of one.
std::optional<char32_t> character_of(const Expr& expr) {
  const CharSet& chars = expr.chars;
  if (expr.kind != Expr::Kind::Class || chars.empty() || chars.ascii().size() > 2 ||
      chars.non_ascii().size() > 4)
    return std::nullopt;
  const char32_t first = chars.ascii().empty() ? chars.non_ascii().front().first : chars.ascii().front();
  if (chars.is_ascii() && chars.ascii().size() == 1) return first;
  for (const auto [low, high] : chars.ranges()) {
    for (char32_t code = low; code <= high; ++code) {
      if (folded(code) != folded(first)) return std::nullopt;
    }
  }
  return first;
}

bool has_cases(const Expr& expr) {
  return character_of(expr) && expr.chars != CharSet::of(*character_of(expr));
}

std::pair<std::size_t, std::ptrdiff_t> merit(const Choices& choices) {
  if (choices.empty()) return {};
  return {std::min(std::ranges::min(choices, {}, &std::string::size).size(), kAmpleBytes),
          -std::ssize(choices)};
}

/// A choice that holds another adds nothing.
void drop_redundant(Choices& choices) {
  if (choices.size() > 2 * kMaxWitnesses) return;
  std::ranges::sort(choices, {}, &std::string::size);
  Choices kept;
  for (std::string& choice : choices) {
    const auto is_inside = [&](const std::string& other) { return choice.find(other) != std::string::npos; };
    if (std::ranges::none_of(kept, is_inside)) kept.push_back(std::move(choice));
  }
  choices = std::move(kept);
}

/// `runner_up` gets the second best, if there is one.
Choices choices_of(const Expr& expr, bool folds, Choices* runner_up = nullptr) {
  Choices best;
  if (expr.is_nullable()) return best;
  if (expr.kind == Expr::Kind::Alternate) {
    for (const Expr& child : expr.children) {
      Choices more = descend(expr.height, [&] { return choices_of(child, folds); });
      if (more.empty()) return more;
      std::ranges::move(more, std::back_inserter(best));
    }
    drop_redundant(best);
    return best;
  }
  const auto offer = [&](Choices choices) {
    if (merit(choices) > merit(best)) std::swap(best, choices);
    if (runner_up != nullptr && choices.size() <= kMaxWitnesses && merit(choices) > merit(*runner_up))
      *runner_up = std::move(choices);
  };
  std::string run;
  for (const Expr& part : expr.kind == Expr::Kind::Class ? std::span(&expr, 1) : std::span(expr.children)) {
    if (const std::optional<char32_t> code = character_of(part)) {
      append_char(run, folds && *code >= 0x80 ? folded(*code) : *code);
    } else if (part.length.max > 0) {
      if (!run.empty()) offer({std::exchange(run, {})});
      if (part.kind != Expr::Kind::Class)
        offer(descend(expr.height, [&] { return choices_of(part, folds); }));
    }
  }
  if (!run.empty()) offer({run});
  return best;
}

Choices chain_of(const Expr& expr) {
  Choices chain(1);
  for (const Expr& part :
       expr.kind == Expr::Kind::Concat ? std::span(expr.children) : std::span<const Expr>()) {
    const bool is_gap = part.kind == Expr::Kind::Repeat && part.count.min == 0 &&
                        part.count.max == kUnbounded && part.child().kind == Expr::Kind::Class &&
                        (part.child().chars.ascii() | ByteSet::of('\n')) == ByteSet::ascii();
    if (is_gap) {
      chain.emplace_back();
    } else if (part.kind == Expr::Kind::Class && part.chars.is_ascii() && part.chars.ascii().size() == 1) {
      chain.back() += static_cast<char>(part.chars.ascii().front());
    } else {
      return {};
    }
  }
  std::erase(chain, "");
  return chain;
}

}  // namespace

Literals required_literals(const Pattern& pattern) {
  if (pattern.is_boolean) {
    Literals loose = required_literals({without_booleans(pattern.expr)});
    loose.are_matches = false;
    loose.chain.clear();
    return loose;
  }
  const Expr& expr = pattern.expr;
  Literals literals;
  literals.ignores_case = any_node(expr, has_cases);
  literals.needs_folding = literals.ignores_case && any_node(expr, [](const Expr& node) {
                             return !node.chars.is_ascii() && has_cases(node);
                           });
  literals.choices = choices_of(expr, literals.needs_folding, &literals.witnesses);
  const auto is_exact = [&](const Expr& part) {
    const std::optional<char32_t> code = character_of(part);
    return code && (!literals.ignores_case ||
                    (*code < 0x80 && (!is_letter(*code) || part.chars.ascii().size() == 2)));
  };
  literals.are_matches =
      !pattern.exact && expr.kind == Expr::Kind::Concat && std::ranges::all_of(expr.children, is_exact);
  if (!pattern.exact && !literals.are_matches) literals.chain = chain_of(expr);
  return literals;
}

std::optional<Literals> plain_literal(std::string_view source, const Options& options) {
  static constexpr ByteSet kSpecial = [] {
    ByteSet special;
    for (const char each : std::string_view(R"(\.+*?()|[]{}^$)"))
      special.add(static_cast<unsigned char>(each));
    return special;
  }();
  if (source.empty() || source.size() > std::min(options.limits.pattern_bytes, options.limits.nfa_states - 1))
    return std::nullopt;
  for (std::size_t at = 0; at < source.size();) {
    const auto [code, size] = char_after(source, at);
    const bool needs_parsing =
        code < 0x80 ? options.syntax != Syntax::Literal &&
                          (kSpecial.contains(code) || (options.boolean && (code == '&' || code == '~')))
                    : is_stray(code) || options.ignore_case;
    if (needs_parsing) return std::nullopt;
    at += size;
  }
  // The Kelvin sign and the long s are cases of these.
  const bool needs_folding =
      options.ignore_case && options.unicode && source.find_first_of("KkSs") != std::string_view::npos;
  return Literals{{std::string(source)}, {}, options.ignore_case, needs_folding, true, options.boundary};
}

bool fold_text(std::string_view text, std::string& folded_text) {
  folded_text.clear();
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, size] = char_after(text, at);
    append_char(folded_text, code < 0x80 ? code : folded(code));
    at += size;
  }
  return folded_text != text;
}

}  // namespace rxjit::detail
