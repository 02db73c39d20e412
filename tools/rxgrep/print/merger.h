// --merge: output in the order of time, and for equal times in the order that it came.
//
// A log is seldom quite in order, so this sorts it all. What does not fit in memory goes in sorted runs to a
// temporary file that has no name, and the runs are merged at the end.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "print/console.h"
#include "time/calendar.h"

namespace rxgrep {

/// Both members throw `InputError`.
class Merger {
 public:
  explicit Merger(std::size_t memory_bytes) : memory_bytes_(memory_bytes) {}

  void add(Instant time, std::string_view output);
  void write_all(Console& console);

 private:
  struct Slice {
    Instant time;
    std::size_t start;
    std::size_t size;
  };
  class RunReader;

  void sort();
  void spill();

  std::size_t memory_bytes_;
  std::string text_;
  std::vector<Slice> slices_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, nullptr};
  std::vector<std::uint64_t> run_ends_;
};

}  // namespace rxgrep
