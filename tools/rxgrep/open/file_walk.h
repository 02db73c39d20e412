// The operands, with folders expanded in the order of their names.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "settings.h"

namespace rxgrep {

struct Input {
  /// "-" is standard input.
  std::string path;
  bool is_from_folder = false;
  /// --include does not name it, so it is searched only if it is an archive.
  bool is_only_for_members = false;
  /// If not empty, there is nothing to search, and this is to be reported.
  std::string problem;
  bool is_only_warning = false;
};

class FileWalk {
 public:
  explicit FileWalk(const FileSettings& settings);

  [[nodiscard]] std::optional<Input> next();

 private:
  struct Entry {
    std::string name;
    unsigned char type = 0;  ///< As `readdir` gives it.
  };

  struct Folder {
    std::string prefix;
    dev_t device = 0;
    ino_t inode = 0;
    std::vector<Entry> entries;  ///< The last comes first.
  };

  std::optional<Input> visit(const std::string& path, const Entry& entry, bool is_operand);
  std::optional<Input> enter(const std::string& path, std::string prefix);

  const FileSettings& settings_;
  /// The first holds the operands.
  std::vector<Folder> folders_;
};

}  // namespace rxgrep
