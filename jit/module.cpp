// The module's entry point: it generates code and links it into the process with ORC.

#include <mutex>
#include <new>
#include <optional>
#include <string>
#include <vector>

#include <llvm/ExecutionEngine/Orc/Core.h>
#include <llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h>
#include <llvm/Support/ErrorHandling.h>
#if __has_include(<llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h>)
#include <llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h>
#endif

#include "code_generator.h"
#include "linker_memory.h"

namespace rxjit::detail {
namespace {

namespace orc = llvm::orc;

struct Jit {
  Jit(CodeGenerator host_generator, std::unique_ptr<orc::ExecutorProcessControl> process)
      : generator(std::move(host_generator)), session(std::move(process)), linker(session, memory) {
    session.setErrorReporter([this](llvm::Error error) { link_problem = llvm::toString(std::move(error)); });
  }

  CodeGenerator generator;
  LinkerMemory memory;
  orc::ExecutionSession session;
  orc::ObjectLinkingLayer linker;
  std::string link_problem;
};

// A process may hold several copies of the library, so the module has a lock of its own. The JIT is never
// destroyed, as a thread may compile while another exits.
std::mutex jit_mutex;
Jit* the_jit = nullptr;

/// LLVM would end the process at a fatal error or a failed allocation. Its handlers throw this instead. LLVM
/// is not written to be unwound, so what it was working on is leaked, and it is never entered again.
struct Abandoned {};
bool is_abandoned = false;

[[noreturn]] void abandon(void* /*data*/, const char* /*reason*/, bool /*wants_report*/) {
  throw Abandoned();
}

void prepare_process() {
  llvm::install_fatal_error_handler(abandon);
  llvm::install_bad_alloc_error_handler(abandon);
}

llvm::Error start_jit() {
  if (the_jit != nullptr) return llvm::Error::success();
  auto generator = CodeGenerator::create();
  if (!generator) return generator.takeError();
  // Tasks run in place, as the library starts no threads.
  auto process =
      orc::SelfExecutorProcessControl::Create(nullptr, std::make_unique<orc::InPlaceTaskDispatcher>());
  if (!process) return process.takeError();
  the_jit = new Jit(std::move(*generator), std::move(*process));
  return llvm::Error::success();
}

class OrcCompiled final : public Compiled {
 public:
  explicit OrcCompiled(const CompileRequest& request) {
    const std::scoped_lock lock(jit_mutex);
    try {
      if (llvm::Error error = is_abandoned ? llvm::Error::success() : build(request))
        error_ = llvm::toString(std::move(error));
    } catch (...) {
      is_abandoned = true;
    }
    if (is_abandoned) error_ = "LLVM failed, or ran out of memory, and is not used again";
  }

  [[nodiscard]] std::string_view error() const override { return error_; }
  [[nodiscard]] void* entry(std::size_t index) const override { return entries_[index]; }
  [[nodiscard]] std::string_view listing() const override { return listing_; }

 private:
  llvm::Error build(const CompileRequest& request) {
    if (request.output != Output::MachineCode) {
      llvm::Expected<CodeGenerator> generator = CodeGenerator::create(request.triple, request.cpu);
      return generator ? generator->generate(request).moveInto(listing_) : generator.takeError();
    }
    if (llvm::Error error = start_jit()) return error;
    llvm::Expected<std::string> object = the_jit->generator.generate(request);
    if (!object) return object.takeError();
    // The code is the library's, so ORC need remember nothing of it.
    the_jit->memory.space = request.space;
    orc::JITDylib& library = the_jit->session.createBareJITDylib("kernels");
    llvm::Error error = link(*object, request, library);
    return llvm::joinErrors(std::move(error), the_jit->session.removeJITDylib(library));
  }

  llvm::Error link(const std::string& object, const CompileRequest& request, orc::JITDylib& library) {
    Jit& jit = *the_jit;
    if (llvm::Error error = jit.linker.add(library, llvm::MemoryBuffer::getMemBufferCopy(object)))
      return error;
    entries_.resize(request.count);
    for (std::size_t i = 0; i < request.count; ++i) {
      if (request.ir_sizes[i] == 0) continue;
      auto symbol = jit.session.lookup({&library}, kernel_name(i));
      if (!symbol) {
        llvm::consumeError(symbol.takeError());
        return llvm::createStringError("cannot map machine code: " + jit.link_problem);
      }
      entries_[i] = symbol->getAddress().toPtr<void*>();
    }
    return llvm::Error::success();
  }

  std::vector<void*> entries_;
  std::string listing_;
  std::string error_;
};

Compiled* compile(const CompileRequest& request) {
  try {
    return new OrcCompiled(request);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

}  // namespace

extern "C" [[gnu::visibility("default")]] CompileFunction rxjit_jit_module(const char* version) {
  if (std::string_view(version) != RXJIT_VERSION) return nullptr;
  static std::once_flag once;
  std::call_once(once, prepare_process);
  return compile;
}

/// The linker sends the module's static destructors here, so none runs while another thread still compiles.
extern "C" int __wrap___cxa_atexit(void (* /*destructor*/)(void*), void* /*object*/, void* /*module*/) {
  return 0;
}

}  // namespace rxjit::detail
