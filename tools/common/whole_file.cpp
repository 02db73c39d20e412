#include "common/whole_file.h"

#include "common/decoding.h"
#include "common/text.h"

namespace tools {

std::string read_whole_file(const std::string& path, bool decodes) try {
  constexpr std::size_t kReadBytes = 64 << 10;
  const auto file = std::make_shared<PeekableSource>(std::make_shared<File>(path));
  const std::shared_ptr<Source> source = decodes ? decoded(file, "").source : file;
  std::string text;
  std::vector<char> buffer(kReadBytes);
  while (const std::size_t size = source->read(buffer)) text.append(buffer.data(), size);
  if (!source->state().caution.empty()) throw InputError(std::string(source->state().caution));
  return text;
} catch (const InputError& error) {
  throw InputError(for_terminal(path) + ": " + error.what());
}

std::string read_text_file(const std::string& path) {
  std::string text = read_whole_file(path, true);
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r' || (at + 1 < text.size() && text[at + 1] != '\n')) text[kept++] = text[at];
  }
  text.resize(kept);
  return text;
}

std::vector<std::string> read_lines(const std::string& path) { return split_lines(read_text_file(path)); }

std::vector<std::string> split_lines(std::string_view text) {
  std::vector<std::string> lines;
  for (std::size_t at = 0; at < text.size(); at += lines.back().size() + 1)
    lines.emplace_back(text.substr(at, text.find('\n', at) - at));
  return lines;
}

}  // namespace tools
