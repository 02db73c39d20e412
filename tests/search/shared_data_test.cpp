// The workloads and conformance cases of the reference data, on every engine.

#include "support/shared_data.h"

#include <map>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "support/variants.h"

namespace rxjit::testing {
namespace {

class SharedData : public ::testing::TestWithParam<Variant> {
 protected:
  void SetUp() override {
    if (!has_shared_data()) GTEST_SKIP() << "the reference data is absent";
  }
};

TEST_P(SharedData, CountsTheLinesOfEachWorkload) {
  std::map<std::string, std::string> corpora;
  const std::vector<Workload> workloads = read_workloads(shared_data() / "workloads/lines.tsv");
  ASSERT_FALSE(workloads.empty());
  for (const Workload& workload : workloads) {
    std::string& corpus = corpora[workload.corpus];
    if (corpus.empty()) corpus = read_corpus(workload.corpus);
    EXPECT_EQ(GetParam().compile(workload.pattern).count_lines(corpus), workload.lines) << workload.name;
  }
}

std::string haystack_of(const nlohmann::json& test) {
  if (test.contains("haystack")) return test["haystack"];
  const std::string digits = test["haystack_hex"];
  std::string bytes;
  for (std::size_t at = 0; at < digits.size(); at += 2)
    bytes += static_cast<char>(std::stoi(digits.substr(at, 2), nullptr, 16));
  return bytes;
}

void check_case(const Variant& variant, const nlohmann::json& test) {
  const std::string text = haystack_of(test);
  const Regex regex = variant.compile(test["pattern"].get<std::string>(),
                                      {.ignore_case = test["ignore_case"], .unicode = test["unicode"]});
  const nlohmann::json& expected = test["matches"];
  auto actual = nlohmann::json::array();
  for (const Captures& groups : regex.captures_all(text)) {
    if (test["limit"] == actual.size()) break;
    Spans spans = spans_of(groups);
    if (actual.size() < expected.size() && expected[actual.size()].size() == 1) spans.resize(1);
    nlohmann::json& match = actual.emplace_back();
    for (const auto& span : spans)
      match.push_back(span.first == std::string::npos ? nlohmann::json::array() : nlohmann::json(span));
  }
  EXPECT_EQ(actual.dump(), expected.dump());
  EXPECT_EQ(regex.is_match(text), !expected.empty());
}

TEST_P(SharedData, PassesEachConformanceCase) {
  const std::string cases = read_file(shared_data() / "data/conformance/cases.jsonl");
  ASSERT_FALSE(cases.empty());
  for (const std::string_view line : split_lines(cases)) {
    SCOPED_TRACE(line);
    EXPECT_NO_THROW(check_case(GetParam(), nlohmann::json::parse(line)));
  }
}

INSTANTIATE_TEST_SUITE_P(, SharedData, ::testing::ValuesIn(engines()));

}  // namespace
}  // namespace rxjit::testing
