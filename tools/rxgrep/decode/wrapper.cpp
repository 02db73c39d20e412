#include "decode/wrapper.h"

#include "decode/json_object.h"
#include "time/stamp.h"

namespace rxgrep {
namespace {

Instant time_in(std::string_view text) {
  const std::optional<Stamp> stamp = read_stamp(text, Notation::Iso);
  return stamp ? stamp->instant(0) : kNoTime;
}

std::optional<Wrapper> unwrap_docker(std::string_view line, std::string& message) {
  Wrapper wrapper;
  std::string_view log;
  bool has_stream = false;
  JsonObject object(line);
  while (const std::optional<JsonMember> member = object.next()) {
    const auto& [key, value] = *member;
    if (!value.starts_with('"')) continue;
    if (key == "log") log = value;
    if (key == "time") wrapper.time = time_in(value.substr(1));
    has_stream |= key == "stream";
    wrapper.is_error_stream |= key == "stream" && value == R"("stderr")";
  }
  // Anything more on the line, or a program's own JSON, would be lost with the wrapper.
  if (log.empty() || !object.is_closed() || (!has_stream && wrapper.time == kNoTime)) return std::nullopt;
  append_unescaped(message, log);
  wrapper.is_partial = !message.ends_with('\n');
  return wrapper;
}

std::optional<Wrapper> unwrap_cri(std::string_view line, std::string& message) {
  const auto take_word = [&] {
    const std::string_view word = line.substr(0, line.find(' '));
    line.remove_prefix(std::min(word.size() + 1, line.size()));
    return word;
  };
  const std::string_view time = take_word();
  const std::string_view stream = take_word();
  if (stream != "stdout" && stream != "stderr") return std::nullopt;
  const std::string_view tags = take_word();
  const std::string_view tag = tags.substr(0, tags.find(':'));
  const Wrapper wrapper{time_in(time), stream == "stderr", tag == "P"};
  if (wrapper.time == kNoTime || (tag != "P" && tag != "F")) return std::nullopt;
  message.append(line).append(wrapper.is_partial ? "" : "\n");
  return wrapper;
}

}  // namespace

std::optional<Wrapper> unwrap(std::string_view line, std::string& message) {
  message.clear();
  return line.starts_with('{') ? unwrap_docker(line, message) : unwrap_cri(line, message);
}

}  // namespace rxgrep
