// Patterns and texts that are meant to exhaust the stack, time or memory.

#include <pthread.h>
#include <sys/mman.h>

#include <functional>
#include <limits>
#include <set>

#include <gmock/gmock.h>

#include "support/variants.h"

namespace rxjit::testing {
namespace {

using ::testing::AllOf;
using ::testing::Gt;
using ::testing::HasSubstr;
using ::testing::Lt;

std::string times(std::string_view text, std::size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

void on_small_stack(std::function<void()> body) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 256 << 10);
  pthread_t thread{};
  const auto run = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  ASSERT_EQ(pthread_create(&thread, &attributes, run, &body), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

TEST(Limits, EachRefusalNamesTheFlagThatRaisesIt) {
  const auto check = [](const std::string& pattern, std::size_t Limits::* limit, std::size_t enough,
                        const std::string& flag) {
    Options options{.boolean = true};
    options.limits.*limit = enough;
    EXPECT_TRUE(Regex::compile(pattern, options)) << flag;
    options.limits.*limit = enough / 2;
    const Error error = Regex::compile(pattern, options).error();
    EXPECT_EQ(error.code(), ErrorCode::TooLarge);
    EXPECT_THAT(error.hint(), HasSubstr(flag));
  };
  check("abcdefgh", &Limits::pattern_bytes, 8, "--max-pattern-bytes");
  check("((((a))))", &Limits::nesting, 4, "--max-nesting");
  check("a{100}", &Limits::repetition, 100, "--max-repetition");
  check("a{100}", &Limits::nfa_states, 110, "--max-nfa-states");
  check("~(a{100})", &Limits::states, 110, "--max-states");
  EXPECT_THAT(Regex::compile(times("(", 100'000)).error().message(), HasSubstr("nests deeper"));
  EXPECT_THAT(Regex::compile("((a{1000}){1000}){1000}").error().message(), HasSubstr("NFA states"));
}

TEST(Limits, ThousandsOfGroupsAreFoundAFewAtATime) {
  const Captures groups = Regex("-" + times("(a?)", 2500) + "(b)").captures("x-aab").value();
  Spans expected{{1, 5}, {2, 3}, {3, 4}};
  expected.resize(2501, {4, 4});
  expected.emplace_back(4, 5);
  EXPECT_EQ(spans_of(groups), expected);
}

TEST(Limits, NoNestingOverflowsASmallStack) {
  on_small_stack([] {
    const std::string text = times("-", 2000) + "\nabc\n";
    for (const auto& [open, close] : {std::pair("(", ")"),
                                      {"(?:x|", "y?)"},
                                      {"(?:", ")?z*"},
                                      {"(?=", ")"},
                                      {"(?<![xy]{2}", ")"},
                                      {"~(~(", "))"}}) {
      SCOPED_TRACE(open);
      const Options options{.boolean = true, .limits = {.nesting = 100'000}};
      const std::string pattern =
          times(open, *open == '~' ? 150 : 1500) + "abc" + times(close, *open == '~' ? 150 : 1500);
      const Regex regex(pattern, options);
      EXPECT_TRUE(regex.captures(text) && regex.count_lines(text) > 0 && !regex.explain().empty());
      EXPECT_TRUE(RegexSet({pattern}, options).is_match(text));
    }
    const std::string deep = times("(a", 900) + times(")", 900);
    EXPECT_EQ(Automaton(deep, {.limits = {.nesting = 2000}}, Route::Derivatives).to_regex(), "a{900}");
    EXPECT_EQ(Lexer::from_flex("%%\n" + deep + " ;").rules().size(), 1U);
    EXPECT_TRUE(!has_jit() || Regex(R"((\w+)@(a|b)+\.com)", {.engine = Engine::Jit}).is_match("x@a.com"));
  });
}

TEST(Limits, IteratingOverAllMatchesIsLinear) {
  // To scan the rest of the text for each match would take 15,000 steps a byte.
  constexpr std::size_t kMostStepsPerByte = 100;
  const std::string text(30'000, 'A');
  Spans each_byte;
  for (std::size_t at = 0; at < text.size(); ++at) each_byte.emplace_back(at, at + 1);
  std::string many = "(A)|A+";
  for (int i = 0; i < 40; ++i) many += "|word" + std::to_string(i);
  for (const std::string& pattern : {std::string(".*[^A-Z]|[A-Z]"), std::string("(A)(?:(?:AAA)*B)?"),
                                     std::string("(?<!xy)(?:A*B|A)"), many}) {
    for (const Engine engine : {Engine::Auto, Engine::Nfa}) {
      SCOPED_TRACE(pattern);
      const auto trace = std::make_shared<detail::Trace>();
      // Machine code counts no steps.
      const Regex regex = Variant{.engine = engine,
                                  .tuning = {.compile_cost_factor = std::numeric_limits<double>::infinity()},
                                  .trace = trace}
                              .compile(pattern);
      EXPECT_EQ(spans_of(regex.find_all(text)), each_byte);
      EXPECT_THAT(std::exchange(trace->steps, 0), AllOf(Gt(0U), Lt(kMostStepsPerByte * text.size())));
      EXPECT_EQ(std::ranges::distance(regex.captures_all(text)), std::ssize(text));
      EXPECT_THAT(trace->steps, AllOf(Gt(0U), Lt(kMostStepsPerByte * text.size())));
    }
  }
}

TEST(Limits, EqualClassesShareTheirRanges) {
  for (const char* const each : {R"(\pL)", R"(\W)", R"([^\pL\d])", R"((?i:[\p{Lu}é]))"}) {
    const detail::Pattern pattern = detail::parse(std::array{times(each, 2), std::string(each)}, {});
    std::set<const detail::CharRange*> copies;
    detail::for_each_node(pattern.expr, [&](const detail::Expr& node) {
      if (!node.chars.is_ascii()) copies.insert(node.chars.non_ascii().data());
    });
    EXPECT_EQ(copies.size(), 1U) << each;
  }
}

TEST(Limits, LargeClassesCountAgainstALimit) {
  const Options options{.limits = {.nfa_states = 10'000}};
  EXPECT_TRUE(Regex::compile(times(R"(\pL)", 5000), options));
  std::string different;
  for (int code = 2200; code < 2300; ++code) different += R"([\pL\u)" + std::to_string(code) + ']';
  EXPECT_THAT(Regex::compile(different, options).error().message(), HasSubstr("10000 ranges"));
  EXPECT_THAT(Regex::compile(R"((?-u:\xFF))" + times(R"(\pL)", 5000), options).error().message(),
              HasSubstr("beside raw bytes"));
}

TEST(Limits, OffsetsAreRightPastFourGigabytes) {
  constexpr std::size_t kPlace = (std::size_t{1} << 32) + 100;
  constexpr std::size_t kSize = kPlace + 100;
  // Untouched pages are all one page of zeros.
  void* const mapping =
      mmap(nullptr, kSize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapping == MAP_FAILED) GTEST_SKIP() << "cannot map so large a text";
  madvise(mapping, kSize, MADV_HUGEPAGE);
  std::ranges::copy(std::string_view("\nkey=12\n"), static_cast<char*>(mapping) + kPlace - 1);
  const std::string_view text(static_cast<const char*>(mapping), kSize);
  const Regex regex(R"(key=(\d+))");
  EXPECT_EQ(spans_of(regex.captures(text).value()), (Spans{{kPlace, kPlace + 6}, {kPlace + 4, kPlace + 6}}));
  EXPECT_EQ(spans_of(regex.matching_lines(text)), (Spans{{kPlace, kPlace + 6}}));
  if (has_jit()) {
    const Lexer lexer({{.pattern = R"([\0\n]+)", .skips = true}, {"word", R"([\w=]+)"}},
                      {.engine = Engine::Jit});
    EXPECT_EQ(spans_of(lexer.tokens(text)), (Spans{{kPlace, kPlace + 6}}));
  }
  munmap(mapping, kSize);
}

}  // namespace
}  // namespace rxjit::testing
