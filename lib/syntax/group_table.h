// The capture groups of one pattern: their numbers, their names, and what refers to them.
//
// A reference may point ahead, so a pattern that has one is parsed again with the outline that the last pass
// made, until two passes agree.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "syntax/reader.h"

namespace rxjit::detail {

/// By name, or if that is empty, by number. The whole pattern is 0.
struct GroupReference {
  std::uint32_t number = 0;
  std::string_view name;
};

class GroupTable {
 public:
  struct Outline {
    /// From group 1; empty for a group without one.
    std::vector<std::string> names;
    std::vector<std::size_t> starts;
    /// Those with a name, in the order in which they got it.
    std::vector<std::uint32_t> named;
    std::set<std::uint32_t> called;

    friend bool operator==(const Outline&, const Outline&) = default;
  };

  explicit GroupTable(const Reader& reader, std::optional<Outline> last_pass = std::nullopt)
      : reader_(reader), last_pass_(std::move(last_pass)) {}

  /// Returns its number.
  std::uint32_t open(std::size_t start, std::string_view name, bool shares_names);
  /// Of the last group opened. A branch reset sets it back.
  [[nodiscard]] std::uint32_t& last_number() { return last_number_; }

  // In the first pass, these know of no group.
  [[nodiscard]] std::size_t total();
  [[nodiscard]] bool has_names();
  [[nodiscard]] bool has_name(std::string_view name) {
    return total() != 0 && std::ranges::count(last_pass_->names, name) != 0;
  }
  /// The numbers of all the groups that it means, in the pattern's order. Throws `Error` if there is none.
  [[nodiscard]] std::vector<std::uint32_t> resolve(std::size_t start, GroupReference reference);

  void note_call(std::uint32_t number) { outline_.called.insert(number); }
  [[nodiscard]] bool is_called(std::uint32_t number) const {
    return last_pass_ && last_pass_->called.contains(number);
  }

  [[nodiscard]] Outline& outline() { return outline_; }
  [[nodiscard]] bool needs_another_pass() const;

 private:
  const Reader& reader_;
  std::optional<Outline> last_pass_;
  Outline outline_;
  std::unordered_set<std::string_view> names_used_;
  std::uint32_t last_number_ = 0;
  bool has_looked_ahead_ = false;
  bool has_asked_for_names_ = false;
};

}  // namespace rxjit::detail
