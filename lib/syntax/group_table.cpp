#include "syntax/group_table.h"

#include "syntax/printable.h"

namespace rxjit::detail {

std::uint32_t GroupTable::open(std::size_t start, std::string_view name, bool shares_names) {
  if (++last_number_ > outline_.names.size()) {
    outline_.names.emplace_back();
    outline_.starts.push_back(start);
  }
  std::string& known = outline_.names[last_number_ - 1];
  if (name.empty() || name == known) return last_number_;
  if (!known.empty())
    reader_.fail(start, "group " + std::to_string(last_number_) + " has two names",
                 "give it the same in each alternative");
  if (!names_used_.insert(name).second && !shares_names)
    reader_.fail(start, "two groups are named " + printable(name), "give each group a name of its own");
  known = name;
  outline_.named.push_back(last_number_);
  return last_number_;
}

std::size_t GroupTable::total() {
  has_looked_ahead_ = true;
  return last_pass_ ? last_pass_->names.size() : 0;
}

bool GroupTable::has_names() {
  has_asked_for_names_ = true;
  return last_pass_ && !last_pass_->named.empty();
}

std::vector<std::uint32_t> GroupTable::resolve(std::size_t start, GroupReference reference) {
  const std::size_t count = total();
  if (!last_pass_ || (reference.name.empty() && reference.number <= count)) return {reference.number};
  std::vector<std::uint32_t> numbers;
  for (const std::uint32_t number : last_pass_->named) {
    if (last_pass_->names[number - 1] == reference.name) numbers.push_back(number);
  }
  if (numbers.empty()) {
    reader_.fail(start,
                 "there is no group " +
                     (reference.name.empty() ? std::to_string(reference.number) : printable(reference.name)),
                 "the pattern has " + counted(count, "group"));
  }
  return numbers;
}

bool GroupTable::needs_another_pass() const {
  if (has_looked_ahead_) return last_pass_ != outline_;
  return has_asked_for_names_ && !outline_.named.empty() && !last_pass_;
}

}  // namespace rxjit::detail
