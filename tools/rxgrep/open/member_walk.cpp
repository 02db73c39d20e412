#include "open/member_walk.h"

#include <algorithm>
#include <utility>

#include "common/decoding.h"
#include "common/text.h"
#include "decode/decompression.h"
#include "open/globs.h"

namespace rxgrep {
namespace {

using tools::InputError;

// For the zips and 7zs that are not files of their own, at all levels together.
constexpr std::size_t kMaxBytesInMemory = 128 << 20;
// Logs shrink 10 to 50 times.
constexpr std::uint64_t kMaxUsualRatio = 100;
// Opening a member or an archive takes as long as unpacking this much.
constexpr std::uint64_t kMemberCostBytes = 16 << 10;
constexpr std::uint64_t kArchiveCostBytes = 256 << 10;

/// Whether all of `source` is now in its head.
bool read_into_memory(tools::PeekableSource& source, std::size_t limit) try {
  constexpr std::size_t kReadBytes = 256 << 10;
  while (source.head().size() + kReadBytes <= limit) {
    if (!source.extend(kReadBytes)) return true;
  }
  return false;
} catch (const InputError&) {
  return false;  // It comes again, after the head has been read.
}

bool is_in_excluded_folder(const std::string& path, const std::vector<Glob>& globs) {
  for (std::size_t start = 0, end = 0; (end = path.find('/', start)) != std::string::npos; start = end + 1) {
    if (judge(path.substr(start, end - start), globs) == Verdict::Excluded) return true;
  }
  return false;
}

/// A glob is tried after each slash, and a member's name can be as long as its archive.
std::string end_of_name(const std::string& name) {
  constexpr std::size_t kMaxJudgedBytes = 2048;
  return name.substr(name.size() - std::min(name.size(), kMaxJudgedBytes));
}

/// Reproducible builds date every member 1970, or 1980 in a zip, which also rounds down to even seconds.
Seconds latest_in(const Archive::Header& header, Seconds archive_modified) {
  const bool is_true =
      header.modified >= start_of_day(1981, 1, 1) && header.modified < start_of_day(2200, 1, 1);
  return is_true ? header.modified + 1 : archive_modified;
}

}  // namespace

/// Archives in archives multiply, so a few kilobytes can hold more than could ever be searched.
struct MemberWalk::Budget {
  std::shared_ptr<const Archive> outermost;
  std::uint64_t limit = 0;
  std::uint64_t spent = 0;
  bool is_exhausted = false;

  void spend(std::uint64_t bytes) {
    spent += bytes;
    is_exhausted |= spent > limit && spent / kMaxUsualRatio > outermost->bytes_read();
    if (!is_exhausted) return;
    throw InputError("the archive unpacks to over " + std::to_string(kMaxUsualRatio) +
                     " times its size and to more than the limit of " + std::to_string(limit) +
                     " bytes, and the search of it stopped here; --max-archive-bytes raises the limit");
  }
};

class MemberWalk::MeteredSource final : public tools::Source {
 public:
  MeteredSource(std::shared_ptr<Source> source, std::shared_ptr<Budget> budget)
      : source_(std::move(source)), budget_(std::move(budget)) {}

  std::size_t read(std::span<char> into) override {
    budget_->spend(std::exchange(unpaid_, 0));
    return unpaid_ = source_->read(into);
  }

 private:
  std::shared_ptr<Source> source_;
  std::shared_ptr<Budget> budget_;
  std::size_t unpaid_ = 0;
};

MemberWalk::MemberWalk(std::string name, std::shared_ptr<tools::PeekableSource> source,
                       std::optional<SeekableBytes> bytes, Seconds modified, const Settings& settings)
    : settings_(settings),
      name_(std::move(name)),
      modified_(modified),
      lacks_included_member_(std::ranges::any_of(settings.files.file_globs, &Glob::includes) &&
                             judge(name_, settings.files.file_globs) == Verdict::Included) {
  enter(name_, name_, std::move(source), std::move(bytes));
  budget_ = std::make_shared<Budget>(Budget{levels_.front().archive, settings.input.max_archive_bytes});
}

void MemberWalk::enter(std::string name, const std::string& own_name,
                       std::shared_ptr<tools::PeekableSource> source, std::optional<SeekableBytes> bytes) {
  if (const std::uint64_t limit = settings_.input.max_archive_depth; levels_.size() >= limit) {
    throw InputError("archives are nested deeper than the limit of " + std::to_string(limit) +
                     ", so this one was not searched; --max-archive-depth raises the limit");
  }
  Level level = levels_.empty() ? Level() : levels_.back();
  const ArchiveFormat format = archive_format_of(source->head()).value();
  if (format == ArchiveFormat::Tar || format == ArchiveFormat::Cpio) {
    bytes.reset();
  } else if (!bytes) {
    const bool fits =
        read_into_memory(*source, kMaxBytesInMemory - std::min(level.bytes_in_memory, kMaxBytesInMemory));
    level.bytes_in_memory += source->head().size();
    const auto read_at = [source](std::span<char> into, std::uint64_t offset) {
      return offset < source->head().size() ? source->head().copy(into.data(), into.size(), offset) : 0;
    };
    if (fits) bytes = {source->head().size(), read_at};
  }
  if (format == ArchiveFormat::SevenZip && !bytes)
    throw InputError(
        "a 7z archive that is not a file of its own must be whole and under 128 MB; save it as a file");

  // `--include='*.zip'` cannot be meant for the members.
  level.is_wanted_whole |= std::ranges::any_of(settings_.files.file_globs, [&](const Glob& glob) {
    return glob.includes && has_archive_suffix(glob.pattern) && judge(own_name, {glob}) == Verdict::Included;
  });
  level.name = std::move(name);
  level.archive = std::make_shared<Archive>(format, std::move(source), std::move(bytes));
  levels_.push_back(std::move(level));
}

bool MemberWalk::open(const Archive::Header& header, Member& member) {
  budget_->spend(kMemberCostBytes);
  const std::string name = end_of_name(header.name);
  const Verdict verdict = judge(name, settings_.files.file_globs);
  if (verdict == Verdict::Excluded || is_in_excluded_folder(name, settings_.files.directory_globs))
    return false;
  const bool is_wanted = verdict == Verdict::Included || levels_.back().is_wanted_whole;
  lacks_included_member_ &= !is_wanted;
  if (header.link_target) {
    // Its bytes were stored once, under the other name.
    const Verdict target = judge(end_of_name(*header.link_target), settings_.files.file_globs);
    if (!is_wanted) return false;
    member.is_only_warning =
        target == Verdict::Included || (target == Verdict::Unnamed && levels_.back().is_wanted_whole);
    throw InputError("this member is a hard link to " + tools::for_terminal(*header.link_target) +
                     (member.is_only_warning ? ", and was searched under that name"
                                             : ", which the globs leave out, so it was not searched"));
  }
  std::shared_ptr<tools::PeekableSource> source;
  try {
    if (header.is_encrypted) throw InputError("this member is encrypted, so it was not searched");
    const char terminator = settings_.input.terminator;
    source = unpacked(std::make_shared<tools::PeekableSource>(levels_.back().archive), terminator, name);
    source = std::make_shared<tools::PeekableSource>(std::make_shared<MeteredSource>(source, budget_));
    tools::peek_at_first_line(*source, terminator);
  } catch (const InputError&) {
    if (is_wanted || has_archive_suffix(header.name) || budget_->is_exhausted) throw;
    return false;
  }
  if (archive_format_of(source->head())) {
    budget_->spend(kArchiveCostBytes);
    enter(member.name, name, std::move(source), std::nullopt);
    return false;
  }
  member.source = std::move(source);
  return is_wanted;
}

std::optional<Member> MemberWalk::next() {
  while (!levels_.empty()) {
    Member member{levels_.back().name};
    try {
      budget_->spend(0);
      const std::optional<Archive::Header> header = levels_.back().archive->next();
      if (!header) {
        levels_.pop_back();
        continue;
      }
      member.name += '{' + header->name + '}';
      member.modified = latest_in(*header, modified_);
      if (open(*header, member)) return member;
    } catch (const InputError& error) {
      if (budget_->is_exhausted) levels_.clear();
      member.problem = error.what();
      return member;
    }
  }
  if (!std::exchange(lacks_included_member_, false)) return std::nullopt;
  return Member{
      .name = name_,
      .problem = "warning: --include applies to an archive's members, and lets none of these through",
      .is_only_warning = true};
}

}  // namespace rxgrep
