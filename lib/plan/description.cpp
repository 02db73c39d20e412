// A plan in plain words.

#include <algorithm>
#include <numeric>

#include "plan/plan.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

std::string describe(const Reach& reach) {
  if (reach.length.max == 0) return "there";
  if (reach.length.min == reach.length.max) return counted(reach.length.min, "byte") + " before";
  return "each start that " + counted(reach.runs.size(), "run") + " of bytes before it allow" +
         (reach.runs.size() == 1 ? "s" : "");
}

std::string describe(const Probes& plan) {
  std::string text = "probes: vector compares look for";
  for (std::size_t bucket = 0; bucket < plan.bucket_count(); ++bucket) {
    text += bucket == 0 ? "\n          " : "\n      or  ";
    for (const Probe& probe : plan.probes) {
      if (probe.offset != 0) text += ", then ";
      text += printable(CharSet::of_bytes(probe.buckets[bucket]));
      if (probe.offset != 0) text += " at +" + std::to_string(probe.offset);
    }
  }
  if (!plan.quit_bytes.empty())
    text += "\n      or  a byte that may start a matching character outside ASCII";
  return text + "\n      and an attempt is made from " + describe(plan.reach);
}

std::string describe(const StreamProgram& program) {
  return "bit streams: " + counted(program.steps.size(), "step") + " over " +
         counted(program.classes.size(), "byte set");
}

std::string describe(Strategy strategy, const Plan& plan) {
  switch (strategy) {
    case Strategy::Probes: return describe(*plan.probes);
    case Strategy::EveryStart:
      return plan.is_anchored ? "an attempt at the start" : "an attempt at every start";
    case Strategy::Streams:
      return describe(*plan.streams) + " find ends, and an attempt is made from " + describe(plan.reach);
    case Strategy::Index:
      return "an index of " + counted(plan.index->literals.size(), "literal") +
             ", with attempts near each find";
    case Strategy::LineStreams:
      return describe(*plan.streams) + (plan.streams->candidates == kZeros ? " decide many lines at once"
                                        : plan.streams->hits == kZeros
                                            ? " rule out many lines at once"
                                            : " decide many lines at once, where they are ASCII");
    case Strategy::Lanes:
      return "lanes: the DFA walks eight slices of the lines at once, if its table can be built";
    case Strategy::Scan:
      return plan.finds_bounds() ? "a scan: the DFA finds a match's end, and the reverse DFA its start"
                                 : "a scan by the DFA";
    case Strategy::Simulation: return "NFA simulation";
    case Strategy::Backtracking:
      return "a scan by the DFA for the looser pattern, and backtracking where that matches";
    case Strategy::Memoized: break;
  }
  return "a search that remembers which states have failed";
}

}  // namespace

std::string describe(const Plan& plan) {
  std::string text;
  if (plan.is_anchored && plan.ends_with_text && plan.length.max != kUnbounded)
    text += "  the length rules out a longer text\n";
  if (!plan.is_anchored && plan.ends_with_text)
    text += "  a match ends with the text, so the search starts near there\n";
  if (plan.is_loose) text += "  an attempt is made by backtracking\n";
  if (plan.literal) text += "  an attempt is one compare\n";
  std::array<std::size_t, kStrategies> order{};
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t each) { return std::pair(plan.costs[each], each); });
  for (std::size_t rank = 0; rank < order.size() && plan.costs[order[rank]] != kUnavailable; ++rank)
    text +=
        "  " + std::to_string(rank + 1) + ". " + describe(static_cast<Strategy>(order[rank]), plan) + '\n';
  return text;
}

}  // namespace rxjit::detail
