// The functions of inspect.h and working.h.

#include "automata/dfa_table.h"
#include "language/determinize.h"
#include "language/elimination.h"
#include "language/grammar_form.h"
#include "language/linear_grammar.h"
#include "language/operations.h"
#include "language/routes.h"
#include "language/stages.h"
#include "language/table_form.h"
#include "language/thompson.h"
#include "runtime/jit_loader.h"
#include "runtime/processor.h"

namespace rxjit {
namespace {

using namespace detail;

// LLVM takes seconds for this many states, and minutes for a few times as many.
constexpr std::size_t kMaxCompiledStates = 1100;

std::string listing(const Source& source, Stage stage, Route route) {
  Language language = minimal_by(route, source.dfa(route));
  if (language.dfa.size() > kMaxCompiledStates) {
    throw Error(
        ErrorCode::TooLarge,
        "a DFA of more than " + std::to_string(kMaxCompiledStates) + " states is too large to compile",
        "a search still works, with a slower engine");
  }
  // A whole string ends where the text does.
  for (ContextSet& contexts : language.dfa.accepts) contexts &= 1U << kEdge;
  const DfaTable table = tabulate(language.dfa);
  const Plan plan{.call = Call::FullMatch,
                  .encoding = source.style.encoding,
                  .length = {0, kUnbounded},
                  .is_anchored = true};
  const FillSource fill{
      .plan = &plan, .strategy = Strategy::EveryStart, .forward = &table, .max_branches = table.cells.size()};
  const KernelSource kernel = &fill;
  return generate(
      {&kernel, 1, best_isa(source.instruction_set), stage == Stage::Ir ? Output::Ir : Output::Assembly});
}

NamedDfa dfa_at(const Source& source, Stage stage, Route route = Route::Hopcroft) {
  Recorder silent;
  const NamedDfa dfa = named_dfa(source, route, silent);
  return stage == Stage::Dfa ? dfa : minimal_by(route, dfa, silent);
}

/// What a further construction starts from. The engines' NFA has edges that mark groups, so it will not do.
Figure starting_figure(const Source& source, Stage stage, bool spells_labels_out) {
  Recorder silent;
  const bool is_classic = stage == Stage::Nfa && (source.is_pattern() || spells_labels_out);
  return figure_at(source, is_classic ? Stage::Thompson : stage, Route::Hopcroft, silent);
}

NamedDfa factor_of(const Source& source, const Source& other) {
  NamedDfa dfa = dfa_at(source, source.is_pattern() ? Stage::MinimalDfa : Stage::Dfa);
  if (source.style.encoding != other.style.encoding)
    dfa = {as_bytes(dfa.language), {Encoding::Bytes, dfa.style.is_textbook}};
  return dfa;
}

}  // namespace

std::string work_out_stage(const Description& description, Stage stage, Notation notation, Route route,
                           Working* working) {
  const Source& source = Source::of(description);
  Recorder recorder(working, source.limits);
  if ((stage != Stage::Ir && stage != Stage::Assembly) || notation != Notation::Table)
    return figure_at(source, stage, route, recorder).in(notation);
  if (recorder.is_listening()) static_cast<void>(figure_at(source, Stage::MinimalDfa, route, recorder));
  return listing(source, stage, route);
}

std::string work_out_regex(const Description& description, RegexMethod method, Stage from,
                           std::span<const std::string> order, Working* working) {
  const Source& source = Source::of(description);
  Recorder recorder(working, source.limits);
  if (method == RegexMethod::Shortest) return pattern_of(dfa_at(source, Stage::MinimalDfa), recorder);
  return pattern_of(starting_figure(source, from, false).graph, source.style, source.limits, method, order,
                    recorder);
}

std::string work_out_grammar(const Description& description, Linearity linearity, Stage from,
                             Working* working) {
  const Source& source = Source::of(description);
  Recorder recorder(working, source.limits);
  Graph graph;
  if (from == Stage::MinimalDfa) {
    NamedDfa dfa =
        source.is_pattern() ? NamedDfa{minimal(source.dfa(Route::Hopcroft))} : dfa_at(source, from);
    // The dead state would derive nothing.
    dfa.style.alphabet.reset();
    graph = dfa.graph();
  } else {
    graph = starting_figure(source, from, true).graph;
  }
  return grammar_text(linear_grammar(std::move(graph), source.style, linearity, recorder));
}

std::string work_out_product(const Description& first, const Description& second, SetOperation operation,
                             Notation notation, Working* working) {
  Recorder recorder(working, Source::of(first).limits);
  const std::array factors{factor_of(Source::of(first), Source::of(second)),
                           factor_of(Source::of(second), Source::of(first))};
  NamedDfa dfa{product(factors[0].language, factors[1].language, operation), factors[0].style};
  if (dfa.style.alphabet && factors[1].style.alphabet != dfa.style.alphabet) dfa.style.alphabet.reset();
  std::vector<std::vector<std::string>> pairs(dfa.language.dfa.size());
  for (const NamedDfa& factor : factors) {
    const std::string title = &factor == factors.data() ? "the first" : "the second";
    recorder.next_part();
    recorder.write(
        [&] { return table_of(factor.graph(), title + " has " + factor.heading(), factor.style); });
    recorder.draw([&] { return dot_of(sketch_of(factor.graph(), factor.style).captioned(title)); });
    for (std::size_t i = 0; const StateId state : companions(dfa.language, factor.language))
      pairs[i++].push_back(factor.name(state));
  }
  std::vector<std::string> names{""};
  for (StateId state{1}; state < pairs.size(); ++state)
    names.push_back(compound_name(pairs[state], "()", state));
  dfa.set_names(names);
  record_growth(
      dfa, recorder, [&](StateId state) { return dfa.name(state); },
      [&](StateId, char32_t, StateId target) { return dfa.name(target); });
  return Figure{dfa.graph(), dfa.heading(), dfa.style}.in(notation);
}

std::string show(const Description& description, Stage stage, Notation notation, Route route) {
  return work_out_stage(description, stage, notation, route);
}

std::string show(std::string_view pattern, Stage stage, const Options& options) {
  return show(Description::pattern(pattern, options), stage);
}

std::string show_steps(const Description& description, Stage stage, Route route) {
  const Source& source = Source::of(description);
  Working working;
  Recorder recorder(&working, source.limits);
  const bool is_code = stage == Stage::Ir || stage == Stage::Assembly;
  static_cast<void>(figure_at(source, is_code ? Stage::MinimalDfa : stage, route, recorder));
  return working.text;
}

bool accepts(const Description& description, std::string_view text) {
  return nfa_accepts(Source::of(description), text);
}

std::string trace(const Description& description, std::string_view text, Stage stage, Route route) {
  const Source& source = Source::of(description);
  if (route == Route::Derivatives) return trace_derivatives(source, text);
  if (stage == Stage::Nfa) return trace_nfa(source, text);
  if (stage != Stage::Thompson && stage != Stage::EpsilonFree)
    return trace_dfa(dfa_at(source, stage, route), text);
  return trace_nfa({starting_figure(source, stage, true).graph, source.style, source.limits}, text);
}

}  // namespace rxjit
