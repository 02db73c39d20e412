#include "lexer/construction.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "automata/budget.h"
#include "automata/minimize.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

bool is_fixed(const Expr& expr) { return expr.length.min == expr.length.max; }

class Construction {
 public:
  Construction(Specification& specification, const Limits& limits, LexerStages* stages)
      : specification_(specification),
        rules_(specification.rules),
        limits_(limits),
        stages_(stages),
        winners_(rules_.size()) {}

  BuiltLexer build() && {
    enter_modes();
    add_patterns();
    const Nfa nfa = thompson(patterns_, specification_.encoding, limits_);
    auto alphabet = std::make_unique<const Alphabet>(Alphabet::require(nfa));
    const Dfa dfa = minimize(determinize_entries(nfa, *alphabet));
    tabulate(dfa);
    if (stages_ != nullptr) {
      stages_->nfa = nfa;
      stages_->minimal = dfa;
      for (const std::vector<std::uint32_t>& verdicts : verdicts_)
        stages_->winners.push_back(verdicts[kEdge]);
    }
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) check_rule(rule, dfa);
    std::ranges::sort(specification_.warnings, {},
                      [](const LexerWarning& each) { return std::pair(each.line, each.rule); });
    return {std::move(alphabet), std::move(table_), nfa.states.size()};
  }

 private:
  std::size_t mode_called(const std::string& name) {
    const auto [entry, is_new] = mode_ids_.try_emplace(name, mode_ids_.size());
    if (entry->second == specification_.modes.size()) specification_.modes.push_back(name);
    return entry->second;
  }

  void enter_modes() {
    for (const std::string& name : std::vector(specification_.modes)) mode_called(name);
    for (const LexerRule& rule : rules_) {
      for (const std::string& name : rule.modes) {
        if (name != kEveryMode) mode_called(name);
      }
    }
    entries_.resize(table_.mode_count = mode_ids_.size());
    Budget budget(limits_);
    for (std::uint32_t index = 0; index < rules_.size(); ++index) {
      const LexerRule& rule = rules_[index];
      const bool is_everywhere = std::ranges::count(rule.modes, kEveryMode) > 0;
      std::set<std::size_t> modes;
      for (const std::string& name : is_everywhere ? specification_.modes : rule.modes)
        modes.insert(mode_called(name));
      if (modes.empty()) modes.insert(0);
      budget.spend(16 * modes.size());
      for (const std::size_t mode : modes) entries_[mode].emplace_back(index);
      LexerAction& action = table_.actions.emplace_back(
          LexerAction{.skips = rule.skips, .change = static_cast<std::uint64_t>(rule.change)});
      if (rule.change == ModeChange::None && modes.size() == 1) action.mode = *modes.begin();
      if (rule.change == ModeChange::Begin || rule.change == ModeChange::Push) action.mode = target_of(index);
    }
  }

  [[nodiscard]] std::size_t target_of(std::size_t rule) const {
    const auto known = mode_ids_.find(rules_[rule].target);
    if (known != mode_ids_.end()) return known->second;
    throw Error(
        ErrorCode::Syntax,
        describe(rule) + " goes to the mode \"" + printable(rules_[rule].target) + "\", which no rule names",
        "list it in some rule's modes", {}, Error::npos, 0, rule);
  }

  /// Pattern r is all of rule r. Where neither side of a trailing context has a fixed length, each side is
  /// one more pattern with an entry of its own.
  void add_patterns() {
    patterns_.resize(rules_.size());
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      auto [head, tail] = std::move(specification_.patterns[rule]);
      // With nothing before its trailing context, a token would be found again and again.
      if (tail && head.is_nullable() && !specification_.runs_actions) head = subtract(std::move(head), {});
      LexerAction& action = table_.actions[rule];
      if (!tail || is_fixed(*tail)) {
        action.amount = tail ? tail->length.min : 0;
      } else if (is_fixed(head)) {
        std::tie(action.cut, action.amount) = std::pair(LexerAction::kKeepBytes, head.length.min);
      } else {
        std::tie(action.cut, action.amount) = std::pair(LexerAction::kKeepMatch, entries_.size());
        for (const Expr& side : {head, *tail}) {
          entries_.push_back({PatternId(patterns_.size())});
          patterns_.push_back(side);
        }
      }
      patterns_[rule] = tail ? concat({std::move(head), std::move(*tail)}) : std::move(head);
    }
  }

  Dfa determinize_entries(const Nfa& nfa, const Alphabet& alphabet) {
    Subsets subsets(nfa, alphabet, Goal::LongestHere);
    std::vector<StateId> starts;
    for (const std::vector<PatternId>& entry : entries_) {
      std::vector<NfaStateId> roots;
      roots.reserve(entry.size());
      for (const PatternId pattern : entry) roots.push_back(nfa.entries[pattern]);
      for (Context behind = 0; behind < alphabet.context_count(); ++behind)
        starts.push_back(subsets.start(behind, roots));
    }
    Dfa dfa = determinize(subsets, starts, limits_);
    std::vector<bool> is_entered(dfa.size());
    for (const StateId target : dfa.targets) is_entered[target] = true;
    label_of({});
    for (StateId state{0}; state < dfa.size(); ++state)
      dfa.labels.push_back(is_entered[state] ? label_state(subsets, state) : 0);

    // A token is never empty, so each start is a copy that accepts nothing.
    for (StateId& start : dfa.starts) {
      for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol)
        dfa.targets.push_back(dfa.target(start, symbol));
      start = StateId(dfa.labels.size());
      dfa.labels.push_back(0);
    }
    dfa.accepts.assign(dfa.labels.size(), 0);
    if (stages_ != nullptr) keep_subsets(subsets, dfa, starts);
    return dfa;
  }

  void keep_subsets(Subsets& subsets, const Dfa& dfa, std::span<const StateId> copied_starts) {
    stages_->dfa = dfa;
    Budget budget(limits_);
    const std::size_t copies = dfa.size() - copied_starts.size();
    for (StateId state{0}; state < dfa.size(); ++state) {
      auto& [members, rules] = stages_->subsets.emplace_back();
      const StateId subset = state < copies ? state : copied_starts[state - copies];
      if (subset != kDeadState) members = subsets.closure(subset);
      if (dfa.labels[state] != 0) rules = subsets.patterns(subset, kEdge);
      std::erase_if(rules, [&](PatternId pattern) { return pattern >= rules_.size(); });
      std::ranges::sort(rules);
      budget.spend(4 * members.size());
    }
  }

  /// Its label, which stands for the winner with each context ahead.
  std::uint32_t label_state(Subsets& subsets, StateId state) {
    std::vector<std::uint32_t> verdicts(subsets.alphabet().context_count(), kNoRule);
    for (std::size_t ahead = 0; ahead < verdicts.size(); ++ahead) {
      const std::vector<PatternId>& matched = subsets.patterns(state, static_cast<Context>(ahead));
      if (matched.empty()) continue;
      verdicts[ahead] = std::ranges::min(matched);
      for (const PatternId pattern : matched) {
        if (pattern < rules_.size()) winners_[pattern].insert(verdicts[ahead]);
      }
    }
    return label_of(std::move(verdicts));
  }

  std::uint32_t label_of(std::vector<std::uint32_t> verdicts) {
    verdicts.resize(kMaxContexts, kNoRule);
    const auto [entry, is_new] =
        label_ids_.try_emplace(verdicts, static_cast<std::uint32_t>(verdicts_.size()));
    if (is_new) verdicts_.push_back(std::move(verdicts));
    return entry->second;
  }

  void tabulate(const Dfa& dfa) {
    const Alphabet& alphabet = *(table_.alphabet = dfa.alphabet);
    table_.reads_pieces = specification_.runs_actions;
    table_.width = alphabet.size() + (table_.reads_pieces ? 2U : 1U);
    for (const StateId start : dfa.starts) table_.starts.push_back(start * table_.width);
    for (StateId state{0}; state < dfa.size(); ++state) {
      const std::vector<std::uint32_t>& verdicts = verdicts_[dfa.labels[state]];
      for (Symbol symbol = 0; symbol < alphabet.size(); ++symbol)
        table_.cells.push_back(
            {dfa.target(state, symbol) * table_.width, verdicts[alphabet.context(symbol)]});
      table_.cells.push_back({0, verdicts[kEdge]});
      if (table_.reads_pieces) table_.cells.push_back({0, rule_at_piece_end()});
    }
  }

  /// For the row that is being written. A token that cannot grow is given at once, so a person who has typed
  /// a line need not type another.
  [[nodiscard]] std::uint32_t rule_at_piece_end() const {
    const std::span<const LexerCell> row = std::span(table_.cells).last(table_.width - 1);
    const std::uint32_t rule = row.back().rule;
    const bool is_final = std::ranges::all_of(row, [](LexerCell cell) { return cell.target == 0; }) &&
                          rule < rules_.size() && table_.actions[rule].cut != LexerAction::kKeepMatch;
    return is_final ? rule : kUndecided;
  }

  [[nodiscard]] std::string describe(std::size_t index) const {
    const LexerRule& rule = rules_[index];
    return (rule.line != 0 ? "the rule " : "rule " + std::to_string(index) + ", ") + printable(rule.pattern) +
           (rule.line != 0 ? "" : ",");
  }

  void check_rule(std::size_t rule, const Dfa& dfa) {
    const auto warn = [&](const std::string& text, std::vector<std::size_t> hiders = {}) {
      specification_.warnings.push_back({rule, rules_[rule].line, describe(rule) + text, std::move(hiders)});
    };
    const std::set<std::size_t>& winners = winners_[rule];
    if (winners.empty()) return warn(" matches no text that is not empty");
    if (!winners.contains(rule)) {
      std::string names;
      for (const std::size_t winner : winners) {
        const LexerRule& other = rules_[winner];
        names +=
            (names.empty() ? "" : " and ") + printable(other.pattern) +
            (other.line != 0 ? " (line " + std::to_string(other.line) : " (rule " + std::to_string(winner)) +
            ')';
      }
      return warn(" can never win: it is hidden by " + names, {winners.begin(), winners.end()});
    }
    if (table_.actions[rule].cut == LexerAction::kKeepMatch &&
        can_eat_its_context(table_.actions[rule].amount, dfa))
      warn(" can also match the start of its trailing context; the token takes all that it can");
  }

  /// Whether the pattern of `entry`, once it has matched, can match again within that of the next entry.
  [[nodiscard]] bool can_eat_its_context(std::size_t entry, const Dfa& dfa) const {
    using Pair = std::pair<StateId, StateId>;
    const auto start_of = [&](std::size_t index) {
      return dfa.starts[(index * dfa.alphabet->context_count()) + kEdge];
    };
    // While the first is on its way to a match, the second is dead.
    std::set<Pair> seen;
    Budget budget(limits_);
    for (std::vector<Pair> pending{{start_of(entry), kDeadState}}; !pending.empty();) {
      const auto [head, tail] = pending.back();
      pending.pop_back();
      budget.spend(4 * std::size_t{dfa.alphabet->size()});
      if (tail == kDeadState && dfa.labels[head] != 0) pending.emplace_back(head, start_of(entry + 1));
      for (Symbol symbol = 0; symbol < dfa.alphabet->size(); ++symbol) {
        const Pair next{dfa.target(head, symbol), dfa.target(tail, symbol)};
        if (next.first == kDeadState || (next.second == kDeadState && tail != kDeadState)) continue;
        if (tail != kDeadState && dfa.labels[next.first] != 0) return true;
        if (seen.insert(next).second) pending.push_back(next);
      }
    }
    return false;
  }

  Specification& specification_;
  const std::vector<LexerRule>& rules_;
  const Limits& limits_;
  LexerStages* stages_;
  std::map<std::string, std::size_t> mode_ids_;
  std::vector<Expr> patterns_;
  std::vector<std::vector<PatternId>> entries_;  // The patterns of each.
  std::map<std::vector<std::uint32_t>, std::uint32_t> label_ids_;
  std::vector<std::vector<std::uint32_t>> verdicts_;  // By label.
  std::vector<std::set<std::size_t>> winners_;        // Wherever each rule matches.
  LexerTable table_;
};

}  // namespace

BuiltLexer build_lexer(Specification& specification, const Limits& limits, LexerStages* stages) {
  return Construction(specification, limits, stages).build();
}

}  // namespace rxjit::detail
