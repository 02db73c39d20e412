// All that the library knows of the JIT, which is a module that it loads on first use.
//
// The module has its own C++ runtime. So no exception crosses this interface, and each side frees what it
// made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <variant>

#include "automata/dfa_table.h"
#include "plan/bit_streams.h"
#include "plan/kernels.h"
#include "plan/probes.h"

namespace rxjit::detail {

/// These become a `WalkKernel`, a `ProbeKernel` and a `StreamKernel`.
using KernelSource = std::variant<const DfaTable*, const Probes*, const StreamProgram*>;

enum class Output : std::uint8_t { MachineCode, Ir, Assembly };

/// Its machine code lasts as long as it does.
class Compiled {
 public:
  virtual ~Compiled() = default;

  /// Empty on success.
  [[nodiscard]] virtual std::string_view error() const = 0;
  /// For `Output::MachineCode`: the function for each source.
  [[nodiscard]] virtual void* entry(std::size_t index) const = 0;
  /// For the other outputs.
  [[nodiscard]] virtual std::string_view listing() const = 0;
};

/// Safe to call from any thread. Null if memory ran out.
using CompileFunction = Compiled* (*)(const KernelSource* sources, std::size_t count, Isa isa, Output output);

/// The module's one export gives its `CompileFunction`, or null to a library of another version.
using ModuleEntry = CompileFunction (*)(const char* version);
constexpr const char* kModuleEntryName = "rxjit_jit_module";

}  // namespace rxjit::detail
