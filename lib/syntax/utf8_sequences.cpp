#include "syntax/utf8_sequences.h"

#include <algorithm>
#include <span>
#include <utility>

#include "support/utf8.h"

namespace rxjit::detail {
namespace {

/// Cuts the range until each piece is a product of byte ranges: all its characters have one length, and
/// wherever two differ in a byte, every later byte takes all 64 values.
void append_sequences(char32_t first, char32_t last, std::vector<ByteSequence>& sequences) {
  const auto cut_after = [&](char32_t middle) {
    append_sequences(first, middle, sequences);
    append_sequences(middle + 1, last, sequences);
  };
  for (const char32_t longest : {0x7FFU, 0xFFFFU}) {
    if (first <= longest && longest < last) return cut_after(longest);
  }
  const unsigned size = utf8_size(first);
  for (unsigned trailing = 1; trailing < size; ++trailing) {
    const char32_t low = (1U << (6 * trailing)) - 1;
    if ((first | low) == (last | low)) break;
    if ((first & low) != 0) return cut_after(first | low);
    if ((last & low) != low) return cut_after((last & ~low) - 1);
  }
  ByteSequence sequence;
  for (unsigned i = 0; i < size; ++i)
    sequence.push_back(ByteSet::range(utf8_byte(first, i), utf8_byte(last, i)));
  const auto all_but_last = [](const ByteSequence& each) { return std::span(each).first(each.size() - 1); };
  if (!sequences.empty() && std::ranges::equal(all_but_last(sequences.back()), all_but_last(sequence))) {
    sequences.back().back() |= sequence.back();
  } else {
    sequences.push_back(std::move(sequence));
  }
}

/// The sorted `sequences` from byte `depth` on, as a trie.
Expr trie(std::span<const ByteSequence> sequences, std::size_t depth) {
  if (depth == sequences.front().size()) return {};
  std::vector<Expr> choices;
  while (!sequences.empty()) {
    const ByteSet& head = sequences.front()[depth];
    std::size_t shared = 1;
    while (shared < sequences.size() && sequences[shared][depth] == head) ++shared;
    choices.push_back(concat({one_of(CharSet::of_bytes(head)), trie(sequences.first(shared), depth + 1)}));
    sequences = sequences.subspan(shared);
  }
  return alternate(std::move(choices));
}

}  // namespace

std::vector<ByteSequence> utf8_sequences(const CharSet& chars) {
  std::vector<ByteSequence> sequences;
  const CharSet valid = chars - CharSet::strays();
  for (const auto [first, last] : valid.non_ascii()) append_sequences(first, last, sequences);
  return sequences;
}

Expr lower_to_bytes(const Expr& expr) {
  return transform(expr, [](Expr node) {
    if (node.kind != Expr::Kind::Class || node.length.max == 1) return node;
    std::vector<Expr> choices;
    choices.push_back(trie(utf8_sequences(node.chars), 0));
    const ByteSet single = node.chars.single_bytes();
    if (!single.empty()) choices.push_back(one_of(CharSet::of_bytes(single)));
    return alternate(std::move(choices));
  });
}

}  // namespace rxjit::detail
