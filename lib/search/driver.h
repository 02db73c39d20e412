// The driver: it runs one plan, for one kind of call, until a batch of results is full.
//
// Each turn, the ladder picks a strategy, and that strategy's kernel runs for a stretch of text. Its machine
// code and its interpreter keep one contract, so all that tiering does is to put the one in place of the
// other:
//
//   first plan, lazy DFA  ->  whole DFA  ->  a plan from a sample of the text  ->  machine code
//
// Each step is taken once the time spent so far shows that it will pay.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "engine/automata.h"
#include "plan/kernels.h"
#include "prefilter/lanes.h"
#include "prefilter/prefilters.h"
#include "runtime/background.h"
#include "runtime/jit_tier.h"
#include "runtime/pool.h"
#include "search/interpreter.h"
#include "search/ladder.h"
#include "search/program.h"
#include "support/once.h"

namespace rxjit::detail {

/// What one regex has done, so that a test can assert it. It is for one thread.
struct Trace {
  /// By strategy: whether it has run in the interpreter, and whether as machine code.
  std::array<bool, kStrategies> interpreted{};
  std::array<bool, kStrategies> compiled{};
  /// The bytes that the interpreter's automata have read, and the steps of its backtracker.
  std::size_t steps = 0;
};

/// Users never change these. Tests and benchmarks do, to force a path.
struct Tuning {
  /// Multiplies the time that a regex may waste before it makes a plan.
  double backtracking_factor = 1;
  /// Multiplies the estimated time of a compile.
  double compile_cost_factor = 1;
  /// The plan is made again from this much of the text. Larger samples tell rarer candidates apart.
  std::size_t sample_bytes = 64 << 10;
  /// Cuts turns short.
  std::size_t turn_bytes = std::string_view::npos;
  /// Otherwise machine code finds all groups by backtracking, and not only where that DFA is too large.
  bool uses_tagged_dfa = true;
  /// Skips the lazy DFA.
  bool builds_tables = false;
  std::optional<Strategy> strategy;
  std::shared_ptr<Trace> trace;
};

/// Unless that has been done. False if it failed.
bool compile_attempts(Backtracking& backtracking, JitTier& jit);

class Driver {
 public:
  /// What a driver works with. All of it must outlive the driver.
  struct Parts {
    /// Holds the driver, and all the rest.
    const Program& owner;
    Automata& automata;
    JitTier& jit;
    const Tuning& tuning;
    /// Gets the first strategy's machine code, if a search can start there.
    std::atomic<FillKernel>* entry = nullptr;
    /// For `Call::Lines`: the driver for `Call::IsMatch`.
    Driver* line_matcher = nullptr;
    /// For groups, and where the automata are those of a looser pattern.
    Backtracking* backtracking = nullptr;
    bool is_loose = false;
  };

  Driver(Call call, const Parts& parts);

  /// As `Program::fill`.
  std::size_t fill(Cursor& cursor, std::size_t* results, std::size_t capacity);
  /// False at the end.
  bool next(Cursor& cursor, std::size_t* result);

  /// Tells it what searches without it have lost to machine code, and a `text` that one of them searched.
  /// Returns whether it now has the code with which a search starts.
  bool note_unplanned_work(std::string_view text, double loss);

  [[nodiscard]] const Plan& plan() const { return prefilters_.load(std::memory_order_acquire)->plan(); }

  /// What `strategy` is compiled from, and the nanoseconds that LLVM will take. Empty if it cannot be.
  struct Recipe {
    std::unique_ptr<const FillSource> fill;
    std::optional<KernelSource> source;
    double cost = 0;
    /// The backtracker is to be compiled first.
    bool needs_attempts = false;
  };
  [[nodiscard]] std::optional<Recipe> recipe(Strategy strategy);
  void install(Strategy strategy, void* code);
  /// Null if it does not backtrack.
  [[nodiscard]] Backtracking* backtracking() const { return backtracking_; }

 private:
  struct Scratch {
    Scratch(Automata& automata, const Tuning& tuning, Backtracking* backtracking);

    Engines engines;
    PrefilterScratch prefilters;
    Ladder<kStrategies> ladder;
    /// What is not yet in each `Account`.
    std::array<double, kStrategies> losses{};
    std::array<double, kStrategies> walking_losses{};
    double sample_bytes_due = 0;
  };

  /// The nanoseconds that a strategy's interpreter has lost, in all and in automata.
  struct Account {
    std::atomic<void*> code = nullptr;
    std::atomic<double> loss = 0;
    std::atomic<double> walking_loss = 0;
    /// Of compiling, once that is known.
    std::atomic<double> cost = 0;
    std::atomic<bool> is_settled = false;
    BackgroundJob compiling;
  };

  std::size_t take_turn(Scratch& scratch, Cursor& cursor, std::size_t* results, std::size_t capacity);
  std::size_t run(Strategy strategy, const Prefilters& prefilters, Scratch& scratch, Cursor& cursor,
                  std::size_t* results, std::size_t capacity);
  /// Null if the DFA is too large.
  [[nodiscard]] const LaneTable* lane_table();
  std::size_t mark_lines(Strategy strategy, const Prefilters& prefilters, Scratch& scratch, Cursor& cursor,
                         std::size_t* results, std::size_t capacity);

  // In tiering.cpp.
  [[nodiscard]] std::unique_ptr<const Prefilters> make_prefilters(const Sample& sample);
  void note_work(Strategy strategy, const Plan& plan, Scratch& scratch, const Cursor& cursor,
                 std::size_t from, double walking_loss);
  void note_loss(Strategy strategy, const Plan& plan, Scratch& scratch, double loss, double walking_loss);
  void add_to_sample(Scratch& scratch, std::string_view passed);
  void learn(bool is_final);
  void consider_compiling(Strategy strategy);
  [[nodiscard]] const DfaTable* compilable(DfaKind kind, double& cost);
  [[nodiscard]] std::optional<Recipe> backtracking_recipe(FillSource source, double cost);

  const Program& owner_;
  Automata& automata_;
  Call call_;
  JitTier& jit_;
  const Tuning& tuning_;
  std::atomic<FillKernel>* entry_;
  Driver* line_matcher_;
  Backtracking* backtracking_;
  bool is_loose_;

  // Another thread may still be using one when the next is made.
  std::vector<std::unique_ptr<const Prefilters>> all_prefilters_;
  std::atomic<const Prefilters*> prefilters_;
  std::atomic<FillKernel> first_code_ = nullptr;
  Once<LaneTable> lanes_;
  Pool<Scratch> scratch_;
  std::array<Account, kStrategies> accounts_;

  std::atomic<bool> is_learning_;
  std::atomic<bool> has_learnt_ = false;
  std::mutex mutex_;  // Guards the sample, and keeps to one thread the making of plans and code.
  std::string sample_;
};

}  // namespace rxjit::detail
