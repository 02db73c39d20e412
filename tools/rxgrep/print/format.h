// How an entry is printed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "cut/entries.h"
#include "print/console.h"
#include "print/style.h"
#include "select/query.h"
#include "select/selection.h"
#include "settings.h"

namespace rxgrep {

class Redaction;

/// An input, as the output shows it.
struct Origin {
  std::string name;
  bool shows_name = false;
  /// For line numbers and offsets that are lined up.
  std::size_t number_width = 0;
};

/// A hit, with all that may be printed of it.
struct Item {
  const Origin& origin;
  const Entries& entries;
  const Hit& hit;
  /// Of the chunk's first line.
  std::uint64_t first_number = 1;
  /// With --rules, those that match.
  std::span<const std::size_t> rules;
  /// The bytes before the hit that are of the same record, and were printed before the record was complete.
  std::size_t shown = 0;

  [[nodiscard]] Entry whole() const { return {hit.start - shown, hit.end, hit.next}; }
  /// As it was saved. Positions count from its start.
  [[nodiscard]] std::string_view text() const { return entries.text_of(hit); }
  [[nodiscard]] std::uint64_t offset_at(std::size_t position) const {
    return entries.chunk().offset_of(hit.start + position);
  }
};

/// The numbers of an item's lines.
class LineNumbers {
 public:
  explicit LineNumbers(const Item& item) : item_(item) {}

  [[nodiscard]] std::uint64_t at(std::size_t position) {
    if (!item_.entries.are_records() || position == 0) return item_.first_number + item_.hit.index;
    if (!counter_) counter_.emplace(item_.entries.chunk(), '\n').set(item_.hit.start, item_.hit.index);
    return item_.first_number + counter_->lines_before(item_.hit.start + position);
  }

 private:
  const Item& item_;
  std::optional<LineCounter> counter_;
};

/// What all of a run's parts read and none changes.
struct Search {
  const Settings& settings;
  const Query& query;
  const Framing& framing;
  const Style& style;
  /// Null without --redact.
  const Redaction* redaction;
};

/// Each thread has its own.
class Format {
 public:
  virtual ~Format() = default;

  virtual void write(const Item& item, std::string& out) = 0;

  /// One of a run's formats writes what comes before all entries, takes in the others, and writes what comes
  /// after. That may throw `InputError`.
  virtual void begin(std::string& /*out*/) {}
  virtual void absorb(Format& /*other*/) {}
  virtual void end(Console& /*console*/) {}
};

/// Each throws if a template is wrong.
[[nodiscard]] std::unique_ptr<Format> make_grep_format(const Search& search);
[[nodiscard]] std::unique_ptr<Format> make_json_format(const Search& search);
[[nodiscard]] std::unique_ptr<Format> make_csv_format(const Search& search);

/// The name, and `separator` or a NUL after it.
void write_name(const Search& search, std::string_view name, char separator, std::string& out);

}  // namespace rxgrep
