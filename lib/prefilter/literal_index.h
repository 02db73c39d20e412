// Finding any of up to millions of literals, at a cycle or so a byte.
//
// A few bytes of each literal are its *key*. At each position the text is hashed into a table of flags that
// fits a near cache, with no branch, and only the positions that pass are looked up and compared. A literal
// with keys at four offsets in a row is met by looking at every fourth position. Literals of like length
// share a tier. Each tier is a pass over the text, unless one shift-or filter for them all is cheaper.
//
// With "disk" and "timeout", the keys may be "disk" and "eout". In "a timeout", offset 5 passes, its bucket
// names the second literal, and that is compared from offset 2. No filter fails a position that has a key, so
// no occurrence is lost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "prefilter/vector_kernels.h"

namespace rxjit::detail {

class LiteralIndex {
 public:
  struct Hit {
    std::size_t key_start;  ///< Somewhere inside it.
    std::size_t start;
    std::uint32_t size;
    std::uint32_t owner;
  };

  explicit LiteralIndex(Isa isa) : kernels_(vector_kernels(isa)), isa_(isa) {}

  /// With `ignores_case`, ASCII letters match in either case. `text` is not empty.
  void add(std::string_view text, bool ignores_case, std::uint32_t owner);
  /// After the last `add`.
  void build();

  /// Adds the occurrences in `text` whose keys start in a range to `hits`, which stay in order of that.
  void find(std::string_view text, std::size_t from, std::size_t to, std::vector<Hit>& hits) const;

  [[nodiscard]] std::size_t size() const { return literals_.size(); }

 private:
  struct Literal {
    std::size_t start;  ///< In `bytes_`.
    std::uint32_t size : 31;
    std::uint32_t ignores_case : 1;
    std::uint32_t owner;
  };

  struct Entry {
    std::uint32_t literal;
    std::uint16_t offset;  ///< Of the key in the literal.
    std::uint16_t check;   ///< Of the literal's first bytes, as literals that share a key seldom share those.
  };

  struct Tier {
    KeyFilter flags;
    std::size_t key_size = 0;
    unsigned bucket_shift = 0;
    /// A bit for each of the shift-or filter's buckets that holds one of its literals.
    unsigned shift_or_buckets = 0;

    /// The entries of bucket b are from `firsts[b]` up to `firsts[b + 1]`.
    std::vector<std::uint32_t> firsts;
    std::vector<Entry> entries;

    [[nodiscard]] std::uint64_t hash(std::uint64_t bytes) const {
      return (bytes & flags.key_mask) * 0x9E3779B97F4A7C15;
    }
    [[nodiscard]] std::uint16_t check(std::uint64_t bytes) const {
      return static_cast<std::uint16_t>(hash(bytes) >> 28);
    }
  };

  [[nodiscard]] KeyFilter shape_for(const std::vector<std::uint32_t>& members) const;
  void add_tiers(std::vector<std::uint32_t> members);
  void fill_shift_or();
  /// Returns the mean number of entries that share a bucket with one.
  double fill(Tier& tier, const std::vector<std::uint32_t>& members) const;
  void find_by_shift_or(std::string_view text, std::size_t from, std::size_t to,
                        std::vector<Hit>& hits) const;
  void find_in(const Tier& tier, std::string_view text, std::size_t from, std::size_t to,
               std::vector<Hit>& hits) const;
  void look_up(const Tier& tier, std::string_view text, std::size_t base,
               std::span<const std::uint16_t> positions, std::vector<Hit>& hits) const;

  const VectorKernels& kernels_;
  Isa isa_;
  std::string bytes_;
  std::vector<Literal> literals_;
  std::vector<Tier> tiers_;
  std::optional<ShiftOrFilter> shift_or_;
};

/// Restores the order of `hits` after more, in order among themselves, were appended to the first `old_size`.
void merge_hits(std::vector<LiteralIndex::Hit>& hits, std::size_t old_size);

}  // namespace rxjit::detail
