#include "decode/wrapper.h"

#include "decode/json_object.h"
#include "time/time_format.h"

namespace rxgrep {
namespace {

/// Of a whole timestamp with its offset, as RFC 3339 has it.
Instant time_in(std::string_view text) {
  const std::optional<Stamp> stamp = read_whole_stamp(text, usual_layouts().front());
  return stamp && stamp->offset != Stamp::kUnknown ? stamp->instants({}).first : kNoTime;
}

Stream stream_named(std::string_view name) {
  return name == "stdout" ? Stream::Output : name == "stderr" ? Stream::Error : Stream::None;
}

std::optional<Wrapper> unwrap_docker(std::string_view line, std::string& message) {
  Wrapper wrapper;
  std::string_view log;
  JsonObject object(line);
  while (const std::optional<JsonMember> member = object.next()) {
    const auto& [key, value] = *member;
    if (key == "attrs") continue;
    // Any other member is a program's own, and would be lost with the wrapper.
    if (!value.starts_with('"') || (key != "log" && key != "time" && key != "stream")) return std::nullopt;
    const std::string_view bare = value.substr(1, value.size() - 2);
    if (key == "log") log = value;
    if (key == "time") wrapper.time = time_in(bare);
    if (key == "stream") wrapper.stream = stream_named(bare);
    if (key == "stream" && wrapper.stream == Stream::None) return std::nullopt;
  }
  if (log.empty() || !object.is_closed()) return std::nullopt;
  append_unescaped(message, log);
  wrapper.is_partial = !message.ends_with('\n');
  const bool is_dockers = wrapper.stream != Stream::None || (wrapper.time != kNoTime && !wrapper.is_partial);
  return is_dockers ? std::optional(wrapper) : std::nullopt;
}

std::optional<Wrapper> unwrap_cri(std::string_view line, std::string& message) {
  const auto take_word = [&] {
    const std::string_view word = line.substr(0, line.find(' '));
    line.remove_prefix(std::min(word.size() + 1, line.size()));
    return word;
  };
  const std::string_view time = take_word();
  const Stream stream = stream_named(take_word());
  if (stream == Stream::None) return std::nullopt;
  const std::string_view tags = take_word();
  const std::string_view tag = tags.substr(0, tags.find(':'));
  const Wrapper wrapper{{time_in(time), stream}, tag == "P"};
  if (wrapper.time == kNoTime || (tag != "P" && tag != "F")) return std::nullopt;
  message.append(line).append(wrapper.is_partial ? "" : "\n");
  return wrapper;
}

}  // namespace

/// A program's own timestamp looks the same, unless it has fewer than nine decimals and no second one
/// follows. Older versions trim the zeros from those, so once a line has shown the wrapper, any will do.
std::optional<Wrapper> Unwrapper::unwrap_timestamp(std::string_view line, std::string& message) {
  const std::string_view word = line.substr(0, line.find(' '));
  const Instant time = word.find('T') != std::string_view::npos ? time_in(word) : kNoTime;
  if (time == kNoTime) return std::nullopt;
  const std::string_view rest = line.substr(std::min(word.size() + 1, line.size()));
  const std::string_view fraction = word.substr(word.find('.') + 1);
  has_kubectl_lines_ = has_kubectl_lines_ || fraction.find_first_not_of("0123456789") == 9 ||
                       read_unmistakable(rest.substr(rest.starts_with('[') ? 1 : 0));
  if (!has_kubectl_lines_) return std::nullopt;
  message.assign(rest) += '\n';
  return Wrapper{{time}};
}

std::optional<Wrapper> Unwrapper::unwrap(std::string_view line, std::string& message) {
  message.clear();
  if (line.starts_with('{')) return unwrap_docker(line, message);
  const std::optional<Wrapper> wrapper = unwrap_cri(line, message);
  return wrapper ? wrapper : unwrap_timestamp(line, message);
}

}  // namespace rxgrep
