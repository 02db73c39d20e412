#include "open/file_walk.h"

#include <dirent.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <functional>
#include <memory>
#include <ranges>

#include "common/source.h"
#include "open/globs.h"

namespace rxgrep {
namespace {

Input failure(const std::string& path) {
  return {.path = path, .problem = tools::InputError::from_errno().what()};
}

}  // namespace

FileWalk::FileWalk(const FileSettings& settings) : settings_(settings), folders_(1) {
  for (const std::string& operand : std::views::reverse(settings.operands))
    folders_[0].entries.push_back({operand, DT_UNKNOWN});
  // An entry that is already known for a folder is the working directory, whose files get no prefix.
  if (settings.operands.empty()) {
    folders_[0].entries.push_back(settings.directories == Directories::Recurse ? Entry{".", DT_DIR}
                                                                               : Entry{"-", DT_UNKNOWN});
  }
}

std::optional<Input> FileWalk::next() {
  while (!folders_.empty()) {
    Folder& folder = folders_.back();
    if (folder.entries.empty()) {
      folders_.pop_back();
      continue;
    }
    const Entry entry = std::move(folder.entries.back());
    folder.entries.pop_back();
    if (std::optional<Input> input = visit(folder.prefix + entry.name, entry, folders_.size() == 1))
      return input;
  }
  return std::nullopt;
}

std::optional<Input> FileWalk::visit(const std::string& path, const Entry& entry, bool is_operand) {
  if (path == "-") return Input{.path = is_operand ? path : "./-", .is_from_folder = !is_operand};
  if (is_operand && entry.type == DT_DIR) return enter(path, "");
  unsigned type = entry.type;
  const bool follows = is_operand || settings_.follows_links;
  if (type == DT_UNKNOWN || (type == DT_LNK && follows)) {
    struct stat status{};
    if ((follows ? stat(path.c_str(), &status) : lstat(path.c_str(), &status)) != 0) {
      const bool is_wanted = is_operand || judge(entry.name, settings_.file_globs) == Verdict::Included;
      return is_wanted ? std::optional(failure(path)) : std::nullopt;
    }
    type = IFTODT(status.st_mode);
  }
  if (type == DT_DIR) {
    if (settings_.directories == Directories::Skip ||
        judge(entry.name, settings_.directory_globs) == Verdict::Excluded)
      return std::nullopt;
    if (settings_.directories == Directories::Recurse)
      return enter(path, path.substr(0, path.find_last_not_of('/') + 1) + '/');
    return Input{.path = path, .is_from_folder = !is_operand};
  }
  if (type != DT_REG && (!is_operand || settings_.skips_devices)) return std::nullopt;
  const Verdict verdict = judge(entry.name, settings_.file_globs);
  // --include is there to spare opening most of a tree, so in one an archive is known by its name.
  const bool may_have_members =
      verdict == Verdict::Unnamed && type == DT_REG && (is_operand || has_archive_suffix(entry.name));
  if (verdict != Verdict::Included && !may_have_members) return std::nullopt;
  return Input{.path = path, .is_from_folder = !is_operand, .is_only_for_members = may_have_members};
}

std::optional<Input> FileWalk::enter(const std::string& path, std::string prefix) {
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(path.c_str()), closedir);
  struct stat status{};
  if (listing == nullptr || fstat(dirfd(listing.get()), &status) != 0) return failure(path);
  if (std::ranges::any_of(folders_, [&](const Folder& each) {
        return each.device == status.st_dev && each.inode == status.st_ino;
      })) {
    return Input{.path = path, .problem = "warning: recursive directory loop", .is_only_warning = true};
  }
  Folder& folder = folders_.emplace_back(Folder{std::move(prefix), status.st_dev, status.st_ino, {}});
  errno = 0;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this listing.
  while (const dirent* const each = readdir(listing.get())) {
    const std::string name = each->d_name;
    if (name != "." && name != "..") folder.entries.push_back({name, each->d_type});
    errno = 0;
  }
  std::optional<Input> problem = errno != 0 ? std::optional(failure(path)) : std::nullopt;
  std::ranges::sort(folder.entries, std::greater(), &Entry::name);
  return problem;
}

}  // namespace rxgrep
