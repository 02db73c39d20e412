// A name is followed, not a file. When the name comes to mean another file, the old one is still read, and
// first, since its writer may not have noticed yet. It is let go when it has been quiet for a while.
// Folders are walked again and again, for files that appear. One that starts as a followed file does may be
// rotation's copy of it, so it waits a moment for the truncation, and is then read from where that file had
// got to.

#include "run/follow.h"

#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <list>
#include <set>
#include <utility>
#include <vector>

#include "open/following.h"
#include "open/globs.h"

namespace rxgrep {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

// inotify wakes the loop at once. This is for where it is blind, as on NFS.
constexpr int kPollMilliseconds = 200;
constexpr auto kRetirement = 60s;
constexpr auto kWalkInterval = 500ms;
// Rotation truncates a log as soon as the copy is whole.
constexpr auto kWaitForTruncation = 2s;

struct Name {
  Input input;
  Account account;
  std::string problem;  ///< The last that was reported.
  bool is_done = false;
  /// Its next file has only lines that are older than this run.
  bool is_old = false;
};

struct Tail {
  Name* name;
  std::shared_ptr<tools::File> file;
  struct stat identity;
  /// Nothing until it is known where to start.
  std::optional<FollowedFile> content;
  std::uint64_t next_number = 1;
  bool has_read = false;
  std::size_t shown_early = 0;  ///< For the account, which the files of one name share.
  Clock::time_point last_active = Clock::now();
  /// While it has no content: its size, and since when.
  std::uint64_t size = 0;
  Clock::time_point last_grown = Clock::now();
};

/// What had been read of a file that was truncated.
struct Truncation {
  ino_t inode;
  Fingerprint read;
  Clock::time_point time = Clock::now();
};

class Follower {
 public:
  explicit Follower(Reporter& reporter)
      : reporter_(reporter), search_(reporter.search()), format_(reporter.add_format()) {
    add_new_names();
    for (Name& name : names_) name.is_old = true;
  }

  [[noreturn]] void run() {
    for (;;) {
      // Writing can stall for any time, so a file is checked as of now, and only after it has been read
      // again.
      const Clock::time_point now = Clock::now();
      // Files are opened between chunks too, so that none can come and go unseen behind a long read.
      if (watches_folders() && now >= next_walk_) add_new_names();
      for (Name& name : names_) look_up(name);
      std::vector<const Name*> behind;
      for (Tail& tail : tails_) {
        if (std::ranges::find(behind, tail.name) != behind.end()) {
          tail.last_active = now;
        } else if (read_chunk(tail)) {
          behind.push_back(tail.name);
        }
      }
      std::erase_if(tails_, [&](const Tail& tail) {
        return tail.name->is_done || now - tail.last_active > kRetirement;
      });
      const bool awaits_files =
          watches_folders() && (names_.empty() || search_.settings.output.max_count == kNoLimit);
      if (reporter_.is_satisfied() || (std::ranges::all_of(names_, &Name::is_done) && !awaits_files))
        reporter_.finish();
      forget_vanished_names();
      if (behind.empty()) wait();
    }
  }

 private:
  [[nodiscard]] bool watches_folders() const {
    return search_.settings.files.directories == Directories::Recurse;
  }

  void add_new_names() {
    const bool is_first_walk = next_walk_ == Clock::time_point();
    const Clock::time_point start = Clock::now();
    FileWalk walk(search_.settings.files);
    while (std::optional<Input> input = walk.next()) {
      if (input->is_only_for_members || !paths_.insert(input->path).second) continue;
      Name& name = names_.emplace_back(Name{std::move(*input), Account(search_)});
      reporter_.name(name.input, name.account);
      const std::string folder = name.input.path.substr(0, name.input.path.rfind('/') + 1) + '.';
      inotify_add_watch(events_, folder.c_str(), IN_MODIFY | IN_CREATE | IN_MOVED_TO);
      name.is_done = !is_first_walk && is_packed_by_rotation(name.input.path);
      if (name.is_done)
        reporter_.report_problem(name.input.path,
                                 "passed over, as a compressed copy of a log that is followed", true);
    }
    // A large tree is walked a tenth of the time at most.
    next_walk_ = Clock::now() + std::max<Clock::duration>(kWalkInterval, 9 * (Clock::now() - start));
  }

  /// As app.log.1.gz is, beside app.log.
  [[nodiscard]] bool is_packed_by_rotation(std::string_view path) const {
    constexpr auto kSuffixes = std::to_array<std::string_view>({".gz", ".zst", ".xz", ".bz2", ".lz4"});
    if (std::ranges::none_of(kSuffixes, [&](std::string_view suffix) { return path.ends_with(suffix); }))
      return false;
    for (std::size_t end = path.rfind('/') + 1;
         (end = path.find_first_of(".-_", end + 1)) != std::string_view::npos;) {
      if (paths_.contains(std::string(path.substr(0, end)))) return true;
    }
    return false;
  }

  /// A file that was only found in a folder is not waited for.
  void forget_vanished_names() {
    std::erase_if(names_, [&](const Name& name) {
      return name.input.is_from_folder && (name.is_done || !name.problem.empty()) && !has_tail(name) &&
             access(name.input.path.c_str(), F_OK) != 0 && paths_.erase(name.input.path) > 0;
    });
  }

  [[nodiscard]] bool has_tail(const Name& name) const {
    return std::ranges::find(tails_, &name, &Tail::name) != tails_.end();
  }

  void look_up(Name& name) {
    if (name.is_done) return;
    bool has_appeared = false;
    std::string problem = problem_in([&] { has_appeared = open(name); });
    name.is_old = false;
    // Between a rename and the new file there is nothing to say.
    if (!problem.empty() && !has_tail(name) && std::exchange(name.problem, problem) != problem &&
        (!name.input.is_from_folder || access(name.input.path.c_str(), F_OK) == 0)) {
      reporter_.report_problem(name.account.origin.name,
                               name.is_done ? problem : problem + "; waiting for it", !name.is_done);
    }
    if (has_appeared) name.problem.clear();
  }

  bool open(Name& name) {
    const auto is_known = [&](const struct stat& status) {
      const auto tail = std::ranges::find_if(tails_, [&](const Tail& each) {
        return each.identity.st_dev == status.st_dev && each.identity.st_ino == status.st_ino;
      });
      if (tail != tails_.end()) tail->last_active = Clock::now();
      return tail != tails_.end();
    };
    struct stat status{};
    if (name.input.path != "-" && stat(name.input.path.c_str(), &status) != 0)
      throw tools::InputError::from_errno();
    if (is_known(status)) return false;
    name.is_done = !S_ISREG(status.st_mode);
    if (name.is_done) throw tools::InputError("only a regular file can be followed");
    auto file = std::make_shared<tools::File>(name.input.path);
    if (fstat(file->descriptor(), &status) != 0 || is_known(status)) return false;
    name.is_done = true;  // If it is refused, that will not change.
    reporter_.admit(status, name.account);
    std::optional<FollowedFile> content;
    if (name.is_old) content.emplace(file, search_.framing, zone_for(name));
    if (const std::optional<std::uint64_t> count = search_.settings.input.tail; count && content)
      content->start_at_tail(*count, needs_line_numbers(search_) || search_.settings.output.shows_offsets);
    name.is_done = false;
    inotify_add_watch(events_, name.input.path.c_str(), IN_MODIFY | IN_MOVE_SELF);
    tails_.push_back({&name, std::move(file), status, std::move(content)});
    return true;
  }

  [[nodiscard]] const Zone* zone_for(const Name& name) const {
    return zone_of(name.account.origin.name, search_.settings.input.time.zones);
  }

  /// Gives a file that is new, or was truncated, its content, unless it may yet prove to be a copy.
  void start(Tail& tail) {
    const auto size =
        static_cast<std::uint64_t>(std::max<off_t>(lseek(tail.file->descriptor(), 0, SEEK_END), 0));
    if (std::exchange(tail.size, size) != size) tail.last_grown = Clock::now();
    if (size == 0) return;
    std::uint64_t copied = 0;
    for (const Truncation& each : truncations_) {
      if (each.inode != tail.identity.st_ino)
        copied = std::max(copied, each.read.size_copied_to(*tail.file, size));
    }
    const auto is_original = [&](const Tail& other) {
      return other.name != tail.name && other.content &&
             other.content->source().fingerprint().size_copied_to(*tail.file, size) > 0;
    };
    if (copied == 0 && Clock::now() - tail.last_grown < kWaitForTruncation &&
        std::ranges::any_of(tails_, is_original))
      return;
    tail.content.emplace(tail.file, search_.framing, zone_for(*tail.name), copied);
  }

  /// False if the file has nothing more for now.
  bool read_chunk(Tail& tail) {
    if (tail.name->is_done) return false;
    Piece piece;
    if (!tail.content) piece.problem = problem_in([&] { start(tail); });
    if (!tail.content) {
      tail.name->is_done = !piece.problem.empty();
      if (tail.name->is_done) reporter_.report_problem(tail.name->account.origin.name, piece.problem);
      return false;
    }
    const std::uint64_t offset = tail.content->source().offset();
    piece.chunk = std::move(chunk_);
    piece.chunk->reset(0);
    Reader* reader = nullptr;
    piece.problem = problem_in([&] { reader = tail.content->reader(); });
    if (reader != nullptr) read_piece(*reader, 0, piece);
    const bool has_more = reader != nullptr && piece.flow == Flow::More;
    piece.flow = piece.problem.empty() ? Flow::More : Flow::Ended;
    search_piece(search_, !std::exchange(tail.has_read, tail.has_read || piece.bytes > 0), piece);
    piece.first_number = std::exchange(tail.next_number, tail.next_number + piece.line_count);
    Account& account = tail.name->account;
    if (formats_ahead(search_.settings)) format_piece(search_, account.origin, format_, piece);
    account.shown_early = tail.shown_early;
    tail.name->is_done = !reporter_.report(account, piece, format_);
    tail.shown_early = account.shown_early;
    if (tail.name->is_done) reporter_.close(account);
    chunk_ = std::move(piece.chunk);

    if (tail.content->source().offset() != offset) tail.last_active = Clock::now();
    if (has_more || !tail.content->source().was_truncated()) return has_more;
    reporter_.report_problem(account.origin.name, "file truncated", true);
    std::erase_if(truncations_,
                  [](const Truncation& each) { return Clock::now() - each.time > kRetirement; });
    truncations_.push_back({tail.identity.st_ino, tail.content->source().fingerprint()});
    tail.content.reset();
    tail.next_number = 1;
    return true;
  }

  void wait() const {
    std::array<pollfd, 2> waits{{{events_, POLLIN, 0}, {STDOUT_FILENO, 0, 0}}};
    poll(waits.data(), waits.size(), kPollMilliseconds);
    // With nothing to print, a closed pipe would otherwise go unnoticed.
    if (waits[1].revents != 0) static_cast<void>(std::raise(SIGPIPE));
    for (std::array<char, 4096> ignored{}; read(events_, ignored.data(), ignored.size()) > 0;) {
    }
  }

  Reporter& reporter_;
  const Search& search_;
  Format& format_;
  std::unique_ptr<Chunk> chunk_ = std::make_unique<Chunk>();
  int events_ = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  std::list<Name> names_;
  std::set<std::string> paths_;  // Theirs.
  Clock::time_point next_walk_;
  std::list<Tail> tails_;  // Oldest first.
  std::vector<Truncation> truncations_;
};

}  // namespace

void follow_inputs(Reporter& reporter) { Follower(reporter).run(); }

}  // namespace rxgrep
