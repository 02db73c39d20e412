#include "search/searcher.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "engine/tagged_walk.h"
#include "plan/costs.h"
#include "prefilter/candidates.h"

namespace rxjit::detail {
namespace {

// When probes step aside, in bytes of text.
// A candidate costs as much as walking this far.
constexpr std::ptrdiff_t kCandidateBytes = 12;
// They step aside after about forty candidates in a row that saved nothing,
constexpr std::ptrdiff_t kMaxCredit = 512;
// and try again after this much, so that trying costs a few percent.
constexpr std::ptrdiff_t kRestBytes = 4096;
// A scan returns after this many false candidates, so that a search by lines can choose another form.
constexpr std::ptrdiff_t kMaxMisses = 32;

// A short search costs as much as simulating this many more bytes.
constexpr std::size_t kSearchBytes = 8;
// Losses are pooled among threads in amounts of this many nanoseconds.
constexpr double kLossQuantum = 50e3;

std::size_t offset_in(std::string_view text, const char* at) {
  return static_cast<std::size_t>(at - text.data());
}

}  // namespace

Searcher::Searcher(Tiers& tiers)
    : tiers_(tiers),
      pattern_(tiers.pattern()),
      warm_up_bytes_(tiers.options().engine == Engine::Auto ? tiers.tuning().warm_up_bytes : 0),
      probe_credit_(kMaxCredit),
      free_overrun_(tiers.tuning().free_overrun_bytes) {}

bool Searcher::warm_up(std::size_t bytes) {
  if (bytes + kSearchBytes < warm_up_bytes_ || tiers_.alphabet() == nullptr) return false;
  filters_ = tiers_.filters();
  if (filters_ != nullptr && filters_->plan.probes && filters_->probe_tables) {
    const Isa isa = tiers_.isa();
    probes_ = &*filters_->plan.probes;
    scan_ = vector_kernels(isa).scan_for(*filters_->probe_tables);
    scan_loss_ = cost::of(*probes_, isa, false) - cost::of(*probes_, isa, true);
    skips_ = !tiers_.nfa().anchored;
  }
  is_warm_ = true;
  return true;
}

void Searcher::note_loss(Kernel kernel, double nanoseconds) {
  double& loss = losses_[index_of(kernel)];
  loss += nanoseconds;
  if (loss >= kLossQuantum * tiers_.tuning().compile_cost_factor)
    tiers_.note_loss(kernel, std::exchange(loss, 0));
}

NfaSimulation& Searcher::simulation() {
  return simulation_ ? *simulation_ : simulation_.emplace(tiers_.nfa());
}

std::optional<Span> Searcher::simulate(Kernel kernel, std::string_view text, std::size_t from) {
  const std::optional<Span> match = simulation().search(text, from, tiers_.goal_of(kernel));
  if (match && kernel == Kernel::MatchEnd) overrun_ = simulation().reached() - match->end;
  const std::size_t bytes = simulation().reached() - from + kSearchBytes;
  cost_ += cost::kSimulation * static_cast<double>(bytes);
  warm_up_bytes_ -= std::min(warm_up_bytes_, bytes);
  for (std::optional<LazyDfa>& dfa : lazy_dfas_) {
    if (dfa) dfa->rest(bytes);
  }
  return match;
}

template <Direction kDirection>
Stop Searcher::interpret_dfa(Kernel kernel, std::string_view text, Walk& walk) {
  const char* const from = walk.at;
  const bool builds = tiers_.options().engine == Engine::Table || tiers_.tuning().builds_tables;
  Stop stop = Stop::Slow;
  if (const DfaTable* table = builds ? tiers_.build_table(kernel) : tiers_.table(kernel)) {
    const BuiltDfa dfa{*table};
    stop = walk_dfa<kDirection>(dfa, text, walk);
  } else {
    std::optional<LazyDfa>& dfa = lazy_dfas_[index_of(kernel)];
    if (!dfa)
      dfa.emplace(tiers_.nfa_for(kernel), *tiers_.alphabet(), tiers_.goal_of(kernel),
                  tiers_.options().limits.automaton_bytes);
    const std::size_t work = dfa->work();
    if (!dfa->is_resting()) stop = walk_dfa<kDirection>(*dfa, text, walk);
    cost_ += cost::kSubsetWork * static_cast<double>(dfa->work() - work);
  }
  const auto bytes = static_cast<double>(std::abs(walk.at - from));
  // A DFA counts as what it can become. Otherwise the pacer would avoid it, and it would never repay
  // compiling.
  cost_ += cost::kWalkStart + ((tiers_.is_settled(kernel) ? cost::kTableWalk : cost::kCompiledWalk) * bytes);
  note_loss(kernel, (cost::kTableWalk - cost::kCompiledWalk) * bytes);
  return stop;
}

template <Direction kDirection>
[[gnu::always_inline]] inline Stop Searcher::run_dfa(Kernel kernel, std::string_view text, Walk& walk) {
  const auto code = tiers_.code<WalkKernel>(kernel);
  if (code == nullptr) return interpret_dfa<kDirection>(kernel, text, walk);
  const char* const from = walk.at;
  const BuiltDfa dfa{*tiers_.table(kernel), code};
  const Stop stop = walk_dfa<kDirection>(dfa, text, walk);
  cost_ += cost::kWalkStart + (cost::kCompiledWalk * static_cast<double>(std::abs(walk.at - from)));
  return stop;
}

[[gnu::always_inline]] inline const char* Searcher::scan(const char* at, const char* end) {
  if (const auto code = tiers_.code<ProbeKernel>(Kernel::Probes)) {
    if (const char* const candidate = code(at, end)) return candidate;
    at = end - std::min(end - at, kProbeMargin);
  }
  const char* const candidate = scan_(*filters_->probe_tables, at, end);
  note_loss(Kernel::Probes, cost::kScanStartLoss + (scan_loss_ * static_cast<double>(candidate - at)));
  return candidate;
}

[[gnu::always_inline]] inline const char* Searcher::find_candidate(const char* at, const char* end) {
  const char* const from = at;
  for (std::ptrdiff_t misses = 1;; ++at, ++misses) {
    at = scan(at, end);
    if (end - at < std::ptrdiff_t{kMaxProbeSpan} || may_start_factor(*probes_, at)) return at;
    cost_ += cost::kFalseCandidate + (cost::kStencil * static_cast<double>(probes_->stencils.size()));
    // Where they come thick and fast, the DFA is the cheaper judge.
    if (at - from < kCandidateBytes * misses - kMaxCredit / 8 || misses == kMaxMisses) return at;
  }
}

const char* Searcher::next_candidate(const char* at, const char* end) { return find_candidate(at, end); }

/// Moves `walk` to where the next match could start, and sets where it is to yield. False if none can.
[[gnu::always_inline]] inline bool Searcher::skip_ahead(Walk& walk, const char* candidate) {
  if (probe_credit_ < 0) {
    walk.yield = walk.at + std::min(-probe_credit_, walk.limit - walk.at);
    return true;
  }
  if (candidate == nullptr) candidate = find_candidate(walk.at, walk.limit);
  if (candidate == walk.limit) {
    probe_credit_ = std::min(probe_credit_ + (candidate - walk.at), kMaxCredit);
    return false;
  }
  const char* const start = back_up(probes_->reach, walk.at, candidate);
  probe_credit_ = std::min(probe_credit_ + (start - walk.at) - kCandidateBytes, kMaxCredit);
  if (probe_credit_ < 0) probe_credit_ = -kRestBytes;
  walk.at = start;
  walk.yield = candidate + 1;
  return true;
}

/// Probes, and a DFA that has not decoded, may stop inside a character.
inline void Searcher::settle_start(std::string_view text, Walk& walk) const {
  if (pattern_.encoding == Encoding::Utf8 && walk.at != walk.limit &&
      is_continuation(next_byte<Direction::Forward>(walk.at))) {
    walk.at = text.data() + char_start(text, offset_in(text, walk.at));
  }
}

inline void Searcher::note_overrun(const Walk& walk) {
  overrun_ = walk.accepted != nullptr ? static_cast<std::size_t>(walk.at - walk.accepted) : 0;
}

inline void Searcher::note_walked(std::ptrdiff_t bytes) {
  if (probe_credit_ >= 0) return;
  probe_credit_ += bytes;
  if (probe_credit_ >= 0) probe_credit_ = kMaxCredit / 4;
}

[[gnu::always_inline]] inline const char* Searcher::find_end(Kernel kernel, std::string_view text,
                                                             std::size_t from, const char* candidate) {
  const char* const end = text.data() + text.size();
  Walk walk{.at = text.data() + from, .limit = end, .yield = end};
  for (;;) {
    if (skips_ && !skip_ahead(walk, std::exchange(candidate, nullptr))) return nullptr;
    if (skips_ && probes_->literal && end - walk.at >= std::ptrdiff_t{kMaxProbeSpan} &&
        fits(*probes_->literal, walk.at)) {
      return walk.at + pattern_.expr.length.min;
    }
    settle_start(text, walk);
    const char* const start = walk.at;
    const Stop stop = run_dfa<Direction::Forward>(kernel, text, walk);
    note_walked(walk.at - start);
    if (stop == Stop::Slow) {
      const std::optional<Span> match = simulate(kernel, text, offset_in(text, start));
      return match ? text.data() + match->end : nullptr;
    }
    if (kernel == Kernel::MatchEnd) note_overrun(walk);
    if (stop != Stop::Idle) return walk.accepted;
  }
}

bool Searcher::is_match(std::string_view text, const char* candidate) {
  if (text.size() < pattern_.expr.length.min) return false;

  if (!is_warm_for(text.size())) return simulate(Kernel::AnyMatch, text, 0).has_value();
  return find_end(Kernel::AnyMatch, text, 0, candidate) != nullptr;
}

bool Searcher::full_match(std::string_view text) {
  const char* const end = text.data() + text.size();
  Walk walk{.at = text.data(), .limit = end, .yield = end};
  if (is_warm_for(text.size()) && run_dfa<Direction::Forward>(Kernel::WholeText, text, walk) != Stop::Slow) {
    return walk.accepted != nullptr;
  }
  return simulate(Kernel::WholeText, text, 0).has_value();
}

Span Searcher::find(std::string_view text, std::size_t from) {
  // A literal needs no more than its probes and one compare.
  if (skips_ && probes_->literal) {
    const std::size_t candidate = offset_in(text, scan(text.data() + from, text.data() + text.size()));
    if (candidate == text.size()) return kNoSpan;
    from = candidate - std::min<std::size_t>(probes_->reach.length, candidate - from);
    if (text.size() - from >= kMaxProbeSpan && fits(*probes_->literal, &text[from]))
      return Span{from, from + pattern_.expr.length.min};
  }
  return find_with_dfas(text, from);
}

[[gnu::noinline]] Span Searcher::find_with_dfas(std::string_view text, std::size_t from) {
  if (!is_warm_for(text.size() - from)) return simulate(Kernel::MatchEnd, text, from).value_or(kNoSpan);
  const char* const end = find_end(Kernel::MatchEnd, text, from, nullptr);
  if (end == nullptr) return kNoSpan;
  const std::size_t end_offset = offset_in(text, end);
  if (!tiers_.needs_reverse_walk())
    return Span{tiers_.nfa().anchored ? 0 : end_offset - pattern_.expr.length.min, end_offset};
  Walk back{.at = end, .limit = text.data() + from, .yield = text.data() + from};
  if (run_dfa<Direction::Reverse>(Kernel::MatchStart, text, back) == Stop::Slow)
    return simulate(Kernel::MatchEnd, text, from).value_or(kNoSpan);
  return Span{offset_in(text, back.accepted), end_offset};
}

inline Stop Searcher::walk_for_groups(const DfaTable& dfa, std::string_view text, Walk& walk) {
  const char* const start = walk.at;
  const Row first = dfa.starts[dfa.alphabet->context_at(text, offset_in(text, start), Direction::Reverse)];
  walk.row = first;
  const auto code = tiers_.code<WalkKernel>(Kernel::Groups);
  if (code != nullptr) {
    if (const Stop stop = code(&walk); stop != Stop::Slow) return stop;
    // Machine code cannot hand its registers over, so the interpreter starts again.
    walk.at = start;
    walk.row = first;
  }
  const Stop stop = walk_tagged(dfa, text, walk, registers_);
  if (code == nullptr)
    note_loss(Kernel::Groups,
              (cost::kTaggedWalk - cost::kCompiledWalk) * static_cast<double>(walk.at - start));
  return stop;
}

bool Searcher::find_groups(std::string_view text, std::size_t from, std::span<std::size_t> slots) {
  const bool is_tagged = is_warm_for(text.size() - from) && tiers_.options().engine != Engine::LazyDfa;
  const DfaTable* dfa = tiers_.table(Kernel::Groups);
  if (dfa == nullptr && is_tagged) dfa = tiers_.build_table(Kernel::Groups);
  if (dfa == nullptr) {
    const Span match = find(text, from);
    if (match != kNoSpan) simulation().capture(text, match, slots);
    return match != kNoSpan;
  }
  const char* const end = text.data() + text.size();
  Walk walk{.at = text.data() + from, .limit = end, .yield = end, .text = text.data(), .slots = slots.data()};
  for (;;) {
    if (skips_ && !skip_ahead(walk, nullptr)) return false;
    settle_start(text, walk);
    const char* const start = walk.at;
    const Stop stop = walk_for_groups(*dfa, text, walk);
    note_walked(walk.at - start);
    note_overrun(walk);
    // A walk that has had a match is never idle again. One that is idle at the end has yet to try there.
    if (stop != Stop::Idle) return walk.accepted != nullptr;
  }
}

}  // namespace rxjit::detail
