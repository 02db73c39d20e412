// Running a table's accelerators (automata/accelerators.h): up to sixteen edges for one vector compare.
//
// Each byte is tested against its own range, all at once, and the first that fails gives the length. In the
// loop of `[a-z]+`, "hello world, again" passes five bytes, and the walk goes on from the space.
//
// The walk is left in the row that single edges would have reached, and no byte past its limit is read. The
// vectors have sixteen bytes, so there is no instruction set to choose.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "automata/dfa_table.h"

namespace rxjit::detail {

using ShortVector = signed char __attribute__((vector_size(16)));

[[nodiscard]] inline ShortVector load_short(const char* at) {
  ShortVector bytes;
  std::memcpy(&bytes, at, sizeof bytes);
  return bytes;
}

/// How many bytes from `at` keep to `accelerator`. There must be `Accelerator::kBytes` to read.
template <Direction kDirection>
[[nodiscard]] std::ptrdiff_t accelerated_bytes(const Accelerator& accelerator, const char* at) {
  using Bytes = std::uint8_t __attribute__((vector_size(Accelerator::kBytes)));
  constexpr bool kIsForward = kDirection == Direction::Forward;
  const auto bytes = Bytes(load_short(kIsForward ? at : at - Accelerator::kBytes));
  // A high byte stays above every size.
  const Bytes places = ((bytes - std::bit_cast<Bytes>(accelerator.firsts)) & 0x7F) | (bytes & 0x80);
  const auto [low, high] =
      std::bit_cast<std::array<std::uint64_t, 2>>((places >= std::bit_cast<Bytes>(accelerator.sizes)) |
                                                  (bytes == std::bit_cast<Bytes>(accelerator.holes)));
  const auto [near, far] = kIsForward ? std::pair(std::countr_zero(low), std::countr_zero(high))
                                      : std::pair(std::countl_zero(high), std::countl_zero(low));
  return (near + (far & -(near / 64))) / 8;
}

/// Takes accelerators from `row` for as long as they go their whole length.
template <Direction kDirection>
[[gnu::always_inline]] inline void accelerate(const DfaTable& table, const char*& at, const char* limit,
                                              Row& row) {
  constexpr std::ptrdiff_t kStep = kDirection == Direction::Forward ? 1 : -1;
  constexpr std::ptrdiff_t kBytes = Accelerator::kBytes;
  while (table.accelerator_ids[row] != 0 && (limit - at) * kStep >= kBytes) {
    const Accelerator& accelerator = table.accelerators[table.accelerator_ids[row]];
    const std::ptrdiff_t length = accelerated_bytes<kDirection>(accelerator, at);
    if (length != kBytes) {
      at += length * kStep;
      row = accelerator.rows[length];
      return;
    }
    at += kBytes * kStep;
    row = accelerator.rows.back();
  }
}

}  // namespace rxjit::detail
