// Many patterns at once. One search for all their required literals gives the candidate rules, and each is
// confirmed by backtracking, or once it is warm by a Regex of its own, which takes several times the memory.
// Rules without a good literal are found through a few shared regexes instead.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/backtracker.h"
#include "plan/literals.h"
#include "prefilter/literal_index.h"
#include "runtime/pool.h"
#include "rxjit/regex_set.h"
#include "search/program.h"
#include "sets/guesses.h"
#include "sets/rule_source.h"

namespace rxjit::detail {

/// Which of the matching rules are wanted.
enum class Want : std::uint8_t { Any, First, All };

/// Matching lines, each with its rules.
struct RuleLines {
  std::vector<Match> lines;
  std::vector<std::size_t> rules;
  /// Where each line's rules end.
  std::vector<std::size_t> ends;
};

class RuleSet {
 public:
  /// Checks every rule, and shows `inspect` those that it has to parse. Throws `Error`.
  RuleSet(std::span<const std::string> patterns, const Options& options,
          const std::function<void(std::size_t, const Pattern&)>& inspect = {});
  RuleSet(const RuleSet&) = delete;
  RuleSet& operator=(const RuleSet&) = delete;
  ~RuleSet();

  [[nodiscard]] static const RuleSet& of(const RegexSet& set) { return *set.rules_; }

  [[nodiscard]] const RuleSource& source() const { return source_; }
  [[nodiscard]] StreamCache& stream_cache() const { return stream_cache_; }
  [[nodiscard]] const Regex& regex(std::size_t rule) const;

  /// Appends the rules that match `text`, ascending.
  void match(std::string_view text, Want want, std::vector<std::size_t>& rules) const;
  [[nodiscard]] std::optional<std::size_t> one_match(std::string_view text, Want want) const;
  /// Sets `found` to the matching lines of the next stretch from the line at `from`. Returns where to go on.
  std::size_t match_lines(std::string_view buffer, std::size_t from, Want want, RuleLines& found) const;
  [[nodiscard]] std::size_t count_lines(std::string_view buffer) const;

  [[nodiscard]] Stats stats() const;
  [[nodiscard]] std::string explain() const;

 private:
  struct Rule {
    bool is_literal = false;  ///< A hit, with `boundary` around it, is a match.
    Boundary boundary = Boundary::None;
    std::uint32_t shortcuts = 0;  ///< In `shortcuts_`.
  };

  /// What may settle a candidate without its regex, as `Literals` describes them.
  struct Shortcuts {
    std::vector<std::string> chain;
    std::size_t indexed_link = 0;  ///< The one that the index finds.
    std::vector<std::string> second_choices;
  };

  /// Made when a rule is first needed.
  struct Confirmer {
    Once<Regex> regex;
    /// It serves until there is a regex.
    Once<BacktrackProgram> program;
    /// Nanoseconds that it may yet take before the regex is made.
    std::atomic<std::size_t> time_left = 0;
  };

  struct Group {
    Regex regex;
    std::vector<std::uint32_t> rules;
  };

  using Hit = LiteralIndex::Hit;

  struct Candidate {
    /// What it takes to be a match.
    enum class Need : std::uint8_t { Nothing, AsciiLine, Everything };

    std::uint32_t rule = 0;
    Need need = Need::Everything;

    friend auto operator<=>(const Candidate&, const Candidate&) = default;
  };

  struct Scratch {
    explicit Scratch(const RuleSet& set);

    std::vector<Hit> hits;
    std::vector<Hit> folded_hits;
    std::string folded;
    std::vector<Candidate> candidates;
    Guesses guesses;
    Backtracker backtracker;
  };

  [[nodiscard]] bool is_guess(const Hit& hit) const { return hit.size == 0 && hit.owner < rules_.size(); }
  [[nodiscard]] Confirmer& confirmer(std::size_t rule) const;
  [[nodiscard]] bool is_match(std::size_t rule, std::string_view text, Scratch& scratch) const;
  static void sort(std::vector<Candidate>& candidates);
  void make_groups(const std::vector<std::uint32_t>& rules);
  const Hit* add_candidates(std::string_view text, std::size_t base, std::span<const Hit> hits,
                            std::optional<Candidate::Need> enough, Scratch& scratch) const;
  void add_folded_candidates(std::string_view text, Scratch& scratch) const;
  /// `is_plain` if `text` is known to be one line of ASCII.
  void confirm(std::string_view text, bool is_plain, Want want, Scratch& scratch,
               std::vector<std::size_t>& rules) const;
  void find_or_guess(std::string_view text, std::size_t size, Scratch& scratch) const;
  void learn(std::string_view line, const Hit& sure, std::string_view literal, Guesses& guesses) const;
  void mark_groups(std::string_view stretch, bool is_ascii, Scratch& scratch) const;

  RuleSource source_;
  /// With the engine that rules start on.
  Options options_;
  std::vector<Rule> rules_;
  /// The first is empty, for the rules that have none.
  std::vector<Shortcuts> shortcuts_{1};
  /// Owners are rules, and then groups.
  LiteralIndex index_;
  const VectorKernels& kernels_;
  std::vector<Group> groups_;
  /// Finds the lines that folding may change, if any rule needs that.
  std::optional<Regex> foldable_;
  mutable std::vector<std::atomic<Confirmer*>> confirmers_;
  mutable Pool<Scratch> scratch_;
  mutable StreamCache stream_cache_;
};

}  // namespace rxjit::detail
