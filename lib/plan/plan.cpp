#include "plan/plan.h"

#include "syntax/printable.h"
#include "syntax/simplify.h"

namespace rxjit::detail {
namespace {

std::string describe(const Probes& plan) {
  std::string text = "probes: vector compares look for";
  for (std::size_t bucket = 0; bucket < plan.bucket_count(); ++bucket) {
    text += bucket == 0 ? "\n      " : "\n  or  ";
    for (const Probe& probe : plan.probes) {
      if (probe.offset != 0) text += ", then ";
      text += printable(CharSet::of_bytes(probe.buckets[bucket]));
      if (probe.offset != 0) text += " at +" + std::to_string(probe.offset);
    }
  }
  if (!plan.doubts.empty()) text += "\n  or  a byte that may start a matching character outside ASCII";
  if (plan.literal) return text + "\n  and one more compare confirms the whole literal\n";
  const std::uint32_t reach = plan.reach.length;
  text += "\n  and the DFA confirms each find, from ";
  if (reach == 0) return text + "there\n";
  return text +
         (reach == kUnbounded ? "where the match could start"
                              : "up to " + counted(reach, "byte") + " before") +
         '\n';
}

std::string describe(const StreamProgram& program) {
  std::string text = "bit streams: " + counted(program.steps.size(), "step") + " over " +
                     counted(program.classes.size(), "byte set") + " judge many lines at once, ";
  if (program.doubts == kZeros) return text + "exactly\n";
  if (program.hits == kZeros) return text + "loosely\n  and the DFA confirms each line that passes\n";
  return text + "exactly in ASCII\n  and the DFA judges lines where other characters could matter\n";
}

}  // namespace

Plan make_plan(const Pattern& pattern, LineEnd line_end) {
  Expr expr = without_captures(pattern.expr);
  if (pattern.is_boolean) expr = without_booleans(expr);
  Plan plan{plan_probes(expr, pattern.encoding),
            plan_streams(expr, pattern.encoding, line_end,
                         !pattern.is_boolean && !pattern.exact && !pattern.may_split_chars)};
  if (pattern.is_boolean && plan.probes) plan.probes->literal.reset();
  return plan;
}

std::string describe(const Plan& plan) {
  return (plan.probes ? describe(*plan.probes)
                      : "probes: none, as a match needs no bytes that are rare enough\n") +
         (plan.streams ? describe(*plan.streams)
                       : "bit streams: none, as the pattern is too long for them\n");
}

}  // namespace rxjit::detail
