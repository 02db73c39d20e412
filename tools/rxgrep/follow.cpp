// A name is followed, not a file. When the name comes to mean another file, the old one is still read, and
// first, since its writer may not have noticed yet. It is let go when it has been quiet for a while.

#include "follow.h"

#include <poll.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <list>
#include <utility>

#include "input/decompression.h"

namespace rxgrep {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

// inotify wakes the loop at once. This is for where it is blind, as on NFS.
constexpr int kPollMilliseconds = 200;
constexpr auto kRetirement = 60s;

/// A file from where it was last read. It reads some of the same bytes again each time, and so notices a
/// truncation even if the file has since grown past its old size.
class GrowingFile final : public tools::Source {
 public:
  explicit GrowingFile(std::shared_ptr<tools::File> file) : file_(std::move(file)) {}

  std::size_t read(std::span<char> into) override {
    constexpr std::size_t kOverlapBytes = 1024;
    buffer_.resize(recent_.size() + into.size());
    const std::string_view seen(buffer_.data(), file_->read_at(buffer_, offset_ - recent_.size()));
    was_truncated_ |= !seen.starts_with(recent_);
    if (was_truncated_) return 0;
    const std::size_t size = seen.copy(into.data(), into.size(), recent_.size());
    offset_ += size;
    recent_ = seen.substr(seen.size() - std::min(seen.size(), kOverlapBytes));
    return size;
  }

  [[nodiscard]] bool was_truncated() const { return was_truncated_; }
  [[nodiscard]] std::uint64_t offset() const { return offset_; }

 private:
  std::shared_ptr<tools::File> file_;
  std::uint64_t offset_ = 0;
  std::string recent_;
  std::string buffer_;
  bool was_truncated_ = false;
};

struct Name {
  Input input;
  Account account;
  std::string problem;  ///< The last that was reported.
  bool is_done = false;
};

struct Tail {
  Name* name;
  std::shared_ptr<tools::File> file;
  struct stat identity;
  std::shared_ptr<GrowingFile> source;
  std::shared_ptr<tools::PeekableSource> head;
  std::unique_ptr<Reader> reader;  ///< Null until the first line shows how the file is encoded.
  std::uint64_t next_number = 1;
  Clock::time_point last_active = Clock::now();

  void rewind() {
    source = std::make_shared<GrowingFile>(file);
    head = std::make_shared<tools::PeekableSource>(source);
    reader = nullptr;
    next_number = 1;
  }
};

class Follower {
 public:
  explicit Follower(Reporter& reporter)
      : reporter_(reporter), search_(reporter.search()), format_(reporter.add_format()) {
    FileWalk walk(search_.settings.files);
    while (std::optional<Input> input = walk.next()) {
      Name& name = names_.emplace_back(Name{std::move(*input), Account(search_)});
      reporter.name(name.input, name.account);
      const std::string folder = name.input.path.substr(0, name.input.path.rfind('/') + 1) + '.';
      inotify_add_watch(events_, folder.c_str(), IN_MODIFY | IN_CREATE | IN_MOVED_TO);
    }
  }

  [[noreturn]] void run() {
    for (;;) {
      // Writing can stall for any time, so a file is checked as of now, and only after it has been read
      // again.
      const Clock::time_point now = Clock::now();
      // Files are opened between chunks too, so that none can come and go unseen behind a long read.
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
      if (reporter_.is_satisfied() || std::ranges::all_of(names_, &Name::is_done)) reporter_.finish();
      if (behind.empty()) wait();
    }
  }

 private:
  void look_up(Name& name) {
    if (name.is_done) return;
    bool has_appeared = false;
    std::string problem = problem_in([&] { has_appeared = open(name); });
    // Between a rename and the new file there is nothing to say.
    const bool is_rotating = std::ranges::find(tails_, &name, &Tail::name) != tails_.end();
    if (!problem.empty() && !is_rotating && std::exchange(name.problem, problem) != problem) {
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
    name.is_done = false;
    inotify_add_watch(events_, name.input.path.c_str(), IN_MODIFY | IN_MOVE_SELF);
    tails_.emplace_back(Tail{&name, std::move(file), status}).rewind();
    return true;
  }

  /// False if the file has nothing more for now.
  bool read_chunk(Tail& tail) {
    if (tail.name->is_done) return false;
    const InputSettings& settings = search_.settings.input;
    const std::uint64_t offset = tail.source->offset();
    Piece piece;
    piece.chunk = std::move(chunk_);
    piece.is_last = true;
    piece.chunk->reset(0);
    piece.problem = problem_in([&] {
      if (tail.reader == nullptr && has_first_line(*tail.head))
        tail.reader = make_stream_reader(tail.head, settings, true);
    });
    if (tail.reader != nullptr) read_piece(*tail.reader, 0, piece);
    const bool has_more = !std::exchange(piece.is_last, !piece.problem.empty());
    search_piece(search_, tail.next_number - 1, piece);
    piece.first_number = std::exchange(tail.next_number, tail.next_number + piece.line_count);
    Account& account = tail.name->account;
    if (formats_ahead(search_.settings)) format_piece(account.origin, format_, piece);
    tail.name->is_done = !reporter_.report(account, piece, format_);
    if (tail.name->is_done) reporter_.close(account);
    chunk_ = std::move(piece.chunk);

    if (tail.source->offset() != offset) tail.last_active = Clock::now();
    if (has_more || !tail.source->was_truncated()) return has_more;
    reporter_.report_problem(account.origin.name, "file truncated", true);
    tail.rewind();
    return true;
  }

  [[nodiscard]] bool has_first_line(tools::PeekableSource& source) const {
    constexpr std::size_t kEnoughBytes = 64 << 10;
    while (source.head().size() < kEnoughBytes && source.extend(kEnoughBytes)) {
    }
    const std::string_view head = source.head();
    return head.size() >= kEnoughBytes || is_compressed(head) ||
           head.find(search_.settings.input.terminator) != std::string_view::npos ||
           std::ranges::count(head, '\r') > 1;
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
  std::list<Tail> tails_;  // Oldest first.
};

}  // namespace

void follow_inputs(Reporter& reporter) { Follower(reporter).run(); }

}  // namespace rxgrep
