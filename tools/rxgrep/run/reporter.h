// The last stage, which sees each input's pieces in order: it prints, counts, and knows the exit code.
#pragma once

#include <sys/stat.h>

#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "open/file_walk.h"
#include "print/console.h"
#include "print/format.h"
#include "print/merger.h"
#include "print/sequence.h"
#include "run/piece.h"

namespace rxgrep {

/// What has been reported of one input.
struct Account {
  explicit Account(const Search& search) : sequence(search) {}

  Origin origin;
  /// If the input is a plain file.
  std::uint64_t size = 0;
  /// Lines may be slow to come, so each is printed at once.
  bool is_live = false;
  /// If it is standard input, and can be left after a line: where its offsets count from.
  std::optional<std::uint64_t> origin_in_file;
  bool is_admitted = false;
  /// Of merged lines with equal times, those of a lower rank come first, and then those that were reported
  /// first.
  std::size_t rank = 0;

  std::uint64_t bytes = 0;
  std::uint64_t selected = 0;
  bool is_binary = false;
  std::string_view last_caution;
  /// Of the faults that are about no one line, only the first is reported.
  bool has_fault = false;
  SequencePrinter sequence;
  /// Bytes of a provisional record that have been printed.
  std::size_t shown_early = 0;
};

/// For one thread at a time, apart from the const members.
class Reporter {
 public:
  /// Throws if a template is wrong.
  Reporter(const Search& search, Console& console);

  [[nodiscard]] const Search& search() const { return search_; }

  /// A format for one thread. Any thread may ask.
  [[nodiscard]] Format& add_format();

  /// Fills in what `account` says of `input`.
  void name(const Input& input, Account& account) const;
  /// Throws `InputError` if the file must not be searched.
  void admit(const struct stat& status, Account& account) const;

  /// False once no more of this input is wanted. `format` is the calling thread's.
  bool report(Account& account, Piece& piece, Format& format);
  void report_problem(std::string_view name, std::string_view problem, bool is_only_warning = false);
  void close(const Account& account);
  /// No line before `time` is still to be reported. Unless it `is_urgent`, they may wait for more to print
  /// with them.
  void print_merged(Instant time, bool is_urgent);

  /// Whether no further input can change the outcome.
  [[nodiscard]] bool is_satisfied() const {
    return has_selected_ && search_.settings.output.report == Report::Nothing;
  }
  /// Ends the process, as another thread may be blocked on an input that cannot change the outcome.
  [[noreturn]] void finish();

 private:
  /// False if the input ends here because it is binary.
  bool screen_binary(Account& account, const Piece& piece);
  void apply_max_count(const Account& account, Piece& piece) const;
  void format_in_order(Account& account, Piece& piece, Format& format);
  void report_faults(Account& account, const Piece& piece);
  void merge(Account& account, const Piece& piece);
  void print(const Account& account, std::string_view text);
  void write_end();
  void print_stats();

  const Search& search_;
  Console& console_;
  std::mutex formats_mutex_;
  std::vector<std::unique_ptr<Format>> formats_;
  Merger merger_;
  std::optional<struct stat> output_file_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::uint64_t bytes_ = 0;
  std::vector<ZoneChoice> unused_zones_;
  bool has_printed_group_ = false;
  bool has_selected_ = false;
  bool has_failed_ = false;
};

}  // namespace rxgrep
