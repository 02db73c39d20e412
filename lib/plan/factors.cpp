#include "plan/factors.h"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

#include "plan/projection.h"

namespace rxjit::detail {
namespace {

using Kind = Expr::Kind;

// A pattern of thousands of parts has a good factor among its first few hundred.
constexpr std::size_t kMaxStartsTried = 256;
// Nested alternatives are tried from each level. This many sequences, made or judged, take some milliseconds.
constexpr std::size_t kMaxWork = 200'000;

Reach operator+(const Reach& a, const Reach& b) {
  return {a.bytes | b.bytes, (Bounds{0, a.length} + Bounds{0, b.length}).max};
}

Reach reach_over(const Expr& expr) {
  Reach reach{expr.chars.ascii(), expr.length.max};
  if (!expr.chars.is_ascii()) reach.bytes |= ByteSet::high();
  descend(expr.height, [&] {
    for (const Expr& child : expr.children) reach.bytes |= reach_over(child).bytes;
  });
  return reach;
}

/// The ways in which a piece of pattern can start.
struct Prefixes {
  std::vector<Sequence> open{{}};  ///< These spell all of it, so what follows can extend them.
  std::vector<Sequence> closed;

  [[nodiscard]] std::size_t size() const { return open.size() + closed.size(); }
  void close() {
    std::ranges::move(open, std::back_inserter(closed));
    open.clear();
  }
};

class Finder {
 public:
  Finder(Encoding encoding, FactorLimits limits, const FactorJudge& judge)
      : encoding_(encoding), limits_(limits), judge_(judge) {}

  struct Rated {
    Factor factor;
    double rate = 0;
  };

  [[nodiscard]] std::optional<Rated> rarest(const Expr& expr) const {
    if (expr.is_nullable() || work_ > kMaxWork) return std::nullopt;
    return descend(expr.height, [&] {
      if (expr.kind == Kind::Capture) return rarest(expr.child());
      return expr.kind == Kind::Alternate ? rarest_of_each(expr.children) : rarest_in(expr.parts());
    });
  }

 private:
  [[nodiscard]] Rated rated(Factor factor) const {
    work_ += limits_.length * factor.sequences.size() / 4;
    const double rate = judge_(factor);
    return {std::move(factor), rate};
  }

  [[nodiscard]] std::optional<Rated> rarest_of_each(std::span<const Expr> choices) const {
    if (choices.size() > limits_.sequences) return std::nullopt;
    Factor all;
    for (const Expr& choice : choices) {
      std::optional<Rated> one = rarest(choice);
      if (!one || all.sequences.size() + one->factor.sequences.size() > limits_.sequences)
        return std::nullopt;
      std::ranges::move(one->factor.sequences, std::back_inserter(all.sequences));
      all.reach = {all.reach.bytes | one->factor.reach.bytes,
                   std::max(all.reach.length, one->factor.reach.length)};
    }
    return rated(std::move(all));
  }

  [[nodiscard]] std::optional<Rated> rarest_in(std::span<const Expr> parts) const {
    std::optional<Rated> best;
    Reach before;
    const auto offer = [&](std::optional<Rated> other) {
      if (!other || (best && best->rate <= other->rate)) return;
      other->factor.reach = before + other->factor.reach;
      best = std::move(other);
    };
    for (std::size_t i = 0, tried = 0;
         i < parts.size() && tried < kMaxStartsTried && (!best || work_ <= kMaxWork); ++i) {
      const Expr& part = parts[i];
      // Within a run of classes, the sequences from an earlier start already cover this one.
      const bool is_covered =
          i % (limits_.length / 2) != 0 && parts[i - 1].kind == Kind::Class && part.kind == Kind::Class;
      if (!part.is_nullable() && !is_covered) {
        ++tried;
        offer(starting(parts.subspan(i)));
        if (part.kind != Kind::Class) offer(rarest(part.kind == Kind::Repeat ? part.child() : part));
      }
      before = before + reach_over(part);
    }
    return best;
  }

  /// The factor that starts with `parts`, or with the last rounds of a repetition there: `\d+:` holds `\d:`.
  [[nodiscard]] std::optional<Rated> starting(std::span<const Expr> parts) const {
    const Expr* first = &parts.front();
    while (first->kind == Kind::Capture) first = &first->child();
    Prefixes prefixes;
    Reach reach;
    if (first->kind == Kind::Repeat) {
      extend_times(prefixes, first->child(), first->count.min);
      if (first->count.max != first->count.min) reach = reach_over(*first);
      parts = parts.subspan(1);
    }
    extend_by_all(prefixes, parts);
    prefixes.close();
    if (std::ranges::any_of(prefixes.closed, &Sequence::empty)) return std::nullopt;
    return rated({std::move(prefixes.closed), reach});
  }

  void extend_by_all(Prefixes& prefixes, std::span<const Expr> parts) const {
    for (std::size_t i = 0; i < parts.size() && !prefixes.open.empty(); ++i) extend(prefixes, parts[i]);
  }

  void extend_times(Prefixes& prefixes, const Expr& expr, std::uint32_t times) const {
    for (std::size_t i = 0; i < std::min<std::size_t>(times, limits_.length); ++i) extend(prefixes, expr);
    if (times > limits_.length) prefixes.close();
  }

  void extend(Prefixes& prefixes, const Expr& expr) const {
    if (!prefixes.open.empty() && expr.length.max > 0)
      descend(expr.height, [&] { extend_by_node(prefixes, expr); });
  }

  void extend_by_node(Prefixes& prefixes, const Expr& expr) const {
    work_ += prefixes.size();
    if (work_ > 2 * kMaxWork) return prefixes.close();
    if (expr.kind == Kind::Class) return extend_by_class(prefixes, expr.chars);
    if (expr.kind == Kind::Alternate) return extend_by_any(prefixes, expr.children, false);
    if (expr.kind != Kind::Repeat) return extend_by_all(prefixes, expr.children);
    extend_times(prefixes, expr.child(), expr.count.min);
    if (expr.count.max == expr.count.min + 1) return extend_by_any(prefixes, expr.children, true);
    if (expr.count.max != expr.count.min) prefixes.close();
  }

  void extend_by_class(Prefixes& prefixes, const CharSet& chars) const {
    const Projection projection = project(chars, encoding_);
    const ByteSequence loose = projection.merged();
    for (Sequence& sequence : prefixes.open) {
      for (const ByteSet& bytes : loose) sequence.push_back({bytes, projection.doubts});
    }
    const auto is_full = [&](const Sequence& sequence) { return sequence.size() >= limits_.length; };
    std::ranges::copy_if(prefixes.open, std::back_inserter(prefixes.closed), is_full);
    std::erase_if(prefixes.open, is_full);
  }

  void extend_by_any(Prefixes& prefixes, std::span<const Expr> choices, bool is_optional) const {
    Prefixes all{is_optional ? prefixes.open : std::vector<Sequence>(), prefixes.closed};
    for (const Expr& choice : choices) {
      Prefixes one{prefixes.open, {}};
      extend(one, choice);
      if (all.size() + one.size() > limits_.sequences) return prefixes.close();
      std::ranges::move(one.open, std::back_inserter(all.open));
      std::ranges::move(one.closed, std::back_inserter(all.closed));
    }
    prefixes = std::move(all);
  }

  Encoding encoding_;
  FactorLimits limits_;
  const FactorJudge& judge_;
  mutable std::size_t work_ = 0;
};

}  // namespace

std::optional<Factor> rarest_factor(const Expr& expr, Encoding encoding, FactorLimits limits,
                                    const FactorJudge& judge) {
  std::optional<Finder::Rated> best = Finder(encoding, limits, judge).rarest(expr);
  if (!best) return std::nullopt;
  return std::move(best->factor);
}

Reach reach_into(const Factor& factor, std::size_t length) {
  Reach inside{{}, static_cast<std::uint32_t>(length)};
  bool has_doubts = false;
  for (const Sequence& sequence : factor.sequences) {
    for (std::size_t i = 0; i < std::min(length, sequence.size()); ++i) {
      inside.bytes |= sequence[i].bytes;
      has_doubts |= !sequence[i].doubts.empty();
    }
  }
  if (has_doubts) inside = {inside.bytes | ByteSet::high(), inside.length * utf8_size(kMaxChar)};
  return factor.reach + inside;
}

void drop_front(Factor& factor, std::size_t length) {
  factor.reach = reach_into(factor, length);
  for (Sequence& sequence : factor.sequences) {
    sequence.erase(sequence.begin(), sequence.begin() + static_cast<std::ptrdiff_t>(length));
  }
}

}  // namespace rxjit::detail
