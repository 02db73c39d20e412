#include "time/places.h"

namespace rxgrep {
namespace {

/// Of the word that starts `text`, in which blanks may be quoted.
std::size_t quoted_word_size(std::string_view text) {
  bool is_quoted = false;
  std::size_t size = 0;
  for (; size < text.size() && (is_quoted || (text[size] != ' ' && text[size] != '\t')); ++size) {
    is_quoted ^= text[size] == '"';
    if (is_quoted && text[size] == '\\' && size + 1 < text.size()) ++size;
  }
  return size;
}

}  // namespace

std::string_view without_indent(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
}

std::string_view after_opening(std::string_view line) {
  if (line.starts_with('<')) {
    const std::size_t end = line.find_first_not_of("0123456789", 1);
    if (end != std::string_view::npos && line[end] == '>') line.remove_prefix(end + 1);
    if (line.starts_with("1 ") && line.find('-') == 6) line.remove_prefix(2);
  }
  return line.substr(line.starts_with('[') || line.starts_with('"') ? 1 : 0);
}

std::size_t start_of_object(std::string_view line) {
  const std::size_t brace = line.substr(0, kMaxPrefixBytes).find('{');
  return brace != std::string_view::npos && JsonObject(line.substr(brace)).next() ? brace : line.size();
}

bool follows_key(std::string_view line, std::size_t at) {
  const std::string_view before = line.substr(0, at);
  return before.ends_with('=') || before.substr(0, before.rfind('"') + 1).ends_with("=\"");
}

KeyedValues::KeyedValues(std::string_view line) : rest_(line) {
  const std::size_t start = line.starts_with('{') ? 0 : start_of_object(line);
  if (start < line.size() && line.substr(0, start).find('=') == std::string_view::npos)
    object_.emplace(line.substr(start));
}

std::optional<JsonMember> KeyedValues::next() {
  if (object_) return object_->next();
  while (rest_ = without_indent(rest_), !rest_.empty()) {
    const std::string_view pair = rest_;
    rest_.remove_prefix(quoted_word_size(pair));
    const std::string_view word = pair.substr(0, pair.size() - rest_.size());
    const std::size_t equals = word.find('=');
    if (equals >= word.find('"')) continue;
    // Syslog's priority, or a bracket, may come before the first key.
    const std::string_view key = word.substr(0, equals);
    const std::string_view value = pair.substr(equals + 1);
    return JsonMember{key.substr(key.find_last_of(">[(|") + 1), value.substr(value.starts_with('"') ? 1 : 0)};
  }
  return std::nullopt;
}

std::optional<std::string_view> Columns::next() {
  rest_ = without_indent(rest_);
  if (rest_.empty()) return std::nullopt;
  const std::string_view column =
      rest_.substr(0, rest_.starts_with('"') ? quoted_word_size(rest_) : rest_.find_first_of(" \t\r"));
  rest_.remove_prefix(std::max<std::size_t>(column.size(), 1));
  return column;
}

}  // namespace rxgrep
