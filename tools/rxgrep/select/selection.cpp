#include "select/selection.h"

#include <algorithm>
#include <span>

#include "cut/counting.h"
#include "cut/timeline.h"
#include "decode/plain_text.h"

namespace rxgrep {
namespace {

class Selector {
 public:
  Selector(const Query& query, const Settings& settings, const Entries& entries, Selection& selection)
      : query_(query),
        input_(settings.input),
        entries_(entries),
        text_(entries.chunk().text()),
        timeline_(entries),
        selection_(selection),
        inverts_(settings.query.inverts),
        passes_all_(settings.output.passes_all),
        names_rules_(query.rules() != nullptr && !inverts_ && settings.output.report == Report::Lines &&
                     !settings.output.redaction),
        only_counts_(settings.output.report == Report::Count && settings.output.max_count == kNoLimit),
        limit_(settings.output.report <= Report::Count ? settings.output.max_count : 1) {}

  void run() {
    const bool is_plain = !input_.has_records && !entries_.chunk().has_escape;
    if (is_plain && only_counts_ && !input_.needs_times && !query_.has_conditions()) return count_lines();
    if (query_.matches_all()) {
      while (passed_ < text_.size() && !is_full()) take_match(entries_.at(passed_));
    } else if (!is_plain) {
      judge_candidates();
    } else if (names_rules_) {
      select_lines_by_rules();
    } else {
      select_lines();
    }
    finish();
  }

  /// The slow way, in which an entry that passes a limit does not take the others with it.
  void judge_each_alone() {
    while (judged_ < text_.size() && !is_full()) {
      const Entry entry = entries_.at(judged_);
      try {
        judge(entry.start);
      } catch (const rxjit::Error& error) {
        if (!is_about_one_entry(error)) throw;
        pass_over(entry.start);
        passed_ = judged_ = entry.next;
        selection_.faults.push_back(fault_of(error, entry));
      }
    }
    finish();
  }

 private:
  void finish() {
    pass_over(text_.size());
    if (!timeline_.caution().empty()) selection_.caution = timeline_.caution();
    if (!timeline_.fault().empty()) selection_.faults.push_back({timeline_.fault()});
  }

  void count_lines() {
    selection_.selected = query_.regex().count_lines(text_);
    if (!inverts_ || text_.empty()) return;
    const std::uint64_t lines =
        count_bytes(text_, input_.terminator) + (text_.back() == input_.terminator ? 0 : 1);
    selection_.selected = lines - selection_.selected;
  }

  [[nodiscard]] Entry entry_of(const rxjit::Match& line) const {
    const std::size_t ending = line.end() == text_.size()               ? 0
                               : text_[line.end()] == input_.terminator ? 1
                                                                        : 2;
    return {line.start(), line.end(), line.end() + ending};
  }

  void select_lines() {
    const bool has_conditions = query_.has_conditions();
    for (const rxjit::Match line : query_.regex().matching_lines(text_)) {
      if (!has_conditions || query_.meets_conditions({line.str()})) take_match(entry_of(line));
      if (is_full()) return;
    }
  }

  void select_lines_by_rules() {
    query_.rules()->matches_by_line(text_, [&](const rxjit::Match& line, std::span<const std::size_t> ids) {
      if (!is_full() && query_.meets_conditions({line.str()})) take_match(entry_of(line), ids);
    });
  }

  /// Those with a line that passes the filter, in either form.
  void judge_candidates() {
    thread_local PlainText plain;
    const std::string_view uncolored = plain.of(text_, {.colors = entries_.chunk().has_escape});
    rxjit::LineRange others = query_.filter().matching_lines(plain.had_colors() ? uncolored : "");
    auto other = others.begin();
    const auto judge_others_before = [&](std::size_t end) {
      for (; other != others.end() && !is_full(); ++other) {
        // Where its text ended, as a line of nothing but codes has no first byte.
        const std::size_t position = plain.saved_end((*other).start());
        if (position >= end) return;
        judge(position);
      }
    };
    for (const rxjit::Match line : query_.filter().matching_lines(text_)) {
      judge_others_before(line.start());
      if (is_full()) return;
      judge(line.start());
    }
    judge_others_before(text_.size());
    // Without its codes, such a last line is no line at all.
    if (plain.had_colors() && !is_full() && !text_.ends_with('\n')) judge(text_.size() - 1);
  }

  void judge(std::size_t position) {
    if (position < judged_) return;
    const Entry entry = entries_.at(entries_.start_of(position, judged_));
    judged_ = entry.next;
    const Forms forms = forms_.of(entries_, entry);
    if (names_rules_) {
      query_.rules()->matches(forms.plain, ids_);
      if (forms.colored && query_.rules()->matches(*forms.colored, more_ids_)) {
        ids_.insert(ids_.end(), more_ids_.begin(), more_ids_.end());
        std::ranges::sort(ids_);
        ids_.erase(std::ranges::unique(ids_).begin(), ids_.end());
      }
    }
    if ((names_rules_ ? !ids_.empty() : forms.match(query_.regex())) && query_.meets_conditions(forms))
      take_match(entry, ids_);
  }

  [[gnu::always_inline]] void take_match(const Entry& entry, std::span<const std::size_t> ids = {}) {
    if (inverts_ || passes_all_) pass_over(entry.start);
    passed_ = entry.next;
    if (!inverts_ || passes_all_) keep(entry, !inverts_, ids);
  }

  /// Up to `end`, nothing more matches.
  void pass_over(std::size_t end) {
    while ((inverts_ || passes_all_) && passed_ < end && !is_full()) {
      const Entry entry = entries_.at(passed_);
      passed_ = entry.next;
      keep(entry, inverts_, {});
    }
  }

  [[gnu::always_inline]] void keep(const Entry& entry, bool is_selected, std::span<const std::size_t> ids) {
    const Instant time = input_.needs_times ? timeline_.time_of(entry) : kNoTime;
    if (is_full() || !input_.time_range.contains(time)) return;
    selection_.selected += is_selected ? 1 : 0;
    if (only_counts_) return;
    Hit& hit = selection_.hits.emplace_back();
    hit.start = entry.start;
    hit.end = entry.end;
    hit.next = entry.next;
    hit.time = time;
    hit.is_selected = is_selected;
    if (ids.empty()) return;
    hit.first_rule = static_cast<std::uint32_t>(selection_.rules.size());
    hit.rule_count = static_cast<std::uint32_t>(ids.size());
    selection_.rules.insert(selection_.rules.end(), ids.begin(), ids.end());
  }

  [[nodiscard]] bool is_full() const { return selection_.selected >= limit_; }

  const Query& query_;
  const InputSettings& input_;
  const Entries& entries_;
  std::string_view text_;
  Timeline timeline_;
  Selection& selection_;
  bool inverts_;
  bool passes_all_;
  bool names_rules_;
  bool only_counts_;
  std::uint64_t limit_;
  // The ends of the last entries that were judged, and that were kept or passed over.
  std::size_t judged_ = 0;
  std::size_t passed_ = 0;
  FormMaker forms_;
  std::vector<std::size_t> ids_;
  std::vector<std::size_t> more_ids_;
};

}  // namespace

Fault fault_of(const rxjit::Error& error, const Entry& entry) {
  return {error.message() + ", so it was skipped; --max-backtrack-steps raises the limit", entry.start};
}

void select_entries(const Query& query, const Settings& settings, const Entries& entries,
                    Selection& selection) try {
  Selector(query, settings, entries, selection).run();
} catch (const rxjit::Error& error) {
  if (!is_about_one_entry(error)) throw;
  selection.hits.clear();
  selection.rules.clear();
  selection.selected = 0;
  Selector(query, settings, entries, selection).judge_each_alone();
}

}  // namespace rxgrep
