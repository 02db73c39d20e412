#include "rxjit/context_free.h"

#include "context_free/conversions.h"
#include "context_free/earley.h"
#include "context_free/normal_forms.h"
#include "context_free/runs.h"
#include "context_free/words.h"
#include "language/grammar_form.h"
#include "language/operations.h"
#include "language/source.h"
#include "syntax/printable.h"

namespace rxjit {
namespace detail {

/// Every question about an automaton is put to its grammar.
struct ContextFreeSource {
  std::variant<Grammar, Pushdown> form;
  Style style;
  Limits limits;
  std::vector<Description::Note> notes;

  [[nodiscard]] const Pushdown* pushdown() const { return std::get_if<Pushdown>(&form); }

  [[nodiscard]] Grammar grammar(ContextFree::NormalForm normal = ContextFree::NormalForm::None,
                                Working* working = nullptr) const {
    Recorder recorder(working, limits);
    return normal_form(
        pushdown() != nullptr ? grammar_of(*pushdown(), limits, recorder) : std::get<Grammar>(form), normal,
        limits, recorder);
  }

  [[nodiscard]] std::optional<std::string> shortest_in(const Language& language) const {
    const Grammar own = grammar();
    return shortest_word(own, own.start, language, limits);
  }

  /// With strings of the same kind as these.
  [[nodiscard]] Language language_of(const Automaton& automaton) const {
    const Language& language = Language::of(automaton);
    if (style.encoding == Encoding::Bytes) return as_bytes(language);
    if (language.encoding == Encoding::Bytes && !std::ranges::all_of(grammar().terminals, &CharSet::is_ascii))
      throw Error(ErrorCode::Unsupported, "one language is of characters, and the other of bytes",
                  "turn Unicode off for both, or for neither");
    return language;
  }
};

}  // namespace detail

using namespace detail;

ContextFree ContextFree::grammar(std::string_view text, const Options& options,
                                 const Conventions& conventions) {
  check_file_size(text, options.limits);
  GrammarFile file = read_grammar(text, options, conventions);
  return ContextFree(std::make_shared<const ContextFreeSource>(
      ContextFreeSource{std::move(file.grammar), file.style, options.limits, std::move(file.notes)}));
}

ContextFree ContextFree::pushdown(std::string_view text, const Options& options,
                                  const Conventions& conventions) {
  ContextFreeSource source{.limits = options.limits};
  source.style = source.form.emplace<Pushdown>(read_pushdown(text, options, conventions, source.notes)).style;
  return ContextFree(std::make_shared<const ContextFreeSource>(std::move(source)));
}

std::span<const Description::Note> ContextFree::notes() const noexcept { return source_->notes; }

ContextFree::Kind ContextFree::kind() const {
  if (const Pushdown* const automaton = source_->pushdown())
    return is_deterministic(*automaton, source_->limits) ? Kind::DeterministicPushdown : Kind::Pushdown;
  const auto& own = std::get<Grammar>(source_->form);
  if (own.is_linear(Linearity::Right)) return Kind::RightLinearGrammar;
  if (own.is_linear(Linearity::Left)) return Kind::LeftLinearGrammar;
  const auto is_linear = [](const Grammar::Production& each) {
    return std::ranges::count(each.right, false, &GrammarSymbol::is_terminal) < 2;
  };
  if (std::ranges::all_of(own.productions, is_linear)) return Kind::LinearGrammar;
  return is_in_chomsky_form(own) ? Kind::ChomskyGrammar : Kind::Grammar;
}

bool ContextFree::accepts(std::string_view text) const {
  return derives(source_->grammar(), text, source_->limits);
}

Verdict ContextFree::is_empty() const {
  std::optional<std::string> member =
      source_->shortest_in(all_strings(source_->style.encoding, source_->limits));
  return {!member, std::move(member)};
}

Verdict ContextFree::is_subset_of(const Automaton& other) const {
  std::optional<std::string> outsider = source_->shortest_in(complement(source_->language_of(other)));
  return {!outsider, std::move(outsider)};
}

Verdict ContextFree::overlaps(const Automaton& other) const {
  std::optional<std::string> shared = source_->shortest_in(source_->language_of(other));
  return {shared.has_value(), std::move(shared)};
}

std::optional<ContextFree::Split> ContextFree::pump() const {
  return find_split(source_->grammar(NormalForm::Chomsky), source_->limits);
}

std::optional<ContextFree::Split> ContextFree::pump(std::string_view member) const {
  const Grammar own = source_->grammar();
  const std::optional<ParseTree> tree = parse_word(own, member, source_->limits).tree;
  return tree ? split_of(*tree, own) : std::nullopt;
}

std::vector<std::string> ContextFree::examples(std::size_t count) const {
  return first_words(source_->grammar(NormalForm::Chomsky), count, source_->limits);
}

std::string ContextFree::trace(std::string_view text) const {
  const Grammar own = source_->grammar();
  const Limits& limits = source_->limits;
  const auto [tree, reach] = parse_word(own, text, limits);
  if (const Pushdown* const automaton = source_->pushdown()) {
    return tree ? accepting_run(*automaton, own, *tree, limits) + "accepted\n"
                : furthest_run(*automaton, text, limits) + "no run accepts\nrejected\n";
  }
  if (tree)
    return derivation_text(*tree, own, limits) +
           (tree->is_ambiguous ? "it has another parse tree too\n" : "") + "accepted\n";
  if (reach == text.size()) return "no derivation ends after \"" + printable(text) + "\"\nrejected\n";
  return "no derivation starts with \"" +
         printable(text.substr(0, reach + char_at(text, reach, own.encoding).size)) + "\"\nrejected\n";
}

std::optional<std::string> ContextFree::parse_tree(std::string_view text, Notation notation) const {
  if (notation == Notation::Json)
    throw Error(ErrorCode::Unsupported, "a parse tree is shown as text or as a picture");
  const Grammar own = source_->grammar();
  const std::optional<ParseTree> tree = parse_word(own, text, source_->limits).tree;
  if (!tree) return std::nullopt;
  return notation == Notation::Dot ? dot_of(*tree, own) : outline_text(*tree, own, source_->limits);
}

std::string ContextFree::to_grammar(NormalForm form, Working* working) const {
  return grammar_text(source_->grammar(form, working));
}

std::string ContextFree::to_pushdown(Notation notation, std::optional<Acceptance> acceptance,
                                     Working* working) const {
  Recorder recorder(working, source_->limits);
  const Pushdown given = source_->pushdown() != nullptr
                             ? *source_->pushdown()
                             : pushdown_of(std::get<Grammar>(source_->form), source_->style, recorder);
  const Pushdown result = accepting_by(acceptance.value_or(given.acceptance), given, source_->limits);
  for (const Pushdown::Move& move : std::span(result.moves).subspan(given.moves.size()))
    recorder.write([&] { return "the other way to accept  gives  " + result.move_text(move) + '\n'; });
  return result.in(notation);
}

}  // namespace rxjit
