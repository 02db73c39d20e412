// All that the library knows of the JIT, which is a module that it loads on first use.
//
// The module has its own C++ runtime. So no exception crosses this interface, and each side frees what it
// made.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <variant>

#include "plan/bit_streams.h"
#include "plan/kernels.h"
#include "plan/lexer_table.h"

namespace rxjit::detail {

/// These become a `FillKernel`, an `AttemptKernel`, a `StreamKernel`, a `LexerKernel`, and the functions of a
/// header.
using KernelSource = std::variant<const FillSource*, const AttemptSource*, const StreamProgram*,
                                  const LexerTable*, const ObjectSource*>;

/// No larger kernel becomes machine code. It counts instructions of IR, and LLVM takes about 0.3 s for it.
constexpr std::size_t kMaxIrSize = 8000;

enum class Output : std::uint8_t { MachineCode, Ir, Assembly, Object };

/// Where the machine code of one request goes. A call that fails sets `errno`.
class CodeSpace {
 public:
  static constexpr std::size_t kAlignment = 64;

  virtual ~CodeSpace() = default;

  /// The address that it will have, or null.
  [[nodiscard]] virtual char* reserve(std::size_t size) noexcept = 0;
  /// Makes `code` executable there.
  [[nodiscard]] virtual bool fill(std::string_view code) noexcept = 0;
};

struct CompileRequest {
  const KernelSource* sources = nullptr;
  std::size_t count = 0;
  /// Unless `cpu` says.
  Isa isa = Isa::Baseline;
  Output output = Output::MachineCode;
  /// For an object file: the symbol of its one source, and its `Target`.
  const char* name = "";
  const char* triple = "";
  const char* cpu = "";
  /// For machine code. Each source gets its size, or 0 if it would pass `kMaxIrSize`.
  CodeSpace* space = nullptr;
  std::size_t* ir_sizes = nullptr;
};

class Compiled {
 public:
  virtual ~Compiled() = default;

  /// Empty on success.
  [[nodiscard]] virtual std::string_view error() const = 0;
  /// For `Output::MachineCode`: the function for each source, or null if it is too large.
  [[nodiscard]] virtual void* entry(std::size_t index) const = 0;
  /// For the other outputs.
  [[nodiscard]] virtual std::string_view listing() const = 0;
};

/// Safe to call from any thread. Null if memory ran out.
using CompileFunction = Compiled* (*)(const CompileRequest& request);

/// The module's one export gives its `CompileFunction`, or null to a library of another version.
using ModuleEntry = CompileFunction (*)(const char* version);
constexpr const char* kModuleEntryName = "rxjit_jit_module";

}  // namespace rxjit::detail
