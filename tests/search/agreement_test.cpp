// Property tests: every engine and every forced strategy gives what NFA simulation gives.

#include <gtest/gtest.h>

#include "support/dialect_patterns.h"
#include "support/guarded_text.h"
#include "support/random.h"
#include "support/variants.h"
#include "syntax/printable.h"

namespace rxjit::testing {
namespace {

using detail::Strategy;

struct Answers {
  bool is_match;
  bool full_match;
  Spans matches;
  std::vector<Spans> groups;
  std::size_t line_count;
  Spans lines;

  Answers(const Regex& regex, std::string_view text)
      : is_match(regex.is_match(text)),
        full_match(regex.full_match(text)),
        matches(spans_of(regex.find_all(text))),
        line_count(regex.count_lines(text)),
        lines(spans_of(regex.matching_lines(text))) {
    for (const Captures& each :
         regex.captures_all(text.substr(text.size() - std::min<std::size_t>(text.size(), 2000))))
      groups.push_back(spans_of(each));
  }
};

/// A recursion that reads nothing, say, has none.
std::optional<Answers> answers_within_limit(const Regex& regex, std::string_view text) try {
  return Answers(regex, text);
} catch (const Error& error) {
  EXPECT_FALSE(regex.is_linear()) << error.what();
  return std::nullopt;
}

void expect_same(const Answers& actual, const Answers& expected) {
  EXPECT_EQ(actual.is_match, expected.is_match);
  EXPECT_EQ(actual.full_match, expected.full_match);
  EXPECT_EQ(actual.matches, expected.matches);
  EXPECT_EQ(actual.groups, expected.groups);
  EXPECT_EQ(actual.line_count, expected.line_count);
  EXPECT_EQ(actual.lines, expected.lines);
}

/// Sizes run from nothing to several vectors and blocks, and now and then past a window.
std::size_t random_size(Random& random) {
  return random.below(random.one_in(100) ? 70'000 : random.pick<std::size_t>({4, 20, 200, 1500, 6000}));
}

enum class Patterns : std::uint8_t { Usual, OfEveryDialect };

std::pair<std::string, Options> random_pattern(Random& random, Patterns kind) {
  std::string pattern = random.pattern();
  Options options = random.options();
  if (kind == Patterns::Usual) return {pattern, options};
  options.syntax =
      random.pick<Syntax>({Syntax::Perl, Syntax::Perl, Syntax::Pcre, Syntax::Oniguruma, Syntax::EcmaScript});
  options.allow_backtracking = true;
  // A plan makes use of an assertion at the front.
  const std::string front = random.pick({"", "", "", "", "\\b", "\\b\\w", "(?<![a1])"});
  do pattern = front + dialect_pattern(random, options.syntax, !random.one_in(4));
  while (!Regex::compile(pattern, options));
  return {pattern, options};
}

/// Where NFA simulation cannot run a pattern, its engine is the memoized backtracker with no prefilter, which
/// the differential tests hold to the dialects' home engines.
void check_variants(const std::vector<Variant>& variants, unsigned first_seed, unsigned count,
                    Patterns kind = Patterns::Usual) {
  ASSERT_FALSE(variants.empty());
  // Not every pattern can use every strategy, so at a low effort it takes more seeds for each to run.
  const auto have_all_run = [&] {
    return std::ranges::all_of(
        variants, [](const Variant& each) { return !each.tuning.strategy || each.has_run_its_strategy(); });
  };
  for (unsigned seed = first_seed;
       seed < first_seed + (have_all_run() ? rounds(count) : count) && !::testing::Test::HasFailure();
       ++seed) {
    Random random(seed);
    const auto [pattern, options] = random_pattern(random, kind);
    SCOPED_TRACE("seed " + std::to_string(seed) + ", pattern " + pattern);
    Options plain = options;
    plain.engine = Engine::Nfa;
    const Result<Regex> reference = Regex::compile(pattern, plain);
    if (!reference) {
      ASSERT_FALSE(options.unicode) << reference.error().what();
      continue;
    }
    std::vector<Regex> regexes;
    regexes.reserve(variants.size());
    for (Variant variant : variants) {
      if (seed % 2 != 0) variant.tuning.turn_bytes = std::size_t{1} << (seed / 2 % 11);
      regexes.push_back(variant.compile(pattern, options));
    }

    for (int round = 0; round < 12 && !::testing::Test::HasFailure(); ++round) {
      const std::size_t size = reference->is_linear() ? random_size(random) : 16;
      const GuardedText text(
          kind == Patterns::Usual || round % 2 == 0 ? random.text(size) : dialect_text(random, size),
          round % 3 == 0 ? GuardedText::Edge::Start : GuardedText::Edge::End);
      const std::optional<Answers> expected = answers_within_limit(*reference, text.view());
      for (std::size_t i = 0; i < variants.size() && expected; ++i) {
        SCOPED_TRACE(variants[i].name + " on " + detail::printable(text.view().substr(0, 300)));
        expect_same(Answers(regexes[i], text.view()), *expected);
      }
    }
  }
  EXPECT_TRUE(have_all_run()) << "a strategy that was forced never ran";
}

std::vector<Variant> only(std::vector<Variant> variants, bool is_jit) {
  std::erase_if(variants, [&](const Variant& each) { return (each.engine == Engine::Jit) != is_jit; });
  return variants;
}

void check_compiled(Strategy strategy, unsigned first_seed) {
  if (!has_jit()) GTEST_SKIP() << "the JIT cannot run";
  check_variants(only(forcing(strategy), true), first_seed, 30);
}

/// In the interpreters alone. Tests of one case loop over this.
std::vector<Variant> interpreting(Strategy strategy) {
  std::vector<Variant> variants = only(forcing(strategy), false);
  EXPECT_FALSE(variants.empty());
  return variants;
}

TEST(Agreement, Interpreters) { check_variants(only(engines(), false), 0, 400); }

TEST(Agreement, WithNoPlan) {
  std::vector<Variant> variants;
  for (const InstructionSet set : instruction_sets())
    variants.push_back(
        {"unplanned", Engine::Auto, set, {.backtracking_factor = 1e4, .compile_cost_factor = 1e9}});
  check_variants(variants, 3'000'000, 400);
  check_variants(variants, 3'100'000, 300, Patterns::OfEveryDialect);
}

TEST(Agreement, LazyDfaWithATinyCache) {
  constexpr Limits kTiny{.automaton_bytes = 900};
  check_variants({{"lazy", Engine::LazyDfa, InstructionSet::Best, {}, kTiny},
                  {"auto", Engine::Auto, InstructionSet::Best, {.backtracking_factor = 0}, kTiny}},
                 1'000'000, 300);
}

TEST(Agreement, WhileCompilingInMidSearch) {
  check_variants({{"eager", Engine::Auto, InstructionSet::Best, {.compile_cost_factor = 1e-5}}}, 2'000'000,
                 60);
}

TEST(Agreement, Backtracking) {
  check_variants({{"backtracking", Engine::Auto, InstructionSet::Best, {.backtracking_factor = 300}}},
                 11'000'000, 400);
}

TEST(Agreement, BeyondRegularExpressions) {
  std::vector<Variant> variants = only(engines(), false);
  for (const Strategy strategy :
       {Strategy::Probes, Strategy::Streams, Strategy::Index, Strategy::Backtracking})
    variants.push_back(interpreting(strategy).back());
  check_variants(variants, 14'000'000, 150, Patterns::OfEveryDialect);
}

TEST(Agreement, CompiledBacktracking) {
  if (!has_jit()) GTEST_SKIP() << "the JIT cannot run";
  for (const Strategy strategy : {Strategy::Probes, Strategy::EveryStart, Strategy::Streams})
    check_variants({forcing(strategy).back()}, 15'000'000 + (100'000 * static_cast<unsigned>(strategy)), 30,
                   Patterns::OfEveryDialect);
}

TEST(Agreement, GroupsByCompiledBacktracking) {
  if (!has_jit()) GTEST_SKIP() << "the JIT cannot run";
  check_variants({{"no tagged DFA", Engine::Jit, InstructionSet::Best, {.uses_tagged_dfa = false}}},
                 16'000'000, 40);
}

TEST(Agreement, WithAPlanFromASample) {
  for (const Strategy strategy : {Strategy::Probes, Strategy::Streams, Strategy::LineStreams}) {
    std::vector<Variant> variants = interpreting(strategy);
    for (Variant& variant : variants) variant.tuning.sample_bytes = 200;
    check_variants(variants, 12'000'000 + (100'000 * static_cast<unsigned>(strategy)), 150);
  }
}

// A sample with characters outside ASCII makes the code decode them in line.
TEST(Agreement, CompiledFromASample) {
  for (const Strategy strategy : {Strategy::Probes, Strategy::Streams, Strategy::Scan}) {
    check_variants({{"learnt",
                     Engine::Auto,
                     InstructionSet::Best,
                     {.backtracking_factor = 0,
                      .compile_cost_factor = 1e-4,
                      .sample_bytes = 200,
                      .strategy = strategy}}},
                   13'000'000 + (100'000 * static_cast<unsigned>(strategy)), 20);
  }
}

const Variant kTables{"tables",
                      Engine::Auto,
                      InstructionSet::Best,
                      {.backtracking_factor = 0,
                       .compile_cost_factor = std::numeric_limits<double>::infinity(),
                       .builds_tables = true,
                       .strategy = Strategy::Scan}};

TEST(Agreement, TablesWithAccelerators) { check_variants({kTables}, 9'000'000, 300); }

TEST(Agreement, AnAcceleratorLandsWhereItsPathIsBroken) {
  const std::string text = "-the quick brown fox 0123456789012345678901234567890123 jumps over the lazy dog-";
  for (const char* pattern :
       {R"(the quick brown fox (\d{20,}) (.{10,})dog)", R"((\S{5,40}) ([^-]{17,}))", R"(q([^z\n]*)z(.*)g)"}) {
    const Regex reference(pattern, {.engine = Engine::Nfa});
    const Regex regex = kTables.compile(pattern);
    for (std::size_t at = 0; at < text.size(); ++at) {
      for (const char* other : {"\n", "-", "é", "\xFF"}) {
        const GuardedText broken(std::string(text).replace(at, 1, other),
                                 at % 2 == 0 ? GuardedText::Edge::Start : GuardedText::Edge::End);
        expect_same(Answers(regex, broken.view()), Answers(reference, broken.view()));
      }
    }
  }
  EXPECT_TRUE(kTables.has_run_its_strategy());
}

TEST(Agreement, AmongBytesWithTheLowNibblesOfAMatch) {
  const Regex reference("ERROR|FATAL|refused", {.engine = Engine::Nfa});
  for (const Variant& variant : interpreting(Strategy::Probes)) {
    const Regex regex = variant.compile("ERROR|FATAL|refused");
    Random random(1);
    for (unsigned round = 0; round < rounds(60); ++round) {
      std::string content;
      for (const std::size_t gap = std::size_t{4} << (round % 10); content.size() < 20'000;)
        content += std::string(random.below(gap), '.') +
                   (random.one_in(8000 / gap) ? "FATAL" : random.pick({"error", "fatal"}));
      const GuardedText text(content + "refused", GuardedText::Edge::End);
      EXPECT_EQ(spans_of(regex.find_all(text.view())), spans_of(reference.find_all(text.view())));
    }
    EXPECT_TRUE(variant.has_run_its_strategy()) << variant;
  }
}

TEST(Agreement, NearTheEndOfATextOfEachLength) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"needle", "needle"},
      {"(?i)kelvin", "\u212Aelvin"},
      {R"((\d{4})-.{20}:x)", "2020-abcdefghijklmnopqrst:x"},
      {R"(\d\d:\d)", "1\u0663:4"},
      {" (?:ms|bytes|seconds)$", " ms"},
      {"(#[^#]*)=([^;]*)", "#key=value"}};
  for (const auto& [pattern, match] : cases) {
    const Regex reference(pattern, {.engine = Engine::Nfa});
    for (const Variant& variant : forcing(Strategy::Probes)) {
      const Regex regex = variant.compile(pattern);
      for (std::size_t before = 0; before < 600 && !HasFailure(); before += before < 140 ? 1 : 7) {
        for (const std::string& last : {match, match + '~', match.substr(0, match.size() - 1)}) {
          SCOPED_TRACE(variant.name + " with " + pattern + " after " + std::to_string(before));
          const GuardedText text(std::string(before, '~') + last,
                                 before % 2 == 0 ? GuardedText::Edge::Start : GuardedText::Edge::End);
          expect_same(Answers(regex, text.view()), Answers(reference, text.view()));
        }
      }
      EXPECT_TRUE(variant.has_run_its_strategy()) << variant << " with " << pattern;
    }
  }
}

TEST(Agreement, AnAnchoredWalkOutlastsATurn) {
  const std::string text(150'000, 'a');
  for (const Variant& variant : engines()) {
    for (const char* pattern : {"[a-z]*", "(?:aa)*", "^.*$"}) {
      const Regex regex = variant.compile(pattern);
      for (int round = 0; round < 3; ++round) {
        EXPECT_FALSE(regex.full_match(text + '\n')) << variant << " with " << pattern;
        EXPECT_TRUE(regex.full_match(text)) << variant << " with " << pattern;
      }
    }
  }
}

TEST(Agreement, WithMoreFailedStatesThanAWalkCarries) {
  const char* const pattern = "(?:a{7})*b|(?:a{11})*c|(?:a{13})*d|a";
  const std::string text = std::string(3000, 'a') + '-' + std::string(1003, 'a') + 'c';
  const Variant variant = interpreting(Strategy::Memoized).back();
  EXPECT_EQ(spans_of(variant.compile(pattern).find_all(text)),
            spans_of(Regex(pattern, {.engine = Engine::Nfa}).find_all(text)));
  EXPECT_TRUE(variant.has_run_its_strategy());
}

TEST(Agreement, Probes) { check_variants(interpreting(Strategy::Probes), 3'000'000, 400); }
TEST(Agreement, EveryStart) { check_variants({interpreting(Strategy::EveryStart).back()}, 3'500'000, 400); }
TEST(Agreement, BitStreams) { check_variants(interpreting(Strategy::Streams), 4'000'000, 400); }
TEST(Agreement, BitStreamsByLine) { check_variants(interpreting(Strategy::LineStreams), 4'500'000, 400); }
TEST(Agreement, Lanes) { check_variants(interpreting(Strategy::Lanes), 5'000'000, 300); }
TEST(Agreement, LiteralIndex) { check_variants(interpreting(Strategy::Index), 5'500'000, 400); }
TEST(Agreement, MemoizedWalks) { check_variants({interpreting(Strategy::Memoized).back()}, 10'000'000, 400); }
TEST(Agreement, MemoizedSimulation) {
  check_variants({{"memoized", Engine::Nfa, InstructionSet::Best, {.strategy = Strategy::Memoized}}},
                 10'500'000, 300);
}
TEST(Agreement, CompiledProbes) { check_compiled(Strategy::Probes, 6'000'000); }
TEST(Agreement, CompiledEveryStart) { check_compiled(Strategy::EveryStart, 6'500'000); }
TEST(Agreement, CompiledBitStreams) { check_compiled(Strategy::Streams, 7'000'000); }
TEST(Agreement, CompiledBitStreamsByLine) { check_compiled(Strategy::LineStreams, 7'500'000); }
TEST(Agreement, CompiledScan) { check_compiled(Strategy::Scan, 8'000'000); }

// These have too many branches for a jump table, or no whole DFA at all.
TEST(Agreement, CompiledTablesAndDeferredAttempts) {
  if (!has_jit()) GTEST_SKIP() << "the JIT cannot run";
  for (const Strategy strategy : {Strategy::Probes, Strategy::Streams, Strategy::Scan}) {
    const Variant variant = forcing(strategy).back();
    for (const char* pattern :
         {R"(\b[ab]*a[abé]{7}\b)", R"((a)[ab]*a(?:[ab ]){24}c?)", R"(b(\w{0,200})\b(c))"}) {
      const Regex reference(pattern, {.engine = Engine::Nfa});
      const Regex regex = variant.compile(pattern);
      Random random(1);
      for (unsigned round = 0; round < rounds(30) && !HasFailure(); ++round) {
        std::string content;
        for (const std::size_t size = random.below(3000); content.size() < size;)
          content += random.one_in(12) ? random.pick({" ", "c", "é", "\n", "\xFF"}) : random.pick({"a", "b"});
        const GuardedText text(content, round % 2 == 0 ? GuardedText::Edge::Start : GuardedText::Edge::End);
        SCOPED_TRACE(pattern);
        expect_same(Answers(regex, text.view()), Answers(reference, text.view()));
      }
    }
    EXPECT_TRUE(variant.has_run_its_strategy()) << index_of(strategy);
  }
}

TEST(Agreement, AMatchIsFoundAtEveryOffsetAroundVectorBlockAndWindowEdges) {
  const std::string match = "ab12345678901234567890123456789012345678901234567890123456789012345é\r\n";
  for (const Strategy strategy :
       {Strategy::Probes, Strategy::Streams, Strategy::LineStreams, Strategy::Lanes, Strategy::Index}) {
    for (const Variant& variant : forcing(strategy)) {
      const Regex regex = variant.compile(R"(\bab\d+é)");
      for (const std::size_t edge : {100U, 512U, 4096U, 32'256U}) {
        for (std::size_t offset = edge - 80; offset < edge + 4; ++offset) {
          std::string text(offset, ' ');
          for (std::size_t at = 9; at < offset; at += 50) text[at] = '\n';
          text += match + std::string(offset % 2 == 0 ? 0 : 600, '\n');
          const GuardedText guarded(text, GuardedText::Edge::End);
          ASSERT_EQ(regex.count_lines(guarded.view()), 1U) << variant.name << " at " << offset;
          ASSERT_EQ(spans_of(regex.find_all(guarded.view())), (Spans{{offset, offset + match.size() - 2}}));
        }
      }
      EXPECT_TRUE(variant.has_run_its_strategy()) << variant << " with " << index_of(strategy);
    }
  }
}

}  // namespace
}  // namespace rxjit::testing
