// The files in an archive, and in the archives among them, each unpacked as any file is.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "open/archive.h"
#include "settings.h"

namespace rxgrep {

struct Member {
  /// ARCHIVE{MEMBER}.
  std::string name;
  /// It can be read until the next member is asked for. Null if there is only a problem to report.
  std::shared_ptr<tools::PeekableSource> source;
  Seconds modified = 0;
  std::string problem;
  bool is_only_warning = false;
};

class MemberWalk {
 public:
  /// The head of `source` is an archive's. With `bytes`, it is read from those. Throws `InputError`.
  MemberWalk(std::string name, std::shared_ptr<tools::PeekableSource> source,
             std::optional<SeekableBytes> bytes, Seconds modified, const Settings& settings);

  [[nodiscard]] std::optional<Member> next();

 private:
  struct Level {
    std::string name;
    std::shared_ptr<Archive> archive;
    /// A glob asks for the archive itself.
    bool is_wanted_whole = false;
    std::size_t bytes_in_memory = 0;
  };
  struct Budget;
  class MeteredSource;

  /// `own_name` is without those of the archives around it.
  void enter(std::string name, const std::string& own_name, std::shared_ptr<tools::PeekableSource> source,
             std::optional<SeekableBytes> bytes);
  /// Whether `member` is then to be searched.
  bool open(const Archive::Header& header, Member& member);

  const Settings& settings_;
  std::string name_;
  Seconds modified_;
  std::vector<Level> levels_;
  std::shared_ptr<Budget> budget_;
  /// The archive's name passes --include, and no member's has yet.
  bool lacks_included_member_;
};

}  // namespace rxgrep
