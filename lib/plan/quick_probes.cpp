#include "plan/quick_probes.h"

#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "plan/byte_tables.h"
#include "plan/projection.h"

namespace rxjit::detail {
namespace {

// Probes are added while more than this share of the text passes, up to so many.
constexpr double kRareEnough = 2e-5;
constexpr std::size_t kMaxQuickProbes = 4;
constexpr double kMaxUsefulShare = 0.9;
constexpr double kMaxQuickRate = 0.3;
// A candidate that has several starts to try costs about this many that have one.
constexpr double kLooseReachFactor = 4;
// Looking into deeper parts, more alternatives or more parts would take longer than a short search.
constexpr std::uint32_t kMaxHeight = 6;
constexpr std::size_t kMaxChoices = 16;
constexpr std::size_t kMaxParts = 200;

/// The bytes that every match has at consecutive places.
struct Window {
  void add(const ByteSet& bytes) {
    if (size < places.size()) places[size++] = bytes;
  }
  [[nodiscard]] bool is_full() const { return size == places.size(); }

  std::array<ByteSet, kMaxProbeSpan> places;
  std::size_t size = 0;
};

double usual_share(const ByteSet& bytes) {
  const ByteSet ascii = bytes & ByteSet::ascii();
  if (ascii.empty()) return kUsualFrequencies.of(bytes);
  const ByteSet others = ByteSet::ascii() - ascii;
  return others.size() < ascii.size() ? 1 - std::min(kUsualFrequencies.of(others), 0.5)
                                      : kUsualFrequencies.of(ascii);
}

class QuickPlanner {
 public:
  explicit QuickPlanner(const Pattern& pattern) : encoding_(pattern.encoding) {
    add_parts(pattern.exact_expr(), parts_);
    // No reach covers a backreference.
    const auto is_nonlinear = [&](const Expr* part) {
      return !pattern.is_linear && any_node(*part, std::mem_fn(&Expr::is_nonlinear));
    };
    parts_.erase(std::ranges::find_if(parts_, is_nonlinear), parts_.end());
    parts_.resize(std::min(parts_.size(), kMaxParts));
  }

  std::optional<QuickProbes> plan() && {
    for (std::size_t first = 0; first < parts_.size();) {
      Window window;
      if (first > 0) add_last_bytes(*parts_[first - 1], window);
      const std::size_t lead = window.size;
      std::size_t end = first;
      bool is_fixed = true;
      while (end < parts_.size() && is_fixed && !window.is_full())
        is_fixed = add_first_bytes(*parts_[end++], window);
      consider(window, first, lead);
      for (; first < end; ++first) has_loose_reach_ |= parts_[first]->length.min != parts_[first]->length.max;
    }
    if (best_.probes.probes.empty()) return std::nullopt;
    best_.probes.reach = reach_over(std::span(parts_).first(best_first_), encoding_);
    best_.late_byte = late_byte();
    return std::move(best_);
  }

 private:
  /// The rarest literal that comes after the probes' part, and after a run that holds it.
  [[nodiscard]] std::optional<char> late_byte() const {
    std::optional<char> rarest;
    double least = 1;
    ByteSet crossed;
    for (const Expr* part : std::span(parts_).subspan(best_first_)) {
      if (part->kind == Expr::Kind::Repeat && part->count.max == kUnbounded &&
          part->child().kind == Expr::Kind::Class)
        crossed |= part->child().chars.ascii();
      if (part->kind != Expr::Kind::Class || !part->chars.is_ascii()) continue;
      const ByteSet bytes = part->chars.ascii();
      if (bytes.size() != 1 || (bytes & crossed).empty() || kUsualFrequencies.of(bytes) >= least) continue;
      least = kUsualFrequencies.of(bytes);
      bytes.for_each([&](unsigned byte) { rarest = static_cast<char>(byte); });
    }
    return rarest;
  }

  [[nodiscard]] bool is_narrow(const CharSet& chars) const {
    return encoding_ == Encoding::Bytes || chars.is_ascii();
  }

  /// Of `count` characters, which have at least so many bytes. Returns whether they have just so many.
  bool add_chars(const CharSet& chars, std::size_t count, Window& window) const {
    const ByteSet bytes = is_narrow(chars) ? chars.single_bytes() : chars.ascii() | ByteSet::high();
    for (; count > 0 && !window.is_full(); --count) window.add(bytes);
    return is_narrow(chars);
  }

  /// Returns whether those are all of its bytes, so that the next part's follow them.
  bool add_first_bytes(const Expr& expr, Window& window) const {
    if (expr.length.max == 0) return true;
    if (expr.height > kMaxHeight) return false;
    switch (expr.kind) {
      case Expr::Kind::Class: return add_class(expr.chars, window);
      case Expr::Kind::Concat:
      case Expr::Kind::Capture:
        return std::ranges::all_of(expr.children,
                                   [&](const Expr& child) { return add_first_bytes(child, window); });
      case Expr::Kind::Repeat: {
        const Expr& child = expr.child();
        if (child.kind == Expr::Kind::Class)
          return add_chars(child.chars, expr.count.min, window) && expr.count.min == expr.count.max;
        return expr.count.min > 0 && add_first_bytes(child, window) && expr.count.max == 1;
      }
      case Expr::Kind::Alternate:
        return expr.children.size() <= kMaxChoices && add_choices(expr.children, window);
      default: return false;
    }
  }

  bool add_class(const CharSet& chars, Window& window) const {
    if (is_narrow(chars) || !chars.ascii().empty()) return add_chars(chars, 1, window);
    const CharRange first = chars.non_ascii().front();
    if (chars.non_ascii().size() > 1 || first.first != first.last || is_stray(first.first))
      return window.add(first_bytes(chars)), false;
    std::string bytes;
    append_char(bytes, first.first);
    for (std::size_t at = 0; at < bytes.size(); ++at) window.add(ByteSet::of(byte_at(bytes, at)));
    return true;
  }

  bool add_choices(std::span<const Expr> choices, Window& window) const {
    Window all;
    bool is_fixed = !choices.empty();
    for (const Expr& choice : choices) {
      Window own;
      is_fixed &= add_first_bytes(choice, own) && (&choice == choices.data() || own.size == all.size);
      all.size = &choice == choices.data() ? own.size : std::min(all.size, own.size);
      for (std::size_t at = 0; at < all.size; ++at) all.places[at] |= own.places[at];
    }
    for (std::size_t at = 0; at < all.size; ++at) window.add(all.places[at]);
    return is_fixed;
  }

  void add_last_bytes(const Expr& expr, Window& window) const {
    constexpr std::uint32_t kMaxLeadBytes = 4;
    if (expr.kind == Expr::Kind::Class) add_chars(expr.chars, 1, window);
    if (expr.kind == Expr::Kind::Repeat && expr.child().kind == Expr::Kind::Class)
      add_chars(expr.child().chars, std::min(expr.count.min, kMaxLeadBytes), window);
  }

  /// `window` starts `lead` bytes before the part `first`.
  void consider(const Window& window, std::size_t first, std::size_t lead) {
    std::array<double, kMaxProbeSpan> shares{};
    for (std::size_t at = 0; at < window.size; ++at)
      shares[at] = at > 0 && window.places[at] == window.places[at - 1] ? shares[at - 1]
                                                                        : usual_share(window.places[at]);
    std::array<std::size_t, kMaxQuickProbes> offsets;
    offsets.fill(kMaxProbeSpan);
    std::size_t count = 0;
    double rate = 1;
    for (; count < offsets.size() && (rate > kRareEnough || count < 2); ++count) {
      // Bytes near each other go together, so a probe tells less the nearer it is to another.
      const auto passing = [&](std::size_t at) {
        std::size_t distance = kMaxProbeSpan;
        for (const std::size_t other : std::span(offsets).first(count))
          distance = std::min(distance, std::max(at, other) - std::min(at, other));
        return distance == 0 ? 1
                             : shares[at] + (shares[at] * (1 - shares[at]) / static_cast<double>(distance));
      };
      double least = kMaxUsefulShare;
      for (std::size_t at = 0; at < window.size; ++at) {
        if (const double own = passing(at); own < least) std::tie(least, offsets[count]) = std::pair(own, at);
      }
      if (least == kMaxUsefulShare) break;
      rate *= least;
    }
    const double cost = std::max(rate, kRareEnough) * (has_loose_reach_ ? kLooseReachFactor : 1);
    if (rate > kMaxQuickRate || cost >= least_cost_) return;
    least_cost_ = cost;
    best_first_ = first;
    std::ranges::sort(offsets);
    best_.lead = static_cast<std::ptrdiff_t>(lead) - static_cast<std::ptrdiff_t>(offsets[0]);
    best_.probes.probes.clear();
    std::size_t literals = 0;
    for (const std::size_t at : std::span(offsets).first(count)) {
      best_.probes.probes.push_back({static_cast<std::uint32_t>(at - offsets[0]), {window.places[at]}});
      if (window.places[at].size() <= 2 && as_masked_byte(window.places[at])) ++literals;
    }
    // A mask passes more than its class, which matters little beside two literal bytes, and is twice as fast.
    best_.probes.test =
        literals >= std::min<std::size_t>(count, 2) ? Probes::Test::Masked : Probes::Test::Exact;
  }

  Encoding encoding_;
  std::vector<const Expr*> parts_;
  bool has_loose_reach_ = false;  // Up to the window at hand.
  QuickProbes best_;
  std::size_t best_first_ = 0;
  double least_cost_ = kLooseReachFactor;
};

}  // namespace

std::optional<QuickProbes> quick_probes(const Pattern& pattern) {
  // With `(*SKIP)`, a failed attempt decides where the next one starts, so none can be left out.
  if (!pattern.is_linear && has_kind(pattern.exact_expr(), Expr::Kind::Skip)) return std::nullopt;
  return QuickPlanner(pattern).plan();
}

}  // namespace rxjit::detail
