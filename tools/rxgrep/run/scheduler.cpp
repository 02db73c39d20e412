// Every thread runs the same loop. It takes the next chunk of the earliest input that has one to give, or
// else opens the next input, and afterwards reports whatever has become ready at the front. So one large file
// is split, many small ones are spread, and a compressed one is unpacked while its last chunk is searched.
//
// Each member of an archive is an input of its own. One that is not yet open holds the place of the next.

#include "run/scheduler.h"

#include <sched.h>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "run/job.h"

namespace rxgrep {
namespace {

// Threads run ahead of the output by at most this much memory, and this many inputs.
constexpr std::size_t kMaxWaitingBytes = 8 << 20;
constexpr std::size_t kMaxWaitingInputs = 512;

struct Slot : Piece {
  enum class Stage : std::uint8_t { Searching, Searched, Ready };
  Stage stage = Stage::Searching;
  std::size_t weight = 0;
};

/// One input. Its reader is null once it has no more chunks to give.
struct ScheduledJob : Job {
  using Job::Job;

  /// For a member: the one before, which must be done with the archive first.
  std::shared_ptr<const ScheduledJob> previous;
  bool is_open = false;
  bool has_entries = false;  ///< It got a reader.
  bool is_busy = false;      ///< A thread is reading, and the input allows only one.
  bool is_closed = false;
  bool has_problem = false;  ///< In a chunk that has been numbered.
  std::uint64_t issued = 0;
  std::deque<std::shared_ptr<Slot>> slots;  ///< Issued and not yet reported.
  std::size_t numbered = 0;                 ///< How many of those know their first line's number.
};

unsigned processor_count() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return static_cast<unsigned>(CPU_COUNT(&allowed));
  return std::max(1U, std::thread::hardware_concurrency());
}

class Scheduler {
 public:
  explicit Scheduler(Reporter& reporter)
      : reporter_(reporter),
        search_(reporter.search()),
        threads_(search_.settings.threads != 0 ? search_.settings.threads : processor_count()),
        walk_(search_.settings.files),
        next_input_(walk_.next()) {}

  [[noreturn]] void work() {
    Worker worker{std::unique_lock(mutex_), &reporter_.add_format(), nullptr};
    for (;;) {
      if (const auto job =
              std::ranges::find_if(giving_, [&](const auto& each) { return can_advance(*each); });
          job != giving_.end()) {
        advance(worker, std::shared_ptr(*job));
      } else if (can_open()) {
        open_next(worker);
      } else if (jobs_.empty() && !next_input_ && !is_reporting_ && formatting_ == 0) {
        reporter_.finish();
      } else {
        wake_.wait(worker.lock);
      }
      report_ready(worker);
    }
  }

 private:
  struct Worker {
    std::unique_lock<std::mutex> lock;
    Format* format;
    std::unique_ptr<Chunk> chunk;  // Kept, as it is in this processor's cache.
  };

  /// Runs `step` with the lock released, and has another thread take any work that is left meanwhile.
  void unlocked(Worker& worker, const auto& step) {
    if (can_open() || std::ranges::any_of(giving_, [&](const auto& each) { return can_advance(*each); }))
      call_help();
    worker.lock.unlock();
    step();
    worker.lock.lock();
  }

  void call_help() {
    wake_.notify_one();
    if (started_ == threads_) return;
    try {
      std::thread([this] { work(); }).detach();
      ++started_;
    } catch (const std::system_error&) {
      threads_ = started_;
    }
  }

  [[nodiscard]] bool can_advance(const ScheduledJob& job) const {
    const bool is_awaited = &job == jobs_.front().get() && job.slots.size() < 2;
    if (job.is_busy || (waiting_bytes_ >= kMaxWaitingBytes && !is_awaited)) return false;
    if (job.is_open) return true;
    return job.previous != nullptr && job.previous->reader == nullptr && !job.previous->is_busy &&
           (is_awaited || jobs_.size() < kMaxWaitingInputs);
  }

  void advance(Worker& worker, const std::shared_ptr<ScheduledJob>& job) {
    if (job->is_open) return take_chunk(worker, job);
    job->previous = nullptr;
    unlocked(worker, [&] { job->open_next_member(search_); });
    settle_opened(job);
  }

  [[nodiscard]] bool can_open() const {
    if (!next_input_ || jobs_.empty()) return next_input_.has_value();
    return next_input_->path != "-" && waiting_bytes_ < kMaxWaitingBytes && jobs_.size() < kMaxWaitingInputs;
  }

  void open_next(Worker& worker) {
    const auto job = jobs_.emplace_back(std::make_shared<ScheduledJob>(search_));
    giving_.push_back(job);
    job->input = std::exchange(next_input_, walk_.next()).value();
    reporter_.name(job->input, job->account);
    unlocked(worker, [&] { job->open(reporter_); });
    settle_opened(job);
  }

  void settle_opened(const std::shared_ptr<ScheduledJob>& job) {
    job->is_open = true;
    job->has_entries = job->reader != nullptr;
    if (job->members != nullptr) {
      const auto next = std::make_shared<ScheduledJob>(search_);
      next->members = std::move(job->members);
      next->previous = job;
      next->account.origin = job->account.origin;
      jobs_.insert(std::ranges::find(jobs_, job) + 1, next);
      giving_.insert(std::ranges::find(giving_, job) + 1, next);
    }
    if (!job->has_entries) stop_giving(*job);
  }

  void stop_giving(ScheduledJob& job) {
    job.reader = nullptr;
    std::erase_if(giving_, [&](const auto& each) { return each.get() == &job; });
  }

  void take_chunk(Worker& worker, const std::shared_ptr<ScheduledJob>& job) {
    std::shared_ptr<Reader> reader = job->reader;
    const std::uint64_t index = job->issued++;
    const std::shared_ptr<Slot> slot = job->slots.emplace_back(new_slot(worker));
    const bool is_sequential = !reader->chunk_count();
    if (job->issued == reader->chunk_count()) stop_giving(*job);
    job->is_busy = is_sequential;
    if (is_sequential) {
      unlocked(worker, [&] { read_piece(*reader, index, *slot); });
      job->is_busy = false;
      if (slot->is_last()) stop_giving(*job);
    }
    const bool prints = formats_ahead(search_.settings);
    // A tally cannot take back what came after a problem, so it too waits for the chunks before.
    const bool waits = needs_line_numbers(search_) || search_.settings.output.tally.is_on();
    unlocked(worker, [&] {
      if (!is_sequential) read_piece(*reader, index, *slot);
      reader = nullptr;  // Closing a file is no work to do under the lock.
      search_piece(search_, index == 0, *slot);
    });
    if (!prints || slot->hits.empty()) release_chunk(worker, *slot);
    if (prints && !waits) format(worker, *job, *slot);
    slot->stage = Slot::Stage::Searched;
    weigh(*job, *slot);
    number_slots(worker, *job, prints && waits);
  }

  void format(Worker& worker, ScheduledJob& job, Slot& slot) {
    if (slot.hits.empty() || job.is_closed) return;
    ++formatting_;
    unlocked(worker, [&] { format_piece(search_, job.account.origin, *worker.format, slot); });
    --formatting_;
    release_chunk(worker, slot);
    weigh(job, slot);
  }

  /// A line's number is known once all chunks before it have been searched. Whoever completes that formats
  /// it.
  void number_slots(Worker& worker, ScheduledJob& job, bool formats) {
    while (job.numbered < job.slots.size() && job.slots[job.numbered]->stage == Slot::Stage::Searched) {
      const std::shared_ptr<Slot> slot = job.slots[job.numbered++];
      slot->first_number = std::exchange(job.next_number, job.next_number + slot->line_count);
      const bool is_after_problem = std::exchange(job.has_problem, job.has_problem || !slot->problem.empty());
      if (formats && !is_after_problem) format(worker, job, *slot);
      slot->stage = Slot::Stage::Ready;
    }
  }

  std::shared_ptr<Slot> new_slot(Worker& worker) {
    auto slot = std::make_shared<Slot>();
    if (!spare_.empty()) {
      // Fresh memory costs a page fault for every few lines printed.
      slot->hits = std::move(spare_.back()->hits);
      slot->output = std::move(spare_.back()->output);
      slot->hits.clear();
      slot->output.clear();
      if (worker.chunk == nullptr) worker.chunk = std::move(spare_.back()->chunk);
      spare_.pop_back();
    }
    slot->chunk = worker.chunk != nullptr ? std::move(worker.chunk) : std::make_unique<Chunk>();
    return slot;
  }

  void release_chunk(Worker& worker, Slot& slot) const {
    if (!formats_in_order(search_.settings)) worker.chunk = std::move(slot.chunk);
  }

  void weigh(const ScheduledJob& job, Slot& slot) {
    if (job.is_closed) return;
    const std::size_t weight = sizeof slot + slot.output.capacity() + (slot.hits.capacity() * sizeof(Hit)) +
                               (slot.rules.capacity() * sizeof(std::size_t)) +
                               (slot.chunk != nullptr ? slot.chunk->capacity() : 0);
    waiting_bytes_ += weight - std::exchange(slot.weight, weight);
  }

  void report_ready(Worker& worker) {
    if (is_reporting_) return;
    is_reporting_ = true;
    while (!jobs_.empty() && jobs_.front()->is_open) {
      const std::shared_ptr<ScheduledJob> job = jobs_.front();
      if (!job->has_entries) {
        job->report_unread(reporter_);
        close_front();
      } else if (!job->slots.empty() && job->slots.front()->stage == Slot::Stage::Ready) {
        report_front(worker, *job);
      } else {
        break;
      }
    }
    is_reporting_ = false;
  }

  void report_front(Worker& worker, ScheduledJob& job) {
    const std::shared_ptr<Slot> slot = job.slots.front();
    bool wants_more = false;
    unlocked(worker, [&] {
      const std::string problem =
          problem_in([&] { wants_more = reporter_.report(job.account, *slot, *worker.format); });
      if (!problem.empty()) reporter_.report_problem(job.account.origin.name, problem);
      if (!wants_more) reporter_.close(job.account);
      if (reporter_.is_satisfied()) reporter_.finish();
    });
    job.slots.pop_front();
    --job.numbered;
    waiting_bytes_ -= slot->weight;
    if (slot->weight < kMaxWaitingBytes) spare_.push_back(slot);
    if (!wants_more) close_front();
  }

  void close_front() {
    ScheduledJob& job = *jobs_.front();
    job.is_closed = true;
    for (const auto& slot : std::exchange(job.slots, {})) waiting_bytes_ -= slot->weight;
    stop_giving(job);
    jobs_.pop_front();
  }

  Reporter& reporter_;
  const Search& search_;

  // Guards the rest, and every job apart from its account and the slots that a thread has taken.
  std::mutex mutex_;
  std::condition_variable wake_;
  unsigned threads_;
  unsigned started_ = 1;
  FileWalk walk_;
  std::optional<Input> next_input_;
  std::deque<std::shared_ptr<ScheduledJob>> jobs_;
  std::vector<std::shared_ptr<ScheduledJob>> giving_;  // Those that may still have chunks to give.
  std::vector<std::shared_ptr<Slot>> spare_;
  std::size_t waiting_bytes_ = 0;
  bool is_reporting_ = false;
  unsigned formatting_ = 0;
};

}  // namespace

void search_inputs(Reporter& reporter) { Scheduler(reporter).work(); }

}  // namespace rxgrep
