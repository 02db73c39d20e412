#include "print/excerpt.h"

#include <algorithm>

#include "common/text.h"

namespace rxgrep {
namespace {

/// Each moves by up to `count` characters, but not past `limit`, and lowers `count` by as many.
std::size_t go_forward(std::string_view text, std::size_t at, std::size_t limit, std::size_t& count) {
  for (; count > 0 && at < limit; --count) at += std::max<std::size_t>(tools::char_size(text.substr(at)), 1);
  return at;
}

std::size_t go_backward(std::string_view text, std::size_t at, std::size_t& count) {
  for (; count > 0 && at > 0; --count) {
    std::size_t size = std::min<std::size_t>(at, 4);
    while (size > 1 && tools::char_size(text.substr(at - size)) != size) --size;
    at -= size;
  }
  return at;
}

Span around(std::string_view text, Span mark, std::size_t columns) {
  mark.end = go_forward(text, mark.start, mark.end, columns);
  std::size_t before = columns / 2;
  std::size_t after = columns - before;
  // What one side has no room for goes to the other.
  mark.start = go_backward(text, mark.start, before);
  after += before;
  mark.end = go_forward(text, mark.end, text.size(), after);
  return {go_backward(text, mark.start, after), mark.end};
}

}  // namespace

std::vector<Span> excerpts(std::string_view text, std::span<const Span> marks, std::size_t columns) {
  if (marks.empty()) return {around(text, {}, columns)};
  std::vector<Span> parts;
  for (const Span& mark : marks) {
    if (!parts.empty() && mark.end <= parts.back().end) continue;
    const Span part = around(text, mark, columns);
    if (!parts.empty() && part.start <= parts.back().end) {
      parts.back().end = std::max(parts.back().end, part.end);
    } else {
      parts.push_back(part);
    }
  }
  return parts;
}

}  // namespace rxgrep
