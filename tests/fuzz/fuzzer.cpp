// The entry point for libFuzzer. The environment's RXJIT_FUZZ_TARGET names the target.

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const name = secure_getenv("RXJIT_FUZZ_TARGET");
  static const rxjit::testing::FuzzTarget target =
      rxjit::testing::fuzz_targets().at(name != nullptr ? name : "engines");
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
