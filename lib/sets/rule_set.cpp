#include "sets/rule_set.h"

#include <algorithm>
#include <utility>

#include "runtime/jit_loader.h"
#include "runtime/processor.h"
#include "rxjit/ranges.h"
#include "search/lines.h"
#include "search/pattern_program.h"
#include "search/unplanned.h"
#include "syntax/printable.h"
#include "syntax/simplify.h"

namespace rxjit::detail {
namespace {

// Literals shorter than this hit often, and each length costs the index a pass. A few such rules are better
// found by a shared regex, which sees more of them than the literal.
constexpr std::size_t kMinGoodLiteralBytes = 4;
// Of one length. With AVX2, a shared regex's pass takes longer beside the index's.
constexpr std::size_t max_shared_rules(Isa isa) { return isa == Isa::Avx2 ? 8 : 24; }
// As many as probes have buckets. A rule with more NFA states than this may be slow, and stands alone.
constexpr std::size_t kGroupRules = kMaxBuckets;
constexpr std::size_t kMaxGroupedStates = 150;
// In a text up to this long, each hit of a chain's literal looks for the rest around itself. In a longer one,
// that could take quadratic time.
constexpr std::size_t kMaxLinkedBytes = 1024;
// The text searched for literals at a time.
constexpr std::size_t kStretchBytes = 16 << 10;

void check_size(const Pattern& pattern, const Limits& limits, std::size_t rule) try {
  check_size(pattern.exact_expr(), pattern.encoding, limits);
} catch (const Error& error) {
  throw Error(error.code(), error.message(), error.hint(), {}, Error::npos, 0, rule);
}

bool has_rare_bytes(const Expr& expr, Encoding encoding) {
  constexpr double kMaxRate = 0.04;
  const std::optional<Probes> probes = plan_probes(expr, encoding, Isa::Avx2, Sample());
  return probes && probes->rate <= kMaxRate;
}

bool has_boundary(std::string_view text, Span span, Boundary boundary, bool unicode) {
  if (boundary == Boundary::None) return true;
  if (boundary == Boundary::Text) return span.start == 0 && span.end == text.size();
  return Look{Look::Kind::NoWordBefore, unicode}.holds(side_before(text, span.start), Side::Other) &&
         Look{Look::Kind::NoWordAfter, unicode}.holds(Side::Other, side_after(text, span.end));
}

}  // namespace

RuleSet::RuleSet(std::span<const std::string> patterns, const Options& options,
                 const std::function<void(std::size_t, const Pattern&)>& inspect)
    : source_(patterns, options),
      options_(source_.options()),
      rules_(source_.size()),
      index_(best_isa(options_.instruction_set)),
      kernels_(vector_kernels(best_isa(options_.instruction_set))),
      confirmers_(source_.size()) {
  // Compiling every rule up front would take minutes.
  if (options_.engine == Engine::Jit) {
    load_jit();
    options_.engine = Engine::Auto;
  }
  std::vector<std::uint32_t> unindexed;
  std::array<std::vector<std::pair<std::uint32_t, Literals>>, kMinGoodLiteralBytes> short_ones;
  bool needs_folding = false;
  const auto add_to_index = [&](std::uint32_t rule, const Literals& literals) {
    for (const std::string& choice : literals.choices) index_.add(choice, literals.ignores_case, rule);
    rules_[rule] = {literals.are_matches, literals.boundary};
    if (!literals.chain.empty() || !literals.second_choices.empty()) {
      rules_[rule].shortcuts = static_cast<std::uint32_t>(shortcuts_.size());
      const auto link = std::ranges::find(literals.chain, literals.choices.front()) - literals.chain.begin();
      shortcuts_.push_back({literals.chain, static_cast<std::size_t>(link), literals.second_choices});
    }
    needs_folding |= literals.needs_folding;
  };
  for (std::uint32_t rule = 0; rule < rules_.size(); ++rule) {
    std::optional<Literals> literals = source_.plain(rule);
    if (!literals) {
      const Pattern pattern = source_.pattern(rule);
      check_size(pattern, options_.limits, rule);
      if (inspect) inspect(rule, pattern);
      literals = required_literals(pattern);
    }
    if (literals->choices.empty() || options_.engine != Engine::Auto) {
      unindexed.push_back(rule);
    } else if (const std::size_t size = std::ranges::min(literals->choices, {}, &std::string::size).size();
               size < kMinGoodLiteralBytes) {
      short_ones[size].emplace_back(rule, std::move(*literals));
    } else {
      add_to_index(rule, *literals);
    }
  }
  for (const auto& alike : short_ones) {
    for (const auto& [rule, literals] : alike) {
      if (alike.size() > max_shared_rules(best_isa(options_.instruction_set))) {
        add_to_index(rule, literals);
      } else {
        unindexed.push_back(rule);
      }
    }
  }
  index_.build();
  make_groups(unindexed);
  if (needs_folding)
    foldable_.emplace(R"([\xC2-\xF4])", Options{.unicode = false, .line_end = options_.line_end});
}

RuleSet::~RuleSet() {
  for (const std::atomic<Confirmer*>& each : confirmers_) delete each.load();
}

void RuleSet::make_groups(const std::vector<std::uint32_t>& rules) {
  struct Open {
    std::vector<Expr> choices;
    std::vector<std::uint32_t> rules;
  };
  // By encoding, and by whether probes can find them, so that no rule takes away another's filter.
  std::array<Open, 4> open;
  Options shared_options = options_;
  shared_options.limits.nfa_states = Limits().nfa_states;
  const auto close = [&](Open& group) {
    if (group.rules.empty()) return;
    const Encoding encoding = (&group - open.data()) % 2 == 0 ? Encoding::Utf8 : Encoding::Bytes;
    groups_.push_back({make_regex({alternate(std::move(group.choices)), encoding}, shared_options),
                       std::move(group.rules)});
    group = {};
  };
  for (const std::uint32_t rule : rules) {
    const Pattern pattern = source_.pattern(rule);
    if (pattern.may_split_chars || pattern.is_boolean || count_states(pattern.expr) > kMaxGroupedStates) {
      groups_.push_back({regex(rule), {rule}});
      continue;
    }
    Expr expr = trim_ends(without_captures(pattern.expr));
    Open& group = open[index_of(pattern.encoding) + (has_rare_bytes(expr, pattern.encoding) ? 2 : 0)];
    group.choices.push_back(std::move(expr));
    group.rules.push_back(rule);
    if (group.rules.size() == kGroupRules) close(group);
  }
  for (Open& group : open) close(group);
}

RuleSet::Confirmer& RuleSet::confirmer(std::size_t rule) const {
  Confirmer* known = confirmers_[rule].load(std::memory_order_acquire);
  if (known != nullptr) return *known;
  auto made = std::make_unique<Confirmer>();
  return confirmers_[rule].compare_exchange_strong(known, made.get()) ? *made.release() : *known;
}

const Regex& RuleSet::regex(std::size_t rule) const {
  return *confirmer(rule).regex.get(
      [&] { return make_regex(source_.pattern(rule), options_, std::string(source_.text(rule))); });
}

RuleSet::Scratch::Scratch(const RuleSet& set) : backtracker(best_isa(set.options_.instruction_set)) {}

bool RuleSet::is_match(std::size_t rule, std::string_view text, Scratch& scratch) const {
  Confirmer& own = confirmer(rule);
  if (const Regex* const warm = own.regex.peek()) return warm->is_match(text);
  const BacktrackProgram* const program = own.program.get([&]() -> std::optional<BacktrackProgram> {
    const Pattern pattern = source_.pattern(rule);
    own.time_left = planning_time(pattern, 0, options_);
    if (own.time_left == 0 || pattern.may_split_chars || pattern.exact) return std::nullopt;
    return backtrack_program(pattern, {});
  });
  const std::size_t time_left = own.time_left.load(std::memory_order_relaxed);
  if (program == nullptr || time_left == 0) return regex(rule).is_match(text);
  const UnplannedSearch::Parts parts{*program, scratch.backtracker};
  UnplannedSearch search(parts, time_left, text.size());
  Question question{.text = text};
  const Verdict verdict = search.find(question, {}).verdict;
  own.time_left.store(time_left - std::min(time_left, search.time()), std::memory_order_relaxed);
  return verdict != Verdict::Unknown ? verdict == Verdict::Match : regex(rule).is_match(text);
}

void RuleSet::sort(std::vector<Candidate>& candidates) {
  if (candidates.size() < 2) return;
  std::ranges::sort(candidates);
  candidates.erase(std::ranges::unique(candidates, {}, &Candidate::rule).begin(), candidates.end());
}

/// `text` is at `base` in what was searched. It stops at a hit that needs no more than `enough`, and returns
/// that.
const RuleSet::Hit* RuleSet::add_candidates(std::string_view text, std::size_t base,
                                            std::span<const Hit> hits, std::optional<Candidate::Need> enough,
                                            Scratch& scratch) const {
  using enum Candidate::Need;
  for (const Hit& hit : hits) {
    if (hit.owner >= rules_.size()) {
      for (const std::uint32_t rule : groups_[hit.owner - rules_.size()].rules)
        scratch.candidates.push_back({rule});
      continue;
    }
    if (is_guess(hit)) return &hit;
    const Rule rule = rules_[hit.owner];
    const Span span{hit.start - base, hit.start - base + hit.size};
    if (hit.start < base || span.end > text.size() ||
        !has_boundary(text, span, rule.boundary, options_.unicode))
      continue;
    const std::span chain(shortcuts_[rule.shortcuts].chain);
    const std::size_t link = shortcuts_[rule.shortcuts].indexed_link;
    Candidate::Need need = rule.is_literal ? Nothing : Everything;
    if (link != chain.size() && text.size() <= kMaxLinkedBytes) {
      if (!kernels_.holds_in_order(text, text.substr(0, span.start), chain.first(link)) ||
          !kernels_.holds_in_order(text, text.substr(span.end), chain.subspan(link + 1)))
        continue;
      need = AsciiLine;
    }
    if (need <= enough) return &hit;
    scratch.candidates.push_back({hit.owner, need});
  }
  return nullptr;
}

void RuleSet::add_folded_candidates(std::string_view text, Scratch& scratch) const {
  if (!fold_text(text, scratch.folded)) return;
  for (std::size_t at = 0; at < scratch.folded.size(); at += kStretchBytes) {
    scratch.folded_hits.clear();
    index_.find(scratch.folded, at, at + kStretchBytes, scratch.folded_hits);
    for (const Hit& hit : scratch.folded_hits) scratch.candidates.push_back({hit.owner});
    sort(scratch.candidates);
  }
}

void RuleSet::confirm(std::string_view text, bool is_plain, Want want, Scratch& scratch,
                      std::vector<std::size_t>& rules) const {
  sort(scratch.candidates);
  if (!is_plain && std::ranges::any_of(scratch.candidates,
                                       [](Candidate each) { return each.need != Candidate::Need::Nothing; }))
    is_plain = kernels_.is_ascii(text) && text.find('\n') == std::string_view::npos;
  const auto matches = [&](std::size_t rule, Candidate::Need need) {
    if (need == Candidate::Need::Nothing) return true;
    const auto& [chain, link, second_choices] = shortcuts_[rules_[rule].shortcuts];
    if (!chain.empty()) {
      return (need == Candidate::Need::AsciiLine || kernels_.holds_in_order(text, text, chain)) &&
             (is_plain || is_match(rule, text, scratch));
    }
    const auto is_there = [&](const std::string& choice) { return kernels_.may_hold(text, choice); };
    // Outside ASCII, one may be there in a case that only folding shows.
    if (!second_choices.empty() && std::ranges::none_of(second_choices, is_there) && is_plain) return false;
    return is_match(rule, text, scratch);
  };
  for (const auto [rule, need] : scratch.candidates) {
    if (!matches(rule, need)) continue;
    rules.push_back(rule);
    if (want != Want::All) break;
  }
}

void RuleSet::match(std::string_view text, Want want, std::vector<std::size_t>& rules) const {
  const auto loan = scratch_.borrow(*this);
  Scratch& scratch = *loan;
  scratch.candidates.clear();
  for (std::size_t at = 0, sorted = 0; at == 0 || at < text.size(); at += kStretchBytes) {
    scratch.hits.clear();
    for (std::size_t group = 0; at == 0 && group < groups_.size(); ++group) {
      if (groups_[group].regex.is_match(text))
        scratch.hits.push_back({0, 0, 0, static_cast<std::uint32_t>(rules_.size() + group)});
    }
    index_.find(text, at, at + kStretchBytes, scratch.hits);
    const auto enough = want == Want::Any ? std::optional(Candidate::Need::Nothing) : std::nullopt;
    if (const Hit* const sure = add_candidates(text, 0, scratch.hits, enough, scratch))
      return rules.push_back(sure->owner);
    if (scratch.candidates.size() > (2 * sorted) + kStretchBytes) {
      sort(scratch.candidates);
      sorted = scratch.candidates.size();
    }
  }
  if (foldable_ && foldable_->is_match(text)) add_folded_candidates(text, scratch);
  confirm(text, false, want, scratch, rules);
}

/// Lists the hits in the first `size` bytes of `text`, which are ASCII. A line that is guessed right is not
/// searched, and gets an empty hit from its rule, with its key at the terminator.
void RuleSet::find_or_guess(std::string_view text, std::size_t size, Scratch& scratch) const {
  const Lines lines(text, options_.line_end);
  std::size_t settled = 0;
  std::size_t line_count = 0;
  std::size_t right = 0;
  for (std::size_t start = 0, terminator = 0; start < size; start = terminator + 1, ++line_count) {
    terminator = lines.terminator_from(start);
    const std::string_view line = lines.between(start, terminator).str();
    const auto [rule, chain] = scratch.guesses.about(line);
    if (chain.empty() || !kernels_.holds_in_order(line, line, chain)) continue;
    if (settled != start) index_.find(text, settled, start, scratch.hits);
    scratch.hits.push_back({terminator, start, 0, rule});
    settled = terminator + 1;
    ++right;
  }
  if (settled < size) index_.find(text, settled, size, scratch.hits);
  scratch.guesses.score(right, line_count);
}

void RuleSet::learn(std::string_view line, const Hit& sure, std::string_view literal,
                    Guesses& guesses) const {
  const Rule rule = rules_[sure.owner];
  if (!rule.is_literal) return guesses.learn(line, sure.owner, shortcuts_[rule.shortcuts].chain);
  if (rule.boundary == Boundary::None) guesses.learn(line, sure.owner, literal);
}

/// A line that a group matches gets a hit at its start. So does one to be folded, from the owner after the
/// groups.
void RuleSet::mark_groups(std::string_view stretch, bool is_ascii, Scratch& scratch) const {
  std::vector<Hit>& hits = scratch.hits;
  for (std::size_t group = 0; group < groups_.size() + (foldable_ && !is_ascii ? 1 : 0); ++group) {
    const Regex& regex = group < groups_.size() ? groups_[group].regex : *foldable_;
    const std::size_t old_size = hits.size();
    for (const Match line : regex.matching_lines(stretch))
      hits.push_back({line.start(), line.start(), 0, static_cast<std::uint32_t>(rules_.size() + group)});
    merge_hits(hits, old_size);
  }
}

std::size_t RuleSet::match_lines(std::string_view buffer, std::size_t from, Want want,
                                 RuleLines& found) const {
  found.lines.clear();
  found.rules.clear();
  found.ends.clear();
  const Lines lines(buffer, options_.line_end);
  const auto note = [&](const Match& line) {
    if (found.rules.size() == (found.ends.empty() ? 0 : found.ends.back())) return;
    found.lines.push_back(line);
    found.ends.push_back(found.rules.size());
  };
  const std::size_t end =
      buffer.size() - from <= kStretchBytes ? buffer.size() : lines.start_of(from + kStretchBytes, from);
  if (end == from) {
    const std::size_t terminator = lines.terminator_from(from);
    match(lines.between(from, terminator).str(), want, found.rules);
    note(lines.between(from, terminator));
    return std::min(terminator + 1, buffer.size());
  }

  const auto loan = scratch_.borrow(*this);
  Scratch& scratch = *loan;
  const bool is_ascii =
      (shortcuts_.size() > 1 || foldable_) && kernels_.is_ascii(buffer.substr(from, end - from));
  const bool is_plain = is_ascii && options_.line_end != LineEnd::Nul;
  const bool guesses = want == Want::Any && is_plain && scratch.guesses.is_on(end - from);
  scratch.hits.clear();
  if (guesses) {
    find_or_guess(buffer.substr(from), end - from, scratch);
  } else {
    index_.find(buffer.substr(from), 0, end - from, scratch.hits);
  }
  mark_groups(buffer.substr(from, end - from), is_ascii, scratch);
  std::optional<Candidate::Need> enough;
  if (want == Want::Any) enough = is_plain ? Candidate::Need::AsciiLine : Candidate::Need::Nothing;
  const auto is_fold_mark = [&](const Hit& hit) { return hit.owner == rules_.size() + groups_.size(); };
  for (auto first = scratch.hits.begin(); first != scratch.hits.end();) {
    if (is_guess(*first)) {
      found.rules.push_back(first->owner);
      note(lines.between(from + first->start, from + first->key_start));
      ++first;
      continue;
    }
    const std::size_t terminator = lines.terminator_from(from + first->key_start);
    const Match line = lines.between(lines.start_of(from + first->key_start, from), terminator);
    const auto last = std::find_if(first, scratch.hits.end(),
                                   [&](const Hit& hit) { return from + hit.key_start > terminator; });
    const auto kept = std::remove_if(first, last, is_fold_mark);
    scratch.candidates.clear();
    if (const Hit* const sure =
            add_candidates(line.str(), line.start() - from, {first, kept}, enough, scratch)) {
      found.rules.push_back(sure->owner);
      if (guesses && !is_guess(*sure))
        learn(line.str(), *sure, buffer.substr(from + sure->start, sure->size), scratch.guesses);
    } else {
      if (kept != last) add_folded_candidates(line.str(), scratch);
      confirm(line.str(), is_plain, want, scratch, found.rules);
    }
    note(line);
    first = last;
  }
  return end;
}

std::optional<std::size_t> RuleSet::one_match(std::string_view text, Want want) const {
  thread_local std::vector<std::size_t> found;
  found.clear();
  match(text, want, found);
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::size_t RuleSet::count_lines(std::string_view buffer) const {
  RuleLines found;
  std::size_t count = 0;
  for (std::size_t at = 0; at < buffer.size(); count += found.lines.size())
    at = match_lines(buffer, at, Want::Any, found);
  return count;
}

Stats RuleSet::stats() const {
  Stats all;
  const auto add = [&](const Regex& regex) {
    const Stats one = regex.stats();
    all.engine = std::min(all.engine, one.engine);
    all.nfa_states += one.nfa_states;
    all.dfa_states = std::max(all.dfa_states, one.dfa_states);
    all.compile_time += one.compile_time;
  };
  for (const Group& group : groups_) add(group.regex);
  for (const Confirmer* const each : confirmers_) {
    if (each != nullptr && each->regex.peek() != nullptr) add(*each->regex.peek());
  }
  all.reason = "the best of " + counted(rules_.size(), "rule") + ", behind one search for their literals";
  return all;
}

std::string RuleSet::explain() const {
  std::size_t grouped = 0;
  for (const Group& group : groups_) grouped += group.rules.size();
  return "a set of " + counted(rules_.size(), "rule") + "\none hashed search finds " +
         counted(index_.size(), "required literal") + "\n" + counted(groups_.size(), "shared DFA") + " for " +
         counted(grouped, "rule") +
         " with no good literal\n"
         "Each candidate rule is confirmed by its own automaton, built on first need and compiled once "
         "hot.\n";
}

}  // namespace rxjit::detail
