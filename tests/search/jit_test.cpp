#include <gmock/gmock.h>

#include "engine/backtrack_steps.h"
#include "search/pattern_program.h"
#include "support/random.h"
#include "support/shared_data.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

using ::testing::HasSubstr;

class Jit : public ::testing::Test {
 protected:
  void SetUp() override {
    if (RXJIT_HAS_JIT == 0) GTEST_SKIP() << "this build has no JIT";
    ASSERT_TRUE(has_jit()) << Regex::compile("a", {.engine = Engine::Jit}).error().what();
  }

  /// The mappings of no file that have these permissions.
  static std::size_t count_mappings(const std::string& permissions) {
    return Regex("^\\S+ " + permissions + R"(p \S+ 00:00 0 *$)").count_lines(read_file("/proc/self/maps"));
  }
};

TEST_F(Jit, CodeSharesPagesIsNeverWritableAndIsFreedWithItsRegex) {
  const std::size_t before = count_mappings("r-x");
  std::vector<Regex> regexes;
  for (std::size_t id = 0; id < 8; ++id) {
    regexes.emplace_back(std::to_string(id) + '$', Options{.engine = Engine::Jit});
    if (id % 3 == 2) regexes.erase(regexes.end() - 2);  // The next goes in a gap.
  }
  for (const Regex& regex : regexes) {
    EXPECT_EQ(regex.stats().engine, Engine::Jit);
    EXPECT_EQ(regex.count_lines("0\n1\n2\n3\n4\n5\n6\n7\n"), 1U);
  }
  EXPECT_EQ(count_mappings("r-x"), before + 1);
  EXPECT_EQ(count_mappings(".wx"), 0U);
  regexes.clear();
  EXPECT_EQ(count_mappings("r-x"), before);
}

TEST_F(Jit, AutoCompilesOnlyOnceThatPays) {
  const std::string log = Random(1).log(1 << 20);
  const Regex regex(R"(\b(?:\d{1,3}\.){3}\d{1,3}\b)");
  const std::size_t count = regex.count_lines(log);
  EXPECT_NE(regex.stats().engine, Engine::Jit);
  regex.announce(std::uint64_t{1} << 40);
  for (int round = 0; round < 8; ++round) EXPECT_EQ(regex.count_lines(log), count);
  EXPECT_EQ(regex.stats().engine, Engine::Jit);
}

TEST_F(Jit, StillCompilesAfterCountingTheLinesOfALargeBuffer) {
  const Regex regex = Variant{.tuning{.compile_cost_factor = 0.1}}.compile(R"(user=(\w+) id=(\d+))");
  EXPECT_EQ(regex.count_lines(std::string(20 << 20, '\n')), 0U);
  Captures groups;
  for (int round = 0; round < 1'000'000 && (round % 1000 != 0 || regex.stats().engine != Engine::Jit);
       ++round)
    ASSERT_TRUE(regex.captures("login user=ada id=42", groups));
  EXPECT_EQ(regex.stats().engine, Engine::Jit);
}

TEST_F(Jit, CompilesAPatternThatIsOnlyTriedAtGivenPlaces) {
  const Regex regex = Variant{.tuning{.compile_cost_factor = 1e-4}}.compile(R"((\w+)=(\d+))");
  for (int round = 0; round < 2000; ++round) ASSERT_EQ(regex.match_at("- port=8080;", 2)->str(), "port=8080");
  EXPECT_EQ(regex.stats().engine, Engine::Jit);
}

TEST_F(Jit, GivesLlvmNothingPastTheBound) {
  const Options options{.engine = Engine::Jit};
  Random random(7);
  for (unsigned round = 0; round < rounds(12); ++round) {
    const std::string wide = random.pick({"─", "😀", "é"});
    const std::size_t count = 20 + random.below(200);
    const std::string pattern = random.pick({".*", "\\S+", "(\\w*)", "(?<!x)"}) +
                                random.pick({wide, '[' + wide + "ж]"}) + '{' + std::to_string(count) + '}';
    SCOPED_TRACE(pattern);
    const auto program = std::make_shared<const detail::PatternProgram>(
        detail::parse(std::array{pattern}, options), options, pattern, detail::Tuning());
    EXPECT_LE(program->jit().largest_ir_size(), detail::kMaxIrSize);
    std::string text = "a";
    for (std::size_t each = 0; each < 3 * count; ++each) text += each == count - 1 ? "\nb" : wide;
    EXPECT_EQ(spans_of(detail::Program::regex_of(program).find_all(text)),
              spans_of(Regex(pattern, {.engine = Engine::Nfa}).find_all(text)));
  }
}

TEST_F(Jit, RefusesAKernelPastTheBoundAndCompilesTheRest) {
  std::string large;
  for (int field = 0; field < 100; ++field) large += R"((\w+?|-)\b(?=;);)";
  const auto source_of = [](const detail::BacktrackProgram& program) {
    return detail::AttemptSource{&program, detail::take_slow_step};
  };
  const auto program_of = [](const std::string& pattern) {
    return detail::backtrack_program(detail::parse(std::array{pattern}, {}), {.finds_groups = true});
  };
  const std::array programs{program_of(large), program_of("(a+)b")};
  const std::array sources{source_of(programs[0]), source_of(programs[1])};
  detail::load_jit();
  const detail::MachineCode code(std::array<detail::KernelSource, 2>{sources.data(), &sources[1]},
                                 detail::Isa::Baseline);
  EXPECT_THAT(code.entries, ::testing::ElementsAre(nullptr, ::testing::NotNull()));
}

TEST_F(Jit, ShowsABlockAndASwitchForEachState) {
  const std::string ir = show("(a|b)*abb", Stage::Ir);
  EXPECT_EQ(Regex(R"(^state\d+:)").count_lines(ir), 4U);
  EXPECT_EQ(Regex("switch i32 %symbol").count_lines(ir), 4U);
  EXPECT_THAT(show("(a|b)*abb", Stage::Assembly), HasSubstr("%state1"));
}

}  // namespace
}  // namespace rxjit::testing
