#include "search/tiers.h"

#include <algorithm>
#include <new>
#include <utility>

#include "automata/accelerators.h"
#include "automata/minimize.h"
#include "automata/tagged_dfa.h"
#include "plan/costs.h"
#include "runtime/jit_loader.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

// The work allowed for building a whole DFA. `Auto` spends about what a compile takes, since the lazy DFA
// does nearly as well. `Table` was asked for, and may take a good part of a second.
constexpr std::size_t kMaxAutoWork = 1'500'000;
constexpr std::size_t kMaxTableWork = 16'000'000;
// An early try takes about as long as the lazy DFA has lost by then.
constexpr std::size_t kMaxEarlyWork = 60'000;

// LLVM's compile time grows faster than the branches of a DFA; past this, its table serves instead.
constexpr std::size_t kMaxBranches = 450;
// All that one regex may spend inside LLVM, in nanoseconds. Kernels that do not fit stay interpreted.
constexpr double kCompileBudget = 40e6;

// What is known of this much text is trusted to hold for the rest that was announced.
constexpr std::uint64_t kMinSampleBytes = 4 << 20;

double compile_cost(const KernelSource& source) {
  if (const auto* const* table = std::get_if<const DfaTable*>(&source)) {
    return cost::kCompilePerBranch * static_cast<double>(count_branches(**table, kMaxBranches));
  }
  if (const auto* const* program = std::get_if<const StreamProgram*>(&source)) {
    return (cost::kCompilePerStep * static_cast<double>((*program)->steps.size())) +
           (cost::kCompilePerClass * static_cast<double>((*program)->classes.size()));
  }
  const auto& probes = *std::get<const Probes*>(source);
  return cost::kCompilePerClass * static_cast<double>(probes.probes.size() * (6 + probes.bucket_count())) / 2;
}

}  // namespace

Filters::Filters(const Pattern& pattern, LineEnd line_end, bool has_probes)
    : plan(make_plan(pattern, line_end)) {
  if (!has_probes) plan.probes.reset();
  if (plan.probes) probe_tables.emplace(*plan.probes);
  if (plan.streams) stream_tables.emplace(*plan.streams);
}

Tiers::Tiers(Pattern pattern, const Options& options, const Tuning& tuning)
    : pattern_(std::move(pattern)),
      options_(options),
      tuning_(tuning),
      isa_(best_isa(options.instruction_set)),
      nfa_(thompson(pattern_.expr, pattern_.encoding, options.limits)) {
  using enum Kernel;
  if (pattern_.exact) exact_nfa_ = thompson(*pattern_.exact, pattern_.encoding, options.limits);
  if (options.engine == Engine::Jit)
    compile_all(std::array{Probes, Groups, AnyMatch, Streams, MatchEnd, MatchStart, WholeText});
  if (options.engine == Engine::Table) build_table(AnyMatch);
  if (options.engine == Engine::LazyDfa) static_cast<void>(alphabet());
}

const Nfa& Tiers::nfa_for(Kernel kernel) {
  if (kernel != Kernel::MatchStart) return nfa_;
  return *reverse_nfa_.get(
      [&] { return thompson(pattern_.expr, pattern_.encoding, options_.limits, Direction::Reverse); });
}

Goal Tiers::goal_of(Kernel kernel) const {
  switch (kernel) {
    case Kernel::MatchEnd: return prefers_longest(options_) ? Goal::LongestMatch : Goal::FirstMatch;
    case Kernel::MatchStart: return Goal::LongestHere;
    case Kernel::WholeText: return Goal::WholeText;
    default: return Goal::AnyMatch;
  }
}

const Alphabet* Tiers::alphabet() {
  if (options_.engine == Engine::Nfa) return nullptr;
  return alphabet_.get([&] { return Alphabet::of(nfa_); });
}

const Filters* Tiers::filters() {
  if (options_.engine != Engine::Auto && options_.engine != Engine::Jit) return nullptr;
  return filters_
      .get([&] { return std::make_unique<const Filters>(pattern_, options_.line_end, tuning_.has_probes); })
      ->get();
}

std::optional<DfaTable> Tiers::make_table(Kernel kernel, std::size_t max_work) {
  std::optional<DfaTable> table;
  if (alphabet() == nullptr) return table;
  if (kernel != Kernel::Groups) {
    if (const std::optional<Dfa> dfa = determinize(nfa_for(kernel), *alphabet(), goal_of(kernel), max_work))
      table = tabulate(minimize(*dfa));
  } else if (pattern_.slot_count() > 2 && !pattern_.exact && !prefers_longest(options_)) {
    table = tagged_dfa(nfa_, *alphabet(), pattern_.slot_count(), max_work);
  }
  if (table && options_.engine != Engine::Table) add_accelerators(*table);
  return table;
}

const DfaTable* Tiers::build_table(Kernel kernel) {
  return tables_[index_of(kernel)].get(
      [&] { return make_table(kernel, options_.engine == Engine::Table ? kMaxTableWork : kMaxAutoWork); });
}

/// A whole table has accelerators, which the lazy DFA lacks, and a small one is built long before a compile
/// pays.
void Tiers::try_small_table(Kernel kernel) {
  if (index_of(kernel) >= kDfaKernels || table(kernel) != nullptr ||
      slots_[index_of(kernel)].has_tried_table.exchange(true))
    return;
  if (std::optional<DfaTable> small = make_table(kernel, kMaxEarlyWork))
    tables_[index_of(kernel)].get([&] { return std::move(small); });
}

const LaneTable* Tiers::lanes() {
  return lanes_.get([&]() -> std::optional<LaneTable> {
    const DfaTable* const dfa = build_table(Kernel::AnyMatch);
    if (dfa == nullptr) return std::nullopt;
    return lane_table(*dfa, options_.line_end);
  });
}

std::optional<KernelSource> Tiers::source_of(Kernel kernel) {
  const Plan& plan = filters()->plan;
  if (kernel == Kernel::Probes)
    return plan.probes ? std::optional<KernelSource>(&*plan.probes) : std::nullopt;
  if (kernel == Kernel::Streams)
    return plan.streams ? std::optional<KernelSource>(&*plan.streams) : std::nullopt;
  if (kernel == Kernel::MatchStart && !needs_reverse_walk()) return std::nullopt;
  const DfaTable* const dfa = build_table(kernel);
  if (dfa == nullptr || count_branches(*dfa, kMaxBranches) > kMaxBranches) return std::nullopt;
  return dfa;
}

bool Tiers::repays(double loss, double compile_cost) const {
  const std::uint64_t searched = searched_bytes_;
  const std::uint64_t announced = announced_bytes_;
  if (searched >= kMinSampleBytes && announced > searched) {
    loss *= static_cast<double>(announced - searched) / static_cast<double>(searched);
  }
  return loss >= (compile_cost + cost::kCompileBase + (is_jit_loaded() ? 0 : cost::kJitLoad)) *
                     tuning_.compile_cost_factor;
}

void Tiers::note_loss(Kernel kernel, double nanoseconds) {
  Slot& slot = slots_[index_of(kernel)];
  if (is_settled(kernel)) return;
  const double loss = slot.loss += nanoseconds;
  if (loss >= cost::kSubsetWork * kMaxEarlyWork) try_small_table(kernel);
  if (!repays(loss, slot.cost)) return;
  const std::unique_lock lock(compile_mutex_, std::try_to_lock);
  if (!lock || slot.is_settled) return;
  try {
    const std::optional<KernelSource> source = source_of(kernel);
    if (source) slot.cost = compile_cost(*source);
    if (!repays(loss, slot.cost)) return;
    slot.is_settled = true;
    if (source) compile_all({&kernel, 1});
  } catch (const Error& error) {
    jit_problem_ = error.message();
  } catch (const std::bad_alloc&) {
    slot.is_settled = true;
  }
}

void Tiers::compile_all(std::span<const Kernel> kernels) {
  load_jit();
  std::vector<KernelSource> sources;
  std::vector<Slot*> slots;
  for (const Kernel kernel : kernels) {
    const std::optional<KernelSource> source = source_of(kernel);
    if (!source) continue;
    const double total = compile_budget_spent_ + compile_cost(*source);
    if (total <= kCompileBudget) {
      compile_budget_spent_ = total;
      sources.push_back(*source);
      slots.push_back(&slots_[index_of(kernel)]);
    }
  }
  if (sources.empty()) return;
  const auto start = std::chrono::steady_clock::now();
  const Compiled& compiled = *compiled_.emplace_back(compile(sources, isa_));
  compile_time_ += std::chrono::steady_clock::now() - start;
  for (std::size_t i = 0; i < slots.size(); ++i)
    slots[i]->code.store(compiled.entry(i), std::memory_order_release);
}

Stats Tiers::stats() const {
  const std::scoped_lock lock(compile_mutex_);
  Stats stats;
  stats.nfa_states = nfa_.states.size();
  stats.compile_time = compile_time_;
  if (alphabet_.peek() != nullptr) stats.engine = Engine::LazyDfa;
  bool is_too_large = false;
  for (const Once<DfaTable>& table : std::span(tables_).first(index_of(Kernel::Groups))) {
    is_too_large |= table.is_settled() && table.peek() == nullptr;
    if (table.peek() == nullptr) continue;
    stats.engine = Engine::Table;
    stats.dfa_states = std::max(stats.dfa_states, table.peek()->size() - 1);
  }
  if (!compiled_.empty()) stats.engine = Engine::Jit;

  const bool is_past_budget =
      options_.engine == Engine::Jit ||
      std::ranges::any_of(slots_, [](const Slot& slot) { return slot.is_settled.load(); });
  if (stats.engine == options_.engine) {
    stats.reason = "as asked";
  } else if (stats.engine == Engine::Jit) {
    stats.reason = "there was enough text to repay compiling";
  } else if (!jit_problem_.empty()) {
    stats.reason = jit_problem_;
  } else if (alphabet_.is_settled() && alphabet_.peek() == nullptr) {
    stats.reason = "no DFA can run this pattern";
  } else if (is_too_large) {
    stats.reason = "the DFA is too large to build";
  } else {
    stats.reason = is_past_budget ? "the DFA is too large to compile"
                                  : "compiling would cost more than it has saved so far";
  }
  return stats;
}

std::string Tiers::explain() {
  static constexpr std::array kIsaNames{"16-byte vectors", "AVX2", "AVX-512"};
  const Engine engine = options_.engine;
  std::string text = "engine: " + std::string(to_string(engine));
  if (engine == Engine::Auto)
    text += ", which starts in the interpreters and compiles each part once that pays";
  text += "\nNFA: " + counted(nfa_.states.size(), "state") + '\n';
  if (exact_nfa_)
    text += "lookaround: a pass for each, and NFA simulation, on what the rest of this plan lets through\n";
  if (alphabet() == nullptr) return text + "DFA: none; the NFA is simulated\n";

  const DfaTable* const dfa = engine == Engine::LazyDfa ? nullptr : build_table(Kernel::AnyMatch);
  const bool is_filtered = filters() != nullptr;
  if (dfa == nullptr) {
    text += "DFA: built during the search, in a bounded cache\n";
  } else {
    text += "DFA: " + counted(dfa->size() - 1, "state") + " over " +
            counted(alphabet()->size(), "character set") +
            (is_filtered && source_of(Kernel::AnyMatch) ? ", small enough to compile to a jump table\n"
                                                        : ", walked from a table\n");
  }
  if (const DfaTable* const tagged = engine == Engine::LazyDfa ? nullptr : build_table(Kernel::Groups)) {
    text += "groups: a tagged DFA of " + counted(tagged->size() - 1, "state") + '\n';
  }
  if (!is_filtered) return text;
  text += describe(filters()->plan);
  if (lanes() != nullptr) text += "lanes: the DFA can walk eight slices of the lines at once\n";
  return text + "The search uses whichever of these costs least on the text at hand, with " +
         kIsaNames[static_cast<std::size_t>(isa_)] + ".\n";
}

}  // namespace rxjit::detail
