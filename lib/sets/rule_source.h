// Where a set gets its patterns. It asks for each as it needs it, so that a million are never all parsed at
// once.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "plan/literals.h"

namespace rxjit::detail {

/// The rules of a set, before any is compiled.
class RuleSource {
 public:
  virtual ~RuleSource() = default;

  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual const Options& options() const = 0;
  /// Throws `Error`.
  [[nodiscard]] virtual Pattern pattern(std::size_t rule) const = 0;
  /// The alternation of all.
  [[nodiscard]] virtual Pattern whole() const = 0;
  /// Where that is quicker than `pattern`.
  [[nodiscard]] virtual std::optional<Literals> plain(std::size_t /*rule*/) const { return std::nullopt; }
  /// As written, if it was.
  [[nodiscard]] virtual std::string_view text(std::size_t /*rule*/) const { return {}; }

  [[nodiscard]] std::vector<Pattern> patterns() const;
};

/// Rules as users write them.
[[nodiscard]] std::unique_ptr<const RuleSource> written_rules(std::span<const std::string> patterns,
                                                              const Options& options);

}  // namespace rxjit::detail
