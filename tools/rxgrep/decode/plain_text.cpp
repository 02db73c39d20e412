#include "decode/plain_text.h"

#include <algorithm>
#include <iterator>

namespace rxgrep {
namespace {

/// Of the control sequence at the escape that starts `text`, or 0. ECMA-48 has their forms.
std::size_t color_code_size(std::string_view text) {
  if (text.starts_with("\33(B")) return 3;  // `tput sgr0` writes this too.
  if (text.starts_with("\33]")) {
    // A link or a title, up to a bell or a string terminator.
    const std::size_t end = text.find_first_of("\a\33\n", 2);
    if (end == std::string_view::npos) return 0;
    return text[end] == '\a' ? end + 1 : text.substr(end, 2) == "\33\\" ? end + 2 : 0;
  }
  if (!text.starts_with("\33[")) return 0;
  std::size_t size = 2;
  while (size < text.size() && text[size] >= '0' && text[size] <= '?') ++size;
  return size < text.size() && text[size] >= '@' && text[size] <= '~' ? size + 1 : 0;
}

}  // namespace

std::string_view PlainText::of(std::string_view saved, Omissions omissions) {
  constexpr std::size_t kNone = std::string_view::npos;
  text_.clear();
  cuts_.clear();
  had_colors_ = false;
  std::size_t escape = omissions.colors ? saved.find(kEscape) : kNone;
  std::size_t line_end = omissions.returns ? saved.find("\r\n") : kNone;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = std::min(escape, line_end)) != kNone;) {
    const std::size_t size = at == escape ? color_code_size(saved.substr(at)) : 1;
    had_colors_ |= at == escape && size > 0;
    if (at == escape) escape = saved.find(kEscape, at + std::max<std::size_t>(size, 1));
    if (at == line_end) line_end = saved.find("\r\n", at + 2);
    if (size == 0) continue;
    text_ += saved.substr(done, at - done);
    done = at + size;
    cuts_.push_back({text_.size(), done - text_.size()});
  }
  if (cuts_.empty()) return saved;
  return text_ += saved.substr(done);
}

std::size_t PlainText::position_of(std::size_t saved) const {
  const auto next =
      std::ranges::upper_bound(cuts_, saved, {}, [](const Cut& cut) { return cut.position + cut.total; });
  const std::size_t position = saved - (next == cuts_.begin() ? 0 : std::prev(next)->total);
  return next == cuts_.end() ? position : std::min(position, next->position);
}

std::size_t PlainText::saved_start(std::size_t position) const {
  const auto after = std::ranges::upper_bound(cuts_, position, {}, &Cut::position);
  return position + (after == cuts_.begin() ? 0 : std::prev(after)->total);
}

}  // namespace rxgrep
