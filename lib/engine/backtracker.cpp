#include "engine/backtracker.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace rxjit::detail {
namespace {

// It recurses, and must fit the least stack that a thread may have.
constexpr unsigned kMaxDepth = 150;

/// What is left to do once a node has matched: the rest of `parent`, and then `outer`.
struct Continuation {
  const Expr& parent;
  /// The next child of a concatenation, or the rounds that a repetition has made.
  std::size_t count;
  /// Where the node started.
  std::size_t start;
  const Continuation* outer;
};

/// Each function returns true to end the search: with a match, or with the budget spent.
class Backtracker {
 public:
  Backtracker(const Question& question, std::span<std::size_t> slots, std::ptrdiff_t budget)
      : is_utf8_(question.encoding == Encoding::Utf8),
        goal_(question.goal),
        text_(question.text),
        end_(question.end),
        slots_(slots),
        budget_(budget) {}

  Verdict search(const Expr& expr, std::size_t first, std::size_t last) {
    std::ranges::fill(slots_, std::string_view::npos);
    for (std::size_t at = first; at <= last; ++at) {
      if (is_utf8_ && char_start(text_, at) != at) continue;
      const bool has_ended = match(expr, at, nullptr);
      if (budget_ < 0) return Verdict::Unknown;
      if (!has_ended && longest_.empty()) continue;
      std::ranges::copy(longest_, slots_.begin());
      slots_[0] = at;
      return Verdict::Match;
    }
    return Verdict::NoMatch;
  }
  [[nodiscard]] std::ptrdiff_t budget() const { return budget_; }

 private:
  bool give_up() {
    budget_ = -1;
    return true;
  }

  [[nodiscard]] Char next_char(std::size_t at) const {
    return is_utf8_ ? char_after(text_, at) : Char{char_of_byte(byte_at(text_, at)), 1};
  }
  [[nodiscard]] Char last_char(std::size_t at) const {
    return is_utf8_ ? char_before(text_, at) : Char{char_of_byte(byte_at(text_, at - 1)), 1};
  }

  /// A text keeps to one script, so the range that held the last character is tried first.
  bool holds_wide(std::span<const CharRange> ranges, char32_t code) {
    const auto is_in = [&](std::size_t i) {
      return i < ranges.size() && ranges[i].first <= code && code <= ranges[i].last;
    };
    if (is_in(last_range_)) return true;
    last_range_ = static_cast<std::size_t>(std::ranges::lower_bound(ranges, code, {}, &CharRange::last) -
                                           ranges.begin());
    return is_in(last_range_);
  }

  /// Moves `at` past a member of `chars`, if there is one.
  bool read(const CharSet& chars, std::size_t& at) {
    if (at == end_) return false;
    const Char next = next_char(at);
    if (next.code < 0x80 ? !chars.contains(next.code) : !holds_wide(chars.non_ascii(), next.code))
      return false;
    at += next.size;
    return true;
  }

  [[nodiscard]] bool passes(const Expr& expr, std::size_t at) const {
    return holds(expr.look, expr.chars,
                 {side_before(text_, at), at != 0 ? last_char(at).code : Neighbor().code},
                 {side_after(text_, at), at != text_.size() ? next_char(at).code : Neighbor().code});
  }

  bool match(const Expr& expr, std::size_t at, const Continuation* next) {
    if (--budget_ < 0 || depth_ == kMaxDepth) return give_up();
    if (end_ - at < expr.length.min) return false;
    ++depth_;
    const bool has_ended = match_node(expr, at, next);
    --depth_;
    return has_ended;
  }

  bool match_node(const Expr& expr, std::size_t at, const Continuation* next) {
    switch (expr.kind) {
      case Expr::Kind::Class: return read(expr.chars, at) && resume(at, next);
      case Expr::Kind::Look: return passes(expr, at) && resume(at, next);
      case Expr::Kind::Concat: return match_from(expr, 0, at, next);
      case Expr::Kind::Alternate:
        return std::ranges::any_of(expr.children,
                                   [&](const Expr& choice) { return match(choice, at, next); });
      case Expr::Kind::Repeat:
        return expr.child().kind == Expr::Kind::Class ? match_run(expr, at, next)
                                                      : match_rounds(expr, 0, at, next);
      case Expr::Kind::Capture: {
        const Continuation close{expr, 0, at, next};
        return match(expr.child(), at, 2 * expr.group < slots_.size() ? &close : next);
      }
      default: return give_up();
    }
  }

  bool match_from(const Expr& concat, std::size_t child, std::size_t at, const Continuation* next) {
    for (; child < concat.children.size(); ++child, --budget_) {
      const Expr& part = concat.children[child];
      if (part.kind != Expr::Kind::Class) {
        const Continuation rest{concat, child + 1, at, next};
        return match(part, at, rest.count == concat.children.size() ? next : &rest);
      }
      if (!read(part.chars, at)) return false;
    }
    return resume(at, next);
  }

  /// A repetition of one class needs no recursion.
  bool match_run(const Expr& expr, std::size_t at, const Continuation* next) {
    const CharSet& chars = expr.child().chars;
    std::size_t count = 0;
    while (count < (expr.greedy ? expr.count.max : expr.count.min) && read(chars, at)) ++count;
    budget_ -= static_cast<std::ptrdiff_t>(count / 2);
    if (count < expr.count.min) return false;
    while (!resume(at, next)) {
      if (expr.greedy ? count-- == expr.count.min : count++ == expr.count.max || !read(chars, at))
        return false;
      if (expr.greedy) at -= last_char(at).size;
    }
    return true;
  }

  bool match_rounds(const Expr& expr, std::size_t rounds, std::size_t at, const Continuation* next) {
    const Continuation again{expr, rounds + 1, at, next};
    if (rounds < expr.count.min) return match(expr.child(), at, &again);
    if (rounds == expr.count.max) return resume(at, next);
    return expr.greedy ? match(expr.child(), at, &again) || resume(at, next)
                       : resume(at, next) || match(expr.child(), at, &again);
  }

  bool resume(std::size_t at, const Continuation* next) {
    if (--budget_ < 0) return true;
    if (next == nullptr) return accept(at);
    const Expr& parent = next->parent;
    if (parent.kind == Expr::Kind::Concat) return match_from(parent, next->count, at, next->outer);
    if (parent.kind == Expr::Kind::Repeat)
      return at == next->start && parent.count.max == kUnbounded
                 ? give_up()
                 : match_rounds(parent, next->count, at, next->outer);
    const std::size_t old_start = std::exchange(slots_[2 * parent.group], next->start);
    const std::size_t old_end = std::exchange(slots_[(2 * parent.group) + 1], at);
    if (resume(at, next->outer)) return true;
    slots_[2 * parent.group] = old_start;
    slots_[(2 * parent.group) + 1] = old_end;
    return false;
  }

  bool accept(std::size_t at) {
    slots_[1] = at;
    if (goal_ != Goal::LongestMatch) return goal_ != Goal::WholeText || at == end_;
    if (longest_.empty() || at > longest_[1]) longest_.assign(slots_.begin(), slots_.end());
    return at == end_;
  }

  bool is_utf8_;
  Goal goal_;
  std::string_view text_;
  std::size_t end_;
  std::span<std::size_t> slots_;
  std::vector<std::size_t> longest_;
  std::ptrdiff_t budget_;
  unsigned depth_ = 0;
  std::size_t last_range_ = 0;
};

}  // namespace

Verdict backtrack(const Question& question, std::span<std::size_t> slots, std::ptrdiff_t& budget) {
  Backtracker backtracker(question, slots, budget);
  const Verdict verdict = backtracker.search(question.expr, question.starts.first, question.starts.second);
  budget = backtracker.budget();
  return verdict;
}

}  // namespace rxjit::detail
