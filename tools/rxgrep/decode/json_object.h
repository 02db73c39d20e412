// The members of a JSON object that is one line of a log, found in place.
//
// A log has millions of these and one or two members of each are wanted, so values are only stepped over.
// That also serves for a line that was cut short or is not UTF-8, which a JSON library would refuse.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace rxgrep {

struct JsonMember {
  /// As written, without its quotes.
  std::string_view key;
  /// As written, with any quotes.
  std::string_view value;
};

class JsonObject {
 public:
  /// `text` starts with its brace.
  explicit JsonObject(std::string_view text) : rest_(text.substr(1)) {}

  /// Nothing at the end, or where it stops being JSON.
  [[nodiscard]] std::optional<JsonMember> next();
  /// After the last member: whether the text ends with the closing brace.
  [[nodiscard]] bool is_closed() const { return rest_.substr(0, rest_.find_last_not_of(" \t") + 1) == "}"; }

 private:
  std::string_view rest_;
};

/// Appends what a string value stands for. Half a surrogate pair becomes U+FFFD.
void append_unescaped(std::string& out, std::string_view value);

}  // namespace rxgrep
