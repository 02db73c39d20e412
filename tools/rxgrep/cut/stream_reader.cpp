// A stream is cut by a row of readers, each on the one before: into lines, into the messages that those
// wrap, and into dated lines or records.

#include <cstring>
#include <utility>

#include "cut/mending.h"
#include "cut/stream_stages.h"

namespace rxgrep {
namespace {

/// A chunk is the whole lines of one read, so a line from a pipe is searched as soon as it arrives.
class LineReader final : public Reader {
 public:
  LineReader(tools::DecodedText text, const InputSettings& settings)
      : text_(std::move(text)), settings_(settings) {
    partial_line_.reset(text_.offset.value_or(0));
  }

  Flow read(std::uint64_t /*index*/, Chunk& chunk) override {
    const Outcome outcome = outcome_of([&] { return read_lines(chunk); });
    mend(chunk, settings_, text_.has_mark);
    chunk.caution = text_.source->state().caution;
    return outcome.get();
  }

 private:
  Flow read_lines(Chunk& chunk) {
    partial_line_.move_tail(0, chunk);
    partial_line_.has_nul = false;
    for (;;) {
      const std::size_t kept = chunk.size();
      const std::size_t size = text_.source->read(chunk.room(settings_.chunk_bytes));
      if (size == 0 && !text_.source->state().is_paused) return Flow::Ended;
      if (size == 0) {
        chunk.move_tail(0, partial_line_);
        return Flow::Paused;
      }
      chunk.grow(size);
      if (settings_.binary_files >= BinaryFiles::Binary) shrink_nuls(chunk, kept, settings_);
      const char* const text = chunk.text().data();
      if (const void* const last = memrchr(text + kept, settings_.terminator, size)) {
        chunk.move_tail(static_cast<std::size_t>(static_cast<const char*>(last) - text) + 1, partial_line_);
        return Flow::More;
      }
      shrink_nuls(chunk, kept, settings_);
      check_line_length(chunk, 0, settings_);
    }
  }

  tools::DecodedText text_;
  const InputSettings& settings_;
  Chunk partial_line_;
};

}  // namespace

std::unique_ptr<Reader> make_stream_reader(tools::DecodedText text, const Framing& framing,
                                           StreamOptions options) {
  const InputSettings& settings = framing.settings;
  std::unique_ptr<Reader> reader = std::make_unique<LineReader>(std::move(text), settings);
  if (settings.unwraps) reader = make_unwrapping_reader(std::move(reader), framing);
  if (settings.unwraps && settings.has_records)
    reader = make_regrouping_reader(make_entry_reader(std::move(reader), framing, {options.defaults}, false),
                                    framing);
  const bool has_range = options.range.start != 0 || options.range.end != kNoLimit;
  if (!settings.has_records && !settings.needs_times && !has_range) return reader;
  return make_entry_reader(std::move(reader), framing, std::move(options), settings.has_records);
}

}  // namespace rxgrep
