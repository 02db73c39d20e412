// A chunk as a row of *entries*, which are what a search selects: its lines, or its records.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include <rxjit/rxjit.h>

#include "cut/chunk.h"
#include "settings.h"

namespace rxgrep {

/// How every input is cut.
struct Framing {
  const InputSettings& settings;
  /// With none, a record starts at a timestamp.
  std::optional<rxjit::Regex> record_start;

  [[nodiscard]] bool starts_records_at_stamps() const { return settings.has_records && !record_start; }
  [[nodiscard]] bool reads_stamps() const { return settings.needs_times || starts_records_at_stamps(); }
};

struct Entry {
  std::size_t start = 0;
  std::size_t end = 0;   ///< Before its last line end.
  std::size_t next = 0;  ///< After it.

  [[nodiscard]] bool had_return() const { return next - end == 2; }
};

/// Positions are those of the chunk's text, and a `start` is that of a line.
class Entries {
 public:
  Entries(const Framing& framing, const Chunk& chunk)
      : framing_(framing), chunk_(chunk), text_(chunk.text()), terminator_(framing.settings.terminator) {}

  [[nodiscard]] const Chunk& chunk() const { return chunk_; }
  [[nodiscard]] const InputSettings& settings() const { return framing_.settings; }
  [[nodiscard]] bool are_records() const { return framing_.settings.has_records; }
  [[nodiscard]] std::string_view text_of(const Entry& entry) const {
    return text_.substr(entry.start, entry.end - entry.start);
  }

  [[nodiscard]] Entry line_at(std::size_t start) const {
    const std::size_t end = text_.find(terminator_, start);
    if (end == std::string_view::npos) return {start, text_.size(), text_.size()};
    return {start, has_returns() && end > start && text_[end - 1] == '\r' ? end - 1 : end, end + 1};
  }
  /// The start of the line that holds `position`.
  [[nodiscard]] std::size_t line_start(std::size_t position) const;

  [[nodiscard]] Entry at(std::size_t start) const;
  /// The start of the entry that holds `position`, or `floor` if that is later.
  [[nodiscard]] std::size_t start_of(std::size_t position, std::size_t floor = 0) const;
  /// The first line from `start` on that starts a record, or else the end of the text.
  [[nodiscard]] std::size_t next_record(std::size_t start) const;
  /// It has what starts a record, or is from another of a container's streams than the line before.
  [[nodiscard]] bool starts_record(const Entry& line) const;
  [[nodiscard]] bool has_record_start(const Entry& line) const;

  /// Whether a CR before a line feed is part of the line end.
  [[nodiscard]] bool has_returns() const { return terminator_ == '\n' && !framing_.settings.is_raw; }

 private:
  const Framing& framing_;
  const Chunk& chunk_;
  std::string_view text_;
  char terminator_;
};

/// How many of the input's lines lie between a chunk's start and a position. It counts from the last one
/// asked.
class LineCounter {
 public:
  LineCounter(const Chunk& chunk, char terminator) : chunk_(chunk), terminator_(terminator) {}

  /// Tells it one answer.
  void set(std::size_t position, std::uint64_t lines);
  [[nodiscard]] std::uint64_t lines_before(std::size_t position);

 private:
  const Chunk& chunk_;
  char terminator_;
  std::size_t position_ = 0;
  std::uint64_t terminators_ = 0;
};

}  // namespace rxgrep
