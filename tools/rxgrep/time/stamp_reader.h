// Reading a timestamp whole: the parts that its layout matches, and then its suffix.
#pragma once

#include <optional>
#include <string_view>

#include "time/layouts.h"
#include "time/stamp.h"

namespace rxgrep {

/// Which names of months are read.
struct Languages {
  /// Otherwise only the English ones.
  bool are_all = false;
  /// The code of the one that decides where they disagree, or empty.
  std::string_view preferred;
};

/// The timestamp at the start of `text`. One that has the layout's form, but not its values, has a flaw.
[[nodiscard]] std::optional<Stamp> read_stamp(std::string_view text, const StampLayout& layout,
                                              const Languages& languages = {});

/// The same if it is all of `text`, and has no flaw.
[[nodiscard]] std::optional<Stamp> read_whole_stamp(std::string_view text, const StampLayout& layout);

}  // namespace rxgrep
