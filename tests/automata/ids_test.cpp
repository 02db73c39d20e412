#include <type_traits>
#include <unordered_set>

#include <gtest/gtest.h>

#include "automata/nfa.h"
#include "automata/subsets.h"

namespace rxjit::detail {
namespace {

template <class A, class B>
constexpr bool kMixes = std::is_constructible_v<A, B> || std::is_assignable_v<A&, B> ||
                        requires(A a, B b) { a == b; } || requires(A a, B b) { a < b; };

static_assert(kMixes<StateId, StateId>);
static_assert(!kMixes<StateId, NfaStateId> && !kMixes<NfaStateId, StateId>);
static_assert(!kMixes<StateId, PatternId> && !kMixes<PatternId, StateId>);
static_assert(!kMixes<NfaStateId, PatternId> && !kMixes<PatternId, NfaStateId>);
static_assert(!std::is_convertible_v<std::uint32_t, StateId> && !std::is_assignable_v<StateId&, int>);
static_assert(sizeof(StateId) == sizeof(std::uint32_t) && std::is_trivially_copyable_v<StateId> &&
              std::is_trivially_default_constructible_v<StateId>);

TEST(Id, CountsAndHashesAsItsInteger) {
  std::unordered_set<StateId> ids{kDeadState};
  for (StateId id{}; id < 3; ++id) ids.insert(id);
  EXPECT_EQ(ids, (std::unordered_set{StateId{0}, StateId{1}, StateId{2}}));
}

}  // namespace
}  // namespace rxjit::detail
