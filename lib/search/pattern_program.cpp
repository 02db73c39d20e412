#include "search/pattern_program.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "runtime/jit_loader.h"
#include "syntax/printable.h"
#include "syntax/simplify.h"

namespace rxjit::detail {
namespace {

// Planning, and the first edges of a lazy DFA, take about as long as this many steps of backtracking.
constexpr std::size_t kBacktrackingSteps = 12'000;
constexpr std::size_t kBacktrackingStepsPerState = 100;
constexpr std::size_t kMaxBacktrackingSteps = 1'000'000;
// Each byte of a text takes a few.
constexpr std::ptrdiff_t kLeastStepsPerByte = 3;

// What `Engine::Jit` may spend inside LLVM at construction, in nanoseconds. The rest is compiled once it
// pays.
constexpr double kCompileBudget = 75e6;

bool asks_for_any(Call call) { return call == Call::IsMatch || call == Call::Lines; }

Goal goal_of(Call call, const Options& options) {
  if (asks_for_any(call)) return Goal::AnyMatch;
  if (call == Call::FullMatch) return Goal::WholeText;
  return prefers_longest(options) ? Goal::LongestMatch : Goal::FirstMatch;
}

std::size_t machines_for(Call call) { return asks_for_any(call) ? 0 : call == Call::FullMatch ? 1 : 2; }

}  // namespace

PatternProgram::Machines::Machines(const Pattern& pattern, Call call, const Options& options)
    // Where any match will do, `\w+@` is `\w@`.
    : trimmed(asks_for_any(call) && options.engine != Engine::Nfa ? trim_ends(without_captures(pattern.expr))
                                                                  : Expr()),
      automata(asks_for_any(call) ? (options.engine != Engine::Nfa ? trimmed : pattern.expr)
               : pattern.exact    ? *pattern.exact
                                  : pattern.expr,
               pattern.encoding, goal_of(call, options), pattern.slot_count(), options) {}

PatternProgram::PatternProgram(Pattern pattern, const Options& options, std::string source,
                               const Tuning& tuning)
    : Program(std::move(source), options),
      pattern_(std::move(pattern)),
      tuning_(tuning),
      jit_(options.instruction_set, tuning.compile_cost_factor) {
  group_names_ = std::make_shared<const std::vector<std::string>>(pattern_.group_names);
  least_bytes_ = pattern_.expr.length.min;
  const std::uint64_t states = check_size(pattern_.expr, pattern_.encoding, options.limits);
  if (pattern_.exact) check_size(*pattern_.exact, pattern_.encoding, options.limits);
  if (options.engine == Engine::Auto && !pattern_.exact && !pattern_.is_boolean) {
    const std::uint64_t steps = std::min<std::uint64_t>(
        kBacktrackingSteps + (kBacktrackingStepsPerState * states), kMaxBacktrackingSteps);
    backtracking_steps_ =
        static_cast<std::ptrdiff_t>(static_cast<double>(steps) * tuning.backtracking_factor);
  }
  if (options.engine == Engine::Jit) compile_first_strategies();
  if (options.engine == Engine::Table) automata(Call::IsMatch).build_table(DfaKind::Unanchored);
  if (options.engine == Engine::LazyDfa) static_cast<void>(automata(Call::IsMatch).alphabet());
  if (options.engine == Engine::Nfa) static_cast<void>(automata(Call::Find).nfa());
}

void PatternProgram::compile_first_strategies() {
  load_jit();
  std::vector<std::pair<Driver*, Strategy>> wanted;
  for (const Call call : {Call::Groups, Call::IsMatch, Call::Lines, Call::Find, Call::FullMatch}) {
    if (call != Call::Groups || slot_count() > 2)
      wanted.emplace_back(&driver(call), tuning_.strategy && driver(call).plan().has(*tuning_.strategy)
                                             ? *tuning_.strategy
                                             : driver(call).plan().first);
  }
  std::vector<Driver::Recipe> recipes;
  std::vector<KernelSource> sources;
  double cost = 0;
  std::erase_if(wanted, [&](const auto& each) {
    std::optional<Driver::Recipe> recipe =
        cost < kCompileBudget ? each.first->recipe(each.second) : std::nullopt;
    if (!recipe || (!sources.empty() && cost + recipe->cost > kCompileBudget && !tuning_.strategy))
      return true;
    cost += cost::kCompileBase + recipe->cost;
    sources.push_back(recipes.emplace_back(std::move(*recipe)).source);
    return false;
  });
  if (sources.empty()) return;
  const Compiled& compiled = jit_.compile(sources);
  for (std::size_t i = 0; i < wanted.size(); ++i)
    wanted[i].first->install(wanted[i].second, compiled.entry(i));
}

bool PatternProgram::is_plain(Call call) const {
  if (pattern_.exact) return false;
  const bool has_margins = pattern_.margin_before != 0 || pattern_.margin_after != 0;
  if (call == Call::FullMatch) return !has_margins;
  return !pattern_.may_split_chars && (asks_for_any(call) || (!has_margins && !pattern_.has_keep));
}

Automata& PatternProgram::automata(Call call) const {
  return (*machines_[machines_for(call)].get(
              [&] { return std::make_unique<Machines>(pattern_, call, options()); }))
      ->automata;
}

Driver& PatternProgram::driver(Call call) const {
  return **drivers_[index_of(call)].get([&] {
    return std::make_unique<Driver>(automata(call), call, jit_, tuning_,
                                    is_plain(call) ? &entries_[index_of(call)] : nullptr,
                                    call == Call::Lines ? &driver(Call::IsMatch) : nullptr);
  });
}

std::size_t PatternProgram::drive(Cursor& cursor, std::size_t* results, std::size_t capacity,
                                  Call call) const {
  if (!is_plain(call)) return fill_adjusted(cursor, results, capacity, call);
  if (backtracking_steps_.load(std::memory_order_relaxed) > 0) {
    const Verdict verdict =
        next_by_backtracking(cursor, {results, call == Call::Groups ? slot_count() : 2}, call);
    if (verdict != Verdict::Unknown) return verdict == Verdict::Match ? 1 : 0;
  }
  return driver(call).fill(cursor, results, capacity);
}

Verdict PatternProgram::next_by_backtracking(Cursor& cursor, std::span<std::size_t> slots, Call call) const {
  std::ptrdiff_t steps = backtracking_steps_.load(std::memory_order_relaxed);
  if (cursor.is_done()) return Verdict::NoMatch;
  if (call == Call::Lines || steps <= 0 ||
      cursor.size - cursor.at > static_cast<std::size_t>(steps / kLeastStepsPerByte))
    return Verdict::Unknown;
  const std::size_t last = call == Call::FullMatch || is_anchored(pattern_.expr) ? 0 : cursor.size;
  const Verdict verdict = backtrack({pattern_.expr,
                                     pattern_.encoding,
                                     goal_of(call, options()),
                                     cursor.view(),
                                     {cursor.at, last},
                                     cursor.size},
                                    slots, steps);
  backtracking_steps_.store(steps, std::memory_order_relaxed);
  if (verdict == Verdict::NoMatch) cursor.at = cursor.size + 1;
  if (verdict != Verdict::Match) return verdict;
  cursor.at = slots[1] + (slots[0] == slots[1] ? 1 : 0);
  return std::exchange(cursor.last_end, slots[1]) == slots[1] ? next_by_backtracking(cursor, slots, call)
                                                              : verdict;
}

bool PatternProgram::next_plain(Cursor& cursor, std::span<std::size_t> slots, Call call) const {
  const Verdict verdict = next_by_backtracking(cursor, slots, call);
  return verdict != Verdict::Unknown ? verdict == Verdict::Match : driver(call).next(cursor, slots.data());
}

std::size_t PatternProgram::fill_adjusted(Cursor& cursor, std::size_t* results, std::size_t capacity,
                                          Call call) const {
  if (call == Call::Lines) return fill_confirmed_lines(cursor, results, capacity);
  // The pattern with no lookarounds is a filter, which need run only once for a text.
  Cursor filter(cursor.view());
  const bool is_possible = pattern_.exact
                               ? cursor.memo != nullptr || driver(Call::IsMatch).next(filter, results)
                               : call != Call::FullMatch;
  if (!is_possible) cursor.at = cursor.size + 1;
  if (call == Call::FullMatch) return !cursor.is_done() && driver(call).next(cursor, results) ? 1 : 0;
  if (call == Call::Groups) return next_adjusted(cursor, {results, slot_count()}) ? 1 : 0;

  std::size_t count = 0;
  for (std::vector<std::size_t> slots(pattern_.has_keep ? slot_count() : 0); count < capacity; ++count) {
    if (!next_adjusted(cursor, slots.empty() ? std::span(results + (2 * count), 2) : slots)) break;
    std::copy_n(slots.begin(), slots.empty() ? 0 : 2, results + (2 * count));
  }
  return count;
}

bool PatternProgram::next_adjusted(Cursor& cursor, std::span<std::size_t> slots) const {
  const std::size_t last_end = cursor.last_end;
  for (std::size_t from = cursor.at; from <= cursor.size;) {
    cursor.at = from - std::min<std::size_t>(from, pattern_.margin_before);
    cursor.last_end = kNoOffset;
    if (!next_plain(cursor, slots, slots.size() > 2 ? Call::Groups : Call::Find)) break;
    slots[0] += pattern_.margin_before;
    slots[1] -= pattern_.margin_after;
    const bool splits_char =
        pattern_.may_split_chars && slots[0] == slots[1] && char_start(cursor.view(), slots[0]) != slots[0];
    if (splits_char || slots[1] == last_end) {
      from = slots[1] + 1;
      continue;
    }
    if (pattern_.has_keep && slots.back() != kNoOffset) slots[0] = slots.back();
    cursor.at = cursor.last_end = slots[1];
    return true;
  }
  cursor.at = cursor.size + 1;
  return false;
}

/// The driver's lines are those that the filter passes.
std::size_t PatternProgram::fill_confirmed_lines(Cursor& cursor, std::size_t* results,
                                                 std::size_t capacity) const {
  constexpr std::size_t kBatchLines = 256;
  std::array<std::size_t, 2 * kBatchLines> lines;
  const std::size_t passed = driver(Call::Lines).fill(cursor, lines.data(), std::min(capacity, kBatchLines));
  std::size_t count = 0;
  for (std::size_t i = 0; i < passed; ++i) {
    if (!has_result(cursor.view().substr(lines[2 * i], lines[(2 * i) + 1] - lines[2 * i]), Call::IsMatch))
      continue;
    if (results != nullptr) std::copy_n(&lines[2 * i], 2, results + (2 * count));
    ++count;
  }
  return count;
}

Stats PatternProgram::stats() const {
  Stats stats{.nfa_states = automata(Call::Find).nfa().states.size()};
  for (const Once<std::unique_ptr<Machines>>& machines : machines_) {
    if (machines.peek() != nullptr) (*machines.peek())->automata.report(stats);
  }
  if (stats.reason.empty() && options().engine == Engine::Jit)
    stats.reason = "the DFA is too large to compile";
  jit_.report(options().engine, stats);
  return stats;
}

std::string PatternProgram::explain() const {
  static constexpr std::array kIsaNames{"16-byte vectors", "AVX2", "AVX-512"};
  static constexpr std::array kCallNames{"is_match", "full_match", "find", "captures", "lines"};
  const Engine engine = options().engine;
  std::string text = "engine: " + std::string(to_string(engine));
  if (engine == Engine::Auto)
    text += ", which plans again from a sample of the text, and compiles each strategy once that pays";
  text += "\nNFA: " + counted(automata(Call::Find).nfa().states.size(), "state") + '\n';
  if (pattern_.exact)
    text +=
        "lookaround: a pass for each, and NFA simulation, on what the plans for is_match and lines let "
        "through\n";

  Automata& any = automata(Call::IsMatch);
  if (any.alphabet() == nullptr) {
    text += "DFA: none; the NFA is simulated\n";
  } else if (const DfaTable* const dfa = any.build_table(DfaKind::Unanchored)) {
    text += "DFA: " + counted(dfa->size() - 1, "state") + " over " +
            counted(any.alphabet()->size(), "character set") + '\n';
  } else {
    text += "DFA: built during the search, in a bounded cache\n";
  }
  if (slot_count() > 2) {
    const DfaTable* const tagged = automata(Call::Groups).build_table(DfaKind::Tagged);
    text += tagged != nullptr ? "groups: a tagged DFA of " + counted(tagged->size() - 1, "state") + '\n'
                              : "groups: a second pass over each match\n";
  }
  // Calls with the same plan share its words.
  std::vector<std::pair<std::string, std::string>> plans;
  for (const Call call : {Call::Lines, Call::IsMatch, Call::Find, Call::Groups, Call::FullMatch}) {
    if (call == Call::Groups && slot_count() == 2) continue;
    const std::string words = describe(driver(call).plan());
    if (plans.empty() || plans.back().second != words) plans.emplace_back("", words);
    plans.back().first += (plans.back().first.empty() ? "" : ", ") + std::string(kCallNames[index_of(call)]);
  }
  for (const auto& [calls, words] : plans) text += calls + ":\n" + words;
  return text +
         "Each strategy gives way to the next where it costs more on the text at hand. Vector code uses " +
         kIsaNames[index_of(jit_.isa())] + ".\n";
}

Regex make_regex(Pattern pattern, const Options& options, std::string source, const Tuning& tuning) {
  return Program::regex_of(
      std::make_shared<const PatternProgram>(std::move(pattern), options, std::move(source), tuning));
}

std::string joined(std::span<const std::string> patterns) {
  std::string source;
  for (const std::string& pattern : patterns)
    source.append(&pattern == patterns.data() ? "" : "\n").append(pattern);
  return source;
}

}  // namespace rxjit::detail
