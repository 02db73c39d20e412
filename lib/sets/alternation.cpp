#include "sets/alternation.h"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "search/program.h"

namespace rxjit::detail {
namespace {

// Past this, probes have too many alternatives to a bucket.
constexpr std::size_t kMaxAlternatives = 32;

// Windows start small, for a single search. Each alternative in one makes a pass over it, so they stay small.
constexpr std::size_t kMinWindowBytes = 256;
constexpr std::size_t kMaxWindowBytes = 16 << 10;
// For the character on each side of a match, and one that the window's edge cuts.
constexpr std::size_t kContextBytes = 8;
// The extent of a pattern that no window holds. With one, up to so many alternatives search a long text as
// one automaton.
constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max() / 8;
constexpr std::size_t kMaxWholeAlternatives = 10'000;

/// What it has read in vain stays on the account, though its own memo goes.
void drop_last(Memo& memo) {
  if (const Memo* const own_memo = memo.alternatives.back().memo.get()) memo.overrun += own_memo->overrun;
  memo.alternatives.pop_back();
}

/// The order of a heap with the winning match on top.
auto later_in(const Options& options) {
  return [is_longest = prefers_longest(options)](const Memo::Alternative& a, const Memo::Alternative& b) {
    const auto rank = [&](const Memo::Alternative& each) {
      return std::tuple(each.next.start, is_longest ? ~each.next.end : 0, each.rule);
    };
    return rank(a) > rank(b);
  };
}

/// The alternation that is all of `expr` but for groups and assertions, as in `\b(a|b)\b`.
const Expr* core_of(const Expr& expr, std::size_t depth = 0) {
  if (expr.kind == Expr::Kind::Alternate) return &expr;
  const auto reads = [](const Expr& child) { return child.length.max > 0; };
  if (expr.kind == Expr::Kind::Repeat || expr.is_boolean() || depth > kShallowHeight ||
      std::ranges::count_if(expr.children, reads) != 1)
    return nullptr;
  return core_of(*std::ranges::find_if(expr.children, reads), depth + 1);
}

/// Each alternative, in all that surrounds the alternation.
class SplitRules final : public RuleSource {
 public:
  SplitRules(Pattern whole, const Options& options)
      : options_(options), expr_(std::exchange(whole.expr, {})), rest_(std::move(whole)) {}

  [[nodiscard]] std::size_t size() const override { return core_->children.size(); }
  [[nodiscard]] const Options& options() const override { return options_; }
  [[nodiscard]] Pattern pattern(std::size_t rule) const override {
    Pattern pattern = rest_;
    pattern.expr = choosing(expr_, rule);
    return pattern;
  }

  [[nodiscard]] Pattern whole() const override {
    Pattern pattern = rest_;
    pattern.expr = expr_;
    return pattern;
  }

 private:
  [[nodiscard]] Expr choosing(const Expr& expr, std::size_t rule) const {
    if (&expr == core_) return expr.children[rule];
    std::vector<Expr> children;
    children.reserve(expr.children.size());
    descend(expr.height, [&] {
      for (const Expr& child : expr.children) children.push_back(choosing(child, rule));
    });
    return with_children(expr, std::move(children));
  }

  Options options_;
  Expr expr_;
  Pattern rest_;
  const Expr* core_ = core_of(expr_);
};

}  // namespace

bool Alternation::suits(std::size_t alternatives, const Options& options) {
  return alternatives > kMaxAlternatives && (options.engine == Engine::Auto || options.engine == Engine::Jit);
}

std::unique_ptr<Alternation> Alternation::of(std::span<const std::string> patterns, const Options& options) {
  auto alternation =
      std::make_unique<Alternation>(written_rules(patterns, options), std::vector<std::string>());
  return alternation->has_keep_ ? nullptr : std::move(alternation);
}

std::unique_ptr<Alternation> Alternation::of(const Pattern& pattern, const Options& options) {
  const Expr* const core = core_of(pattern.expr);
  // An empty match inside a character is dropped, but still wins over the later alternatives there.
  if (core == nullptr || !suits(core->children.size(), options) || pattern.exact || pattern.has_keep ||
      pattern.may_split_chars)
    return nullptr;
  return std::make_unique<Alternation>(std::make_unique<SplitRules>(pattern, options), pattern.group_names);
}

Alternation::Alternation(std::unique_ptr<const RuleSource> source, std::vector<std::string> shared_names)
    : group_names_(std::move(shared_names)),
      rules_(std::move(source), [this, shares_names = !group_names_.empty()](std::size_t rule,
                                                                             const Pattern& pattern) {
        has_keep_ |= pattern.has_keep;
        note_extent(pattern);
        if (shares_names || pattern.group_names.size() == 1) return;
        group_names_.resize(std::max<std::size_t>(group_names_.size(), 1));
        groups_before_[rule] = group_names_.size() - 1;
        group_names_.insert(group_names_.end(), pattern.group_names.begin() + 1, pattern.group_names.end());
      }) {
  group_names_.resize(std::max<std::size_t>(group_names_.size(), 1));
  // A plain literal is not parsed. Its letters may match longer ones of another case.
  for (std::size_t rule = 0; rule < rules_.source().size(); ++rule)
    bytes_ahead_ = std::max(bytes_ahead_, rules_.source().text(rule).size() * utf8_size(kMaxChar));
}

void Alternation::note_extent(const Pattern& pattern) {
  const std::uint32_t length = pattern.expr.length.max;
  const bool ends_at_line_feed = length > kMinWindowBytes && !any_node(pattern.expr, [](const Expr& node) {
                                   return node.chars.contains('\n');
                                 });
  ends_at_line_feed_ |= ends_at_line_feed;
  if (!ends_at_line_feed) bytes_ahead_ = std::max(bytes_ahead_, length == kUnbounded ? kAll : length);
  bytes_behind_ = std::max<std::size_t>(bytes_behind_, pattern.margin_before);
  if (pattern.exact) bytes_behind_ = bytes_ahead_ = kAll;
}

bool Alternation::is_match(std::string_view text) const {
  return rules_.one_match(text, Want::Any).has_value();
}

bool Alternation::full_match(std::string_view text) const {
  std::vector<std::size_t> found;
  rules_.match(text, Want::All, found);
  return std::ranges::any_of(found, [&](std::size_t rule) { return rules_.regex(rule).full_match(text); });
}

/// Makes the memo a heap of the next match of each alternative that has one in a new window.
void Alternation::open_window(std::string_view text, std::size_t from, Memo& memo) const {
  const std::size_t ahead = bytes_ahead_ + kContextBytes;
  const bool was_too_small = memo.horizon + memo.window_bytes <= memo.window_end;
  memo.window_bytes =
      std::max(kMinWindowBytes + (2 * ahead),
               was_too_small ? 2 * memo.window_bytes : std::min(2 * memo.window_bytes, kMaxWindowBytes));
  memo.window_end = std::min(from + memo.window_bytes, text.size());
  memo.horizon = memo.window_end == text.size() ? kNoOffset : memo.window_end - ahead;
  if (ends_at_line_feed_ && memo.horizon != kNoOffset)
    memo.horizon = from + (text.substr(from, memo.horizon - from).rfind('\n') + 1);

  const std::size_t start = from - std::min(from, bytes_behind_ + kContextBytes);
  std::vector<std::size_t> found;
  if (memo.horizon != from) rules_.match(text.substr(start, memo.window_end - start), Want::All, found);
  while (!memo.alternatives.empty()) drop_last(memo);
  for (const std::size_t rule : found) {
    memo.alternatives.push_back({rule});
    advance_last(text, from, memo);
  }
}

void Alternation::advance_last(std::string_view text, std::size_t from, Memo& memo) const {
  Memo::Alternative& last = memo.alternatives.back();
  last.next = Program::of(rules_.regex(last.rule)).find(text.substr(0, memo.window_end), from, last.memo);
  if (last.next == kNoSpan) return drop_last(memo);
  std::ranges::push_heap(memo.alternatives, later_in(rules_.source().options()));
}

const Memo::Alternative* Alternation::leftmost(std::string_view text, std::size_t from, Memo& memo) const {
  if (from > text.size()) return nullptr;
  for (std::vector<Memo::Alternative>& heap = memo.alternatives;; from = memo.horizon) {
    if (from >= memo.horizon) open_window(text, from, memo);
    while (!heap.empty() && heap.front().next.start < from) {
      const std::size_t unused = heap.front().next.end - std::min(heap.front().next.end, from);
      if (unused > Tuning().free_overrun_bytes) memo.overrun += unused;
      std::ranges::pop_heap(heap, later_in(rules_.source().options()));
      advance_last(text, from, memo);
    }
    if (!heap.empty() && heap.front().next.start < memo.horizon) return &heap.front();
    if (memo.horizon == kNoOffset) return nullptr;
  }
}

/// An alternative whose long matches keep losing to another's short ones reads the text again for each, which
/// one automaton does not. Once that adds up, the memo holds that automaton's memo in place of the heap.
const Program* Alternation::fallback(std::string_view text, Matcher::MemoPointer& memo) const {
  const bool has_no_windows = bytes_ahead_ == kAll && bytes_behind_ != kAll &&
                              text.size() > kMaxWindowBytes &&
                              rules_.source().size() <= kMaxWholeAlternatives;
  const bool has_overrun =
      memo != nullptr && memo->overrun / (text.size() + 1) >= Tuning().max_overrun_factor;
  if (!has_no_windows && !has_overrun) return nullptr;
  const Regex* const whole = whole_.get([&] {
    Options options = rules_.source().options();
    options.engine = Engine::Auto;
    options.limits.nfa_states = std::numeric_limits<std::size_t>::max();
    Pattern pattern = rules_.source().whole();
    if (pattern.blurs_sources) return std::optional<Regex>();
    return std::optional(Program::make_regex(std::move(pattern), options));
  });
  if (whole == nullptr) return nullptr;
  if (own(memo).frontier == 0) {
    memo->frontier = text.size();
    memo->alternatives.assign(1, {});
  }
  return &Program::of(*whole);
}

Span Alternation::find(std::string_view text, std::size_t from, Matcher::MemoPointer& memo) const {
  if (const Program* const whole = fallback(text, memo))
    return whole->find(text, from, memo->alternatives.front().memo);
  const Memo::Alternative* const best = leftmost(text, from, own(memo));
  return best != nullptr ? best->next : kNoSpan;
}

bool Alternation::find_groups(std::string_view text, std::size_t from, Matcher::MemoPointer& memo,
                              std::span<std::size_t> slots) const {
  if (const Program* const whole = fallback(text, memo))
    return whole->find_groups(text, from, memo->alternatives.front().memo, slots);
  const Memo::Alternative* const best = leftmost(text, from, own(memo));
  if (best == nullptr) return false;
  const Program& program = Program::of(rules_.regex(best->rule));
  const auto before = groups_before_.find(best->rule);
  // The rule's own slots go where its groups belong, its group 0 on the pair before them.
  const auto own_slots =
      slots.subspan(before != groups_before_.end() ? 2 * before->second : 0, program.slot_count());
  std::ranges::fill(slots, kNoOffset);
  Matcher::MemoPointer own_memo = best->memo;
  if (own_slots.size() > 2 &&
      program.find_groups(text.substr(0, memo->window_end), best->next.start, own_memo, own_slots))
    own_slots[0] = own_slots[1] = kNoOffset;
  slots[0] = best->next.start;
  slots[1] = best->next.end;
  return true;
}

}  // namespace rxjit::detail
