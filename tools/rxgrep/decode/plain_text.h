// A text as its reader sees it, and the way back to the text as it was saved.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace rxgrep {

constexpr char kEscape = '\33';

class PlainText {
 public:
  /// What is left out.
  struct Omissions {
    /// The sequences that set a colour or a style, and those that move, erase or link, which come with them.
    bool colors = false;
    /// The CR of each CRLF.
    bool returns = false;
  };

  /// It lasts as long as `saved` does, and until the next call.
  std::string_view of(std::string_view saved, Omissions omissions);

  /// Where the byte at `position` was, and where the text before `position` ended.
  [[nodiscard]] std::size_t saved_start(std::size_t position) const;
  [[nodiscard]] std::size_t saved_end(std::size_t position) const {
    return position == 0 ? 0 : saved_start(position - 1) + 1;
  }
  /// Where the byte that was saved at `saved` is, or the next one that is kept.
  [[nodiscard]] std::size_t position_of(std::size_t saved) const;
  [[nodiscard]] bool had_colors() const { return had_colors_; }

 private:
  struct Cut {
    std::size_t position;
    std::size_t total;  ///< The bytes of this cut and those before it.
  };

  std::string text_;
  std::vector<Cut> cuts_;
  bool had_colors_ = false;
};

}  // namespace rxgrep
