#include "syntax/surrogates.h"

#include <utility>

#include "support/utf8.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {

std::optional<char32_t> leading_surrogate(std::string_view text) {
  if (text.size() < 3 || byte_at(text, 0) != 0xED || (byte_at(text, 1) & 0xE0) != 0xA0 ||
      !is_continuation(byte_at(text, 2)))
    return std::nullopt;
  return 0xD000 + ((byte_at(text, 1) & 0x3FU) << 6) + (byte_at(text, 2) & 0x3FU);
}

Expr with_surrogates_as_bytes(const Expr& expr) {
  Expr rewritten = transform(expr, [](Expr node) {
    const CharSet surrogates = node.chars - CharSet::scalars();
    if (node.kind != Expr::Kind::Class || surrogates.empty()) return node;
    return alternate({one_of(node.chars - surrogates), encodings_of(surrogates.non_ascii())});
  });
  if (!rewritten.is_nullable()) return rewritten;
  // No class starts inside a surrogate, but an empty match could.
  const CharSet continuations = CharSet::of_bytes(ByteSet::range(0x80, 0xBF));
  return concat({lookaround({Look::Kind::BeforeNonMember}, one_of(continuations)), std::move(rewritten)});
}

}  // namespace rxjit::detail
