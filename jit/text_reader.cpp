#include "text_reader.h"

namespace rxjit::detail {
namespace {

// The decoder returns a symbol, with the character's size above it.
constexpr unsigned kSizeShift = 16;

Word is_continuation(Word byte) { return (byte & 0xC0) == 0x80; }

}  // namespace

TextReader::TextReader(llvm::Module& module, const Alphabet& alphabet)
    : alphabet_(alphabet),
      is_utf8_(alphabet.byte_symbols().back() == alphabet.size()),
      byte_symbols_(constant_table(module, alphabet.byte_symbols())),
      contexts_(constant_table(module, alphabet.contexts())),
      decoder_(is_utf8_ ? emit_decoder(module) : nullptr),
      start_finder_(is_utf8_ ? emit_start_finder(module) : nullptr) {}

/// From the address of a high byte, and the bytes that are left there.
llvm::Function* TextReader::emit_decoder(llvm::Module& module) const {
  Code c(module, 2);
  const Word address = c.argument(0);
  const Word lead = c.byte(address);
  const Var code = c.var(lead + (kFirstStray - 0x80));
  const Var size = c.var(1);
  const Word length = 2 + (lead >= 0xE0) + (lead >= 0xF0);
  c.when((lead >= 0xC2) & (lead <= 0xF4) & (length <= c.argument(1)), [&] {
    const Var decoded = c.var(lead & (0x7F >> length));
    const Var is_valid = c.var(1);
    c.for_each(length - 1, [&](Word i) {
      const Word next = c.byte(address + i + 1);
      is_valid = is_valid & is_continuation(next);
      decoded = (decoded << 6) | (next & 0x3F);
    });
    const Word needed = 1 + (decoded >= 0x80) + (decoded >= 0x800) + (decoded >= 0x10000);
    c.when(is_valid & (needed == length) & (decoded <= kMaxChar) &
               ((decoded < kFirstSurrogate) | (decoded > kLastSurrogate)),
           [&] {
             code = decoded;
             size = length;
           });
  });

  llvm::GlobalVariable* const starts = constant_table(module, alphabet_.interval_starts());
  const Var low = c.var(0);
  const Var high = c.var(alphabet_.interval_starts().size());
  c.loop_while([&] { return high - low > 1; },
               [&] {
                 const Word middle = (low + high) >> 1;
                 const Word is_below = c.element<char32_t>(starts, middle) <= code;
                 low = c.choose(is_below, middle, low);
                 high = c.choose(is_below, high, middle);
               });
  return c.end(c.element<Symbol>(constant_table(module, alphabet_.interval_symbols()), low) |
               (size << kSizeShift));
}

/// From a text's address and size, and an offset before its end.
llvm::Function* TextReader::emit_start_finder(llvm::Module& module) const {
  Code c(module, 3);
  const Word text = c.argument(0);
  const Word at = c.argument(2);
  const Var start = c.var(at);
  c.loop_while([&] { return (start > 0) & (at - start < 3) & is_continuation(c.byte(text + start)); },
               [&] { start -= 1; });
  c.return_if(c.byte(text + start) < 0x80, at);
  return c.end(c.choose(start + (c.call(decoder_, {text + start, c.argument(1) - start}) >> kSizeShift) > at,
                        start, at));
}

TextReader::Reading TextReader::read(Code& code, Text text, Word at, Direction direction) const {
  const bool is_forward = direction == Direction::Forward;
  const Word first = is_forward ? at : at - 1;
  const Word byte = code.byte(text.address + first);
  const Var symbol = code.var(code.element<Symbol>(byte_symbols_, byte));
  const Var size = code.var(1);
  if (alphabet_.byte_symbols()['\n'] == alphabet_.size()) {
    // `\Z` gives a final line feed the last symbol.
    symbol = code.choose(byte == '\n',
                         code.choose(first + 1 == text.size, alphabet_.size() - 1, alphabet_.search('\n')),
                         symbol);
  }
  if (is_utf8_) {
    code.when(byte >= 0x80, [&] {
      const Word start = is_forward ? at : code.call(start_finder_, {text.address, at, first});
      const Word decoded = code.call(decoder_, {text.address + start, (is_forward ? text.size : at) - start});
      symbol = decoded & ((1U << kSizeShift) - 1);
      size = decoded >> kSizeShift;
    });
  }
  return {symbol, size};
}

Word TextReader::context_at(Code& code, Text text, Word at, Direction direction) const {
  const Word has_neighbor = at != (direction == Direction::Forward ? text.size : Word(0));
  if (alphabet_.context_count() == 2) return has_neighbor;
  const Var context = code.var(kEdge);
  code.when(has_neighbor,
            [&] { context = code.element<Context>(contexts_, read(code, text, at, direction).symbol); });
  return context;
}

Word TextReader::char_start(Code& code, Text text, Word at) const {
  if (!is_utf8_) return at;
  const Var start = code.var(at);
  code.when(at < text.size, [&] {
    code.when(is_continuation(code.byte(text.address + at)),
              [&] { start = code.call(start_finder_, {text.address, text.size, at}); });
  });
  return start;
}

}  // namespace rxjit::detail
