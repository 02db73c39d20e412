#include <filesystem>

#include <gtest/gtest.h>

#include "fuzz/targets.h"
#include "support/shared_data.h"

namespace rxjit::testing {
namespace {

// The corpus has the fuzzer's seeds, and each input with which it has found a fault.
TEST(Fuzz, EachTargetSurvivesItsCorpus) {
  for (const auto& [name, target] : fuzz_targets()) {
    std::size_t inputs = 0;
    for (const auto& file : std::filesystem::directory_iterator(std::filesystem::path(RXJIT_CORPUS) / name)) {
      const std::string input = read_file(file.path());
      // A parser also gets it cut off at each byte.
      for (std::size_t size = name == "engines" ? input.size() : 0; size <= input.size(); ++size)
        target(input.substr(0, size));
      ++inputs;
    }
    EXPECT_GT(inputs, 0U) << name;
  }
}

}  // namespace
}  // namespace rxjit::testing
