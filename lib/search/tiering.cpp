// How a driver moves from its first plan and interpreters to a learnt plan and machine code.

#include <algorithm>
#include <new>
#include <utility>

#include "search/driver.h"

namespace rxjit::detail {
namespace {

// Losses are pooled among threads in amounts of this many nanoseconds.
constexpr double kLossQuantum = 50e3;
// A whole table has accelerators, which the lazy DFA lacks, and a small one takes about this long to build.
constexpr double kSmallTableCost = 400e3;

// The sample is taken in slices, in step with the time spent: planning again then adds a fraction to that
// time. A quarter of it serves the interpreters soon. The rest is spread over the time until compiling pays,
// as the text may change.
constexpr std::size_t kSliceBytes = 256;
constexpr double kFirstSampleBytesPerNanosecond = 0.016;
constexpr double kLaterSampleBytesPerNanosecond = 0.002;

// LLVM's compile time grows faster than the branches of a DFA; past this, its table serves instead.
constexpr std::size_t kMaxBranches = 450;
// A compiled table walk has no accelerators. It loses to the interpreter where these cross long counts.
constexpr std::size_t kMaxUnacceleratedBytes = 32;
constexpr std::size_t kMaxCompiledCells = 1 << 18;
// Deferring an attempt costs more than it did in the interpreter, so that must be a small part of the loss.
constexpr double kMaxDeferredShare = 0.25;

DfaKind forward_kind(Strategy strategy) {
  return makes_attempts(strategy) ? DfaKind::Anchored : DfaKind::Unanchored;
}

double compile_cost(const StreamProgram& program) {
  return (cost::kCompilePerStep * static_cast<double>(program.steps.size())) +
         (cost::kCompilePerClass * static_cast<double>(program.classes.size()));
}

/// For each byte.
double prefilter_loss(Strategy strategy, const Plan& plan) {
  if (strategy == Strategy::Probes) return plan.probes->cost / 4;
  return strategy == Strategy::Streams || strategy == Strategy::LineStreams ? plan.stream_loss : 0;
}

}  // namespace

std::unique_ptr<const Prefilters> Driver::make_prefilters(const Sample& sample) {
  const Options& options = automata_.options();
  const Task task{.expr = automata_.expr(),
                  .encoding = automata_.encoding(),
                  .call = call_,
                  .line_end = options.line_end,
                  .isa = jit_.isa(),
                  .has_dfas = is_loose_ || automata_.alphabet() != nullptr,
                  .has_prefilters = options.engine == Engine::Auto || options.engine == Engine::Jit,
                  .preferred = tuning_.strategy,
                  .exact = is_loose_ ? &*backtracking_->pattern().exact : nullptr};
  return std::make_unique<const Prefilters>(make_plan(task, sample), jit_.isa());
}

void Driver::note_work(Strategy strategy, const Plan& plan, Scratch& scratch, const Cursor& cursor,
                       std::size_t from, double walking_loss) {
  const Engine engine = automata_.options().engine;
  if (engine != Engine::Auto && engine != Engine::Jit) return;
  const std::string_view passed = cursor.view().substr(from, std::max(cursor.at, from) - from);
  const auto bytes = static_cast<double>(passed.size());
  const double loss = cost::kInterpretedCall + walking_loss + (prefilter_loss(strategy, plan) * bytes);
  if (is_learning_.load(std::memory_order_relaxed)) {
    scratch.sample_bytes_due +=
        (has_learnt_ ? kLaterSampleBytesPerNanosecond : kFirstSampleBytesPerNanosecond) *
        (loss + (std::min(plan.costs[index_of(strategy)], cost::kScan) * bytes));
    // What made a strategy give way lies ahead of it.
    const bool gave_way = cursor.status == Progress::Status::GaveWay;
    add_to_sample(scratch, gave_way ? cursor.view().substr(from, tuning_.sample_bytes) : passed);
  }
  note_loss(strategy, plan, scratch, loss, walking_loss);
}

bool Driver::note_unplanned_work(std::string_view text, double loss) {
  const auto scratch = scratch_.borrow(automata_, tuning_, backtracking_);
  if (is_learning_.load(std::memory_order_relaxed)) {
    scratch->sample_bytes_due = kSliceBytes;
    add_to_sample(*scratch, text);
  }
  note_loss(plan().first, plan(), *scratch, loss, loss);
  return first_code_.load(std::memory_order_relaxed) != nullptr;
}

void Driver::note_loss(Strategy strategy, const Plan& plan, Scratch& scratch, double loss,
                       double walking_loss) {
  Account& account = accounts_[index_of(strategy)];
  double& own_loss = scratch.losses[index_of(strategy)];
  own_loss += loss;
  scratch.walking_losses[index_of(strategy)] += walking_loss;
  if (own_loss < kLossQuantum * std::min(tuning_.compile_cost_factor, 1.0) || account.is_settled) return;
  account.loss += std::exchange(own_loss, 0);
  account.walking_loss += std::exchange(scratch.walking_losses[index_of(strategy)], 0);
  if (account.walking_loss >= kSmallTableCost && !plan.literal &&
      (backtracking_ == nullptr || !makes_attempts(strategy))) {
    automata_.try_small_table(forward_kind(strategy));
    if (strategy == Strategy::Scan && plan.needs_reverse_walk()) automata_.try_small_table(DfaKind::Reverse);
  }
  if (!jit_.repays(account.loss, account.cost)) return;
  if (!automata_.options().compile_in_background) return consider_compiling(strategy);
  account.compiling.submit(owner_.weak_from_this(), [this, strategy] { consider_compiling(strategy); });
}

void Driver::add_to_sample(Scratch& scratch, std::string_view passed) {
  if (passed.empty() ||
      scratch.sample_bytes_due < static_cast<double>(std::min(kSliceBytes, tuning_.sample_bytes - 1)))
    return;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock || !is_learning_) return;
  const std::size_t slice = std::min(passed.size(), kSliceBytes);
  const std::size_t wanted =
      std::min({static_cast<std::size_t>(scratch.sample_bytes_due), passed.size(), tuning_.sample_bytes / 4});
  const std::size_t slices = std::max<std::size_t>(wanted / slice, 1);
  const std::size_t stride = passed.size() / slices;
  for (std::size_t i = 0; i < slices; ++i)
    sample_ += passed.substr((i * stride) + ((stride - slice) / 2), slice);
  // A stretch that took long stands for no more than its own text.
  scratch.sample_bytes_due =
      std::min(scratch.sample_bytes_due - static_cast<double>(slices * slice), double{kSliceBytes});
  if (sample_.size() >= tuning_.sample_bytes) return learn(true);
  if (sample_.size() >= tuning_.sample_bytes / 4 && all_prefilters_.size() == 1) learn(false);
}

/// The mutex is held.
void Driver::learn(bool is_final) {
  if (!is_learning_) return;
  prefilters_.store(all_prefilters_.emplace_back(make_prefilters(Sample(sample_))).get(),
                    std::memory_order_release);
  has_learnt_ = true;
  if (!is_final) return;
  is_learning_ = false;
  sample_ = std::string();
  sample_.shrink_to_fit();
}

void Driver::consider_compiling(Strategy strategy) {
  Account& account = accounts_[index_of(strategy)];
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock || account.is_settled) return;
  try {
    learn(true);
    const std::optional<Recipe> made = recipe(strategy);
    const bool defers = made && made->fill && made->fill->forward == nullptr &&
                        made->fill->backtracker == nullptr && !plan().literal;
    if (made && (!defers || account.walking_loss <= kMaxDeferredShare * account.loss || tuning_.strategy)) {
      account.cost = made->cost;
      if (!jit_.repays(account.loss, made->cost)) return;
      if ((!made->needs_attempts || compile_attempts(*backtracking_, jit_)) && made->source)
        install(strategy, jit_.try_compile(*made->source));
    }
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the interpreter goes on.
  }
  account.is_settled = true;
}

/// Null if the DFA is too large. Adds to `cost`.
const DfaTable* Driver::compilable(DfaKind kind, double& cost) {
  const DfaTable* const dfa = automata_.build_table(kind);
  if (dfa == nullptr) return nullptr;
  const std::size_t branches = count_branches(*dfa, kMaxBranches);
  if (branches <= kMaxBranches) cost += cost::kCompilePerBranch * static_cast<double>(branches);
  const bool walks_table = kind != DfaKind::Tagged && dfa->cells.size() <= kMaxCompiledCells &&
                           (plan().expects_wide_text || plan().length.min < kMaxUnacceleratedBytes);
  return branches <= kMaxBranches || walks_table ? dfa : nullptr;
}

std::optional<Driver::Recipe> Driver::backtracking_recipe(FillSource source, double cost) {
  if (backtracking_->source() == nullptr || automata_.goal() == Goal::LongestMatch) return std::nullopt;
  Recipe recipe{.needs_attempts = backtracking_->code == nullptr};
  if (recipe.needs_attempts) recipe.cost = cost::kCompileBase + backtracking_->compile_cost();
  // Past a small limit, only the interpreter knows to stop.
  const bool has_budget = backtracking_->pattern().is_linear ||
                          automata_.options().limits.backtrack_steps >= attempt_budget(kMaxBudgetedBytes);
  if (!traits_of(source.strategy).has_emitter || !has_budget) return recipe;
  source.backtracker = &backtracking_->code;
  recipe.fill = std::make_unique<const FillSource>(source);
  recipe.source = recipe.fill.get();
  recipe.cost += cost;
  return recipe;
}

bool compile_attempts(Backtracking& backtracking, JitTier& jit) {
  if (backtracking.code == nullptr) {
    if (void* const code = jit.try_compile(backtracking.source()))
      backtracking.code = reinterpret_cast<AttemptKernel>(code);
  }
  return backtracking.code != nullptr;
}

std::optional<Driver::Recipe> Driver::recipe(Strategy strategy) {
  using enum Strategy;
  const Plan& plan = this->plan();
  if (!plan.has(strategy)) return std::nullopt;
  if (strategy == LineStreams) return Recipe{nullptr, &*plan.streams, compile_cost(*plan.streams)};

  double cost = cost::kCompileDriver + (strategy == Streams ? compile_cost(*plan.streams) : 0);
  if (strategy == Probes)
    cost += 3 * cost::kCompilePerClass * static_cast<double>(plan.probes->probes.size());
  FillSource source{
      .plan = &plan, .strategy = strategy, .max_branches = kMaxBranches, .rate = first_rate(plan)};
  if (is_loose_) return backtracking_recipe(source, cost);
  if (call_ == Call::Groups && makes_attempts(strategy) && backtracking_ != nullptr) {
    // A tagged DFA reads no byte twice, so it has no slow texts.
    if (traits_of(strategy).has_emitter && tuning_.uses_tagged_dfa)
      source.forward = compilable(DfaKind::Tagged, cost);
    if (auto made = source.forward == nullptr ? backtracking_recipe(source, cost) : std::nullopt) return made;
  }
  if (!traits_of(strategy).has_emitter) return std::nullopt;
  if (source.forward == nullptr && !(plan.literal && makes_attempts(strategy)))
    source.forward = compilable(forward_kind(strategy), cost);
  if (strategy == Scan && plan.needs_reverse_walk()) {
    source.reverse = compilable(DfaKind::Reverse, cost);
    if (source.reverse == nullptr) return std::nullopt;
  }
  if (source.forward == nullptr && (strategy == Scan || (strategy == EveryStart && !plan.literal)))
    return std::nullopt;
  auto fill = std::make_unique<const FillSource>(source);
  const KernelSource kernel = fill.get();
  return Recipe{std::move(fill), kernel, cost};
}

void Driver::install(Strategy strategy, void* code) {
  accounts_[index_of(strategy)].code.store(code, std::memory_order_release);
  accounts_[index_of(strategy)].is_settled = true;
  // The driver finishes each result of a search for lines.
  if (strategy != plan().first || call_ == Call::Lines) return;
  // From now on each search starts in this code, and may never come to the driver.
  if (tuning_.trace != nullptr && code != nullptr) tuning_.trace->compiled[index_of(strategy)] = true;
  first_code_.store(reinterpret_cast<FillKernel>(code), std::memory_order_release);
  if (entry_ != nullptr) entry_->store(reinterpret_cast<FillKernel>(code), std::memory_order_release);
}

}  // namespace rxjit::detail
