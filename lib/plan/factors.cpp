#include "plan/factors.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace rxjit::detail {
namespace {

using Kind = Expr::Kind;

constexpr std::size_t kFactorsKept = 4;
// A pattern of thousands of parts has a good factor among its first few hundred.
constexpr std::size_t kMaxStartsTried = 256;
// Nested alternatives are tried from each level, so the work for each of the outermost is bounded. This many
// classes, added or costed, take some milliseconds.
constexpr std::size_t kMaxWork = 100'000;
constexpr std::size_t kWorkPerAlternative = 500;
constexpr std::size_t kShortLength = 4;
// More rounds of a repetition make it no rarer.
constexpr std::uint32_t kMaxRounds = 64;

/// The ways in which a piece of pattern can start.
struct Prefixes {
  std::vector<Sequence> open;  ///< These spell all of it, so what follows can extend them.
  std::vector<Sequence> closed;

  [[nodiscard]] std::size_t size() const { return open.size() + closed.size(); }
  void close() {
    std::ranges::move(open, std::back_inserter(closed));
    open.clear();
  }
};

/// Of equals, the earlier stays ahead.
void offer(std::vector<Factor>& best, Factor factor) {
  const auto place = std::ranges::upper_bound(best, factor.cost, {}, &Factor::cost);
  best.insert(place, std::move(factor));
  if (best.size() > kFactorsKept) best.pop_back();
}

class Finder {
 public:
  explicit Finder(const FactorRules& rules) : rules_(rules) {}

  [[nodiscard]] std::vector<Factor> factors(const Expr& expr) {
    if (expr.is_nullable() || work_ > max_work_) return {};
    return descend(expr.height, [&] {
      return expr.kind == Kind::Capture ? factors(expr.child()) : factors_in(expr.parts());
    });
  }

 private:
  [[nodiscard]] std::vector<Factor> factors_in(std::span<const Expr> parts) {
    std::vector<Factor> best;
    for (std::size_t i = 0, tried = 0;
         i < parts.size() && tried < kMaxStartsTried && (best.empty() || work_ <= max_work_); ++i) {
      const Expr& part = parts[i];
      // Within a run of classes, the sequences from an earlier start already cover this one.
      const bool is_covered = i % (rules_.max_length / 2) != 0 && is_admitted(parts[i - 1]);
      if (part.is_nullable() || (part.kind == Kind::Class && (is_covered || !is_admitted(part)))) continue;
      ++tried;
      const auto consider = [&](std::vector<Sequence> sequences) {
        if (sequences.empty()) return;
        for (Sequence& sequence : sequences) {
          if (i != 0) sequence.leads.push_back({parts.first(i)});
          work_ += sequence.classes.size();
        }
        const double cost = rules_.cost(sequences);
        offer(best, {std::move(sequences), cost});
      };
      consider(starting(parts.subspan(i)));
      if (part.kind == Kind::Alternate) {
        consider(best_of_each(part.children));
      } else if (part.kind != Kind::Class &&
                 (part.kind != Kind::Repeat || part.child().kind != Kind::Class)) {
        for (Factor& factor : factors(part.child())) consider(std::move(factor.sequences));
      }
    }
    return best;
  }

  [[nodiscard]] bool is_admitted(const Expr& expr) const {
    return expr.kind == Kind::Class && rules_.admits(expr.chars);
  }

  /// Like `starting`, it gives no sequences if there is no such factor.
  [[nodiscard]] std::vector<Sequence> best_of_each(std::span<const Expr> choices) {
    if (choices.size() > rules_.max_sequences) return {};
    if (!std::exchange(has_met_alternatives_, true)) max_work_ += kWorkPerAlternative * choices.size();
    std::vector<Sequence> all;
    for (const Expr& choice : choices) {
      std::vector<Factor> own = factors(choice);
      if (own.empty() || all.size() + own.front().sequences.size() > rules_.max_sequences) return {};
      std::ranges::move(own.front().sequences, std::back_inserter(all));
    }
    return all;
  }

  /// The factor that starts with `parts`, or with the last rounds of a repetition there: `\d+:` holds `\d:`.
  [[nodiscard]] std::vector<Sequence> starting(std::span<const Expr> parts) {
    const Expr* first = &parts.front();
    while (first->kind == Kind::Capture) first = &first->child();
    Prefixes prefixes{std::vector<Sequence>(1)};
    if (first->kind == Kind::Repeat) {
      const auto [min, max] = first->count;
      if (max != min)
        prefixes.open.front().leads.push_back({first->children, {0, max == kUnbounded ? max : max - min}});
      extend_times(prefixes, first->child(), min);
      parts = parts.subspan(1);
    }
    extend_by_all(prefixes, parts);
    prefixes.close();
    if (std::ranges::any_of(prefixes.closed, [](const Sequence& each) { return each.classes.empty(); }))
      return {};
    return std::move(prefixes.closed);
  }

  void extend_by_all(Prefixes& prefixes, std::span<const Expr> parts) {
    for (std::size_t i = 0; i < parts.size() && !prefixes.open.empty(); ++i) extend(prefixes, parts[i]);
  }

  void extend_times(Prefixes& prefixes, const Expr& expr, std::uint32_t times) {
    for (std::size_t i = 0; i < std::min(times, kMaxRounds); ++i) extend(prefixes, expr);
    if (times > kMaxRounds) prefixes.close();
  }

  void extend(Prefixes& prefixes, const Expr& expr) {
    if (prefixes.open.empty() || expr.length.max == 0) return;
    if (expr.kind == Kind::Class) return extend_by_class(prefixes, expr.chars);
    descend(expr.height, [&] { extend_by_node(prefixes, expr); });
  }

  void extend_by_node(Prefixes& prefixes, const Expr& expr) {
    work_ += prefixes.size();
    if (work_ > 2 * max_work_) return prefixes.close();
    if (expr.kind == Kind::Alternate) return extend_by_any(prefixes, expr.children, false);
    if (expr.kind != Kind::Repeat) return extend_by_all(prefixes, expr.children);
    extend_times(prefixes, expr.child(), expr.count.min);
    if (expr.count.max == expr.count.min + 1) return extend_by_any(prefixes, expr.children, true);
    if (expr.count.max != expr.count.min) prefixes.close();
  }

  void extend_by_class(Prefixes& prefixes, const CharSet& chars) {
    if (!rules_.admits(chars)) return extend_by_members(prefixes, chars);
    for (Sequence& sequence : prefixes.open) sequence.classes.push_back(&chars);
    const auto is_full = [&](const Sequence& sequence) {
      return sequence.classes.size() >= rules_.max_length;
    };
    std::ranges::copy_if(prefixes.open, std::back_inserter(prefixes.closed), is_full);
    std::erase_if(prefixes.open, is_full);
  }

  /// A small class is as good as its members, where a sequence would be short without it.
  void extend_by_members(Prefixes& prefixes, const CharSet& chars) const {
    static const auto& members = *new std::vector<CharSet>([] {
      std::vector<CharSet> all(0x80);
      for (char32_t code = 0; code < all.size(); ++code) all[code] = CharSet::of(code);
      return all;
    }());
    const auto is_short = [](const Sequence& sequence) { return sequence.classes.size() < kShortLength; };
    if (!chars.is_ascii() || chars.empty() || prefixes.size() * chars.ascii().size() > rules_.max_product ||
        std::ranges::none_of(prefixes.open, is_short))
      return prefixes.close();
    for (const Sequence& sequence : std::exchange(prefixes.open, {}))
      chars.ascii().for_each(
          [&](unsigned code) { prefixes.open.emplace_back(sequence).classes.push_back(&members[code]); });
  }

  void extend_by_any(Prefixes& prefixes, std::span<const Expr> choices, bool is_optional) {
    if (choices.size() * prefixes.open.size() > rules_.max_product) return prefixes.close();
    Prefixes all{is_optional ? prefixes.open : std::vector<Sequence>(), prefixes.closed};
    for (const Expr& choice : choices) {
      Prefixes one{prefixes.open, {}};
      extend(one, choice);
      if (all.size() + one.size() > rules_.max_product) return prefixes.close();
      std::ranges::move(one.open, std::back_inserter(all.open));
      std::ranges::move(one.closed, std::back_inserter(all.closed));
    }
    prefixes = std::move(all);
  }

  const FactorRules& rules_;
  std::size_t work_ = 0;
  std::size_t max_work_ = kMaxWork;
  bool has_met_alternatives_ = false;
};

}  // namespace

std::vector<Factor> find_factors(const Expr& expr, const FactorRules& rules) {
  return Finder(rules).factors(expr);
}

}  // namespace rxjit::detail
