#include "run_skipper.h"

#include "byte_vectors.h"

namespace rxjit::detail {
namespace {

// Filling a window mispredicts a branch or two, and for a rare class most of it is wasted.
constexpr std::uint64_t kWindowBytes = 2048;
// A word is loaded from any byte of the window's bits, so it has this many more.
constexpr std::uint64_t kSlackBytes = 64;
// What such a word is sure to cover, once it is shifted to the right bit.
constexpr std::uint64_t kWordBytes = 56;
constexpr unsigned kMaxSpaceBytes = 8;

/// In the lexer's stack frame.
struct WindowFields {
  static constexpr std::uint64_t kBytes = 64 + ((kWindowBytes + kSlackBytes) / 8);

  WindowFields(Code& code, Word address)
      : c(code), start(c.memory(address)), origin(c.memory(address + 8)), bits(address + 64) {}

  [[nodiscard]] Word misses(Word at) const { return at - start >= kWindowBytes; }
  /// From the multiple of eight at or before `at`.
  [[nodiscard]] Word word_at(Word at) const { return c.memory(origin + (at >> 3)); }

  Code& c;
  Var start;   // An offset in the text.
  Var origin;  // Where the bits for offset 0 would be.
  Word bits;
};

}  // namespace

/// Marks the bytes from the offset `start` that are outside `members`, and the end of the text.
void RunSkipper::emit_fill(Code& c, const ByteSet& members, Word bits, Text text, Word start) const {
  ByteVectors vectors(c, isa_);
  const auto mark_word = [&](Word into, Word from) {
    for (unsigned part = 0; part < 64; part += vectors.width()) {
      llvm::Value* const bytes = vectors.load(c.pointer(text.address + from + part));
      c.memory(into + (part / 8), vectors.width() / 8) = c.word(vectors.mask(vectors.is_in(bytes, ~members)));
    }
  };
  const Word left = text.size - start;
  const Word size =
      c.choose(left < kWindowBytes + kSlackBytes, left & ~std::uint64_t{63}, kWindowBytes + kSlackBytes);
  c.for_each(size >> 6, [&](Word word) { mark_word(bits + (word << 3), start + (word << 6)); });
  c.when(size != kWindowBytes + kSlackBytes, [&] {
    const Word tail = left - size;
    const Var last = c.memory(bits + (size >> 3));
    // A scanner's short batches each have such a tail, so it is cut from the text's last 64 bytes.
    c.when(text.size >= 64, [&] {
      mark_word(bits + (size >> 3), text.size - 64);
      last = ((last >> 1) | (std::uint64_t{1} << 63)) >> (tail ^ 63);
    });
    c.when(text.size < 64, [&] {
      llvm::GlobalVariable* const outside = membership_table(c.module(), ~members);
      const Var marks = c.var(1);
      c.for_each(tail, [&](Word i) {
        marks = (marks << 1) | c.element<std::uint8_t>(outside, c.byte(text.address + text.size - 1 - i));
      });
      last = marks;
    });
  });
}

/// From the window, the text's address and size, and an offset.
llvm::Function* RunSkipper::emit_slow_skip(const ByteSet& members) const {
  Code c(code_.module(), 4);
  const WindowFields window(c, c.argument(0));
  const Var at = c.var(c.argument(3));
  c.forever([&] {
    c.when(window.misses(at), [&] {
      const Word start = at & ~std::uint64_t{7};
      window.start = start;
      window.origin = window.bits - (start >> 3);
      emit_fill(c, members, window.bits, {c.argument(1), c.argument(2)}, start);
    });
    const Word exits = window.word_at(at) >> (at & 7);
    c.when(exits != 0, [&] { c.give(at + c.trailing_zeros(exits)); });
    at += kWordBytes;
  });
  return c.end(0);
}

const RunSkipper::Window& RunSkipper::window_of(const ByteSet& members) {
  if (!windows_.contains(members)) {
    const llvm::IRBuilderBase::InsertPointGuard guard(code_);
    code_.SetInsertPoint(code_.function()->getEntryBlock().getTerminator());
    const Word address = code_.word(code_.stack_buffer(WindowFields::kBytes));
    WindowFields(code_, address).start = std::uint64_t{1} << 63;
    windows_.emplace(members,
                     Window{emit_slow_skip(members), membership_table(code_.module(), ~members), address});
  }
  return windows_.at(members);
}

void RunSkipper::skip(const Var& at, const ByteSet& members) {
  Code& c = code_;
  const auto [slow_skip, outside, address] = window_of(members);
  const WindowFields window(c, address);
  llvm::BasicBlock* const nearer = c.block("skip_nearer");
  llvm::BasicBlock* const slowly = c.block("skip_slowly");
  llvm::BasicBlock* const done = c.block("skipped");
  // Most white space is one space. If that is predicted, the next token need not wait for a count.
  if (members.contains(' ') && members.size() <= kMaxSpaceBytes) {
    c.leave_rarely(at == text_.size, done);
    c.leave_if(c.truth(c.element<std::uint8_t>(outside, c.byte(text_.address + at))), done);
  }
  const auto try_word = [&](Word from, llvm::BasicBlock* otherwise) {
    c.leave_rarely(window.misses(from), otherwise);
    c.leave_rarely(at - from >= 64, otherwise);
    const Word exits = window.word_at(from) >> (at - from);
    c.leave_rarely(exits == 0, otherwise);
    at += c.trailing_zeros(exits);
    c.CreateBr(done);
  };
  // First the word from where the last run started, whose load need not wait for `at`.
  const Word earlier = anchor_;
  anchor_ = at & ~std::uint64_t{7};
  try_word(earlier, nearer);
  c.SetInsertPoint(nearer);
  try_word(anchor_, slowly);

  c.SetInsertPoint(slowly);
  at = c.call_rarely(slow_skip, {address, text_.address, text_.size, at});
  c.fall_into(done);
}

}  // namespace rxjit::detail
