#include "prefilter/literal_index.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "support/guarded_text.h"
#include "support/random.h"
#include "support/variants.h"

namespace rxjit::detail {
namespace {

using testing::GuardedText;
using testing::Random;
/// The start of each, and its literal.
using Occurrences = std::vector<std::pair<std::size_t, std::size_t>>;

std::string some_bytes(Random& random, std::size_t size) {
  std::string bytes;
  while (bytes.size() < size) bytes += random.pick<char>({'a', 'b', 'A', 'q', '1', ' ', '\0', '\xC1'});
  return bytes;
}

/// The odd ones ignore case.
Occurrences by_comparing(std::string_view text, const std::vector<std::string>& literals) {
  Occurrences found;
  for (std::size_t at = 0; at < text.size(); ++at) {
    for (std::size_t id = 0; id < literals.size(); ++id) {
      const auto fold = [&](char each) { return id % 2 == 1 && each == 'A' ? 'a' : each; };
      if (std::ranges::equal(text.substr(at, literals[id].size()), literals[id], {}, fold, fold))
        found.emplace_back(at, id);
    }
  }
  return found;
}

Occurrences by_index(std::string_view text, const LiteralIndex& index, std::size_t window) {
  std::vector<LiteralIndex::Hit> hits;
  for (std::size_t at = 0; at < text.size(); at += window) index.find(text, at, at + window, hits);
  EXPECT_TRUE(std::ranges::is_sorted(hits, {}, &LiteralIndex::Hit::key_start));
  Occurrences found;
  for (const LiteralIndex::Hit& hit : hits) found.emplace_back(hit.start, hit.owner);
  std::ranges::sort(found);
  return found;
}

TEST(LiteralIndex, FindsEachOccurrenceOnceWhateverTheLengths) {
  std::size_t total = 0;
  for (unsigned seed = 0; seed < testing::rounds(60); ++seed) {
    Random random(seed);
    const std::size_t shortest = 1 + random.below(12);
    const std::size_t spread = 1 + random.below(12);
    std::vector<std::string> literals(random.pick<std::size_t>({1, 20, 300, 1200}));
    for (std::string& literal : literals) literal = some_bytes(random, shortest + random.below(spread));
    std::string text;
    for (const std::size_t size = random.pick<std::size_t>({10, 200, 4200}); text.size() < size;)
      text += some_bytes(random, random.below(20)) + literals[random.below(literals.size())];
    const Occurrences expected = by_comparing(text, literals);
    total += expected.size();

    for (const InstructionSet set : testing::instruction_sets()) {
      LiteralIndex index(best_isa(set));
      for (std::uint32_t id = 0; id < literals.size(); ++id) index.add(literals[id], id % 2 == 1, id);
      index.build();
      for (const auto edge : {GuardedText::Edge::Start, GuardedText::Edge::End}) {
        const GuardedText guarded(text, edge);
        ASSERT_EQ(by_index(guarded.view(), index, 1 + random.below(3000)), expected) << "seed " << seed;
      }
    }
  }
  EXPECT_GT(total, 0U);
}

}  // namespace
}  // namespace rxjit::detail
