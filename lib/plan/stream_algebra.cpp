#include "plan/stream_algebra.h"

#include <algorithm>

namespace rxjit::detail {

using Op = StreamStep::Op;

StreamId StreamAlgebra::intern(const Node& node) {
  const auto [entry, is_new] = ids_.try_emplace(node, static_cast<StreamId>(nodes_.size()));
  if (is_new) nodes_.push_back(node);
  return entry->second;
}

const StreamStep* StreamAlgebra::as_shift(StreamId id) const {
  const auto* const step = std::get_if<StreamStep>(&nodes_[id]);
  return step != nullptr && step->op == Op::Advance && step->b == kOnes ? step : nullptr;
}

StreamId StreamAlgebra::bytes(const ByteSet& set) { return intern(set); }

StreamId StreamAlgebra::both(StreamId a, StreamId b) {
  if (a > b) std::swap(a, b);
  if (a == kZeros || a == b) return a;
  if (a == kOnes) return b;
  if (as_shift(b) == nullptr) std::swap(a, b);
  const StreamStep* const shift = as_shift(b);
  return intern(shift != nullptr ? StreamStep{Op::Advance, shift->a, a, shift->shift}
                                 : StreamStep{Op::And, a, b});
}

StreamId StreamAlgebra::either(StreamId a, StreamId b) {
  if (a > b) std::swap(a, b);
  if (a == kOnes || a == b) return a;
  return a == kZeros ? b : intern(StreamStep{Op::Or, a, b});
}

StreamId StreamAlgebra::differ(StreamId a, StreamId b) { return intern(StreamStep{Op::Xor, a, b}); }

StreamId StreamAlgebra::without(StreamId a, StreamId b) {
  if (a == kZeros || b == kOnes || a == b) return kZeros;
  return b == kZeros ? a : intern(StreamStep{Op::AndNot, a, b});
}

StreamId StreamAlgebra::advance(StreamId a, std::uint32_t distance) {
  constexpr std::uint32_t kMaxShift = 63;
  if (a == kZeros || distance == 0) return a;
  if (const StreamStep* const inner = as_shift(a); inner != nullptr && inner->shift + distance <= kMaxShift) {
    return advance(inner->a, inner->shift + distance);
  }
  const std::uint32_t shift = std::min(distance, kMaxShift);
  return advance(intern(StreamStep{Op::Advance, a, kOnes, shift}), distance - shift);
}

StreamId StreamAlgebra::star(StreamId markers, StreamId members) {
  if (markers == kZeros || markers == kOnes || members == kZeros) return markers;
  return intern(StreamStep{Op::Star, markers, members});
}

StreamProgram StreamAlgebra::finish(StreamId hits, StreamId candidates) const {
  std::vector<bool> is_used(nodes_.size());
  is_used[hits] = is_used[candidates] = true;
  for (std::size_t id = nodes_.size(); id-- > 0;) {
    if (const auto* step = std::get_if<StreamStep>(&nodes_[id]); step != nullptr && is_used[id]) {
      is_used[step->a] = is_used[step->b] = true;
    }
  }

  StreamProgram program;
  std::vector<StreamId> numbers(nodes_.size());
  numbers[kOnes] = kOnes;
  StreamId next = kFirstClass;
  for (std::size_t id = kFirstClass; id < nodes_.size(); ++id) {
    if (const auto* set = std::get_if<ByteSet>(&nodes_[id]); set != nullptr && is_used[id]) {
      program.classes.push_back(*set);
      numbers[id] = next++;
    }
  }
  for (std::size_t id = kFirstClass; id < nodes_.size(); ++id) {
    if (const auto* step = std::get_if<StreamStep>(&nodes_[id]); step != nullptr && is_used[id]) {
      program.steps.push_back({step->op, numbers[step->a], numbers[step->b], step->shift});
      numbers[id] = next++;
    }
  }
  program.hits = numbers[hits];
  program.candidates = numbers[candidates];
  return program;
}

}  // namespace rxjit::detail
