// Each input has reached some time, and has no earlier line to come. So the output up to the least of those
// times is complete, and the next chunk is read from the input that has it.
//
// The members of an archive can only be read in turn, so they are read whole at the start.

#include "run/sorted_merge.h"

#include <algorithm>
#include <list>
#include <utility>

#include "cut/timeline.h"
#include "run/job.h"

namespace rxgrep {
namespace {

// A process may usually have 1024 files open. The others are read whole at the start.
constexpr std::size_t kMaxOpenInputs = 500;

class SortedMerge {
 public:
  explicit SortedMerge(Reporter& reporter)
      : reporter_(reporter), search_(reporter.search()), format_(reporter.add_format()) {}

  [[noreturn]] void run() {
    FileWalk walk(search_.settings.files);
    while (std::optional<Input> input = walk.next()) open(std::move(*input));
    while (!open_.empty()) {
      const auto laggard = std::ranges::min_element(open_, {}, &Source::reached);
      reporter_.print_merged(laggard->reached, laggard->account.is_live);
      if (!read_chunk(*laggard)) open_.erase(laggard);
    }
    reporter_.finish();
  }

 private:
  struct Source : Job {
    Source(const Search& search, std::size_t rank) : Job(search) { account.rank = rank; }

    std::uint64_t index = 0;
    Instant reached = kNoTime;
  };

  void open(Input input) {
    Source& source = open_.emplace_back(search_, ++count_);
    source.input = std::move(input);
    reporter_.name(source.input, source.account);
    source.open(reporter_);
    if (source.reader != nullptr && open_.size() <= kMaxOpenInputs) return;
    read_whole(source);
    for (std::shared_ptr<MemberWalk> members = std::move(source.members); members != nullptr;) {
      Source member(search_, ++count_);
      member.account.origin = source.account.origin;
      member.members = std::move(members);
      member.open_next_member(search_);
      read_whole(member);
      members = std::move(member.members);
    }
    open_.pop_back();
  }

  void read_whole(Source& source) {
    if (source.reader == nullptr) return source.report_unread(reporter_);
    while (read_chunk(source)) {
    }
  }

  /// False after the last.
  bool read_chunk(Source& source) {
    Piece piece;
    piece.chunk = std::move(chunk_);
    read_piece(*source.reader, source.index, piece);
    search_piece(search_, source.index++ == 0, piece);
    piece.first_number = std::exchange(source.next_number, source.next_number + piece.line_count);
    if (formats_ahead(search_.settings)) format_piece(search_, source.account.origin, format_, piece);
    attempt(piece, [&] { source.reached = std::max(source.reached, time_reached(source, *piece.chunk)); });
    const bool wants_more = reporter_.report(source.account, piece, format_);
    if (!wants_more) reporter_.close(source.account);
    chunk_ = std::move(piece.chunk);
    return wants_more;
  }

  /// Of a file, that is the start of its last chunk, so that lines which are a little out of turn are still
  /// sorted.
  [[nodiscard]] Instant time_reached(const Source& source, const Chunk& chunk) const {
    if (chunk.size() == 0) return kNoTime;
    const Entries entries(search_.framing, chunk);
    Timeline timeline(entries);
    return source.account.is_live ? timeline.time_before(chunk.size()) : timeline.time_of(entries.at(0));
  }

  Reporter& reporter_;
  const Search& search_;
  Format& format_;
  std::unique_ptr<Chunk> chunk_ = std::make_unique<Chunk>();
  std::list<Source> open_;
  std::size_t count_ = 0;
};

}  // namespace

void merge_sorted_inputs(Reporter& reporter) { SortedMerge(reporter).run(); }

}  // namespace rxgrep
