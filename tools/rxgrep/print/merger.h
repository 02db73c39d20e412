// --merge: output in the order of time, and for equal times by rank, and then in the order that it came.
//
// A log is seldom quite in order, so this sorts it all. What does not fit in memory goes in sorted runs to a
// temporary file that has no name, and the runs are merged at the end. Until then, a caller who knows that
// nothing earlier is to come can have the first part written.
#pragma once

#include <compare>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "print/console.h"
#include "time/calendar.h"

namespace rxgrep {

struct MergeKey {
  Instant time = kNoTime;
  std::size_t rank = 0;

  friend auto operator<=>(const MergeKey&, const MergeKey&) = default;
};

/// Its members throw `InputError`.
class Merger {
 public:
  explicit Merger(std::size_t memory_bytes) : memory_bytes_(memory_bytes) {}

  /// False if later output has already been written.
  bool add(MergeKey key, std::string_view output);
  /// Unless it `is_urgent`, it waits until that is worth a sort.
  void write_before(Instant time, bool is_urgent, Console& console);
  void write_all(Console& console);

 private:
  struct Slice {
    MergeKey key;
    std::size_t start;
    std::size_t size;
  };
  class RunReader;

  void sort();
  void spill();

  std::size_t memory_bytes_;
  std::string text_;
  std::vector<Slice> slices_;
  std::size_t slices_kept_ = 0;  // By the last write.
  Instant last_written_ = kNoTime;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, nullptr};
  std::vector<std::uint64_t> run_ends_;
};

}  // namespace rxgrep
