#include "search/pattern_program.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <limits>
#include <utility>

#include "runtime/jit_loader.h"
#include "search/memo.h"
#include "syntax/lookaround.h"
#include "syntax/lookaround_folding.h"
#include "syntax/prefixes.h"
#include "syntax/printable.h"
#include "syntax/simplify.h"

namespace rxjit::detail {
namespace {

// What `Engine::Jit` may spend inside LLVM at construction, in nanoseconds. The rest is compiled once it
// pays.
constexpr double kCompileBudget = 75e6;

/// Of the character that the text's end cuts short, if it does.
std::size_t unfinished_bytes(std::string_view text) {
  for (std::size_t size = 1; size < utf8_size(kMaxChar) && size <= text.size(); ++size) {
    const auto ones =
        static_cast<std::size_t>(std::countl_one(static_cast<std::uint8_t>(text[text.size() - size])));
    if (ones != 1) return ones > size ? size : 0;
  }
  return 0;
}

}  // namespace

PatternProgram::Machines::Machines(std::optional<Expr> made, const Expr& given, const Pattern& pattern,
                                   Goal goal, const Options& options)
    : own(std::move(made)),
      automata(own ? *own : given, pattern.encoding, goal, pattern.slot_count(), options) {}

PatternProgram::PatternProgram(Pattern pattern, const Options& options, std::string source,
                               const Tuning& tuning)
    : Program(std::move(source), options),
      pattern_(std::move(pattern)),
      tuning_(tuning),
      empty_matches_(dialect_of(options.syntax).empty_matches),
      jit_(options.instruction_set, tuning.compile_cost_factor),
      backtracking_{
          {{pattern_, this->options(), jit_.isa(), false}, {pattern_, this->options(), jit_.isa(), true}}} {
  group_names_ = std::make_shared<const std::vector<std::string>>(pattern_.group_names);
  least_bytes_ = pattern_.expr.length.min;
  is_linear_ = pattern_.is_linear;
  const std::uint64_t states = check_size(pattern_.exact_expr(), pattern_.encoding, options.limits);
  if (pattern_.exact) {
    check_size(pattern_.expr, pattern_.encoding, options.limits);
    simulates_ = (options.engine == Engine::Nfa || pattern_.is_boolean) && can_simulate(*pattern_.exact);
    starts_at_origin_ = front_of(*pattern_.exact).kind == Expr::Kind::Origin;
  }
  // Only the longest match is tried, and that was empty.
  if (empty_matches_ == EmptyMatches::Retry && prefers_longest(options))
    empty_matches_ = EmptyMatches::StepOn;
  adjusts_iteration_ = empty_matches_ != EmptyMatches::NeverAbut && pattern_.exact_expr().is_nullable();
  for (const Call call : {Call::IsMatch, Call::FullMatch, Call::Find, Call::Groups})
    starts_plain_[index_of(call)] = is_plain(call);
  is_anchored_ = is_anchored(pattern_.exact_expr());
  planning_time_ = static_cast<std::size_t>(static_cast<double>(planning_time(pattern_, states, options)) *
                                            tuning.backtracking_factor);
  for (std::atomic<bool>& each : is_unplanned_) each.store(planning_time_ > 0, std::memory_order_relaxed);
  if (options.engine == Engine::Jit) compile_first_strategies();
  if (options.engine == Engine::Table) automata(kFilter).build_table(DfaKind::Unanchored);
  if (options.engine == Engine::LazyDfa) static_cast<void>(automata(kFilter).alphabet());
  if (options.engine == Engine::Nfa) static_cast<void>(automata(Call::Find).nfa());
}

void PatternProgram::compile_first_strategies() {
  load_jit();
  std::vector<std::pair<Driver*, Strategy>> wanted;
  // With no groups, `find` serves `captures` too.
  const Call captures = slot_count() > 2 ? Call::Groups : Call::Find;
  for (const Call call : {captures, Call::IsMatch, Call::Lines, Call::Find, Call::FullMatch}) {
    if (wanted.empty() || call != captures)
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
    if (!recipe || (cost > 0 && cost + recipe->cost > kCompileBudget && !tuning_.strategy)) return true;
    cost += cost::kCompileBase + recipe->cost;
    if ((recipe->needs_attempts && !compile_attempts(*each.first->backtracking(), jit_)) || !recipe->source)
      return true;
    sources.push_back(*recipes.emplace_back(std::move(*recipe)).source);
    return false;
  });
  if (sources.empty()) return;
  const std::vector<void*>& entries = jit_.compile(sources);
  for (std::size_t i = 0; i < wanted.size(); ++i) wanted[i].first->install(wanted[i].second, entries[i]);
}

const Expr* PatternProgram::folded() const {
  // That engine is the reference for the others.
  if (!pattern_.is_loose || options().engine == Engine::Nfa) return nullptr;
  return folded_.get([&] { return fold_lookarounds(*pattern_.exact); });
}

bool PatternProgram::is_loose(Call call) const {
  if (!pattern_.exact || simulates_ || call == Call::Lines || call == kFilter) return false;
  if (call == Call::IsMatch) return confirms();
  return pattern_.is_loose || call != Call::FullMatch;
}

bool PatternProgram::is_plain(Call call) const {
  const bool has_margins = pattern_.margin_before != 0 || pattern_.margin_after != 0;
  if (call == Call::FullMatch) return !has_margins;
  if (pattern_.may_split_chars || starts_at_origin_) return false;
  if (call == Call::IsMatch || call == Call::Lines) return call == Call::IsMatch || !confirms();
  return !has_margins && !pattern_.has_keep;
}

Automata& PatternProgram::automata(Call call) const {
  if (call == Call::Groups) call = Call::Find;
  if (call == Call::Lines || (call == Call::IsMatch && !confirms())) call = kFilter;
  const auto make = [&] {
    std::optional<Expr> own;
    if (is_loose(call)) own = loosened(*pattern_.exact, pattern_.encoding);
    // Where any match will do, `\w+@` is `\w@`.
    if (call == kFilter && options().engine != Engine::Nfa)
      own = trim_ends(folded() != nullptr ? *folded() : without_captures(pattern_.expr));
    const Goal goal = call == kFilter                                    ? Goal::AnyMatch
                      : call == Call::FullMatch                          ? Goal::WholeText
                      : call == Call::Find && prefers_longest(options()) ? Goal::LongestMatch
                                                                         : Goal::FirstMatch;
    return std::make_unique<Machines>(std::move(own), call == kFilter ? pattern_.expr : pattern_.exact_expr(),
                                      pattern_, goal, options());
  };
  return machines_[index_of(call)].get(make)->automata;
}

Driver& PatternProgram::driver(Call call) const {
  if (call == kFilter && !confirms()) call = Call::IsMatch;
  return *drivers_[index_of(call)].get([&] {
    const bool is_fast = options().engine == Engine::Auto || options().engine == Engine::Jit;
    const bool backtracks =
        is_loose(call) || (call == Call::Groups && is_fast && !pattern_.is_boolean && !simulates_);
    const Driver::Parts parts{
        .owner = *this,
        .automata = automata(call),
        .jit = jit_,
        .tuning = tuning_,
        .entry = call != kFilter && is_plain(call) ? &entries_[index_of(call)] : nullptr,
        .line_matcher = call == Call::Lines ? &driver(kFilter) : nullptr,
        .backtracking = backtracks ? &backtracking(call) : nullptr,
        .is_loose = is_loose(call)};
    // An attempt needs a start, so to learn whether there is a match, it finds one.
    if (call == Call::IsMatch && confirms()) return std::make_unique<Driver>(Call::Find, parts);
    return std::make_unique<Driver>(call == kFilter ? Call::IsMatch : call, parts);
  });
}

std::size_t PatternProgram::drive(Cursor& cursor, std::size_t* results, std::size_t capacity,
                                  Call call) const {
  const bool finds_bounds = call == Call::Find || call == Call::Groups;
  if (!is_plain(call) || (adjusts_iteration_ && finds_bounds))
    return fill_adjusted(cursor, results, capacity, call);
  if (call == Call::Lines) {
    const std::size_t count = fill_lines_unplanned(cursor, results, capacity);
    if (count != 0 || cursor.is_done()) return count;
  } else {
    std::size_t count = 0;
    for (Verdict verdict = Verdict::Match; verdict == Verdict::Match && count < capacity;) {
      verdict =
          next_unplanned(cursor, {results + (2 * count), call == Call::Groups ? slot_count() : 2}, call);
      count += verdict == Verdict::Match ? 1 : 0;
    }
    if (count != 0 || cursor.is_done()) return count;
  }
  return driver(call).fill(cursor, results, capacity);
}

std::size_t PatternProgram::fill_adjusted(Cursor& cursor, std::size_t* results, std::size_t capacity,
                                          Call call) const {
  if (call == Call::Lines) return fill_confirmed_lines(cursor, results, capacity);
  // A margin needs text outside the match.
  if (call == Call::FullMatch) cursor.at = cursor.size + 1;
  if (call == Call::Groups) return next_adjusted(cursor, {results, slot_count()}) ? 1 : 0;

  std::size_t count = 0;
  for (std::vector<std::size_t> slots(pattern_.has_keep ? slot_count() : 0); count < capacity; ++count) {
    if (!next_adjusted(cursor, slots.empty() ? std::span(results + (2 * count), 2) : slots)) break;
    std::copy_n(slots.begin(), slots.empty() ? 0 : 2, results + (2 * count));
  }
  return count;
}

/// Offsets here and below count the margins.
bool PatternProgram::attempt_at(Cursor& cursor, std::size_t start, std::size_t least_end,
                                std::span<std::size_t> slots) const {
  if (pattern_.encoding == Encoding::Utf8 && char_start(cursor.view(), start) != start) return false;
  const Call call = slots.size() > 2 ? Call::Groups : Call::Find;
  const BacktrackProgram& program = backtracking(call).program();
  // A lexer that tries each of its patterns in turn mostly ends here.
  if (!program.next_bytes[program.start].allows(cursor.view(), start)) return slots[1] = start + 1, false;
  const auto scratch = scratch_.borrow(backtracking_);
  Attempts& own = scratch->of(call);
  const Question question{cursor.view(), start, least_end, cursor.origin, prefers_longest(options())};
  // An iteration keeps a history, as it may come back to the same text.
  const bool is_alone = cursor.memo == nullptr && cursor.last_end == kNoOffset && cursor.at == start &&
                        options().engine != Engine::Nfa && !starts_at_origin_;
  Answer answer = is_alone ? own.try_once(question, slots) : Answer();
  if (answer.verdict == Verdict::Unknown) answer = own.decide(question, slots, own_history(cursor));
  if (!own.is_compiled()) note_match_at(*scratch, call, answer.steps_from(start));
  slots[0] = start;
  slots[1] = answer.end;
  return answer.verdict == Verdict::Match;
}

bool PatternProgram::next_unadjusted(Cursor& cursor, std::size_t from, std::span<std::size_t> slots) const {
  if (starts_at_origin_) return from == cursor.origin && attempt_at(cursor, from, 0, slots);
  const Call call = slots.size() > 2 ? Call::Groups : Call::Find;
  cursor.at = from - std::min<std::size_t>(from, pattern_.margin_before);
  cursor.last_end = kNoOffset;
  const Verdict verdict = next_unplanned(cursor, slots, call);
  return verdict != Verdict::Unknown ? verdict == Verdict::Match : driver(call).next(cursor, slots.data());
}

void PatternProgram::drop_margins(std::span<std::size_t> slots) const {
  slots[0] += pattern_.margin_before;
  slots[1] -= pattern_.margin_after;
}

bool PatternProgram::is_inside_character(std::string_view text, std::span<const std::size_t> slots) const {
  return pattern_.may_split_chars && slots[0] == slots[1] && char_start(text, slots[0]) != slots[0];
}

void PatternProgram::apply_keep(std::span<std::size_t> slots) const {
  if (pattern_.has_keep && slots.back() != kNoOffset) slots[0] = std::clamp(slots.back(), slots[0], slots[1]);
}

bool PatternProgram::match_at(std::string_view text, std::size_t start, std::size_t least_end,
                              std::span<std::size_t> slots) const {
  if (least_end > text.size() || start < pattern_.margin_before) return false;
  if (pattern_.has_keep && slots.size() < slot_count()) {
    std::vector<std::size_t> all(slot_count());
    const bool is_found = match_at(text, start, least_end, all);
    std::copy_n(all.begin(), slots.size(), slots.begin());
    return is_found;
  }
  // A DFA says no faster than the backtracker, which would try every way.
  if (start == 0 && least_end == text.size()) {
    if (!has_result(text, Call::FullMatch)) return false;
    slots[0] = 0;
    slots[1] = text.size();
    if (slots.size() == 2) return true;
  }
  Cursor cursor(text, start);
  // The backtracker has no `&` or `~`. The leftmost match is then the longest, so no other can serve.
  if (pattern_.is_boolean) {
    if (!next_unadjusted(cursor, start, slots)) return false;
  } else if (!attempt_at(cursor, start - pattern_.margin_before, least_end + pattern_.margin_after, slots)) {
    return false;
  }
  drop_margins(slots);
  if (slots[0] != start || slots[1] < least_end || is_inside_character(text, slots)) return false;
  apply_keep(slots);
  return true;
}

bool PatternProgram::is_prefix_of_match(std::string_view text) const {
  const PatternProgram& prefixes = **prefixes_.get([&] {
    Options own = options();
    own.boolean = false;
    own.engine = own.engine == Engine::Jit ? Engine::Auto : own.engine;
    own.limits.nfa_states =
        std::numeric_limits<std::size_t>::max();  // It has a few for each of the pattern's.
    return std::make_shared<const PatternProgram>(prefixes_of(pattern_), own, "", tuning_);
  });
  const std::size_t unfinished = pattern_.encoding == Encoding::Utf8 ? unfinished_bytes(text) : 0;
  return prefixes.has_result(text, Call::FullMatch) ||
         (unfinished > 0 && prefixes.has_result(text.substr(0, text.size() - unfinished), Call::FullMatch));
}

/// Between calls, `last_end` is where no empty match may be reported.
bool PatternProgram::next_adjusted(Cursor& cursor, std::span<std::size_t> slots) const {
  const std::string_view text = cursor.view();
  const std::size_t last_end = cursor.last_end;
  std::size_t from = cursor.at;
  bool is_found = false;
  if (from == last_end && empty_matches_ != EmptyMatches::NeverAbut) {
    const bool retries = empty_matches_ == EmptyMatches::Retry;
    slots[1] = 0;
    is_found = retries && from < text.size() &&
               attempt_at(cursor, from - pattern_.margin_before, from + 1 + pattern_.margin_after, slots);
    from += options().unicode && from < text.size() ? char_after(text, from).size : 1;
    // A retry is the first attempt of its search, so it may skip further, and `\G` stays behind.
    if (!is_linear_) from = std::max(from, slots[1]);
    if (!retries) cursor.origin = from;
  }
  for (; is_found || (from <= text.size() && next_unadjusted(cursor, from, slots)); is_found = false) {
    drop_margins(slots);
    if (is_inside_character(text, slots) || slots[1] == last_end) {
      from = slots[1] + 1;
      continue;
    }
    apply_keep(slots);
    cursor.at = cursor.origin = slots[1];
    cursor.last_end =
        slots[0] == slots[1] || empty_matches_ == EmptyMatches::NeverAbut ? slots[1] : kNoOffset;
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
  // A line may pass the limit, and must not take those before it along.
  if (!is_linear_ && results != nullptr) capacity = 1;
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
  for (const Once<Machines>& machines : machines_) {
    if (machines.peek() != nullptr) machines.peek()->automata.report(stats);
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
  if (pattern_.exact && simulates_) {
    text += "lookaround: a pass for each, and NFA simulation\n";
  } else if (pattern_.exact) {
    text +=
        "backtracking: " + counted(backtracking(Call::Find).program().instructions.size(), "instruction") +
        (is_linear_ ? ", memoized where they waste time" : ", not linear, and under a limit") +
        (confirms() ? "; the automata, and the plan for lines, are those of a looser pattern\n"
                    : "; a DFA alone says whether there is a match\n");
  }

  Automata& any = automata(kFilter);
  if (any.alphabet() == nullptr) {
    text += "DFA: none; the NFA is simulated\n";
  } else if (const DfaTable* const dfa = any.build_table(DfaKind::Unanchored)) {
    text += "DFA: " + counted(dfa->size() - 1, "state") + " over " +
            counted(any.alphabet()->size(), "character set") + '\n';
  } else {
    text += "DFA: built during the search, in a bounded cache\n";
  }
  if (slot_count() > 2 && !pattern_.exact)
    text += "groups: by backtracking on a budget, or else a second pass over each match\n";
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
