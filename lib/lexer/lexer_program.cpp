#include "lexer/lexer_program.h"

#include <algorithm>
#include <new>
#include <utility>

#include "plan/costs.h"
#include "prefilter/vector_kernels.h"
#include "runtime/jit_loader.h"

namespace rxjit::detail {

LexerProgram::LexerProgram(Specification specification, const Options& options)
    : specification_(std::move(specification)),
      options_(options),
      built_(build_lexer(specification_, options.limits)),
      is_settled_(options.engine != Engine::Auto) {
  if (options.engine == Engine::Jit) compile_now();
}

void LexerProgram::compile_now() const {
  load_jit();
  const auto start = std::chrono::steady_clock::now();
  const KernelSource source = &built_.table;
  compiled_ = compile({&source, 1}, best_isa(options_.instruction_set));
  compile_time_ = std::chrono::steady_clock::now() - start;
  code_.store(reinterpret_cast<LexerKernel>(compiled_->entry(0)), std::memory_order_release);
}

void LexerProgram::announce(std::size_t bytes) const {
  if (is_settled_) return;
  const double loss = cost::kLexerLoss * static_cast<double>(bytes_ += bytes);
  const double cost =
      cost::kCompileLexer +
      (cost::kCompilePerLexerState * static_cast<double>(std::min(table().size(), kMaxDirectLexerStates)));
  if (loss < cost + (is_jit_loaded() ? 0 : cost::kJitLoad) || is_settled_.exchange(true)) return;
  const std::scoped_lock lock(mutex_);
  try {
    compile_now();
  } catch (const Error& error) {
    jit_problem_ = error.message();
  } catch (const std::bad_alloc&) {
    jit_problem_ = "out of memory";
  }
}

Stats LexerProgram::stats() const {
  const std::scoped_lock lock(mutex_);
  Stats stats{code() != nullptr ? Engine::Jit : Engine::Table, jit_problem_, built_.nfa_states,
              table().size() - 1, compile_time_};
  if (options_.engine != Engine::Auto) {
    stats.reason = stats.engine == options_.engine ? "as asked" : "a lexer's only interpreter is its table";
  } else if (stats.reason.empty()) {
    stats.reason = code() != nullptr ? "there was enough text to repay compiling"
                                     : "compiling would cost more than it has saved so far";
  }
  return stats;
}

}  // namespace rxjit::detail
