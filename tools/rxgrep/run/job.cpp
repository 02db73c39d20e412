#include "run/job.h"

#include <algorithm>
#include <utility>

#include "open/globs.h"
#include "open/opening.h"

namespace rxgrep {

void Job::open(const Reporter& reporter) {
  if (!input.problem.empty()) return;
  const Search& search = reporter.search();
  input.problem = problem_in([&] {
    const auto file = std::make_shared<tools::File>(input.path);
    struct stat status{};
    if (fstat(file->descriptor(), &status) != 0) throw tools::InputError::from_errno();
    if (!input.is_only_for_members) reporter.admit(status, account);
    Opened opened = open_file(file, status, account.origin.name, input.is_only_for_members, search.settings,
                              search.framing);
    members = std::move(opened.members);
    account.is_admitted &= members == nullptr;
    if (opened.reader == nullptr) return;
    account.origin_in_file = opened.origin;
    const std::uint64_t size = opened.reader->chunk_count().value_or(0) * search.settings.input.chunk_bytes;
    account.size = std::min(size, static_cast<std::uint64_t>(status.st_size));
    search.query.filter().announce(account.size);
    if (needs_line_numbers(search)) next_number += opened.reader->count_skipped_lines();
    reader = std::move(opened.reader);
  });
}

void Job::open_next_member(const Search& search) {
  const std::string problem = problem_in([&] {
    const std::shared_ptr<MemberWalk> walk = std::move(members);
    std::optional<Member> member = walk->next();
    if (!member) return;
    members = walk;
    input = {.problem = member->problem, .is_only_warning = member->is_only_warning};
    account.origin = {member->name, search.settings.output.shows_names.value_or(true)};
    if (member->source == nullptr || !member->problem.empty()) return;
    account.is_admitted = true;
    reader = open_member(*member, search.framing);
  });
  if (!problem.empty()) input.problem = problem;
}

void Job::report_unread(Reporter& reporter) const {
  // A file that --include leaves out is nothing to report, unless it is named as an archive.
  if (!input.problem.empty() && (!input.is_only_for_members || has_archive_suffix(input.path)))
    reporter.report_problem(account.origin.name, input.problem, input.is_only_warning);
  if (account.is_admitted) reporter.close(account);
}

}  // namespace rxgrep
