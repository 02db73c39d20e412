#include "language/counting.h"

#include <map>
#include <vector>

#include "automata/budget.h"

namespace rxjit::detail {
namespace {

/// A natural number, nine digits at a time, the lowest first.
using Natural = std::vector<std::uint32_t>;
constexpr std::uint64_t kBase = 1'000'000'000;

void add_product(Natural& sum, const Natural& number, std::uint64_t factor) {
  std::uint64_t carry = 0;
  for (std::size_t i = 0; i < number.size() || carry != 0; ++i) {
    if (i == sum.size()) sum.push_back(0);
    carry += sum[i] + (i < number.size() ? number[i] * factor : 0);
    sum[i] = static_cast<std::uint32_t>(carry % kBase);
    carry /= kBase;
  }
}

std::string decimal(const Natural& number) {
  std::string digits = number.empty() ? "0" : std::to_string(number.back());
  for (std::size_t i = 1; i < number.size(); ++i)
    digits += std::to_string(kBase + number[number.size() - 1 - i]).substr(1);
  return digits;
}

}  // namespace

std::string count_members(const Language& language, std::size_t length) {
  constexpr std::size_t kEdgeWork = 12;
  std::vector<std::uint64_t> sizes;
  for (const CharSet& members : language.alphabet->members()) {
    std::uint64_t& size = sizes.emplace_back();
    for (const auto [first, last] : members.ranges()) size += last - first + 1;
  }
  Budget budget(language.limits);
  // How many strings lead to each state.
  std::map<StateId, Natural> ways{{language.start(), {1}}};
  for (; length > 0 && !ways.empty(); --length) {
    std::map<StateId, Natural> next;
    for (const auto& [state, number] : ways) {
      for (Symbol symbol = 0; symbol < language.alphabet->size(); ++symbol) {
        const StateId target = language.dfa.target(state, symbol);
        budget.spend(target == kDeadState ? 1 : kEdgeWork + number.size());
        if (target != kDeadState) add_product(next[target], number, sizes[symbol]);
      }
    }
    ways = std::move(next);
  }
  Natural total;
  for (const auto& [state, number] : ways) {
    if (language.accepts(state)) add_product(total, number, 1);
  }
  return decimal(total);
}

}  // namespace rxjit::detail
