// What a Regex points to. It changes as it is used, but safely, and never in what it finds.
//
// Every search is a call to `fill`. Once a call's first strategy is compiled, that is one jump into machine
// code. Until then, and whenever that code gives way or ends its turn, it goes to the driver.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/backtracker.h"
#include "plan/kernels.h"
#include "rxjit/cursor.h"
#include "rxjit/regex.h"
#include "support/once.h"
#include "syntax/parse.h"

namespace rxjit::detail {

constexpr std::size_t kCalls = 5;

struct PatternPart;
class StreamAutomata;
/// What all streams of one regex or set share: without starts, and with them.
using StreamCache = std::array<Once<std::shared_ptr<const StreamAutomata>>, 2>;

class Program : public std::enable_shared_from_this<Program> {
 public:
  using Names = std::shared_ptr<const std::vector<std::string>>;

  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  virtual ~Program() = default;

  [[nodiscard]] static const Program& of(const Regex& regex) { return *regex.program_; }
  [[nodiscard]] static Regex regex_of(std::shared_ptr<const Program> program) {
    return Regex(std::move(program));
  }

  /// Writes the next results, up to `capacity`, and returns how many. That may be none before the end. A line
  /// is given without its line end, and with no `results` lines are only counted.
  std::size_t fill(Cursor& cursor, std::size_t* results, std::size_t capacity, Call call) const {
    if (!adjusts_iteration_) {
      if (const FillKernel code = entry(call); code != nullptr && cursor.status == Progress::Status::Fresh)
        return code(&cursor, results, capacity);
      if (cursor.status == Progress::Status::Driven && cursor.kernel != nullptr && cursor.at < cursor.stop) {
        if (const std::size_t count = cursor.kernel(&cursor, results, capacity)) return count;
      }
    }
    if (cursor.size >= least_bytes_) return drive(cursor, results, capacity, call);
    cursor.at = cursor.size + 1;
    return 0;
  }
  /// False at the end.
  bool next(Cursor& cursor, std::size_t* result, Call call) const {
    while (!cursor.is_done()) {
      if (fill(cursor, result, 1, call) != 0) return true;
    }
    return false;
  }
  /// The same, for a search that ends with its first result.
  bool first(std::string_view text, std::size_t from, std::size_t* result, Call call) const {
    const FillKernel code = entry(call);
    if (code == nullptr && from <= text.size()) {
      if (const Verdict verdict = first_unplanned(text, from, result, call); verdict != Verdict::Unknown)
        return verdict == Verdict::Match;
    }
    Cursor cursor(text, from);
    return (code != nullptr && from <= text.size() && code(&cursor, result, 1) != 0) ||
           next(cursor, result, call);
  }
  [[nodiscard]] bool has_result(std::string_view text, Call call) const {
    std::array<std::size_t, 2> unused;
    return first(text, 0, unused.data(), call);
  }

  /// The best match that starts at `start` and ends at `least_end` or later. `slots` has two, or
  /// `slot_count`.
  virtual bool match_at(std::string_view text, std::size_t start, std::size_t least_end,
                        std::span<std::size_t> slots) const = 0;
  [[nodiscard]] virtual bool is_prefix_of_match(std::string_view text) const = 0;

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] bool is_linear() const { return is_linear_; }
  [[nodiscard]] const Names& group_names() const { return group_names_; }
  /// Of a result of `Call::Groups`.
  [[nodiscard]] virtual std::size_t slot_count() const = 0;
  /// Patterns of which a match is a match of any.
  [[nodiscard]] virtual std::vector<Pattern> alternatives() const = 0;
  [[nodiscard]] StreamCache& stream_cache() const { return stream_cache_; }
  /// What a column's buffer is scanned for.
  [[nodiscard]] Once<std::shared_ptr<const PatternPart>>& part_cache() const { return part_cache_; }

  virtual void announce(std::uint64_t bytes) const = 0;
  [[nodiscard]] virtual Stats stats() const = 0;
  [[nodiscard]] virtual std::string explain() const = 0;

 protected:
  Program(std::string source, const Options& options) : source_(std::move(source)), options_(options) {}

  virtual std::size_t drive(Cursor& cursor, std::size_t* results, std::size_t capacity, Call call) const = 0;

  /// A short cut for `first`.
  virtual Verdict first_unplanned(std::string_view /*text*/, std::size_t /*from*/, std::size_t* /*result*/,
                                  Call /*call*/) const {
    return Verdict::Unknown;
  }

  mutable std::array<std::atomic<FillKernel>, kCalls> entries_{};
  Names group_names_;
  /// No shorter text has a match.
  std::size_t least_bytes_ = 0;
  bool is_linear_ = true;
  /// What follows an empty match is not what kernels do, so only a first result may come straight from one.
  bool adjusts_iteration_ = false;

 private:
  [[nodiscard]] FillKernel entry(Call call) const {
    return entries_[index_of(call)].load(std::memory_order_acquire);
  }

  std::string source_;
  Options options_;
  mutable StreamCache stream_cache_;
  mutable Once<std::shared_ptr<const PatternPart>> part_cache_;
};

}  // namespace rxjit::detail
