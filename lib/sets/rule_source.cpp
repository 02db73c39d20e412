#include "sets/rule_source.h"

#include <array>

namespace rxjit::detail {
namespace {

class WrittenRules final : public RuleSource {
 public:
  WrittenRules(std::span<const std::string> patterns, const Options& options) : options_(options) {
    for (const std::string& pattern : patterns) starts_.push_back((texts_ += pattern).size());
  }

  [[nodiscard]] std::size_t size() const override { return starts_.size() - 1; }
  [[nodiscard]] const Options& options() const override { return options_; }
  [[nodiscard]] Pattern pattern(std::size_t rule) const override {
    return parse(std::array{std::string(text(rule))}, options_, rule);
  }
  [[nodiscard]] Pattern whole() const override {
    std::vector<std::string> sources(size());
    for (std::size_t rule = 0; rule < sources.size(); ++rule) sources[rule] = text(rule);
    return parse(sources, options_);
  }
  [[nodiscard]] std::optional<Literals> plain(std::size_t rule) const override {
    return plain_literal(text(rule), options_);
  }
  [[nodiscard]] std::string_view text(std::size_t rule) const override {
    return std::string_view(texts_).substr(starts_[rule], starts_[rule + 1] - starts_[rule]);
  }

 private:
  Options options_;
  std::string texts_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace

std::vector<Pattern> RuleSource::patterns() const {
  std::vector<Pattern> all(size());
  for (std::size_t rule = 0; rule < all.size(); ++rule) all[rule] = pattern(rule);
  return all;
}

std::unique_ptr<const RuleSource> written_rules(std::span<const std::string> patterns,
                                                const Options& options) {
  return std::make_unique<WrittenRules>(patterns, options);
}

}  // namespace rxjit::detail
