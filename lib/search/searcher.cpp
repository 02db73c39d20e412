#include "search/searcher.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "interp/candidates.h"
#include "search/costs.h"

namespace rxjit::detail {
namespace {

// When probes step aside, in bytes of text.
// A candidate costs as much as walking this far.
constexpr std::ptrdiff_t kCandidateBytes = 12;
// They step aside after about forty candidates in a row that saved nothing,
constexpr std::ptrdiff_t kMaxCredit = 512;
// and try again after this much, so that trying costs a few percent.
constexpr std::ptrdiff_t kRestBytes = 4096;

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
      probe_credit_(kMaxCredit) {}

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
  const std::size_t bytes = (match ? match->end : text.size()) - from + kSearchBytes;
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
  const Engine engine = tiers_.options().engine;
  Stop stop = Stop::Slow;
  if (const DfaTable* table = engine == Engine::Table ? tiers_.build_table(kernel) : tiers_.table(kernel)) {
    const BuiltDfa dfa{*table};
    stop = walk_dfa<kDirection>(dfa, text, walk);
  } else {
    std::optional<LazyDfa>& dfa = lazy_dfas_[index_of(kernel)];
    if (!dfa)
      dfa.emplace(tiers_.nfa_for(kernel), *tiers_.alphabet(), tiers_.goal_of(kernel),
                  tiers_.tuning().lazy_cache_bytes);
    const std::size_t work = dfa->work();
    if (!dfa->is_resting()) stop = walk_dfa<kDirection>(*dfa, text, walk);
    cost_ += cost::kSubsetWork * static_cast<double>(dfa->work() - work);
  }
  const auto bytes = static_cast<double>(std::abs(walk.at - from));
  cost_ += cost::kWalkStart + (cost::kTableWalk * bytes);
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
    at = code(at, end);
    if (tiers_.isa() == Isa::Avx512 || end - at >= kProbeMargin) return at;
  }
  const char* const candidate = scan_(*filters_->probe_tables, at, end);
  note_loss(Kernel::Probes, cost::kScanStartLoss + (scan_loss_ * static_cast<double>(candidate - at)));
  return candidate;
}

[[gnu::always_inline]] inline const char* Searcher::find_candidate(const char* at, const char* end) {
  const char* const from = at;
  for (std::ptrdiff_t misses = 0;; ++at) {
    at = scan(at, end);
    if (end - at < std::ptrdiff_t{kMaxProbeSpan} || may_start_factor(*probes_, at)) return at;
    cost_ += cost::kFalseCandidate + (cost::kStencil * static_cast<double>(probes_->stencils.size()));
    // Where they come thick and fast, the DFA is the cheaper judge.
    if (at - from < kCandidateBytes * ++misses - kMaxCredit / 8) return at;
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
    if (walk.at != end && is_continuation(next_byte<Direction::Forward>(walk.at)) &&
        pattern_.encoding == Encoding::Utf8) {
      walk.at = text.data() + char_start(text, offset_in(text, walk.at));
    }
    const char* const start = walk.at;
    const Stop stop = run_dfa<Direction::Forward>(kernel, text, walk);
    if (probe_credit_ < 0 && (probe_credit_ += walk.at - start) >= 0) probe_credit_ = kMaxCredit / 4;
    if (stop == Stop::Slow) {
      const std::optional<Span> match = simulate(kernel, text, offset_in(text, start));
      return match ? text.data() + match->end : nullptr;
    }
    if (stop != Stop::Idle) return walk.accepted;
  }
}

bool Searcher::is_match(std::string_view text, const char* candidate) {
  if (text.size() < pattern_.expr.length.min) return false;
  if (pattern_.may_split_chars) return find(text, 0).has_value();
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

[[gnu::always_inline]] inline std::optional<Span> Searcher::find_leftmost(std::string_view text,
                                                                          std::size_t from) {
  if (!is_warm_for(text.size() - from)) return simulate(Kernel::MatchEnd, text, from);
  const char* const end = find_end(Kernel::MatchEnd, text, from, nullptr);
  if (end == nullptr) return std::nullopt;
  const std::size_t end_offset = offset_in(text, end);
  if (!tiers_.needs_reverse_walk())
    return Span{tiers_.nfa().anchored ? 0 : end_offset - pattern_.expr.length.min, end_offset};
  Walk back{.at = end, .limit = text.data() + from, .yield = text.data() + from};
  if (run_dfa<Direction::Reverse>(Kernel::MatchStart, text, back) == Stop::Slow)
    return simulate(Kernel::MatchEnd, text, from);
  return Span{offset_in(text, back.accepted), end_offset};
}

std::optional<Span> Searcher::find(std::string_view text, std::size_t from) {
  const auto splits_char = [&](std::size_t at) {
    return at < text.size() && is_continuation(byte_at(text, at)) && char_start(text, at) != at;
  };
  for (; from <= text.size(); ++from) {
    if (pattern_.encoding == Encoding::Utf8 && splits_char(from)) continue;
    const std::optional<Span> match = find_leftmost(text, from);
    if (!match || !pattern_.may_split_chars || match->start != match->end || !splits_char(match->end))
      return match;
    from = match->end;
  }
  return std::nullopt;
}

void Searcher::capture(std::string_view text, Span match, std::span<std::size_t> slots) {
  slots[0] = match.start;
  slots[1] = match.end;
  if (slots.size() > 2) simulation().capture(text, match, slots);
}

}  // namespace rxjit::detail
