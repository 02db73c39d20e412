#include "language/json_form.h"

#include "language/json_document.h"

namespace rxjit::detail {
namespace {

constexpr JsonDocument::Format kAutomatonFormat{.name = "rxjit-automaton", .version = 1};

}  // namespace

Source read_json(std::string_view text, const Options& options) {
  JsonDocument document(text, options, kAutomatonFormat,
                        {"format", "version", "alphabet", "states", "start", "accepting", "transitions"});
  document.for_each("transitions", [&](const Json& transition) {
    document.check_keys(transition, {"from", "on", "to"});
    document.graph.arcs.push_back({document.node(document.member(transition, "from")),
                                   document.label(document.member(transition, "on")),
                                   document.node(document.member(transition, "to"))});
  });
  document.read_accepting();
  return {
      .form = std::move(document.graph), .style = {document.encoding()}, .notes = std::move(document.notes)};
}

std::string json_of(const Graph& graph, Encoding encoding) {
  std::vector<std::string> transitions;
  transitions.reserve(graph.arcs.size());
  for (const auto& [from, label, to] : graph.arcs)
    transitions.push_back("{\"from\": " + json_state(graph.names[from]) + ", \"on\": " +
                          json_label(label, encoding) + ", \"to\": " + json_state(graph.names[to]) + '}');
  return json_document(kAutomatonFormat, graph, encoding, "", transitions);
}

}  // namespace rxjit::detail
