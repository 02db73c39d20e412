#include "byte_runs.h"

namespace rxjit::detail {

void ByteRuns::skip(const Var& at, const ByteSet& set, bool is_long) {
  const unsigned width = vectors_.width();
  llvm::BasicBlock* const again = c_.block("skip");
  llvm::BasicBlock* const done = c_.block("skipped");
  c_.leave_rarely(is_short(), done);
  c_.fall_into(again);
  const Word base = c_.min(at, text_.size - width);
  // A prefilter does not see the text that is crossed here, and would find gaps in what it has prefetched.
  if (is_long) c_.prefetch(c_.pointer(text_.address + base + kPrefetchBytes));
  const Word exits = c_.word(vectors_.mask(vectors_.is_in(load(base), ~set))) | (std::uint64_t{1} << width);
  const Word crossed = c_.trailing_zeros(exits >> (at - base));
  at += crossed;
  c_.leave_if(c_.truth(crossed != width), done);
  if (is_long) {
    constexpr unsigned kVectors = 4;
    llvm::BasicBlock* const stride = c_.block("stride");
    c_.fall_into(stride);
    c_.leave_if(c_.truth(at + (kVectors * width) > text_.size), again);
    std::array<llvm::Value*, kVectors> members{};
    for (unsigned i = 0; i < kVectors; ++i) members[i] = vectors_.is_in(load(at + (i * width)), ~set);
    c_.leave_if(c_.CreateIsNotNull(vectors_.mask(c_.CreateOr(members))), again);
    at += kVectors * width;
    c_.CreateBr(stride);
  } else {
    c_.CreateBr(again);
  }
  c_.SetInsertPoint(done);
}

void ByteRuns::skip_all(const Var& at, const ByteSet& set) {
  c_.when_rarely(is_short(), [&] {
    c_.loop_while([&] { return at != text_.size; },
                  [&] {
                    c_.break_if(c_.element<std::uint8_t>(membership_table(c_.module(), set),
                                                         c_.byte(text_.address + at)) == 0);
                    at += 1;
                  });
  });
  skip(at, set, true);
}

void ByteRuns::skip_back(const Var& at, Word floor, const ByteSet& set) {
  const unsigned width = vectors_.width();
  c_.when(text_.size >= width, [&] {
    c_.forever([&] {
      const Word end = c_.max(at, width);
      const Word exits = (c_.word(vectors_.mask(vectors_.is_in(load(end - width), ~set))) << (64 - width)) |
                         (std::uint64_t{1} << (63 - width));
      const Word crossed = c_.leading_zeros(exits << (end - at));
      at -= crossed;
      c_.break_if(crossed != width);
      c_.break_if(at <= floor);
    });
    at = c_.max(at, floor);
  });
}

}  // namespace rxjit::detail
