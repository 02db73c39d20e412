// Failed allocations. It replaces `operator new`, so it is a program of its own.

#include <cstdlib>
#include <new>

#include <gtest/gtest.h>

#include "support/random.h"
#include "support/variants.h"

namespace {

// The one that brings this to zero fails.
long allocations_left = -1;

}  // namespace

void* operator new(std::size_t size) {
  void* const memory = --allocations_left == 0 ? nullptr : std::malloc(size + 1);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace rxjit::testing {
namespace {

/// Whether `task` came to its `number`th allocation.
bool fails_at(long number, const auto& task) {
  allocations_left = number;
  try {
    task();
  } catch (const std::bad_alloc&) {
    allocations_left = 0;
  }
  return std::exchange(allocations_left, -1) <= 0;
}

long next_after(long number) { return number + 1 + (number / 40); }

TEST(Allocation, ARegexIsSoundAfterOneFails) {
  const std::string text = Random(1).text(2000);
  std::string words;
  for (int i = 0; i < 40; ++i) words += "|word" + std::to_string(i);
  for (const std::string& pattern :
       {std::string(R"((\w)\w*a.{4}\b)"), std::string("(?<=a.*)(b)"), "(a+)b" + words}) {
    const auto answers = [&](const Regex& regex) {
      return std::tuple(spans_of(regex.find_all(text)), spans_of(regex.captures(text).value()),
                        regex.count_lines(text));
    };
    const auto expected = answers(Regex(pattern, {.engine = Engine::Nfa}));
    for (const Engine engine : {Engine::Auto, Engine::LazyDfa}) {
      for (long number = 1;; number = next_after(number)) {
        const Regex regex(pattern, {.engine = engine, .limits = {.automaton_bytes = 6000}});
        if (!fails_at(number, [&] { answers(regex); })) break;
        ASSERT_EQ(answers(regex), expected) << pattern << ", allocation " << number;
      }
    }
  }
}

TEST(Allocation, AStreamThatHasLostItsPlaceGoesNoFurther) {
  Stream stream(Regex("a.{9}b"));
  const Stream::Visitor ignore = [](const StreamMatch&) {};
  ASSERT_TRUE(fails_at(5, [&] { stream.feed("aaaaaaaaaaaab", ignore); }));
  EXPECT_THROW(stream.feed("b", ignore), std::bad_alloc);
}

}  // namespace
}  // namespace rxjit::testing
