// --redact: which bytes of a text are hidden, and what stands for them.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <rxjit/rxjit.h>

#include "select/query.h"
#include "settings.h"

namespace rxgrep {

/// Safe to share among threads.
class Redaction {
 public:
  struct Secret {
    std::size_t start = 0;
    std::size_t end = 0;
    std::size_t pattern = 0;
  };

  /// Throws what `main` prints.
  Redaction(const Query& query, const Settings& settings);

  /// Adds the matches of each pattern on its own, and those that start inside them, in no order.
  void find_secrets(std::string_view text, std::vector<Secret>& secrets) const;
  /// Sorts them, and makes those that overlap or touch one, which has the pattern of the first.
  static void join(std::vector<Secret>& secrets);

  /// Whether a match may start in `text` and end after it, so that the joined `secrets` lack it.
  [[nodiscard]] bool may_miss_a_match(std::string_view text, const std::vector<Secret>& secrets) const;
  [[nodiscard]] bool needs_line_feed() const { return crossings_.needs_line_feed.has_value(); }

  void append_replacement(std::string& out, std::string_view text, const Secret& secret) const;

 private:
  enum class Variable : std::uint8_t { None, Rule, Hash };
  struct Piece {
    std::string literal;
    Variable variable;
  };

  void read_template(std::string_view text);
  void read_key(const std::optional<std::string>& path);
  [[nodiscard]] std::string name_of(std::size_t pattern) const;

  const Query& query_;
  std::optional<rxjit::RegexSet> patterns_;  // If there are several.
  rxjit::LineCrossings crossings_;
  std::vector<Piece> pieces_;
  std::array<unsigned char, 32> key_{};
};

}  // namespace rxgrep
