// rxjit beside RE2 and PCRE2, over the syntax that they share. docs/syntax.md lists where they differ.

#include <gtest/gtest.h>

#include "support/home_engines.h"
#include "support/random.h"
#include "support/variants.h"
#include "syntax/parse.h"

namespace rxjit::testing {
namespace {

Spans groups_by_rxjit(const Regex& regex, std::string_view text, std::size_t from) {
  const std::optional<Captures> groups = regex.captures(text, from);
  return groups ? spans_of(*groups) : Spans();
}

/// Each engine has its own rule for a round of a loop that matches nothing.
bool repeats_the_empty_string(const std::string& pattern) {
  using detail::Expr;
  const detail::Pattern parsed = detail::parse({&pattern, 1}, {});
  return any_node(parsed.exact.value_or(parsed.expr), [](const Expr& node) {
    return node.kind == Expr::Kind::Repeat && node.count.max > 1 && node.child().is_nullable();
  });
}

/// A search from each character of each text.
void for_each_start(const std::vector<std::string>& texts, const auto& check) {
  ASSERT_FALSE(texts.empty());
  for (const std::string& text : texts) {
    for (std::size_t from = 0; from <= text.size() && !::testing::Test::HasFailure(); ++from) {
      if (detail::char_start(text, from) == from) check(text, from);
    }
  }
}

void compare_with_re2(const std::string& pattern, MatchKind kind, Engine engine,
                      const std::vector<std::string>& texts) {
  RE2::Options options(RE2::Quiet);
  options.set_longest_match(kind == MatchKind::Longest);
  const RE2 peer(pattern, options);
  if (!peer.ok()) return;  // Its counts stop at 1,000.
  const Regex regex(pattern, {.match_kind = kind, .engine = engine});
  const bool has_empty_rounds = repeats_the_empty_string(pattern);
  for_each_start(texts, [&](const std::string& text, std::size_t from) {
    Spans ours = groups_by_rxjit(regex, text, from);
    Spans theirs = groups_by_re2(peer, text, from);
    if (!theirs.empty() && detail::char_start(text, theirs[0].first) != theirs[0].first)
      return;  // `\B` inside a character.
    if (has_empty_rounds && !ours.empty() && !theirs.empty()) {
      ours = {{ours[0].first, kind == MatchKind::Longest ? ours[0].second : 0}};
      theirs = {{theirs[0].first, kind == MatchKind::Longest ? theirs[0].second : 0}};
    }
    EXPECT_EQ(ours, theirs) << "RE2: " << pattern << " on " << text << " from " << from;
  });
}

void compare_with_pcre2(const std::string& pattern, Engine engine, const std::vector<std::string>& texts) {
  const Pcre2 peer(pattern);
  ASSERT_TRUE(peer.ok()) << pattern;
  const Regex regex(pattern, {.engine = engine});
  const bool has_empty_rounds = repeats_the_empty_string(pattern);
  for_each_start(texts, [&](const std::string& text, std::size_t from) {
    const std::optional<Spans> theirs = peer.groups(text, from);
    if (!theirs) return;
    const Spans ours = groups_by_rxjit(regex, text, from);
    EXPECT_TRUE(has_empty_rounds ? ours.empty() == theirs->empty() : ours == *theirs)
        << "PCRE2: " << pattern << " on " << text << " from " << from << ": "
        << ::testing::PrintToString(std::pair(ours, *theirs));
  });
}

void compare(const std::string& pattern, Engine engine, const std::vector<std::string>& texts) {
  compare_with_re2(pattern, MatchKind::First, engine, texts);
  compare_with_re2(pattern, MatchKind::Longest, engine, texts);
  compare_with_pcre2(pattern, engine, texts);
}

TEST(Differential, GeneratedPatterns) {
  for (unsigned seed = 0; seed < rounds(1500) && !HasFailure(); ++seed) {
    Random random(seed);
    std::vector<std::string> texts(5);
    for (std::string& text : texts) {
      text = random.text(random.below(14), Dialect::Common);
    }
    compare(random.pattern(Dialect::Common), seed % 2 == 0 ? Engine::Nfa : Engine::LazyDfa, texts);
  }
}

TEST(Differential, LookaroundAndKeep) {
  for (unsigned seed = 0; seed < rounds(2500) && !HasFailure(); ++seed) {
    Random random(seed);
    std::vector<std::string> texts(5);
    for (std::string& text : texts) text = random.text(random.below(14), Dialect::Common);
    compare_with_pcre2(random.pattern(Dialect::Lookaround),
                       random.pick<Engine>({Engine::Nfa, Engine::LazyDfa, Engine::Table}), texts);
  }
}

/// All patterns of each number of atoms and operators, up to `size`.
std::vector<std::vector<std::string>> enumerate_patterns(std::size_t size) {
  std::vector<std::vector<std::string>> by_size{{}, {"a", "b", ".", "(?:^)", "(?:\\b)"}};
  while (by_size.size() <= size) {
    std::vector<std::string> next;
    for (const std::string& inner : by_size.back()) {
      for (const char* const closing : {")*", ")+", ")?", ")*?", ")??"})
        next.push_back("(" + inner + closing);
    }
    for (std::size_t left = 1; left + 1 < by_size.size(); ++left) {
      for (const std::string& a : by_size[left]) {
        for (const std::string& b : by_size[by_size.size() - 1 - left])
          next.insert(next.end(), {a + b, "(?:" + a + '|' + b + ')'});
      }
    }
    by_size.push_back(std::move(next));
  }
  return by_size;
}

TEST(Differential, AllSmallPatternsOnAllSmallTexts) {
  std::vector<std::string> texts{""};
  for (std::size_t i = 0; texts[i].size() < 3; ++i) {
    for (const char letter : {'a', 'b', ' '}) texts.push_back(texts[i] + letter);
  }
  const auto by_size = enumerate_patterns(rounds(100) < 100 ? 3 : 4);
  ASSERT_FALSE(by_size.back().empty());
  for (const std::vector<std::string>& patterns : by_size) {
    for (const std::string& pattern : patterns) compare(pattern, Engine::Table, texts);
  }
}

}  // namespace
}  // namespace rxjit::testing
