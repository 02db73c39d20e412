// An input, from its name to its reader.
#pragma once

#include <cstdint>
#include <memory>

#include "open/member_walk.h"
#include "run/reporter.h"

namespace rxgrep {

/// What goes wrong as it is opened is kept in `input.problem`.
struct Job {
  explicit Job(const Search& search) : account(search) {}

  /// Opens `input`. If that is an archive, it gets `members` and no `reader`.
  void open(const Reporter& reporter);
  /// Makes it the next of its `members`, which are null after the last.
  void open_next_member(const Search& search);
  /// For one that got no reader: it is an archive itself, or the end of one, or has only a problem.
  void report_unread(Reporter& reporter) const;

  Input input;
  Account account;
  std::shared_ptr<Reader> reader;
  std::shared_ptr<MemberWalk> members;
  /// Of the first line of its next chunk.
  std::uint64_t next_number = 1;
};

}  // namespace rxgrep
