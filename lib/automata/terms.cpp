#include "automata/terms.h"

#include <algorithm>
#include <array>
#include <utility>

#include "automata/alphabet.h"

namespace rxjit::detail {
namespace {

using Kind = Term::Kind;

// In steps of a budget: to look a term up, and for the memory of a new one.
constexpr std::size_t kLookUpWork = 12;
constexpr std::size_t kNewTermWork = 50;

}  // namespace

Terms::Terms(const CharSet& universe, Budget& budget) : universe_(universe), budget_(budget) {
  one_of({});
  intern({});
  everything_ = repeat(one_of(universe), {0, kUnbounded});
}

TermId Terms::intern(Term term) {
  const char32_t set = set_ids_.try_emplace(term.chars, static_cast<char32_t>(set_ids_.size())).first->second;
  std::u32string key{static_cast<char32_t>(term.kind),
                     static_cast<char32_t>(term.look.kind),
                     term.look.unicode ? 1 + static_cast<char32_t>(term.look.words) : 0,
                     term.count.min,
                     term.count.max,
                     set};
  key.append(term.operands.begin(), term.operands.end());
  const auto [entry, is_new] = ids_.try_emplace(std::move(key), static_cast<TermId>(terms_.size()));
  if (is_new) {
    Bounds size{0, term.kind == Kind::Class || term.kind == Kind::Look ? 1U : 0U};
    term.has_looks = term.kind == Kind::Look;
    for (const TermId& id : term.operands) {
      term.has_looks |= terms_[id].has_looks;
      const bool is_link =
          term.kind == Kind::Concat && &id == &term.operands.back() && terms_[id].kind == Kind::Concat;
      term.height = std::max(term.height, terms_[id].height + (is_link ? 0 : 1));
      size = size + Bounds{0, terms_[id].size};
    }
    term.size = size.max;
    terms_.push_back(std::move(term));
  }
  budget_.spend((is_new ? kNewTermWork : kLookUpWork) + (2 * entry->first.size()));
  return entry->second;
}

std::vector<TermId> Terms::parts(TermId id) const {
  std::vector<TermId> parts;
  for (; terms_[id].kind == Kind::Concat; id = terms_[id].operands.back())
    parts.push_back(terms_[id].operands.front());
  if (id != kEmpty) parts.push_back(id);
  budget_.spend(parts.size());
  return parts;
}

TermId Terms::of(const Expr& expr) {
  std::vector<TermId> operands;
  descend(expr.height, [&] {
    for (const Expr& child : expr.children) operands.push_back(of(child));
  });
  switch (expr.kind) {
    case Expr::Kind::Class: return one_of(expr.chars);
    case Expr::Kind::Look: return intern({.kind = Kind::Look, .look = expr.look, .chars = expr.chars});
    case Expr::Kind::Around: refuse_lookaround();
    case Expr::Kind::Alternate: return either(operands);
    case Expr::Kind::Repeat: return repeat(operands.front(), expr.count);
    case Expr::Kind::Intersect: return both(operands);
    case Expr::Kind::Subtract: return both(std::array{operands.front(), complement(operands.back())});
    case Expr::Kind::Concat:
    case Expr::Kind::Capture: return concat(operands);
    default: refuse_beyond_nfa();
  }
}

TermId Terms::one_of(const CharSet& chars) { return intern({.kind = Kind::Class, .chars = chars}); }

TermId Terms::concat(TermId first, TermId second) {
  if (first == kNothing || second == kNothing) return kNothing;
  if (first == kEmpty || second == kEmpty) return first == kEmpty ? second : first;
  if (terms_[first].kind == Kind::Concat) return concat(parts(first), second);
  return intern({.kind = Kind::Concat, .operands = {first, second}});
}

TermId Terms::concat(std::span<const TermId> parts, TermId last) {
  for (std::size_t i = parts.size(); i-- > 0;) last = concat(parts[i], last);
  return last;
}

TermId Terms::repeat(TermId body, Bounds count) {
  if (count.max == 0 || body == kEmpty) return kEmpty;
  if (body == kNothing) return count.min == 0 ? kEmpty : kNothing;
  if (count.min == 1 && count.max == 1) return body;
  // From at most one round on, the rounds of rounds leave no gap.
  if (const Term& inner = terms_[body]; inner.kind == Kind::Repeat && inner.count.min <= 1) {
    const Bounds product = inner.count * count;
    if (product.max != kUnbounded || inner.count.max == kUnbounded || count.max == kUnbounded)
      return repeat(inner.operands.front(), product);
  }
  return intern({.kind = Kind::Repeat, .count = count, .operands = {body}});
}

std::vector<TermId> Terms::flatten(Kind kind, std::span<const TermId> operands, TermId neutral) {
  std::vector<TermId> flat;
  for (const TermId id : operands) {
    if (terms_[id].kind == kind) {
      flat.insert(flat.end(), terms_[id].operands.begin(), terms_[id].operands.end());
    } else if (id != neutral) {
      flat.push_back(id);
    }
  }
  budget_.spend(flat.size());
  std::ranges::sort(flat);
  flat.erase(std::ranges::unique(flat).begin(), flat.end());
  return flat;
}

TermId Terms::either(std::span<const TermId> choices) {
  std::vector<TermId> flat = flatten(Kind::Union, choices, kNothing);
  if (std::ranges::binary_search(flat, everything_)) return everything_;
  if (flat.size() < 2) return flat.empty() ? kNothing : flat.front();
  return intern({.kind = Kind::Union, .operands = std::move(flat)});
}

TermId Terms::both(std::span<const TermId> operands) {
  std::vector<TermId> flat = flatten(Kind::Intersection, operands, everything_);
  if (flat.size() < 2 || flat.front() == kNothing) return flat.empty() ? everything_ : flat.front();
  return intern({.kind = Kind::Intersection, .operands = std::move(flat)});
}

TermId Terms::complement(TermId id) {
  if (id == kNothing || id == everything_) return id == kNothing ? everything_ : kNothing;
  if (terms_[id].kind == Kind::Complement) return terms_[id].operands.front();
  return intern({.kind = Kind::Complement, .operands = {id}});
}

}  // namespace rxjit::detail
