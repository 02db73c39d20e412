#include "runtime/jit_loader.h"

#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>
#include <string>

#include "runtime/process_locks.h"
#include "rxjit/error.h"
#include "support/stack.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

constexpr bool kHasJit = RXJIT_HAS_JIT;
// LLVM recurses freely, and expects the stack of a main thread.
constexpr std::size_t kLlvmStackBytes = 4 << 20;
// Enough to load LLVM, and for any kernel within the compile budget.
constexpr std::size_t kLlvmHeapBytes = 96 << 20;

struct Module {
  CompileFunction compile = nullptr;
  std::string problem;
};

std::atomic<bool> is_loaded = false;

/// The folder, with a final slash, of the library or program that holds this code; or nothing.
/// The kernel's map has the absolute path, where `dladdr` may give one relative to a working directory.
std::string own_folder() {
  const auto address = reinterpret_cast<std::uintptr_t>(&own_folder);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> maps(std::fopen("/proc/self/maps", "re"),
                                                             std::fclose);
  std::string path;
  for (std::array<char, 8192> line{};
       maps && path.empty() && std::fgets(line.data(), line.size(), maps.get()) != nullptr;) {
    char* dash = nullptr;
    const std::uintptr_t start = std::strtoumax(line.data(), &dash, 16);
    if (start <= address && address < std::strtoumax(dash + 1, nullptr, 16)) path = line.data();
  }
  if (Dl_info info{}; path.empty() && dladdr(&is_loaded, &info) != 0 && info.dli_fname[0] == '/')
    path = info.dli_fname;
  const std::size_t first = path.find('/');
  return first == std::string::npos ? "" : path.substr(first, path.rfind('/') + 1 - first);
}

std::string module_path() {
  if (const char* const chosen = secure_getenv("RXJIT_JIT_MODULE")) return chosen;
  const std::string folder = own_folder();
  const std::string beside_library = folder + RXJIT_MODULE_PATH;
  const std::string from_program = folder + RXJIT_LIBDIR_FROM_BINDIR "/" RXJIT_MODULE_PATH;
  return access(from_program.c_str(), F_OK) == 0 && access(beside_library.c_str(), F_OK) != 0
             ? from_program
             : beside_library;
}

Module open_module() {
  if (!kHasJit) return {nullptr, "this build of rxjit has no JIT"};
  // A program that is linked with -static has no shared C library. The module would load a second one, and
  // crash.
  if (dlsym(RTLD_DEFAULT, "malloc") == nullptr)
    return {nullptr, "a program that is linked with -static cannot load the JIT module"};
  const std::string path = module_path();
  if (!path.starts_with('/')) return {nullptr, "the JIT module's path is not absolute: " + printable(path)};
  void* const handle = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): glibc and musl keep the message for each thread.
  if (handle == nullptr) return {nullptr, "cannot load the JIT module: " + printable(dlerror())};
  const auto entry = reinterpret_cast<ModuleEntry>(dlsym(handle, kModuleEntryName));
  const CompileFunction function = entry != nullptr ? entry(RXJIT_VERSION) : nullptr;
  if (function == nullptr)
    return {nullptr, printable(path) + " is not the JIT module of rxjit " RXJIT_VERSION};
  return {function, {}};
}

[[noreturn]] void fail(std::string problem) {
  throw Error(ErrorCode::JitUnavailable, std::move(problem),
              "the engine \"auto\" gives the same results without it");
}

/// LLVM cannot recover from a failed allocation, so under a tight limit on memory it is better left alone.
void check_memory() {
  void* const trial = mmap(nullptr, kLlvmHeapBytes, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (trial == MAP_FAILED) fail("there is too little memory left to run LLVM");
  munmap(trial, kLlvmHeapBytes);
}

/// The compiler's lock is held.
CompileFunction compile_function() {
  check_memory();
  static const Module& module = *new Module(open_module());
  is_loaded = true;
  if (module.compile == nullptr) fail(module.problem);
  return module.compile;
}

std::unique_ptr<Compiled> compile(const CompileRequest& request) {
  const std::scoped_lock lock(mutex_of(ProcessLock::Compiler));
  std::unique_ptr<Compiled> compiled(
      with_stack(kLlvmStackBytes, [&] { return compile_function()(request); }));
  if (compiled == nullptr) throw std::bad_alloc();
  if (compiled->error().empty()) return compiled;
  if (request.output == Output::Object) throw Error(ErrorCode::Unsupported, std::string(compiled->error()));
  fail(std::string(compiled->error()));
}

}  // namespace

bool is_jit_loaded() noexcept { return is_loaded; }

void load_jit() {
  const std::scoped_lock lock(mutex_of(ProcessLock::Compiler));
  compile_function();
}

MachineCode::MachineCode(std::span<const KernelSource> sources, Isa isa) : ir_sizes(sources.size()) {
  const std::unique_ptr<Compiled> compiled = compile({.sources = sources.data(),
                                                      .count = sources.size(),
                                                      .isa = isa,
                                                      .space = &block,
                                                      .ir_sizes = ir_sizes.data()});
  for (std::size_t i = 0; i < sources.size(); ++i) entries.push_back(compiled->entry(i));
}

std::string generate(const CompileRequest& request) { return std::string(compile(request)->listing()); }

}  // namespace rxjit::detail
