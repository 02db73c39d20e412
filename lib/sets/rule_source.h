// The rules of a set, as written. Each is parsed when it is needed, so that a million are never all parsed at
// once.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "plan/literals.h"

namespace rxjit::detail {

class RuleSource {
 public:
  RuleSource(std::span<const std::string> patterns, const Options& options);

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] std::string_view text(std::size_t rule) const {
    return std::string_view(texts_).substr(starts_[rule], starts_[rule + 1] - starts_[rule]);
  }
  /// Where that is quicker than `pattern`.
  [[nodiscard]] std::optional<Literals> plain(std::size_t rule) const {
    return plain_literal(text(rule), options_);
  }

  /// One, each, and the alternation of all. They throw `Error`.
  [[nodiscard]] Pattern pattern(std::size_t rule) const;
  [[nodiscard]] std::vector<Pattern> patterns() const;
  [[nodiscard]] Pattern whole() const;

 private:
  Options options_;
  std::string texts_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace rxjit::detail
