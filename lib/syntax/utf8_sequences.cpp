#include "syntax/utf8_sequences.h"

#include <algorithm>
#include <span>
#include <unordered_map>
#include <utility>

#include "rxjit/error.h"
#include "support/limits.h"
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

std::vector<ByteSequence> sequences_of(std::span<const CharRange> ranges) {
  std::vector<ByteSequence> sequences;
  for (const auto [first, last] : ranges) append_sequences(first, last, sequences);
  return sequences;
}

struct SpelledClass {
  explicit SpelledClass(const CharSet& chars) : expr(trie(utf8_sequences(chars), 0)) {
    const ByteSet single = chars.single_bytes();
    if (!single.empty()) expr = alternate({std::move(expr), one_of(CharSet::of_bytes(single))});
    for_each_node(expr, [&](const Expr& node) { states += node.kind == Expr::Kind::Class ? 1 : 0; });
  }

  Expr expr;
  std::size_t states = 0;
};

}  // namespace

std::vector<ByteSequence> utf8_sequences(const CharSet& chars) {
  return sequences_of((chars - CharSet::strays()).non_ascii());
}

Expr encodings_of(std::span<const CharRange> ranges) { return trie(sequences_of(ranges), 0); }

Expr lower_to_bytes(const Expr& expr, const Limits& limits) {
  const auto is_wide = [](const Expr& node) { return node.kind == Expr::Kind::Class && node.length.max > 1; };
  // `\pL` becomes hundreds of states, so the limit is checked before any copy is made.
  std::unordered_map<CharSet, SpelledClass, CharSet::Hash> spelled;
  std::size_t states = 0;
  for_each_node(expr, [&](const Expr& node) {
    if (!is_wide(node)) return;
    states += spelled.try_emplace(node.chars, node.chars).first->second.states;
    if (states <= limits.nfa_states) return;
    throw Error(ErrorCode::TooLarge,
                "beside raw bytes, the pattern's Unicode classes need more than the limit of " +
                    std::to_string(limits.nfa_states) + " NFA states",
                how_to_raise("nfa_states"));
  });
  return transform(expr,
                   [&](Expr node) { return is_wide(node) ? spelled.at(node.chars).expr : std::move(node); });
}

}  // namespace rxjit::detail
