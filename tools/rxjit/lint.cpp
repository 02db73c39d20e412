// Finds the rules of a rule file that add nothing. A rule stands for the lines that it matches.
//
// A rule that covers another must match that one's shortest line. So one search of that line with the whole
// set names the few rules that are worth a proof, and there is no need to try every pair.

#include <algorithm>
#include <map>
#include <utility>

#include "common/rule_file.h"
#include "common/text.h"
#include "output.h"
#include "request.h"

namespace workbench {
namespace {

using rxjit::Automaton;

class Linter {
 public:
  Linter(tools::Rules rules, const rxjit::Options& options)
      : rules_(std::move(rules)), options_(options), set_(rules_.patterns, options), lines_(set_.size()) {}

  int run() && {
    for (std::size_t rule = 0; rule < lines_.size(); ++rule) attempt(rule, [&] { check_alone(rule); });
    for (std::size_t rule = 0; rule < lines_.size(); ++rule) attempt(rule, [&] { check_for_repeat(rule); });
    for (std::size_t rule = 0; rule < lines_.size(); ++rule) attempt(rule, [&] { check_for_cover(rule); });

    std::ranges::sort(findings_);
    for (const auto& [rule, text] : findings_)
      print(rules_.places[rule] + ": " + tools::for_terminal(rules_.names[rule]) + ' ' + text + '\n');
    return findings_.size() > unchecked_ ? kExitFails : kExitHolds;
  }

 private:
  using Finding = std::pair<std::size_t, std::string>;

  void attempt(std::size_t rule, const auto& check) try { check(); } catch (const rxjit::Error& error) {
    findings_.emplace_back(rule, "was not checked: " + error.message() + "\n  " + error.hint());
    ++unchecked_;
  }

  [[nodiscard]] std::string mention(std::size_t rule) const {
    return tools::for_terminal(rules_.names[rule]) + " (" + rules_.places[rule] + ')';
  }

  void check_alone(std::size_t rule) {
    // This needs no automaton, so it holds for any rule.
    const std::size_t first = firsts_.try_emplace(rules_.patterns[rule], rule).first->second;
    if (first != rule) {
      findings_.emplace_back(rule, "repeats " + mention(first) + "\n  the patterns are the same");
      return;
    }
    const Automaton lines = Automaton::of_lines(rules_.patterns[rule], options_);
    if (lines.is_empty()) {
      findings_.emplace_back(rule, "can never match\n  " + why_never(rule));
    } else if (lines.is_subset_of(ending_in_return_)) {
      findings_.emplace_back(
          rule, "can never match\n  it needs a CR at the end of the line, and rxgrep takes that off");
    } else if (lines.accepts("") && any_line_.is_subset_of(lines)) {
      findings_.emplace_back(rule, "matches every line\n  even the empty one");
    } else {
      lines_[rule] = lines;
    }
  }

  [[nodiscard]] std::string why_never(std::size_t rule) const {
    const std::string reason = "no text meets all of its assertions and classes";
    try {
      const std::optional<std::string> text = Automaton(rules_.patterns[rule], options_).is_empty().witness;
      return text ? "a line has no line feed, and each match needs one, as in " + in_quotes(*text) : reason;
    } catch (const rxjit::Error&) {
      return "no line meets all of its assertions and classes";
    }
  }

  /// Calls `visit(other, line)` for each other rule that matches all the lines of `rule`, such as `line`.
  void for_each_cover(std::size_t rule, const auto& visit) {
    if (!lines_[rule]) return;
    const std::string line = lines_[rule]->is_empty().witness.value();
    std::vector<std::size_t> others;
    set_.matches(line, others);
    for (const std::size_t other : others) {
      if (other != rule && lines_[rule] && lines_[other] && lines_[rule]->is_subset_of(*lines_[other]))
        visit(other, line);
    }
  }

  void check_for_repeat(std::size_t rule) {
    for_each_cover(rule, [&](std::size_t other, const std::string& line) {
      if (other > rule || !lines_[other]->is_subset_of(*lines_[rule])) return;
      findings_.emplace_back(rule, "repeats " + mention(other) +
                                       "\n  both match just the same lines, such as " + in_quotes(line));
      lines_[rule].reset();
    });
  }

  void check_for_cover(std::size_t rule) {
    bool is_reported = false;
    for_each_cover(rule, [&](std::size_t other, const std::string& line) {
      if (std::exchange(is_reported, true)) return;
      const std::optional<std::string> extra = lines_[other]->is_subset_of(*lines_[rule]).witness;
      findings_.emplace_back(rule, "is covered by " + mention(other) +
                                       "\n  that matches all its lines, such as " + in_quotes(line) +
                                       (extra ? "\n  and more, such as " + in_quotes(*extra) : ""));
    });
  }

  tools::Rules rules_;
  rxjit::Options options_;
  rxjit::RegexSet set_;
  /// Empty for a rule that is compared with no other.
  std::vector<std::optional<Automaton>> lines_;
  Automaton any_line_ = Automaton::of_lines("", {.unicode = options_.unicode});
  Automaton ending_in_return_ = Automaton::of_lines("\r$", {.unicode = options_.unicode});
  std::map<std::string_view, std::size_t> firsts_;  // By pattern.
  std::vector<Finding> findings_;
  std::size_t unchecked_ = 0;
};

}  // namespace

int lint(const Request& request) {
  tools::Rules rules = tools::read_rules(request.files);
  const std::optional<rxjit::Grok> grok = request.uses_grok || !request.grok_files.empty()
                                              ? std::optional(tools::load_grok(request.grok_files))
                                              : std::nullopt;
  const auto expanded = [&](const std::string& pattern) {
    return grok ? grok->expand(pattern, request.options.limits).pattern : pattern;
  };
  rules.report_problems(
      [&](const std::string& pattern) { const rxjit::RegexSet one({expanded(pattern)}, request.options); });
  for (const std::string& warning : rules.warnings()) warn(warning);
  std::ranges::transform(rules.patterns, rules.patterns.begin(), expanded);
  return Linter(std::move(rules), request.options).run();
}

}  // namespace workbench
