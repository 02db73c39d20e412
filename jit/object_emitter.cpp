// A pattern's searches for an object file: the kernels that the JIT would make, and the least that can drive
// them.

#include <bit>
#include <cstddef>

#include "byte_runs.h"
#include "emitters.h"
#include "walk_emitter.h"

namespace rxjit::detail {
namespace {

constexpr std::size_t kWindowBlocks = 32;

class ObjectEmitter {
 public:
  ObjectEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const ObjectSource& source)
      : module_(module), name_(name), isa_(isa), source_(source), lines_(*source.lines.first.plan) {}

  void emit() {
    is_match_ = emit_test("_is_match", source_.is_match);
    emit_test("_full_match", source_.full_match);
    emit_find();
    emit_count_lines();
  }

 private:
  /// Runs the first strategy from `from`, and the scan once that has given way, until there are `capacity`
  /// results.
  Word drive(Code& c, const ObjectSource::Search& search, Word from, Word results, Word capacity) {
    const Word address = c.word(c.stack_buffer(sizeof(Progress)));
    const ProgressFields progress(c, address);
    progress.text = c.argument(0);
    progress.size = c.argument(1);
    progress.at = from;
    for (const Var& field : {progress.last_end, progress.stop}) field = kNone;
    for (const Var& field : {progress.terminator, progress.status, progress.rate, progress.due}) field = 0;
    const auto run = [&](const FillSource& kernel) {
      return c.call(emit_kernel(module_, "", isa_, kernel), {address, results, capacity});
    };
    const Var count = c.var(run(search.first));
    if (search.scan.plan != nullptr)
      c.loop_while([&] { return (count != capacity) & (progress.at <= progress.size); },
                   [&] { count += run(search.scan); });
    return count;
  }

  llvm::Function* emit_test(llvm::StringRef suffix, const ObjectSource::Search& search) {
    Code c(module_, 2, name_ + suffix);
    return c.end(drive(c, search, 0, 0, 1));
  }

  void emit_find() {
    Code c(module_, 5, name_ + "_find");
    const Word span = c.word(c.stack_buffer(2 * sizeof(std::size_t)));
    c.return_if(c.argument(2) > c.argument(1), 0);
    c.return_if(drive(c, source_.find, c.argument(2), span, 1) == 0, 0);
    c.memory(c.argument(3)) = c.memory(span);
    c.memory(c.argument(4)) = c.memory(span + sizeof(std::size_t));
    c.end(1);
  }

  void emit_count_lines() {
    Code c(module_, 2, name_ + "_count_lines");
    if (!lines_.has(Strategy::LineStreams))
      return static_cast<void>(c.end(drive(c, source_.lines, 0, 0, kNone)));

    llvm::Function* const match_line = emit_line_matcher();
    const Text text{c.argument(0), c.argument(1)};
    const Word count = c.word(c.stack_buffer(sizeof(std::uint64_t)));
    c.memory(count) = 0;
    const Var at = c.var(0);
    c.loop_while([&] { return at < text.size; },
                 [&] {
                   const Word from = at;
                   c.when(text.size - from >= kBlockBytes,
                          [&] { at = count_window(c, match_line, text, from, count); });
                   c.when(at == from,
                          [&] { at = c.call(match_line, {text.address, text.size, from, count}); });
                 });
    c.end(c.memory(count));
  }

  [[nodiscard]] ByteSet in_line() const {
    return ~ByteSet::of(static_cast<unsigned>(terminator_of(lines_.line_end)));
  }

  /// From a text, the offset of a line, and the address of the count. It returns the offset of the next line.
  llvm::Function* emit_line_matcher() {
    Code c(module_, 4);
    const Text text{c.argument(0), c.argument(1)};
    const Word start = c.argument(2);
    const Var end = c.var(start);
    ByteVectors vectors(c, isa_, ByteVectors::kSearchWidth);
    ByteRuns(c, vectors, text).skip_all(end, in_line());
    const Var size = c.var(end - start);
    if (lines_.line_end == LineEnd::LfOrCrlf)
      c.when((size != 0) & (end != text.size), [&] { size -= c.byte(text.address + end - 1) == '\r'; });
    c.memory(c.argument(3)) += c.call(is_match_, {text.address + start, size});
    return c.end(end + 1);
  }

  /// As `Driver::mark_lines`. Returns the start of the first line that does not end in the window.
  Word count_window(Code& c, llvm::Function* match_line, Text text, Word from, Word count) {
    ByteVectors vectors(c, isa_, ByteVectors::kSearchWidth);
    const auto line_start = [&](Word inside) {
      const Var start = c.var(inside);
      ByteRuns(c, vectors, text).skip_back(start, from, in_line());
      return Word(start);
    };
    const Word blocks = c.min((text.size - from) >> std::countr_zero(kBlockBytes), kWindowBlocks);
    const Word hits = c.word(c.stack_buffer(kWindowBlocks * kBlockBytes / 8));
    const Word undecided = c.word(c.stack_buffer(kWindowBlocks * kBlockBytes / 8));
    c.call(emit_kernel(module_, "", isa_, *lines_.streams), {text.address + from, blocks, hits, undecided});
    c.for_each(blocks * kBlockWords, [&](Word i) {
      c.memory(count) +=
          c.word(c.CreateUnaryIntrinsic(llvm::Intrinsic::ctpop, Word(c.memory(hits + (i * 8))).in(c)));
      const Var bits = c.var(c.memory(undecided + (i * 8)));
      c.loop_while([&] { return bits != 0; },
                   [&] {
                     c.call(match_line, {text.address, text.size,
                                         line_start(from + (i * 64) + c.trailing_zeros(bits)), count});
                     bits = bits & (bits - 1);
                   });
    });
    return line_start(from + (blocks * kBlockBytes));
  }

  llvm::Module& module_;
  llvm::StringRef name_;
  Isa isa_;
  const ObjectSource& source_;
  const Plan& lines_;
  llvm::Function* is_match_ = nullptr;
};

}  // namespace

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const ObjectSource& source) {
  ObjectEmitter(module, name, isa, source).emit();
}

}  // namespace rxjit::detail
