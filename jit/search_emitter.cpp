// A pattern's searches for an object file: its kernels, and the loops that search/ would run around them.

#include <cstddef>

#include "byte_vectors.h"
#include "emitters.h"
#include "text_reader.h"

namespace rxjit::detail {
namespace {

// What a search that finds nothing returns for an offset.
constexpr std::uint64_t kNone = ~std::uint64_t{0};
constexpr std::size_t kWindowBlocks = 32;

struct WalkFields {
  WalkFields(Code& c, Word walk)
      : at(c.memory(walk + offsetof(Walk, at))),
        limit(c.memory(walk + offsetof(Walk, limit))),
        yield(c.memory(walk + offsetof(Walk, yield))),
        accepted(c.memory(walk + offsetof(Walk, accepted))),
        row(c.memory(walk + offsetof(Walk, row), sizeof(Row))) {}

  Var at, limit, yield, accepted, row;
};

class SearchEmitter {
 public:
  SearchEmitter(llvm::Module& module, llvm::StringRef name, Isa isa, const SearchProgram& program)
      : module_(module),
        name_(name),
        isa_(isa),
        program_(program),
        reader_(module, *program.any_match.table->alphabet),
        probes_(program.plan.probes ? private_kernel(*program.plan.probes) : nullptr) {}

  void emit() {
    Code is_match(module_, 2, name_ + "_is_match");
    const Text text = text_of(is_match);
    is_match_ =
        is_match.end(is_match.call(emit_find_end(program_.any_match), {text.address, text.size, 0}) != kNone);
    emit_full_match();
    emit_find();
    emit_count_lines();
  }

 private:
  /// From the first two arguments. A null address means "no match" to a kernel, so an empty text gets
  /// another.
  static Text text_of(Code& c) { return {c.choose(c.argument(1) == 0, 1, c.argument(0)), c.argument(1)}; }

  llvm::Function* private_kernel(const auto& source) {
    emit_kernel(module_, "rxjit.kernel", isa_, source);
    llvm::Function* const kernel = module_.getFunction("rxjit.kernel");
    kernel->setName("");
    kernel->setLinkage(llvm::Function::PrivateLinkage);
    return kernel;
  }

  /// As `walk_dfa`, from a text and a `Walk`.
  llvm::Function* emit_walk(const SearchProgram::Walker& walker) {
    const DfaTable& dfa = *walker.table;
    const bool is_forward = dfa.direction == Direction::Forward;
    llvm::GlobalVariable* const cells = constant_table(module_, dfa.cells);
    llvm::Function* const kernel = walker.is_direct ? private_kernel(dfa) : nullptr;
    Code c(module_, 3);
    const Text text{c.argument(0), c.argument(1)};
    const WalkFields walk(c, c.argument(2));
    const auto context = [&](Direction direction) {
      return reader_.context_at(c, text, walk.at - text.address, direction);
    };
    walk.row = c.element<Row>(constant_table(module_, dfa.starts),
                              context(is_forward ? Direction::Reverse : Direction::Forward));
    walk.accepted = 0;
    c.forever([&] {
      const Var stop = c.var(kernel != nullptr ? c.call(kernel, {c.argument(2)})
                                               : c.choose(walk.at == walk.limit, Stop::Limit, Stop::Slow));
      c.when(stop == Stop::Slow, [&] {
        const TextReader::Reading next = reader_.read(c, text, walk.at - text.address, dfa.direction);
        const Word edge = c.element<Edge>(cells, walk.row + next.symbol);
        walk.accepted = c.choose(edge & kAcceptEdge, walk.at, walk.accepted);
        walk.at = is_forward ? walk.at + next.size : walk.at - next.size;
        walk.row = edge & kRowBits;
        stop =
            c.choose(walk.row == 0, Stop::Dead,
                     c.choose(((edge & kIdleEdge) != 0) & (walk.at >= walk.yield), Stop::Idle, Stop::Slow));
      });
      c.when(stop == Stop::Limit, [&] {
        walk.accepted =
            c.choose((c.element<Edge>(cells, walk.row + (dfa.width - 1)) >> context(dfa.direction)) & 1,
                     walk.at, walk.accepted);
      });
      c.return_if((stop == Stop::Dead) | (stop == Stop::Limit) |
                      ((stop == Stop::Idle) & (walk.accepted == 0) & (walk.at != walk.limit)),
                  stop);
      walk.yield = c.choose(stop == Stop::Idle, walk.limit, walk.yield);
    });
    return c.end(0);
  }

  /// Returns the walk's address, after setting it to go from `from` to `limit` without a pause.
  static Word new_walk(Code& c, Text text, Word from, Word limit) {
    const Word address = c.word(c.stack_buffer(sizeof(Walk)));
    const WalkFields walk(c, address);
    walk.at = text.address + from;
    walk.limit = text.address + limit;
    walk.yield = walk.limit;
    return address;
  }

  /// As `Searcher::find_end`, from a text and an offset.
  llvm::Function* emit_find_end(const SearchProgram::Walker& walker) {
    llvm::Function* const run = emit_walk(walker);
    Code c(module_, 3);
    const Text text{c.argument(0), c.argument(1)};
    const Word address = new_walk(c, text, c.argument(2), text.size);
    const WalkFields walk(c, address);
    c.forever([&] {
      if (probes_ != nullptr && !program_.is_anchored) skip_ahead(c, walk);
      walk.at = text.address + reader_.char_start(c, text, walk.at - text.address);
      c.break_if(c.call(run, {text.address, text.size, address}) != Stop::Idle);
    });
    return c.end(c.choose(walk.accepted == 0, kNone, walk.accepted - text.address));
  }

  /// Where the probes left the end of the text untested, all of that counts as a candidate.
  static Word first_candidate(Code& c, Word found, Word from, Word limit) {
    return c.choose(found != 0, found, c.choose(limit - from > kProbeMargin, limit - kProbeMargin, from));
  }

  void skip_ahead(Code& c, const WalkFields& walk) {
    const Reach& reach = program_.plan.probes->reach;
    const Word found = c.call(probes_, {walk.at, walk.limit});
    const Word candidate = first_candidate(c, found, walk.at, walk.limit);
    c.return_if(candidate == walk.limit, kNone);
    const Var start = c.var(candidate);
    c.loop_while(
        [&] {
          return (start > walk.at) &
                 (candidate - start < (reach.length == kUnbounded ? kNone : reach.length));
        },
        [&] {
          c.break_if(c.element<std::uint8_t>(membership_table(module_, reach.bytes), c.byte(start - 1)) == 0);
          start -= 1;
        });
    walk.at = start;
    walk.yield = c.choose(found != 0, candidate + 1, walk.limit);
  }

  void emit_full_match() {
    llvm::Function* const run = emit_walk(program_.whole_text);
    Code c(module_, 2, name_ + "_full_match");
    const Text text = text_of(c);
    const Word walk = new_walk(c, text, 0, text.size);

    c.call(run, {text.address, text.size, walk});
    c.end(WalkFields(c, walk).accepted != 0);
  }

  void emit_find() {
    llvm::Function* const find_end = emit_find_end(program_.match_end);
    llvm::Function* const run_back = emit_walk(program_.match_start);
    Code c(module_, 5, name_ + "_find");
    const Text text = text_of(c);
    const Var from = c.var(c.argument(2));
    c.return_if(from > text.size, 0);
    c.loop_while([&] { return reader_.char_start(c, text, from) != from; }, [&] { from += 1; });
    const Word end = c.call(find_end, {text.address, text.size, from});
    c.return_if(end == kNone, 0);
    const Word walk = new_walk(c, text, end, from);
    c.call(run_back, {text.address, text.size, walk});
    c.memory(c.argument(3)) = WalkFields(c, walk).accepted - text.address;
    c.memory(c.argument(4)) = end;
    c.end(1);
  }

  [[nodiscard]] unsigned terminator() const {
    return static_cast<unsigned char>(terminator_of(program_.line_end));
  }

  /// Of the line that holds the address `inside`, which is from `floor` on.
  Word line_start(Code& c, Word inside, Word floor) {
    const Var start = c.var(inside);
    c.loop_while([&] { return start > floor; },
                 [&] {
                   c.break_if(c.byte(start - 1) == terminator());
                   start -= 1;
                 });
    return start;
  }

  /// From the addresses of a line, of the text's end and of the count. It returns that of the next line.
  llvm::Function* emit_line_judge() {
    Code c(module_, 3);
    const Word start = c.argument(0);
    const Word limit = c.argument(1);
    const FunctionBuilder::Variable skipped = c.variable(c.pointer(start), "");
    ByteVectors(c, isa_).skip_while(skipped, c.pointer(start), c.pointer(limit), ~ByteSet::of(terminator()),
                                    Direction::Forward);
    const Var end = c.var(c.word(c.get(skipped)));
    c.loop_while([&] { return end != limit; },
                 [&] {
                   c.break_if(c.byte(end) == terminator());
                   end += 1;
                 });
    const Var size = c.var(end - start);
    if (program_.line_end == LineEnd::LfOrCrlf)
      c.when((size != 0) & (end != limit), [&] { size -= c.byte(end - 1) == '\r'; });
    c.memory(c.argument(2)) += c.call(is_match_, {start, size});
    return c.end(end + (end != limit));
  }

  /// As `LineSearcher`, with bit streams where the pattern has them, or else probes.
  void emit_count_lines() {
    llvm::Function* const judge = emit_line_judge();
    llvm::Function* const streams = program_.plan.streams ? private_kernel(*program_.plan.streams) : nullptr;
    Code c(module_, 2, name_ + "_count_lines");
    const Word count = c.word(c.stack_buffer(sizeof(std::uint64_t)));
    c.memory(count) = 0;
    const Var at = c.var(c.argument(0));
    const Word limit = c.argument(0) + c.argument(1);
    c.loop_while([&] { return at != limit; },
                 [&] {
                   const Word from = at;
                   if (streams != nullptr) {
                     c.when(limit - from >= kBlockBytes,
                            [&] { at = count_window(c, streams, judge, from, limit, count); });
                   } else if (probes_ != nullptr) {
                     const Word candidate = first_candidate(c, c.call(probes_, {from, limit}), from, limit);
                     c.break_if(candidate == limit);
                     at = line_start(c, candidate, from);
                   }
                   c.when(streams != nullptr ? at == from : at != limit,
                          [&] { at = c.call(judge, {at, limit, count}); });
                 });
    c.end(c.memory(count));
  }

  /// Returns the start of the first line that does not end in the window.
  Word count_window(Code& c, llvm::Function* streams, llvm::Function* judge, Word from, Word limit,
                    Word count) {
    const Word whole_blocks = (limit - from) >> std::countr_zero(kBlockBytes);
    const Word blocks = c.choose(whole_blocks < kWindowBlocks, whole_blocks, kWindowBlocks);
    const Word hits = c.word(c.stack_buffer(kWindowBlocks * kBlockBytes / 8));
    const Word doubts = c.word(c.stack_buffer(kWindowBlocks * kBlockBytes / 8));
    c.call(streams, {from, blocks, hits, doubts});
    c.for_each(blocks * kBlockWords, [&](Word i) {
      c.memory(count) +=
          c.word(c.CreateUnaryIntrinsic(llvm::Intrinsic::ctpop, Word(c.memory(hits + (i * 8))).in(c)));
      const Var bits = c.var(c.memory(doubts + (i * 8)));
      c.loop_while([&] { return bits != 0; },
                   [&] {
                     const Word bit = c.trailing_zeros(bits);
                     c.call(judge, {line_start(c, from + (i * 64) + bit, from), limit, count});
                     bits = bits & (bits - 1);
                   });
    });
    return line_start(c, from + (blocks * kBlockBytes), from);
  }

  llvm::Module& module_;
  llvm::StringRef name_;
  Isa isa_;
  const SearchProgram& program_;
  TextReader reader_;
  llvm::Function* probes_;
  llvm::Function* is_match_ = nullptr;
};

}  // namespace

void emit_kernel(llvm::Module& module, llvm::StringRef name, Isa isa, const SearchProgram& program) {
  SearchEmitter(module, name, isa, program).emit();
}

}  // namespace rxjit::detail
