// The machine code of one regex or lexer, and the one rule for when to make it.
//
// A kernel is compiled when its interpreter, going by what it has lost so far, is expected to lose more time
// than compiling would take. So compiling in vain costs at most a few times what was lost already. The thread
// that crosses that line compiles, or leaves that to the background, and the others carry on.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <forward_list>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "runtime/jit_loader.h"
#include "rxjit/regex.h"

namespace rxjit::detail {

class JitTier {
 public:
  /// `cost_factor` multiplies the estimated time of each compile.
  explicit JitTier(InstructionSet cap, double cost_factor = 1);

  [[nodiscard]] Isa isa() const { return isa_; }

  /// Both are in nanoseconds. The loss so far is expected to go on, over the bytes that were announced.
  [[nodiscard]] bool repays(double loss, double compile_cost) const;
  void announce(std::uint64_t bytes) {
    if (announced_bytes_.fetch_add(bytes) != 0) is_open_ended_ = true;
  }
  void note_searched(std::uint64_t bytes) { searched_bytes_.fetch_add(bytes, std::memory_order_relaxed); }

  /// The function for each, or null for one that is too large. The code lasts as long as this does. Throws
  /// `Error`.
  const std::vector<void*>& compile(std::span<const KernelSource> sources);
  /// Null where that would throw. `report` then says why.
  [[nodiscard]] void* try_compile(KernelSource source);

  /// Of the kernels that were compiled.
  [[nodiscard]] std::size_t largest_ir_size() const { return largest_ir_size_; }

  /// Completes `stats`, which tells of the interpreters, and has a reason if they are not what was `asked`
  /// for.
  void report(Engine asked, Stats& stats) const;

 private:
  Isa isa_;
  double cost_factor_;
  std::atomic<std::uint64_t> announced_bytes_ = 0;
  std::atomic<std::uint64_t> searched_bytes_ = 0;
  /// Text is announced a piece at a time, so more may follow.
  std::atomic<bool> is_open_ended_ = false;
  std::atomic<std::size_t> largest_ir_size_ = 0;

  mutable std::mutex mutex_;  // Guards the rest.
  std::forward_list<MachineCode> compiled_;
  std::chrono::nanoseconds compile_time_{};
  std::string problem_;
};

}  // namespace rxjit::detail
