// What happens when the process is denied something, or ends or forks at a bad time. Each runs in a child.

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <fstream>
#include <thread>

#include <gmock/gmock.h>

#include "support/variants.h"

namespace rxjit::testing {
namespace {

class Faults : public ::testing::Test {
 protected:
  void SetUp() override {
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    if (RXJIT_HAS_JIT == 0) GTEST_SKIP();
  }
};

void expect_in_child(bool (*body)()) { EXPECT_EXIT(_exit(body() ? 0 : 1), ::testing::ExitedWithCode(0), ""); }

/// `Auto` goes on in the interpreters and says why, and `Jit` is an error.
bool does_without_jit(std::string_view cause) {
  const Regex regex =
      Variant{.tuning = {.backtracking_factor = 0, .compile_cost_factor = 0}}.compile(R"(\d+x)");
  const Result<Regex> forced = Regex::compile("a", {.engine = Engine::Jit});
  return regex.count_lines("12x\nx\n3x") == 2 && regex.stats().engine != Engine::Jit &&
         regex.stats().reason.find(cause) != std::string::npos && !forced &&
         forced.error().code() == ErrorCode::JitUnavailable;
}

// NOLINTBEGIN(concurrency-mt-unsafe): there is one thread when the environment is set.

TEST_F(Faults, AMissingOrForeignModuleLeavesTheInterpreters) {
  // Before the child starts, as it loads the JIT to list its tests.
  setenv("RXJIT_JIT_MODULE", "/nowhere.so", 1);
  expect_in_child([] { return does_without_jit("cannot load"); });
  setenv("RXJIT_JIT_MODULE", RXJIT_OTHER_MODULE, 1);
  expect_in_child([] { return does_without_jit("is not the JIT module"); });
  unsetenv("RXJIT_JIT_MODULE");
}

/// As a hardened service is: no mapping may become executable.
bool deny_executable_memory() {
  std::array<sock_filter, 6> filter{{BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
                                     BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 0, 3),
                                     BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, args[2])),
                                     BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, PROT_EXEC, 0, 1),
                                     BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
                                     BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)}};
  const sock_fprog program{filter.size(), filter.data()};
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

TEST_F(Faults, DeniedExecutableMemoryLeavesTheInterpreters) {
  if (prctl(PR_GET_SECCOMP) < 0) GTEST_SKIP();
  expect_in_child([] { return deny_executable_memory() && does_without_jit("cannot map machine code"); });
}

TEST_F(Faults, FailedAllocationIsAnError) {
#ifdef RXJIT_IS_SANITIZED
  GTEST_SKIP() << "a sanitizer cannot run under a limit on memory";
#endif
  expect_in_child([] {
    std::size_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const rlimit limit{(pages * getpagesize()) + (20 << 20), RLIM_INFINITY};
    return setrlimit(RLIMIT_AS, &limit) == 0 &&
           Regex::compile("(?:a{1000}){3000}", {.engine = Engine::Nfa}).error().code() ==
               ErrorCode::OutOfMemory &&
           does_without_jit("too little memory");
  });
}

/// Returns once that thread is past its first compile.
void keep_compiling() {
  static std::atomic<int> compiled = 0;
  std::thread([] {
    for (;; ++compiled) static_cast<void>(Regex::compile(R"((\w+)@\d+)", {.engine = Engine::Jit}));
  }).detach();
  while (compiled == 0) std::this_thread::yield();
  std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

TEST_F(Faults, TheProcessMayExitOrForkWhileAThreadCompiles) {
#ifdef RXJIT_IS_SANITIZED
  GTEST_SKIP() << "a sanitizer's own locks and leak check do not allow this";
#endif
  expect_in_child([] {
    keep_compiling();
    // The destructors that run after LLVM's would, given time for a thread to trip.
    static_cast<void>(std::atexit([] { std::this_thread::sleep_for(std::chrono::milliseconds(100)); }));
    std::exit(0);
    return false;
  });
  expect_in_child([] {
    const Regex before("a+b", {.engine = Engine::Jit});
    keep_compiling();
    if (fork() == 0)
      _exit(before.is_match("aab") && Regex("c+d", {.engine = Engine::Jit}).is_match("cd") ? 0 : 1);
    int status = 1;
    return wait(&status) > 0 && status == 0;
  });
}

// NOLINTEND(concurrency-mt-unsafe)

}  // namespace
}  // namespace rxjit::testing
