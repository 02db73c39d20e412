// A set of small numbers that keeps their order and empties in constant time (Briggs and Torczon, 1993).
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace rxjit::detail {

class SparseSet {
 public:
  /// Holds numbers below `limit`.
  explicit SparseSet(std::size_t limit) : members_(limit), places_(limit) {}

  /// Whether `value` is new.
  bool insert(std::uint32_t value) {
    const std::uint32_t place = places_[value];
    if (place < size_ && members_[place] == value) return false;
    places_[value] = size_;
    members_[size_++] = value;
    return true;
  }
  void clear() { size_ = 0; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::span<const std::uint32_t> members() const { return {members_.data(), size_}; }

 private:
  std::vector<std::uint32_t> members_;
  std::vector<std::uint32_t> places_;
  std::uint32_t size_ = 0;
};

}  // namespace rxjit::detail
