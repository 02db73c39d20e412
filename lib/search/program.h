// What a Regex points to.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "rxjit/regex.h"
#include "search/line_searcher.h"
#include "search/matcher.h"
#include "search/per_thread.h"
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
    return tiers_ ? scratch().matcher.is_match(text) : alternation_->is_match(text);
  }
  [[nodiscard]] bool full_match(std::string_view text) const {
    return tiers_ ? scratch().matcher.full_match(text) : alternation_->full_match(text);
  }
  [[nodiscard]] std::optional<Span> find(std::string_view text, std::size_t from,
                                         Matcher::MemoPointer& memo) const {
    return tiers_ ? scratch().matcher.find(text, from, memo) : alternation_->find(text, from, memo);
  }
  [[nodiscard]] bool find_groups(std::string_view text, std::size_t from, Matcher::MemoPointer& memo,
                                 std::span<std::size_t> slots) const {
    return tiers_ ? scratch().matcher.find_groups(text, from, memo, slots)
                  : alternation_->find_groups(text, from, memo, slots);
  }
  [[nodiscard]] std::size_t count_lines(std::string_view buffer) const {
    return tiers_ ? scratch().line_searcher.count(buffer) : alternation_->rules().count_lines(buffer);
  }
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

  /// The calling thread's.
  [[nodiscard]] Scratch& scratch() const { return scratch_.get(*tiers_); }

  mutable std::optional<Tiers> tiers_;
  mutable PerThread<Scratch> scratch_;
  std::unique_ptr<Alternation> alternation_;
  std::string source_;
  std::shared_ptr<const std::vector<std::string>> group_names_;
};

}  // namespace rxjit::detail
