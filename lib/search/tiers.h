// What all threads share of a regex: automata, plan and machine code, each made when first needed or worth
// it.
//
// `Engine::Auto` compiles a kernel when its interpreter has lost as much time as compiling would take, which
// is never worse than twice the best choice in hindsight. The thread that crosses that line compiles, and the
// others carry on.
#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "automata/dfa_table.h"
#include "plan/compiler.h"
#include "plan/plan.h"
#include "prefilter/vector_kernels.h"
#include "rxjit/regex.h"
#include "support/once.h"
#include "syntax/parse.h"

namespace rxjit::detail {

/// The first five are DFAs.
enum class Kernel : std::uint8_t { AnyMatch, MatchEnd, MatchStart, WholeText, Groups, Probes, Streams };
constexpr std::size_t kDfaKernels = 5;
constexpr std::size_t kKernels = 7;

[[nodiscard]] constexpr std::size_t index_of(auto kernel_or_form) {
  return static_cast<std::size_t>(kernel_or_form);
}

/// The ways to search by line.
enum class LineForm : std::uint8_t { Probes, Streams, Lanes, EachLine };

/// Users never change these. Tests and benchmarks do, to force a path.
struct Tuning {
  /// Planning takes about as long as simulating the NFA over this much text.
  std::size_t warm_up_bytes = 1500;
  /// Multiplies the estimated time of a compile.
  double compile_cost_factor = 1;
  /// A search may read this far past its match with no account taken.
  std::size_t free_overrun_bytes = 256;
  /// An iteration may read its text this many times over in such overruns before it turns to NFA simulation,
  /// which is about as many times slower than a DFA.
  std::size_t max_overrun_factor = 32;
  bool has_probes = true;
  /// Skips the lazy DFA.
  bool builds_tables = false;
  /// Used wherever the pattern has it.
  std::optional<LineForm> line_form;
};

/// A plan, with its tables for the precompiled kernels.
struct Filters {
  Filters(const Pattern& pattern, LineEnd line_end, bool has_probes);

  Plan plan;
  std::optional<ProbeTables> probe_tables;
  std::optional<StreamTables> stream_tables;
};

class Tiers {
 public:
  /// Does at once what the chosen engine promises to. Throws `Error`.
  Tiers(Pattern pattern, const Options& options, const Tuning& tuning);

  [[nodiscard]] const Pattern& pattern() const { return pattern_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Tuning& tuning() const { return tuning_; }
  [[nodiscard]] Isa isa() const { return isa_; }

  [[nodiscard]] const Nfa& nfa() const { return nfa_; }
  /// Null unless the pattern has lookarounds that `nfa()` only approximates.
  [[nodiscard]] const Nfa* exact_nfa() const { return exact_nfa_ ? &*exact_nfa_ : nullptr; }
  [[nodiscard]] const Nfa& nfa_for(Kernel kernel);
  [[nodiscard]] Goal goal_of(Kernel kernel) const;
  /// Whether the end of a match leaves its start in doubt.
  [[nodiscard]] bool needs_reverse_walk() const {
    return !nfa_.anchored && pattern_.expr.length.min != pattern_.expr.length.max;
  }

  // These build what they return. Each is null where the engine or the pattern rules it out.
  [[nodiscard]] const Alphabet* alphabet();
  [[nodiscard]] const Filters* filters();
  const DfaTable* build_table(Kernel kernel);
  [[nodiscard]] const LaneTable* lanes();

  /// Null until it is ready. A DFA's code is never ready before its table.
  [[nodiscard]] const DfaTable* table(Kernel kernel) const { return tables_[index_of(kernel)].peek(); }
  template <class Function>
  [[nodiscard]] Function code(Kernel kernel) const {
    return reinterpret_cast<Function>(slots_[index_of(kernel)].code.load(std::memory_order_acquire));
  }

  /// Whether `kernel` will stay as it is, compiled or not.
  [[nodiscard]] bool is_settled(Kernel kernel) const {
    return options_.engine != Engine::Auto || slots_[index_of(kernel)].is_settled;
  }
  /// Notes that machine code for `kernel` would have saved `nanoseconds`, and compiles if it is now due.
  void note_loss(Kernel kernel, double nanoseconds);
  void announce(std::uint64_t bytes) { announced_bytes_ += bytes; }
  void note_lines_searched(std::uint64_t bytes) {
    searched_bytes_.fetch_add(bytes, std::memory_order_relaxed);
  }

  [[nodiscard]] Stats stats() const;
  [[nodiscard]] std::string explain();

 private:
  struct Slot {
    std::atomic<void*> code = nullptr;
    std::atomic<double> loss = 0;
    std::atomic<double> cost = 0;  // Of compiling, once that is known.
    std::atomic<bool> is_settled = false;
    std::atomic<bool> has_tried_table = false;
  };

  std::optional<DfaTable> make_table(Kernel kernel, std::size_t max_work);
  void try_small_table(Kernel kernel);
  std::optional<KernelSource> source_of(Kernel kernel);
  [[nodiscard]] bool repays(double loss, double compile_cost) const;
  void compile_all(std::span<const Kernel> kernels);

  Pattern pattern_;
  Options options_;
  Tuning tuning_;
  Isa isa_;
  Nfa nfa_;
  std::optional<Nfa> exact_nfa_;
  Once<Nfa> reverse_nfa_;
  Once<Alphabet> alphabet_;
  Once<std::unique_ptr<const Filters>> filters_;
  std::array<Once<DfaTable>, kDfaKernels> tables_;
  Once<LaneTable> lanes_;

  std::array<Slot, kKernels> slots_;
  // Every thread writes these, so they keep off the cache lines that searches read.
  alignas(64) std::atomic<std::uint64_t> announced_bytes_ = 0;
  std::atomic<std::uint64_t> searched_bytes_ = 0;

  mutable std::mutex compile_mutex_;  // Guards the rest.
  std::vector<std::unique_ptr<Compiled>> compiled_;
  std::chrono::nanoseconds compile_time_{};
  double compile_budget_spent_ = 0;
  std::string jit_problem_;
};

}  // namespace rxjit::detail
