// Each dialect beside its home engine: the groups of every match, on seeded patterns.

#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "support/dialect_patterns.h"
#include "support/home_engines.h"
#include "support/utf8.h"

namespace rxjit::testing {
namespace {

using Matches = std::vector<Spans>;

bool passes_limit(const Regex& regex, std::string_view text) try {
  if (!regex.is_linear()) static_cast<void>(std::ranges::distance(regex.captures_all(text)));
  return false;
} catch (const Error& error) {
  return error.message().find("past the limit") != std::string::npos;
}

struct DialectCase {
  DialectCase(unsigned number, Syntax syntax) : seed(number) {
    Random random(seed);
    options = {.syntax = syntax,
               .ignore_case = random.one_in(8),
               .unicode = syntax != Syntax::Pcre || !random.one_in(4),
               .allow_backtracking = true};
    pattern = dialect_pattern(random, syntax, syntax == Syntax::Re2 || random.one_in(2));
    for (const std::size_t size : {3U, 6U, 6U, 12U, 12U, 45U}) texts.push_back(dialect_text(random, size));
  }

  /// The backtracker at once, behind a plan, memoized, and now and then compiled.
  [[nodiscard]] std::vector<Variant> variants() const {
    std::vector<Variant> all{{"auto"},
                             {"planned", Engine::Auto, InstructionSet::Best, {.backtracking_factor = 0}},
                             {"nfa", Engine::Nfa}};
    if (seed % 50 == 0 && has_jit()) all.push_back({"jit", Engine::Jit});
    return all;
  }

  /// `home` gives the matches in a text by its index, or nothing where its engine gave up.
  void compare(const std::function<std::optional<Matches>(std::size_t)>& home) const {
    for (const Variant& variant : variants()) {
      const Regex regex = variant.compile(pattern, options);
      for (std::size_t i = 0; i < texts.size(); ++i) {
        const std::optional<Matches> theirs = home(i);
        if (!theirs || passes_limit(regex, texts[i])) continue;
        Matches ours;
        for (const Captures& groups : regex.captures_all(texts[i])) ours.push_back(spans_of(groups));
        Spans bounds;
        for (const Spans& groups : *theirs) bounds.push_back(groups.front());
        const std::optional<Captures> first = regex.captures(texts[i]);
        ASSERT_EQ(std::tuple(ours, spans_of(regex.find_all(texts[i])), regex.is_match(texts[i]),
                             first ? spans_of(*first) : Spans()),
                  std::tuple(*theirs, bounds, !bounds.empty(), bounds.empty() ? Spans() : theirs->front()))
            << "seed " << seed << ", " << variant << (options.ignore_case ? ", caseless" : "")
            << (options.unicode ? "" : ", bytes") << ": " << pattern << " on " << nlohmann::json(texts[i]);
      }
    }
  }

  [[nodiscard]] std::size_t after_char(const std::string& text, std::size_t at) const {
    return at + (options.unicode && at < text.size() ? detail::char_after(text, at).size : 1);
  }

  unsigned seed;
  Options options;
  std::string pattern;
  std::vector<std::string> texts;
};

/// `check` says whether it compared the case. Most must be.
void for_each_case(Syntax syntax, const std::function<bool(const DialectCase&)>& check) {
  unsigned compared = 0;
  const unsigned count = rounds(1500);
  for (unsigned seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    const DialectCase each(seed, syntax);
    EXPECT_NO_THROW(compared += check(each) ? 1U : 0U) << each.pattern;
  }
  EXPECT_GT(compared, count / 2);
}

/// As Perl goes on after an empty match.
std::optional<Matches> matches_by_pcre2(const Pcre2& peer, const std::string& text) {
  Matches matches;
  for (std::size_t from = 0, was_empty = 0;;) {
    const std::optional<Spans> groups = peer.groups(text, from, was_empty != 0 ? PCRE2_NOTEMPTY_ATSTART : 0);
    if (!groups) return std::nullopt;
    if (groups->empty()) return matches;
    from = matches.emplace_back(*groups).front().second;
    was_empty = groups->front().first == from ? 1 : 0;
  }
}

TEST(Dialects, PcreGivesPcre2sAnswers) {
  for_each_case(Syntax::Pcre, [](const DialectCase& each) {
    const Pcre2 peer(each.pattern, each.options);
    if (peer.ok()) each.compare([&](std::size_t i) { return matches_by_pcre2(peer, each.texts[i]); });
    return peer.ok();
  });
}

TEST(Dialects, PcreGivesPcre2sAnswersInOddCorners) {
  for (const char* pattern : {R"((?J)(?|(x)(?<n>y)|(?<n>a)(b))\k<n>)", "(?J)(?|(x)(?<n>a)|(?<n>b))(?&n)",
                              R"((?i)\p{Upper})", R"((?<=\G..))", "|aa(*SKIP)(*F)", "[[:<:]]?a", "a[[:>:]]*",
                              "(?xxx)[a b]", R"((?=(\1?a))+)", R"((?=(\1?a)){2,})", R"((?:(?=(\1?a)))+)"}) {
    for (const bool unicode : {false, true}) {
      DialectCase each(0, Syntax::Pcre);
      each.pattern = pattern;
      each.options = {.syntax = Syntax::Pcre, .unicode = unicode, .allow_backtracking = true};
      each.texts = {"aba abb bx ba", "aa"};
      const Pcre2 peer(each.pattern, each.options);
      each.compare([&](std::size_t i) { return matches_by_pcre2(peer, each.texts[i]).value(); });
    }
  }
}

TEST(Dialects, OnigurumaGivesOnigurumasAnswers) {
  for_each_case(Syntax::Oniguruma, [](const DialectCase& each) {
    const Oniguruma peer(each.pattern, each.options);
    if (!peer.ok()) return false;
    each.compare([&](std::size_t i) -> std::optional<Matches> {
      Matches matches;
      for (std::size_t from = 0; from <= each.texts[i].size();) {
        const std::optional<Spans> groups = peer.groups(each.texts[i], from);
        if (!groups) return std::nullopt;
        if (groups->empty()) break;
        const auto [start, end] = matches.emplace_back(*groups).front();
        from = start == end ? each.after_char(each.texts[i], end) : end;
      }
      return matches;
    });
    return true;
  });
}

TEST(Dialects, Re2GivesRe2sAnswers) {
  for_each_case(Syntax::Re2, [](const DialectCase& each) {
    RE2::Options options(RE2::Quiet);
    options.set_case_sensitive(!each.options.ignore_case);
    const RE2 peer(each.pattern, options);
    if (!peer.ok()) return false;
    // As RE2::GlobalReplace goes on.
    each.compare([&](std::size_t i) -> std::optional<Matches> {
      const std::string& text = each.texts[i];
      Matches matches;
      for (std::size_t from = 0; from <= text.size();) {
        const Spans groups = groups_by_re2(peer, text, from);
        if (groups.empty()) break;
        const auto [start, end] = groups.front();
        if (detail::char_start(text, start) != start) return std::nullopt;  // `\B` inside a character.
        const bool abuts = !matches.empty() && end == matches.back().front().second;
        if (!abuts) matches.push_back(groups);
        from = abuts ? each.after_char(text, end) : end;
      }
      return matches;
    });
    return true;
  });
}

/// Null if there is no Node.js.
nlohmann::json ask_node(const nlohmann::json& cases) {
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("rxjit-cases-" + std::to_string(getpid()));
  std::ofstream(path) << cases;
  const std::string command = "node '" RXJIT_NODE_SCRIPT "' '" + path.string() + "'";
  // NOLINTNEXTLINE(bugprone-command-processor): both paths are the test's own.
  const std::shared_ptr<FILE> node(popen(command.c_str(), "r"), pclose);
  nlohmann::json answers = nlohmann::json::parse(node.get(), nullptr, false);
  std::filesystem::remove(path);
  return answers.is_discarded() ? nullptr : answers;
}

TEST(Dialects, EcmaScriptGivesNodesAnswers) {
  nlohmann::json cases;
  for_each_case(Syntax::EcmaScript, [&](const DialectCase& each) {
    const std::string flags =
        std::string(each.options.ignore_case ? "iu" : "u") + (each.seed % 3 == 0 ? "m" : "");
    cases.push_back({each.pattern, flags, each.texts});
    return true;
  });
  const nlohmann::json answers = ask_node(cases);
  if (answers.is_null()) GTEST_SKIP() << "there is no Node.js";
  for_each_case(Syntax::EcmaScript, [&](DialectCase each) {
    const nlohmann::json& answer = answers.at(each.seed);
    each.options.multi_line = each.seed % 3 == 0;
    if (!answer.is_null()) each.compare([&](std::size_t i) { return answer.at(i).get<Matches>(); });
    return !answer.is_null();
  });
}

}  // namespace
}  // namespace rxjit::testing
