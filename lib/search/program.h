// What a Regex points to.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "runtime/per_thread.h"
#include "rxjit/regex.h"
#include "search/line_searcher.h"
#include "search/matcher.h"
#include "search/tiers.h"
#include "sets/alternation.h"

namespace rxjit::detail {

/// One automaton, or a set of them for a very long alternation. It changes as it is used, but safely, and
/// never in what it finds. The searches are as those of Matcher and LineSearcher.
class Program {
 public:
  /// Both throw `Error`. The second is always one automaton.
  [[nodiscard]] static Regex make_regex(std::span<const std::string> patterns, const Options& options,
                                        const Tuning& tuning = {});
  [[nodiscard]] static Regex make_regex(Pattern pattern, const Options& options,
                                        std::string_view source = {});
  [[nodiscard]] static const Program& of(const Regex& regex) { return *regex.program_; }

  Program(Pattern pattern, const Options& options, const Tuning& tuning, std::string source);
  Program(std::unique_ptr<Alternation> alternation, std::string source);

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const Options& options() const {
    return tiers_ ? tiers_->options() : alternation_->rules().source().options();
  }
  [[nodiscard]] const std::shared_ptr<const std::vector<std::string>>& group_names() const {
    return group_names_;
  }
  [[nodiscard]] std::size_t slot_count() const {
    return tiers_ ? tiers_->pattern().slot_count() : 2 * group_names_->size();
  }
  /// Patterns of which a match is a match of any.
  [[nodiscard]] std::vector<Pattern> alternatives() const;

  [[nodiscard]] bool is_match(std::string_view text) const {
    return search([&](auto& matcher) { return matcher.is_match(text); });
  }
  [[nodiscard]] bool full_match(std::string_view text) const {
    return search([&](auto& matcher) { return matcher.full_match(text); });
  }
  [[nodiscard]] Span find(std::string_view text, std::size_t from, Matcher::MemoPointer& memo) const {
    return search([&](auto& matcher) { return matcher.find(text, from, memo); });
  }
  [[nodiscard]] bool find_groups(std::string_view text, std::size_t from, Matcher::MemoPointer& memo,
                                 std::span<std::size_t> slots) const {
    return search([&](auto& matcher) { return matcher.find_groups(text, from, memo, slots); });
  }
  [[nodiscard]] std::size_t count_lines(std::string_view buffer) const;
  std::size_t collect_lines(std::string_view buffer, std::size_t from, std::vector<Match>& lines) const;

  void announce(std::uint64_t bytes) const {
    if (tiers_) tiers_->announce(bytes);
  }
  [[nodiscard]] Stats stats() const { return tiers_ ? tiers_->stats() : alternation_->rules().stats(); }
  [[nodiscard]] std::string explain() const {
    return tiers_ ? tiers_->explain() : alternation_->rules().explain();
  }

 private:
  // Aligned, so that no two threads write to one cache line.
  struct alignas(64) Scratch {
    explicit Scratch(Tiers& tiers) : matcher(tiers), line_searcher(tiers, matcher) {}

    Matcher matcher;
    LineSearcher line_searcher;
  };

  /// Runs `task` on the calling thread's scratch, which is thrown away if an exception may have left it
  /// half-changed.
  template <class Task>
  [[gnu::always_inline]] std::invoke_result_t<Task, Scratch&> with_scratch(Task task) const {
    Scratch& scratch = scratch_.get(*tiers_);
    try {
      return task(scratch);
    } catch (...) {
      scratch_.discard();
      throw;
    }
  }

  /// Runs `task` on the Matcher or the Alternation.
  template <class Task>
  [[gnu::always_inline]] std::invoke_result_t<Task, Matcher&> search(Task task) const {
    return tiers_ ? with_scratch([&](Scratch& scratch) { return task(scratch.matcher); })
                  : task(*alternation_);
  }

  mutable std::optional<Tiers> tiers_;
  mutable PerThread<Scratch> scratch_;
  std::unique_ptr<Alternation> alternation_;
  std::string source_;
  std::shared_ptr<const std::vector<std::string>> group_names_;
};

}  // namespace rxjit::detail
