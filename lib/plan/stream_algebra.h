// Builds a StreamProgram from expressions, with constants folded and nothing computed twice or in vain.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <variant>
#include <vector>

#include "plan/bit_streams.h"

namespace rxjit::detail {

/// Its ids are its own, until `finish` renumbers them.
class StreamAlgebra {
 public:
  [[nodiscard]] StreamId bytes(const ByteSet& set);
  [[nodiscard]] StreamId both(StreamId a, StreamId b);
  [[nodiscard]] StreamId either(StreamId a, StreamId b);
  [[nodiscard]] StreamId differ(StreamId a, StreamId b);
  [[nodiscard]] StreamId without(StreamId a, StreamId b);
  [[nodiscard]] StreamId advance(StreamId a, std::uint32_t distance);
  [[nodiscard]] StreamId star(StreamId markers, StreamId members);

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }
  [[nodiscard]] StreamProgram finish(StreamId hits, StreamId candidates) const;

 private:
  using Node = std::variant<ByteSet, StreamStep>;

  StreamId intern(const Node& node);
  /// The step that makes `id`, if it only moves a stream.
  [[nodiscard]] const StreamStep* as_shift(StreamId id) const;

  std::vector<Node> nodes_{ByteSet(), ~ByteSet()};
  std::map<Node, StreamId> ids_{{ByteSet(), kZeros}, {~ByteSet(), kOnes}};
};

}  // namespace rxjit::detail
