// Indices that are types of their own.
#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <functional>

namespace rxjit::detail {

/// An index of the kind that `Tag` names. It reads as its integer, so indexing and arithmetic need no cast.
/// It is made only from an integer, and only explicitly. Ids of two kinds neither convert nor compare.
template <class Tag>
class Id {
 public:
  /// As for an integer, `Id{}` is zero and a bare `Id id;` is not set. So arrays of ids copy as bytes.
  Id() = default;
  /// A template, so that an id of another kind cannot get in by way of its integer.
  constexpr explicit Id(std::integral auto value) : value_(static_cast<std::uint32_t>(value)) {}

  constexpr operator std::uint32_t() const { return value_; }

  constexpr Id& operator++() {
    ++value_;
    return *this;
  }

 private:
  std::uint32_t value_;
};

template <class A, class B>
  requires(!std::same_as<A, B>)
bool operator==(Id<A>, Id<B>) = delete;
template <class A, class B>
  requires(!std::same_as<A, B>)
std::strong_ordering operator<=>(Id<A>, Id<B>) = delete;

}  // namespace rxjit::detail

// NOLINTBEGIN(bugprone-std-namespace-modification): the standard allows this specialization.
template <class Tag>
struct std::hash<rxjit::detail::Id<Tag>> : std::hash<std::uint32_t> {};
// NOLINTEND(bugprone-std-namespace-modification)
