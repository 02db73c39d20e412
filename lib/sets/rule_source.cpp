#include "sets/rule_source.h"

#include <array>

namespace rxjit::detail {

RuleSource::RuleSource(std::span<const std::string> patterns, const Options& options) : options_(options) {
  for (const std::string& pattern : patterns) starts_.push_back((texts_ += pattern).size());
}

Pattern RuleSource::pattern(std::size_t rule) const {
  return parse(std::array{std::string(text(rule))}, options_, rule);
}

std::vector<Pattern> RuleSource::patterns() const {
  std::vector<Pattern> all(size());
  for (std::size_t rule = 0; rule < all.size(); ++rule) all[rule] = pattern(rule);
  return all;
}

Pattern RuleSource::whole() const {
  std::vector<std::string> sources(size());
  for (std::size_t rule = 0; rule < sources.size(); ++rule) sources[rule] = text(rule);
  return parse(sources, options_);
}

}  // namespace rxjit::detail
