#include "rxjit/inspect.h"

#include <array>

#include "automata/describe.h"
#include "automata/minimize.h"
#include "interp/vector_kernels.h"
#include "rxjit/error.h"
#include "search/jit_loader.h"
#include "syntax/parse.h"

namespace rxjit {
namespace {

using namespace detail;

// A second or so of subset construction.
constexpr std::size_t kMaxWork = 50'000'000;
// LLVM takes seconds for this many states, and minutes for a few times as many.
constexpr std::size_t kMaxCompiledStates = 1100;

[[noreturn]] void refuse(const std::string& cause) {
  throw Error(ErrorCode::TooLarge, cause, "a search still works, with a slower engine");
}

}  // namespace

std::string show(std::string_view pattern, Stage stage, const Options& options) {
  const Pattern parsed = parse(std::array{std::string(pattern)}, options);
  const Nfa nfa = thompson(parsed.exact.value_or(parsed.expr), parsed.encoding);
  if (stage == Stage::Nfa) return describe(nfa);

  const std::optional<Alphabet> alphabet = Alphabet::of(nfa);
  if (!alphabet || parsed.margin_before + parsed.margin_after > 0) refuse("no DFA can run this pattern");
  const std::optional<Dfa> dfa = determinize(nfa, *alphabet, Goal::WholeText, kMaxWork);
  if (!dfa) refuse("the DFA is too large to build");
  if (stage == Stage::Dfa) return describe(*dfa);

  const Dfa minimal = minimize(*dfa);
  if (stage == Stage::MinimalDfa) return describe(minimal);

  if (minimal.size() > kMaxCompiledStates) refuse("the DFA is too large to compile");
  const DfaTable table = tabulate(minimal);
  const KernelSource source = &table;
  const Output output = stage == Stage::Ir ? Output::Ir : Output::Assembly;
  return std::string(compile({&source, 1}, best_isa(options.instruction_set), output)->listing());
}

std::string_view version() noexcept { return RXJIT_VERSION; }

}  // namespace rxjit
