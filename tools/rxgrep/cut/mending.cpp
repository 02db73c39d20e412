#include "cut/mending.h"

#include <algorithm>
#include <cstring>
#include <string>

#include "common/source.h"
#include "cut/counting.h"
#include "decode/plain_text.h"

namespace rxgrep {
namespace {

// A shorter run inside a line is taken for data.
constexpr std::size_t kMinHoleBytes = 8;

std::size_t end_of_nuls(std::string_view text, std::size_t at) {
  for (const std::uint64_t zero = 0;
       text.size() - at >= sizeof zero && std::memcmp(&text[at], &zero, sizeof zero) == 0;)
    at += sizeof zero;
  return std::min(text.find_first_not_of('\0', at), text.size());
}

/// Rebuilds a chunk from `position` on, without some parts.
class Editor {
 public:
  Editor(Chunk& chunk, std::size_t position) : chunk_(chunk) { chunk.move_tail(position, old_); }

  [[nodiscard]] std::string_view text() const { return old_.text(); }

  void cut(std::size_t start, std::size_t end) {
    chunk_.append(old_, done_, start);
    done_ = end;
  }
  /// In place of what was just cut.
  void break_line() {
    const std::int64_t extra_lines = chunk_.place_of(chunk_.size()).extra_lines;
    chunk_.write("\n");
    chunk_.set_place(old_.offset_of(done_), extra_lines - 1);
  }
  void finish() { chunk_.append(old_, done_, old_.size()); }

 private:
  Chunk& chunk_;
  Chunk old_;
  std::size_t done_ = 0;
};

void cut_holes(Chunk& chunk) {
  Editor editor(chunk, 0);
  const std::string_view text = editor.text();
  for (std::size_t start = 0, end = 0; (start = text.find('\0', end)) != std::string_view::npos;) {
    end = end_of_nuls(text, start);
    const bool starts_line = start == 0 || text[start - 1] == '\n';
    if (!starts_line && end - start < kMinHoleBytes) continue;
    editor.cut(start, end);
    const std::string_view rest = text.substr(end);
    if (!starts_line && !rest.empty() && !rest.starts_with('\n') && !rest.starts_with("\r\n"))
      editor.break_line();
  }
  editor.finish();
}

void cut_marks(Chunk& chunk) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  const std::size_t first = chunk.text().find(kMark);
  if (first == std::string_view::npos) return;
  Editor editor(chunk, 0);
  const std::string_view text = editor.text();
  std::size_t last_end = 0;
  for (std::size_t mark = first; mark != std::string_view::npos; mark = text.find(kMark, mark + 1)) {
    if (mark != last_end && text[mark - 1] != '\n') continue;
    last_end = mark + kMark.size();
    editor.cut(mark, last_end);
  }
  editor.finish();
}

void check_length(Chunk& chunk, std::size_t start, std::uint64_t limit, const std::string& unit) {
  if (chunk.size() - start <= limit) return;
  chunk.truncate(start);
  throw tools::InputError("a " + unit + " is longer than the limit of " + std::to_string(limit) +
                          " bytes, and the search stopped there; --max-" + unit + "-bytes raises the limit");
}

}  // namespace

void shrink_nuls(Chunk& chunk, std::size_t position, const InputSettings& settings) {
  if (settings.binary_files == BinaryFiles::Text ||
      chunk.text().find('\0', position) == std::string_view::npos)
    return;
  chunk.has_nul = true;
  // As in grep, so that a binary file has lines of bounded length.
  if (settings.binary_files != BinaryFiles::Log) return chunk.replace_all(position, '\0', '\n');
  Editor editor(chunk, position - std::min(position, kMinHoleBytes));
  const std::string_view text = editor.text();
  for (std::size_t start = 0, end = 0; (start = text.find('\0', end)) != std::string_view::npos;) {
    end = end_of_nuls(text, start);
    if (end - start > kMinHoleBytes) editor.cut(start + kMinHoleBytes, end);
  }
  editor.finish();
}

void mend(Chunk& chunk, const InputSettings& settings, bool has_mark) {
  const bool keeps_nuls = settings.binary_files == BinaryFiles::Text;
  if (settings.is_raw && keeps_nuls) return;
  if (has_nul_or_escape(chunk.text())) {
    chunk.has_escape = !settings.is_raw && chunk.text().find(kEscape) != std::string_view::npos;
    if (settings.binary_files != BinaryFiles::Log) {
      shrink_nuls(chunk, 0, settings);
    } else if (chunk.text().find('\0') != std::string_view::npos) {
      chunk.has_nul = true;
      cut_holes(chunk);
    }
  }
  if (has_mark && !keeps_nuls) cut_marks(chunk);
}

void check_line_length(Chunk& chunk, std::size_t start, const InputSettings& settings) {
  check_length(chunk, start, settings.max_line_bytes, "line");
}

void check_record_length(Chunk& chunk, std::size_t start, const InputSettings& settings) {
  check_length(chunk, start, settings.max_record_bytes, "record");
}

}  // namespace rxgrep
