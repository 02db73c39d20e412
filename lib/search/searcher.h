// The search loop for one text: probes find a candidate, the forward DFA finds where a match ends, and the
// reverse DFA finds where it starts.
//
// The DFA starts as far before a candidate as a match could, but never before where it last stopped, and it
// hands back to the probes only when idle past the candidate. So no byte is walked twice, and no match is
// lost.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/lazy_dfa.h"
#include "engine/nfa_simulation.h"
#include "search/tiers.h"

namespace rxjit::detail {

/// One thread's working memory for searches with `Pattern::expr`. A text's data must not be null.
class Searcher {
 public:
  explicit Searcher(Tiers& tiers);

  /// `candidate`, if given, is the text's first.
  [[nodiscard]] bool is_match(std::string_view text, const char* candidate = nullptr);
  [[nodiscard]] bool full_match(std::string_view text);
  /// `from` must not split a character.
  [[nodiscard]] Span find(std::string_view text, std::size_t from);
  /// The same, with the start and end of each group in `slots`.
  [[nodiscard]] bool find_groups(std::string_view text, std::size_t from, std::span<std::size_t> slots);

  /// After `find` or `find_groups`: how far that read past its match. It resets.
  [[nodiscard]] std::size_t take_overrun() { return std::exchange(overrun_, 0); }
  [[nodiscard]] bool has_overrun() const { return overrun_ > free_overrun_; }
  [[nodiscard]] NfaSimulation& simulation();

  /// Whether a search of `bytes` should use more than NFA simulation, which needs no preparation.
  [[nodiscard]] bool is_warm_for(std::size_t bytes) { return is_warm_ || warm_up(bytes); }
  /// False if the last long search fell to NFA simulation.
  [[nodiscard]] bool walks_dfas() const {
    return is_warm_ &&
           !(lazy_dfas_[index_of(Kernel::MatchEnd)] && lazy_dfas_[index_of(Kernel::MatchEnd)]->is_resting());
  }
  /// Null unless warm.
  [[nodiscard]] const Filters* filters() const { return filters_; }
  /// The first candidate from `at`, or `end`. The plan must have probes.
  [[nodiscard]] const char* next_candidate(const char* at, const char* end);

  /// The modelled time spent in automata so far.
  [[nodiscard]] double cost() const { return cost_; }
  /// As `Tiers::note_loss`, which it calls now and then.
  void note_loss(Kernel kernel, double nanoseconds);

 private:
  bool warm_up(std::size_t bytes);
  Span find_with_dfas(std::string_view text, std::size_t from);
  Stop walk_for_groups(const DfaTable& dfa, std::string_view text, Walk& walk);
  void settle_start(std::string_view text, Walk& walk) const;
  void note_overrun(const Walk& walk);
  void note_walked(std::ptrdiff_t bytes);
  const char* find_end(Kernel kernel, std::string_view text, std::size_t from, const char* candidate);
  const char* scan(const char* at, const char* end);
  const char* find_candidate(const char* at, const char* end);
  bool skip_ahead(Walk& walk, const char* candidate);
  template <Direction kDirection>
  Stop run_dfa(Kernel kernel, std::string_view text, Walk& walk);
  template <Direction kDirection>
  Stop interpret_dfa(Kernel kernel, std::string_view text, Walk& walk);
  std::optional<Span> simulate(Kernel kernel, std::string_view text, std::size_t from);

  Tiers& tiers_;
  const Pattern& pattern_;
  bool is_warm_ = false;
  std::size_t warm_up_bytes_;

  const Filters* filters_ = nullptr;
  const Probes* probes_ = nullptr;
  VectorKernels::Scan scan_ = nullptr;
  double scan_loss_ = 0;  // For each byte.
  bool skips_ = false;
  // The bytes that probes have lately saved the DFA. Below zero, the DFA works off the debt alone.
  std::ptrdiff_t probe_credit_;

  std::size_t overrun_ = 0;
  std::size_t free_overrun_;
  double cost_ = 0;
  std::array<double, kKernels> losses_{};
  std::array<std::optional<LazyDfa>, kDfaKernels> lazy_dfas_;
  std::optional<NfaSimulation> simulation_;
  std::vector<std::size_t> registers_;
};

}  // namespace rxjit::detail
