// The part of `TreeBuilder` for what refers to groups: backreferences, calls and conditionals.

#include <algorithm>
#include <utility>

#include "syntax/tree_builder.h"

namespace rxjit::detail {
namespace {

// A condition is written out twice, so each that is inside another doubles the pattern.
constexpr std::ptrdiff_t kMaxNestedConditions = 4;
// Above the number of any group.
constexpr std::uint32_t kFirstWholePattern = 1U << 31;

Expr negation(Expr condition) {
  using enum Look::Kind;
  if (condition.kind == Expr::Kind::Alternate) {
    for (Expr& each : condition.children) each = negation(std::move(each));
    return concat(std::move(condition.children));
  }
  const Look look = condition.look;
  if (condition.kind == Expr::Kind::Around) {
    condition.look.kind = look.looks_ahead() ? (look.wants_member() ? BeforeNonMember : BeforeMember)
                                             : (look.wants_member() ? AfterNonMember : AfterMember);
  } else {
    condition.negated = !condition.negated;
  }
  return condition;
}

}  // namespace

void TreeBuilder::check_consent(std::size_t start, const std::string& what) const {
  if (allows_backtracking_) return;
  reader_.refuse(start, what + " cannot be matched in linear time",
                 "Options::allow_backtracking admits that, as rxgrep does unless given --linear");
}

void TreeBuilder::add_backreference(std::size_t start, GroupReference reference) {
  check_consent(start, "backreferences");
  if (reference.number == 0 && reference.name.empty())
    reader_.fail(start, "a backreference cannot be to the whole match", "groups are numbered from 1");
  std::vector<std::uint32_t> numbers = table_.resolve(start, reference);
  if (dialect().tries_each_name) std::ranges::reverse(numbers);
  std::vector<Expr> choices;
  std::vector<Expr> are_unset;
  for (const std::uint32_t number : numbers) {
    Expr text = leaf(Expr::Kind::Backreference, groups_before_ + number);
    if (flags().ignore_case) text.folding = flags().unicode ? Folding::Unicode : Folding::Ascii;
    choices.push_back(concat({concat(are_unset), std::move(text)}));
    if (!dialect().tries_each_name)
      are_unset.push_back(leaf(Expr::Kind::IfGroup, groups_before_ + number, true));
  }
  if (dialect().unset_group_is_empty) choices.push_back(concat(std::move(are_unset)));
  Expr any = alternate(std::move(choices));
  add(dialect().tries_each_name && numbers.size() > 1 ? atomic(std::move(any)) : std::move(any));
}

const TreeBuilder::Group* TreeBuilder::outermost_lookbehind() const {
  const auto found = std::ranges::find_if(groups_, [](const Group& group) {
    return group.form == Form::Lookaround && !Look{group.look}.looks_ahead();
  });
  return found != groups_.end() ? &*found : nullptr;
}

void TreeBuilder::check_closed(std::size_t start, GroupReference reference) {
  const std::uint32_t number = table_.resolve(start, reference).front();
  if (number == 0) return;  // The first pass knows no names.
  if (!has_closed_group(number) || (in_lookbehind() && number > outermost_lookbehind()->number))
    reader_.fail(start,
                 "in this dialect, a group must close before a reference to it, and before its lookbehind",
                 "move the reference after the group");
}

std::uint32_t TreeBuilder::subroutine_id(std::uint32_t number) const {
  return number != 0 ? groups_before_ + number
                     : kFirstWholePattern + static_cast<std::uint32_t>(reader_.pattern_index());
}

void TreeBuilder::add_call(std::size_t start, GroupReference reference) {
  check_consent(start, "recursion");
  const std::uint32_t number = table_.resolve(start, reference).front();
  table_.note_call(number);
  add(leaf(Expr::Kind::Call, subroutine_id(number), dialect().calls_keep_groups));
}

/// Of the groups that a branch reset gives one number, the first is called.
void TreeBuilder::note_if_called(const Expr& body, std::uint32_t number) {
  if (!table_.is_called(number) || std::ranges::count(subroutines_, subroutine_id(number), &Expr::group) != 0)
    return;
  if (has_kind(body, Expr::Kind::Skip))
    reader_.refuse(groups_.back().start, "(*SKIP) inside a group that is called is not supported",
                   "move it outside");
  subroutines_.push_back(subroutine(body, subroutine_id(number)));
}

void TreeBuilder::add_skip(std::size_t start) {
  check_consent(start, "(*SKIP)");
  check_not_in_lookaround(start, "(*SKIP)");
  add(leaf(Expr::Kind::Skip));
}

void TreeBuilder::open_conditional(std::size_t start) {
  const auto awaits_condition = [](const Group& group) {
    return group.form == Form::Conditional && !group.condition;
  };
  if (std::ranges::count_if(groups_, awaits_condition) >= kMaxNestedConditions) {
    reader_.fail(start, "conditions nest deeper than the limit of " + std::to_string(kMaxNestedConditions),
                 "write the cases as alternatives", ErrorCode::TooLarge);
  }
  open(start, Form::Conditional);
}

void TreeBuilder::add_group_condition(std::size_t start, GroupReference reference) {
  if (reference.number == 0 && reference.name.empty())
    reader_.fail(start, "a condition cannot be about the whole match", "groups are numbered from 1");
  std::vector<Expr> choices;
  for (const std::uint32_t number : table_.resolve(start, reference))
    choices.push_back(leaf(Expr::Kind::IfGroup, groups_before_ + number));
  add(alternate(std::move(choices)));
}

void TreeBuilder::add_call_condition(std::size_t start, std::optional<GroupReference> reference) {
  check_consent(start, "recursion");
  if (!reference) return add(leaf(Expr::Kind::IfCall));
  std::vector<Expr> choices;
  for (const std::uint32_t number : table_.resolve(start, *reference))
    choices.push_back(leaf(Expr::Kind::IfCall, subroutine_id(number)));
  add(alternate(std::move(choices)));
}

/// `(?(c)x|y)` is `(?:cx|(?!c)y)`.
Expr TreeBuilder::finish_conditional(Group& group) {
  if (group.alternatives.size() > 2)
    reader_.fail(group.start, "a conditional has more than two alternatives", "put the others in a group");
  if (!group.condition) reader_.fail(group.start, "this conditional has no condition", "as in (?(1)yes|no)");
  group.alternatives.resize(2);
  if (group.condition->kind == Expr::Kind::Class) return std::move(group.alternatives.back());
  return alternate({concat({*group.condition, std::move(group.alternatives.front())}),
                    concat({negation(*group.condition), std::move(group.alternatives.back())})});
}

}  // namespace rxjit::detail
