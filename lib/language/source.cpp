#include "language/source.h"

#include <array>

#include "automata/derivatives.h"
#include "language/grammar.h"
#include "language/json_form.h"
#include "syntax/lookaround.h"
#include "syntax/parse.h"
#include "syntax/utf8_sequences.h"

namespace rxjit {
namespace detail {

namespace {

/// A search reads bytes wherever that gives the same matches. A language must know what it is made of.
Pattern parse_language(std::string_view text, Options options) {
  options.match_invalid_utf8 = false;
  Pattern pattern = parse_tree(std::array{std::string(text)}, options);
  const bool reads_bytes = !options.unicode || any_node(pattern.expr, [](const Expr& node) {
    return !(node.chars & CharSet::strays()).empty();
  });
  if (reads_bytes && pattern.encoding == Encoding::Utf8) pattern.expr = lower_to_bytes(pattern.expr);
  pattern.encoding = reads_bytes ? Encoding::Bytes : Encoding::Utf8;
  return pattern;
}

}  // namespace

Source Source::of_pattern(std::string_view pattern, const Options& options) {
  const Pattern parsed = parse_language(pattern, options);
  return {with_neighbor_looks(parsed.expr), parsed.encoding, options.limits, options.instruction_set};
}

Source Source::of_search(std::string_view pattern, const Options& options) {
  Pattern parsed = parse_language(pattern, options);
  lower_to_regular(parsed, options);
  return {std::move(parsed.exact ? *parsed.exact : parsed.expr), parsed.encoding, options.limits};
}

const Expr& Source::expr_for_derivatives() const {
  if (const Expr* const expr = std::get_if<Expr>(&form)) return *expr;
  throw Error(ErrorCode::Unsupported, "derivatives are of a pattern, not of an automaton or a grammar",
              "convert it first, with to-regex");
}

Language Source::dfa(Route route) const {
  if (route != Route::Derivatives) return whole_strings(nfa(), limits);
  Derivatives derivatives(expr_for_derivatives(), encoding, universe_of(encoding), limits);
  return whole_strings(derivatives.build(), encoding, limits);
}

}  // namespace detail

Description Description::pattern(std::string_view pattern, const Options& options) {
  return Description(std::make_shared<const detail::Source>(detail::Source::of_pattern(pattern, options)));
}

Description Description::json(std::string_view text, const Options& options) {
  return Description(std::make_shared<const detail::Source>(detail::read_json(text, options)));
}

Description Description::grammar(std::string_view text, const Options& options) {
  return Description(std::make_shared<const detail::Source>(detail::read_grammar(text, options)));
}

}  // namespace rxjit
