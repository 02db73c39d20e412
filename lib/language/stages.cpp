#include "language/stages.h"

#include "language/determinize.h"
#include "language/json_form.h"
#include "language/linear_grammar.h"
#include "language/routes.h"
#include "language/table_form.h"
#include "language/thompson.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

Graph nfa_at(const Source& source, Stage stage, Recorder& recorder) {
  if (stage == Stage::EpsilonFree)
    return without_empty_edges(classic_nfa(source, recorder), source, recorder);
  if (stage == Stage::Thompson || (source.is_pattern() && source.style.is_textbook))
    return classic_nfa(source, recorder);
  return source.is_pattern() ? graph_of(source.nfa()) : std::get<Graph>(source.form);
}

}  // namespace

std::string Figure::in(Notation notation) const {
  if (notation == Notation::Json) return json_of(graph, style.encoding);
  return notation == Notation::Dot ? dot_of(sketch_of(graph, style)) : table_of(graph, heading, style);
}

Figure figure_at(const Source& source, Stage stage, Route route, Recorder& recorder) {
  if (stage == Stage::Ir || stage == Stage::Assembly)
    throw Error(ErrorCode::Unsupported, "code is shown only as text",
                "the automata are the stages nfa, dfa and min");
  if (source.grammar && recorder.is_listening())
    static_cast<void>(graph_of(*source.grammar, source.style, recorder));
  if (stage != Stage::Dfa && stage != Stage::MinimalDfa) {
    Graph graph = nfa_at(source, stage, recorder);
    const std::string heading = counted(graph.names.size(), "state");
    return {std::move(graph), heading, source.style};
  }
  NamedDfa dfa = named_dfa(source, route, recorder);
  if (stage == Stage::MinimalDfa) dfa = minimal_by(route, dfa, recorder);
  return {dfa.graph(), dfa.heading(), dfa.style};
}

}  // namespace rxjit::detail
