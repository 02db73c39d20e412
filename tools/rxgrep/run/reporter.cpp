#include "run/reporter.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <iterator>
#include <limits>
#include <utility>

#include "common/text.h"
#include "open/globs.h"
#include "select/hints.h"
#include "tally/tally_format.h"

namespace rxgrep {
namespace {

// --merge holds so many chunks' worth of output in memory, which is 64 MB by default.
constexpr std::size_t kMergeChunks = 256;

std::unique_ptr<Format> make_format(const Search& search) {
  const OutputSettings& output = search.settings.output;
  if (output.tally.is_on()) return make_tally_format(search);
  if (output.layout == Layout::Json) return make_json_format(search);
  return output.layout == Layout::Csv ? make_csv_format(search) : make_grep_format(search);
}

}  // namespace

Reporter::Reporter(const Search& search, Console& console)
    : search_(search), console_(console), merger_(kMergeChunks * search.settings.input.chunk_bytes) {
  if (struct stat status{}; fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode))
    output_file_ = status;
  std::ranges::copy_if(search.settings.input.time.zones, std::back_inserter(unused_zones_),
                       [](const ZoneChoice& each) { return !each.glob.empty(); });
  std::string heading;
  add_format().begin(heading);
  console.write(heading);
  for (const std::string& hint : hints_before_search(search.query, search.settings)) console.warn(hint);
  if (!console.has_reader()) return;
  for (const std::string& caution : search.query.cautions()) console.warn(caution);
}

Format& Reporter::add_format() {
  const std::scoped_lock lock(formats_mutex_);
  return *formats_.emplace_back(make_format(search_));
}

void Reporter::name(const Input& input, Account& account) const {
  const Settings& settings = search_.settings;
  account.origin.name = input.path == "-" ? settings.input.label : input.path;
  account.origin.shows_name =
      settings.output.shows_names.value_or(input.is_from_folder || settings.files.operands.size() > 1);
}

void Reporter::admit(const struct stat& status, Account& account) const {
  const OutputSettings& output = search_.settings.output;
  const bool is_output =
      output_file_ && output_file_->st_dev == status.st_dev && output_file_->st_ino == status.st_ino;
  // Printing its lines into it could go on until the disk is full.
  if (is_output && output.report == Report::Lines && output.max_count > 1)
    throw tools::InputError("input file is also the output");
  account.is_admitted = true;
  account.is_live = !S_ISREG(status.st_mode) || search_.settings.action == Action::Follow;
  if (output.aligns) {
    const auto size =
        account.is_live ? std::numeric_limits<off_t>::max() : status.st_size + (output.shows_numbers ? 1 : 0);
    account.origin.number_width = std::to_string(size).size();
  }
}

bool Reporter::screen_binary(Account& account, const Piece& piece) {
  const BinaryFiles policy = search_.settings.input.binary_files;
  account.is_binary |= piece.had_nul && policy >= BinaryFiles::Binary;
  if (!account.is_binary) return true;
  if (policy == BinaryFiles::WithoutMatch) {
    account.selected = 0;
    return false;
  }
  if (piece.selected == 0 || search_.settings.output.report != Report::Lines) return true;
  has_selected_ = has_printed_group_ = true;
  console_.warn(tools::for_terminal(account.origin.name) + ": binary file matches");
  return false;
}

void Reporter::apply_max_count(const Account& account, Piece& piece) const {
  const std::uint64_t wanted = search_.settings.output.max_count - account.selected;
  if (piece.selected < wanted) return;
  piece.selected = wanted;
  std::size_t kept = 0;
  for (std::uint64_t count = 0; count < wanted; ++kept) count += piece.hits[kept].is_selected ? 1U : 0U;
  piece.hits.resize(kept);
  // As grep does, so that the next program can go on from there.
  if (account.origin_in_file && wanted > 0) {
    const std::uint64_t offset = *account.origin_in_file + piece.chunk->offset_of(piece.hits.back().next);
    lseek(STDIN_FILENO, static_cast<off_t>(offset), SEEK_SET);
  }
}

void Reporter::format_in_order(Account& account, Piece& piece, Format& format) {
  const Settings& settings = search_.settings;
  if (!settings.output.has_context && !settings.input.is_live)
    return format_piece(search_, account.origin, format, piece);
  const Entries entries(search_.framing, *piece.chunk);
  const std::string problem = problem_in([&] {
    account.sequence.print({account.origin, entries, piece, piece.first_number, piece.line_count,
                            account.shown_early, format, piece.output},
                           has_printed_group_);
  });
  // A provisional record comes again, and may then be whole enough to print.
  if (problem.empty() || piece.is_provisional) return;
  piece.problem = problem;
  piece.flow = Flow::Ended;
}

void Reporter::report_faults(Account& account, const Piece& piece) {
  for (const Fault& fault : piece.faults) {
    if (piece.is_provisional || (!fault.position && std::exchange(account.has_fault, true))) continue;
    const std::string line = fault.position ? ':' + std::to_string(piece.first_number + fault.index) : "";
    report_problem(account.origin.name + line, fault.message);
  }
}

void Reporter::merge(Account& account, const Piece& piece) {
  bool is_in_time = true;
  for (std::size_t hit = 0, start = 0; hit < piece.output_ends.size(); start = piece.output_ends[hit++]) {
    is_in_time &= merger_.add({piece.hits[hit].time, account.rank},
                              std::string_view(piece.output).substr(start, piece.output_ends[hit] - start));
  }
  if (!is_in_time && !std::exchange(account.has_fault, true)) {
    report_problem(
        account.origin.name,
        "it is not sorted by time, whatever --sorted says, so some of its lines are merged too late");
  }
}

void Reporter::print_merged(Instant time, bool is_urgent) {
  merger_.write_before(time, is_urgent, console_);
  if (is_urgent) console_.flush();
}

bool Reporter::report(Account& account, Piece& piece, Format& format) {
  const OutputSettings& output = search_.settings.output;
  bytes_ += piece.bytes;
  account.bytes += piece.bytes;
  if (!screen_binary(account, piece)) return false;
  if (!piece.caution.empty() && std::exchange(account.last_caution, piece.caution) != piece.caution)
    console_.warn(tools::for_terminal(account.origin.name) + ": " + std::string(piece.caution));
  apply_max_count(account, piece);
  has_selected_ |= piece.selected > 0;

  if (output.report == Report::Lines && formats_in_order(search_.settings))
    format_in_order(account, piece, format);
  output.merges ? merge(account, piece) : print(account, piece.output);
  report_faults(account, piece);
  std::erase_if(unused_zones_,
                [&](const ZoneChoice& each) { return is_named_by(account.origin.name, each.glob); });
  if (!account.is_live) console_.show_progress(account.origin.name, account.bytes, account.size);

  const std::uint64_t enough =
      output.report <= Report::Count ? output.max_count : std::min<std::uint64_t>(output.max_count, 1);
  const bool has_enough = account.selected + piece.selected >= enough && !account.sequence.owes_context();
  // A provisional record is counted when it comes again.
  if (has_enough || !piece.is_provisional) account.selected += piece.selected;
  if (has_enough) return false;
  if (!piece.problem.empty()) report_problem(account.origin.name, piece.problem);
  return !piece.is_last();
}

void Reporter::report_problem(std::string_view name, std::string_view problem, bool is_only_warning) {
  has_failed_ |= !is_only_warning;
  if (!search_.settings.output.hides_file_errors)
    console_.warn(tools::for_terminal(name) + ": " + std::string(problem));
}

void Reporter::close(const Account& account) {
  const Report report = search_.settings.output.report;
  std::string line;
  if (report == Report::Count) {
    if (account.origin.shows_name) write_name(search_, account.origin.name, ':', line);
    line += std::to_string(account.selected) + '\n';
  } else if (report == (account.selected > 0 ? Report::NameIfMatch : Report::NameIfNoMatch)) {
    write_name(search_, account.origin.name, '\n', line);
  }
  print(account, line);
}

void Reporter::print(const Account& account, std::string_view text) {
  console_.write(text);
  if (account.is_live || search_.settings.output.is_line_buffered || console_.is_terminal()) console_.flush();
}

void Reporter::print_stats() {
  using Milliseconds = std::chrono::duration<double, std::milli>;
  const double elapsed = Milliseconds(std::chrono::steady_clock::now() - start_).count();
  const double megabytes = static_cast<double>(bytes_) / 1e6;
  const rxjit::RegexSet* const rules = search_.query.rules();
  const bool used_rules =
      rules != nullptr && !search_.settings.query.inverts && search_.settings.output.report == Report::Lines;
  const rxjit::Stats stats = used_rules ? rules->stats() : search_.query.regex().stats();
  static_cast<void>(std::fprintf(stderr,
                                 "engine: %s (%s)\nstates: %zu NFA, %zu minimal DFA\ncompile time: %.1f "
                                 "ms\nthroughput: %.0f MB/s (%.1f MB in %.1f ms)\n",
                                 std::string(to_string(stats.engine)).c_str(), stats.reason.c_str(),
                                 stats.nfa_states, stats.dfa_states, Milliseconds(stats.compile_time).count(),
                                 megabytes * 1e3 / elapsed, megabytes, elapsed));
}

void Reporter::write_end() {
  for (const auto& other : std::span(formats_).subspan(1)) formats_.front()->absorb(*other);
  merger_.write_all(console_);
  formats_.front()->end(console_);
}

void Reporter::finish() {
  const std::scoped_lock lock(formats_mutex_);
  if (const std::string problem = problem_in([&] { write_end(); }); !problem.empty()) {
    has_failed_ = true;
    console_.warn(problem);
  }
  console_.close();
  console_.clear_progress();
  if (!has_selected_ && !has_failed_ && search_.settings.output.report != Report::Nothing) {
    for (const std::string& hint :
         hints_after_no_match(search_.query, search_.settings, console_.has_reader()))
      console_.warn(hint);
  }
  for (const ZoneChoice& choice : unused_zones_) {
    if (!has_failed_ && !is_satisfied())
      console_.warn("no input is named by the glob of --zone=" + tools::for_terminal(choice.glob) + "=…");
  }
  if (search_.settings.shows_stats) print_stats();
  if (has_failed_ && !is_satisfied()) std::_Exit(kExitError);
  std::_Exit(has_selected_ ? kExitMatch : kExitNoMatch);
}

}  // namespace rxgrep
