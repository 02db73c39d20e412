#include "runtime/jit_tier.h"

#include <algorithm>
#include <new>

#include "plan/costs.h"
#include "runtime/processor.h"

namespace rxjit::detail {
namespace {

// What is known of this much text is trusted to hold for the rest that was announced.
constexpr std::uint64_t kMinSearchedBytes = 8 << 20;
// With no end announced, a regex is expected to go on this many times as long as it has been busy.
// With 1, searches for lines compile far too late, as their modelled loss is well below the real one.
constexpr double kFutureRatio = 2.5;

}  // namespace

JitTier::JitTier(InstructionSet cap, double cost_factor) : isa_(best_isa(cap)), cost_factor_(cost_factor) {}

bool JitTier::repays(double loss, double compile_cost) const {
  const std::uint64_t searched = searched_bytes_;
  const std::uint64_t announced = announced_bytes_;
  double future = announced <= searched || is_open_ended_ ? kFutureRatio : 0;
  if (announced > searched)
    future = std::max(future, searched < kMinSearchedBytes ? 1
                                                           : static_cast<double>(announced - searched) /
                                                                 static_cast<double>(searched));
  return loss * future >=
         (compile_cost + cost::kCompileBase + (is_jit_loaded() ? 0 : cost::kJitLoad)) * cost_factor_;
}

const std::vector<void*>& JitTier::compile(std::span<const KernelSource> sources) {
  load_jit();
  const auto start = std::chrono::steady_clock::now();
  std::forward_list<MachineCode> added;
  added.emplace_front(sources, isa_);
  const std::scoped_lock lock(mutex_);
  compile_time_ += std::chrono::steady_clock::now() - start;
  compiled_.splice_after(compiled_.before_begin(), added);
  for (const std::size_t size : compiled_.front().ir_sizes) {
    largest_ir_size_ = std::max(largest_ir_size_.load(), size);
    if (size == 0) problem_ = "the pattern is too large to compile quickly";
  }
  return compiled_.front().entries;
}

void* JitTier::try_compile(KernelSource source) {
  std::string problem = "out of memory";
  try {
    return compile({&source, 1}).front();
  } catch (const Error& error) {
    problem = error.message();
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the problem is as said above.
  }
  const std::scoped_lock lock(mutex_);
  problem_ = std::move(problem);
  return nullptr;
}

void JitTier::report(Engine asked, Stats& stats) const {
  const std::scoped_lock lock(mutex_);
  stats.compile_time = compile_time_;
  if (largest_ir_size_ != 0) stats.engine = Engine::Jit;
  if (stats.engine == asked) {
    stats.reason = "as asked";
  } else if (stats.engine == Engine::Jit) {
    stats.reason = "there was enough text to repay compiling";
  } else if (!problem_.empty()) {
    stats.reason = problem_;
  } else if (stats.reason.empty()) {
    stats.reason = "compiling would cost more than it has saved so far";
  }
}

}  // namespace rxjit::detail
