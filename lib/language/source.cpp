#include "language/source.h"

#include <array>

#include "automata/derivatives.h"
#include "language/grammar_form.h"
#include "language/json_form.h"
#include "language/linear_grammar.h"
#include "language/table_form.h"
#include "language/textbook_pattern.h"
#include "rxjit/regex.h"
#include "syntax/lookaround.h"
#include "syntax/printable.h"
#include "syntax/simplify.h"
#include "syntax/utf8_sequences.h"

namespace rxjit {
namespace detail {

namespace {

/// A search reads bytes wherever that gives the same matches. A language must know what it is made of.
Pattern parse_language(std::string_view text, Options options, bool is_textbook) {
  options.match_invalid_utf8 = false;
  Pattern pattern =
      is_textbook ? parse_textbook(text, options) : parse_tree(std::array{std::string(text)}, options);
  const bool reads_bytes = !options.unicode || any_node(pattern.expr, [](const Expr& node) {
    return !(node.chars & CharSet::strays()).empty();
  });
  if (reads_bytes && pattern.encoding == Encoding::Utf8)
    pattern.expr = lower_to_bytes(pattern.expr, options.limits);
  pattern.encoding = reads_bytes ? Encoding::Bytes : Encoding::Utf8;
  return pattern;
}

Source source_of_grammar(GrammarFile file) {
  if (file.irregularity) throw Error(*file.irregularity);
  Recorder silent;
  return {.form = graph_of(file.grammar, file.style, silent),
          .style = file.style,
          .grammar = std::move(file.grammar),
          .notes = std::move(file.notes)};
}

Source read_source(Description::Form form, std::string_view text, const Options& options,
                   const Conventions& conventions) {
  switch (form) {
    case Description::Form::Json: return read_json(text, options);
    case Description::Form::Grammar: return source_of_grammar(read_grammar(text, options, conventions));
    case Description::Form::Table: check_file_size(text, options.limits); return read_table(text, options);
    case Description::Form::Pattern: break;
  }
  Source source = Source::of_pattern(text, options, conventions.textbook);
  if (options.syntax == Syntax::Literal) return source;
  std::optional<std::string> note =
      conventions.textbook ? note_on_textbook(text, !conventions.alphabet.empty()) : note_on_signs(text);
  if (note) source.notes.push_back({0, std::move(*note)});
  return source;
}

/// Every operation keeps to Σ if its operands do, and a complement is taken from a class of all characters.
void restrict_to_alphabet(Source& source) {
  const auto restrict = [&](Expr& expr) {
    expr = transform(expr, [&](Expr node) {
      return node.kind == Expr::Kind::Class ? one_of(source.style.restricted(node.chars)) : std::move(node);
    });
  };
  if (source.is_pattern()) return restrict(std::get<Expr>(source.form));
  for (Graph::Arc& arc : std::get<Graph>(source.form).arcs) restrict(arc.label);
}

}  // namespace

Source Source::of_pattern(std::string_view pattern, const Options& options, bool is_textbook) {
  const Pattern parsed = parse_language(pattern, options, is_textbook);
  return {with_neighbor_looks(parsed.expr), {parsed.encoding, is_textbook}, options.limits};
}

Source Source::of_search(std::string_view pattern, const Options& options) {
  Pattern parsed = parse_language(pattern, options, false);
  lower_to_regular(parsed, options);
  return {std::move(parsed.exact ? *parsed.exact : parsed.expr), {parsed.encoding}, options.limits};
}

const Expr& Source::expr_for_derivatives() const {
  if (const Expr* const expr = std::get_if<Expr>(&form)) return *expr;
  throw Error(ErrorCode::Unsupported, "derivatives are of a pattern, not of an automaton or a grammar",
              "convert it first, with to-regex");
}

Language Source::dfa(Route route) const {
  if (route != Route::Derivatives) return whole_strings(nfa(), limits);
  Derivatives derivatives(expr_for_derivatives(), style.encoding, style.universe(), limits);
  return whole_strings(derivatives.build(), style.encoding, limits);
}

Expr read_label(const std::string& text, const Options& options, const std::string& bytes_hint) {
  const bool is_one_char = !text.empty() && char_after(text, 0).size == text.size();
  Source source;
  try {
    source = Source::of_pattern(is_one_char ? escape(text) : text, options);
  } catch (const Error& error) {
    throw Error(error.code(), "in the pattern " + printable(text.substr(0, 60)) + ": " + error.message(),
                error.hint());
  }
  const Expr& expr = std::get<Expr>(source.form);
  if (options.unicode && source.style.encoding == Encoding::Bytes)
    throw Error(ErrorCode::Syntax, "this reads raw bytes", bytes_hint);
  if (has_kind(expr, Expr::Kind::Around))
    throw Error(ErrorCode::Syntax, "a lookaround here can look at only one character");
  return without_captures(expr);
}

void check_file_size(std::string_view text, const Limits& limits) {
  if (text.size() <= limits.pattern_bytes) return;
  throw Error(ErrorCode::TooLarge,
              "the file is longer than the limit of " + counted(limits.pattern_bytes, "byte"),
              how_to_raise("pattern_bytes"));
}

}  // namespace detail

Description::Description(Form form, std::string_view text, const Options& options,
                         const Conventions& conventions) {
  detail::Source source = detail::read_source(form, text, options, conventions);
  source.style = detail::Style::of(conventions, source.style.encoding);
  source.limits = options.limits;
  source.instruction_set = options.instruction_set;
  if (source.style.alphabet) detail::restrict_to_alphabet(source);
  source_ = std::make_shared<const detail::Source>(std::move(source));
}

Description Description::pattern(std::string_view pattern, const Options& options) {
  return {Form::Pattern, pattern, options};
}

Description Description::json(std::string_view text, const Options& options) {
  return {Form::Json, text, options};
}

Description Description::grammar(std::string_view text, const Options& options) {
  return {Form::Grammar, text, options};
}

std::span<const Description::Note> Description::notes() const noexcept { return source_->notes; }

}  // namespace rxjit
