// A lexer's automata for people. A state that accepts is named with its rule, as in `4/IF`.

#include <map>
#include <set>

#include "automata/minimize.h"
#include "language/drawing.h"
#include "language/names.h"
#include "language/stages.h"
#include "lexer/c_words.h"
#include "lexer/construction.h"
#include "lexer/flex_rules.h"
#include "syntax/printable.h"

namespace rxjit {
namespace {

using namespace detail;

class LexerArtist {
 public:
  LexerArtist(std::string_view text, const Options& options, Working* working)
      : specification_(rules_for_actions(read_flex_file(text, options))),
        built_(build_lexer(specification_, options.limits, &stages_)),
        recorder_(working, options.limits) {}

  Figure figure_at(Stage stage) && {
    for (std::size_t rule = 0; rule < specification_.rules.size(); ++rule) {
      recorder_.write([&] {
        const LexerRule& each = specification_.rules[rule];
        return rule_name(rule) + " is " + printable(each.pattern) + ", on line " + std::to_string(each.line) +
               '\n';
      });
    }
    if (stage == Stage::Nfa) return nfa_figure();
    if (stage != Stage::Dfa && stage != Stage::MinimalDfa)
      throw Error(ErrorCode::Unsupported, "a lexer has the stages nfa, dfa and min");
    Figure subsets = subsets_figure();
    if (stage == Stage::Dfa) return subsets;
    recorder_.write([] { return "\nminimizing merges only states that have the same rule\n"; });
    const Dfa minimal = from_modes(stages_.minimal);
    return figure_of(minimal, [&](StateId state) { return stages_.winners[minimal.labels[state]]; });
  }

 private:
  [[nodiscard]] std::string rule_name(std::size_t rule) const {
    const std::string& token = specification_.rules[rule].name;
    const bool is_name = !token.empty() && std::ranges::all_of(token, is_word_byte);
    return is_name ? token : "rule" + std::to_string(rule + 1);
  }

  /// Without the entries that only find where a trailing context starts.
  [[nodiscard]] Dfa from_modes(Dfa dfa) const {
    dfa.starts.resize(built_.table.mode_count * dfa.alphabet->context_count());
    return minimize(dfa);
  }

  [[nodiscard]] Figure nfa_figure() const {
    Graph graph = graph_of(stages_.nfa);
    for (const Graph::Node node : graph.accepting) {
      const PatternId pattern = stages_.nfa.states[graph.names.size() - 1 - node].pattern();
      graph.names[node] += '/' + (pattern < specification_.rules.size() ? rule_name(pattern) : "part");
    }
    const std::string heading = counted(graph.names.size(), "state");
    return {std::move(graph), heading, style_};
  }

  [[nodiscard]] Figure figure_of(Dfa dfa, const auto& winner_of) const {
    const std::vector<StateId> starts = dfa.starts;
    const std::size_t contexts = dfa.alphabet->context_count();
    dfa.starts.assign(contexts, kDeadState);
    Graph graph = graph_of(dfa);
    for (StateId state{1}; state < dfa.size(); ++state) {
      if (winner_of(state) == kNoRule) continue;
      graph.accepting.push_back(state - 1);
      graph.names[state - 1] += '/' + rule_name(winner_of(state));
    }
    const bool has_one_start = std::ranges::count(starts, starts.front()) == std::ssize(starts);
    for (std::size_t mode = 0; mode < built_.table.mode_count; ++mode) {
      const StateId line_start = starts[(mode * contexts) + kEdge];
      const StateId elsewhere = starts[(mode * contexts) + dfa.alphabet->context(dfa.alphabet->search(' '))];
      for (const StateId start : std::set{line_start, elsewhere}) {
        if (start == kDeadState) continue;
        if (std::ranges::count(graph.starts, start - 1) == 0) graph.starts.push_back(start - 1);
        if (!has_one_start)
          graph.names[start - 1] += '/' + specification_.modes[mode] + (start != elsewhere ? ".bol" : "");
      }
    }
    return {std::move(graph), counted(dfa.size() - 1, "live state"), style_};
  }

  /// With one state for each set of the NFA's.
  Figure subsets_figure() {
    Dfa dfa = stages_.dfa;
    std::map<LexerStages::Subset, std::uint32_t> firsts;
    for (StateId state{0}; state < dfa.size(); ++state)
      dfa.labels[state] = firsts.try_emplace(stages_.subsets[state], state).first->second;
    dfa = from_modes(std::move(dfa));
    const auto subset_of = [&](StateId state) -> const LexerStages::Subset& {
      return stages_.subsets[dfa.labels[state]];
    };
    Figure figure = figure_of(dfa, [&](StateId state) {
      return subset_of(state).second.empty() ? kNoRule : std::uint32_t{subset_of(state).second.front()};
    });
    recorder_.next_part();
    for (StateId state{1}; state < dfa.size() && recorder_.is_listening(); ++state) {
      const auto& [members, rules] = subset_of(state);
      const std::string step =
          std::to_string(state) + " = " +
          set_text(members, [](NfaStateId id) { return std::to_string(id); }) +
          (rules.empty()
               ? ""
               : ", which matches " + list_text(
                                          rules, [&](PatternId rule) { return rule_name(rule); }, " and ")) +
          (rules.size() > 1 ? "; the first wins" : "");
      recorder_.write([&] { return step + '\n'; });
      const Graph::Node node = state - 1;
      recorder_.draw([&] { return dot_of(sketch_of(figure.graph, style_).captioned(step, {&node, 1})); });
    }
    return figure;
  }

  Style style_{Encoding::Bytes};
  Specification specification_;
  LexerStages stages_;
  BuiltLexer built_;
  Recorder recorder_;
};

}  // namespace

std::string work_out_lexer(std::string_view specification, Stage stage, Notation notation,
                           const Options& options, Working* working) {
  return LexerArtist(specification, options, working).figure_at(stage).in(notation);
}

}  // namespace rxjit
