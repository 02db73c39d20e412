#include "plan/bit_streams.h"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "plan/projection.h"
#include "plan/stream_algebra.h"
#include "syntax/simplify.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

// A longer program is no faster than the DFA in lanes, and takes LLVM too long.
constexpr std::size_t kMaxStreams = 500;
constexpr std::size_t kMaxClasses = 40;
// A class of more byte sequences than this is loosened to one.
constexpr std::size_t kMaxAlternatives = 4;
// A count above this is loosened to a star: each 63 bytes of it take a step.
constexpr std::uint32_t kMaxCount = 1024;

class Translator {
 public:
  /// With no `line_end`, the text is not taken as lines. If `is_wide`, a class that has quit bytes is
  /// loosened to one of its first bytes and any continuation bytes.
  Translator(Encoding encoding, std::optional<LineEnd> line_end, bool is_exact, bool is_wide)
      : encoding_(encoding),
        line_end_(line_end),
        terminator_(line_end ? ByteSet::of(static_cast<unsigned>(terminator_of(*line_end))) : ByteSet()),
        terminators_(streams_.bytes(terminator_)),
        in_line_(streams_.without(kOnes, terminators_)),
        returns_(line_end == LineEnd::LfOrCrlf ? streams_.bytes(ByteSet::of('\r')) : kZeros),
        is_exact_(is_exact && !is_wide),
        is_wide_(is_wide) {}

  std::optional<StreamProgram> translate(const Expr& expr) {
    can_pass_return_ = can_be_empty_ = expr.is_nullable();
    const StreamId markers = read(expr, kOnes, true);
    const StreamId ends = streams_.either(within_line(markers), ended_);
    if (is_too_long()) return std::nullopt;
    const StreamId quits = streams_.bytes(quit_bytes_);
    const StreamId candidates = line_end_ ? lines_with(is_exact_ ? quits : streams_.either(quits, ends))
                                          : streams_.either(streams_.advance(quits, 1), ends);
    StreamProgram program =
        streams_.finish(is_exact_ ? streams_.without(lines_with(ends), candidates) : kZeros, candidates);
    if (program.classes.size() > kMaxClasses) return std::nullopt;
    return program;
  }

  [[nodiscard]] const ByteSet& quit_bytes() const { return quit_bytes_; }

 private:
  [[nodiscard]] bool is_too_long() const { return streams_.size() > kMaxStreams; }

  StreamId lines_with(StreamId markers) {
    return streams_.both(streams_.star(markers, in_line_), terminators_);
  }

  /// A class may read the CR of a CRLF, as it cannot see what follows. This drops the markers that did.
  StreamId within_line(StreamId markers) {
    if (!can_pass_return_) return markers;
    return streams_.without(markers, streams_.both(streams_.advance(returns_, 1), terminators_));
  }

  StreamId members(const ByteSet& bytes) {
    can_pass_return_ |= bytes.contains('\r');
    return (bytes | terminator_) == ~ByteSet() ? in_line_ : streams_.bytes(bytes - terminator_);
  }

  Projection projected(const Expr& expr) {
    Projection projection = project(expr.chars, encoding_);
    if (!is_wide_) quit_bytes_ |= projection.quit_bytes;
    return projection;
  }

  [[nodiscard]] bool is_loosened(const Projection& projection) const {
    return is_wide_ && !projection.quit_bytes.empty();
  }

  /// Where `expr` ends if it starts at `markers`. `is_last` says that nothing follows it in the pattern.
  StreamId read(const Expr& expr, StreamId markers, bool is_last) {
    return is_too_long() ? kZeros : descend(expr.height, [&] { return read_node(expr, markers, is_last); });
  }

  StreamId read_node(const Expr& expr, StreamId markers, bool is_last) {
    switch (expr.kind) {
      case Expr::Kind::Class: return read_class(expr, markers);
      case Expr::Kind::Look:
        return expr.look.is_about_set() ? test_neighbor(expr, markers) : test(expr.look, markers, is_last);
      case Expr::Kind::Repeat: return read_repeat(expr, markers);
      case Expr::Kind::Alternate: {
        StreamId ends = kZeros;
        for (const Expr& choice : expr.children) ends = streams_.either(ends, read(choice, markers, is_last));
        return ends;
      }
      default: return read_all(expr.children, markers, is_last);
    }
  }

  StreamId read_all(std::span<const Expr> parts, StreamId markers, bool is_last) {
    std::vector<StreamId> sequence;
    for (const Expr& part : parts) {
      const bool is_counted =
          part.kind == Expr::Kind::Repeat && part.count.min == part.count.max && part.count.max <= kMaxCount;
      if (const std::optional<StreamId> run = one_byte(is_counted ? part.child() : part);
          run && sequence.size() < kMaxCount) {
        sequence.insert(sequence.end(), is_counted ? part.count.min : 1, *run);
      } else {
        markers = read_sequence(markers, std::exchange(sequence, {}));
        markers = read(part, markers, is_last && &part == &parts.back());
      }
    }
    return read_sequence(markers, sequence);
  }

  /// The stream for `expr`, if it is a class of single bytes.
  std::optional<StreamId> one_byte(const Expr& expr) {
    if (expr.kind != Expr::Kind::Class) return std::nullopt;
    const Projection projection = projected(expr);
    const ByteSequence bytes = projection.merged();
    return bytes.size() == 1 && !is_loosened(projection) ? std::optional(members(bytes.front()))
                                                         : std::nullopt;
  }

  StreamId read_class(const Expr& expr, StreamId markers) {
    Projection projection = projected(expr);
    if (is_loosened(projection))
      return streams_.star(read_sequence(markers, {members(first_bytes(expr.chars))}),
                           streams_.bytes(kContinuationBytes));
    if (projection.sequences.size() > kMaxAlternatives) {
      projection.sequences = {projection.merged()};
      is_exact_ = false;
    }
    StreamId ends = kZeros;
    for (const ByteSequence& sequence : projection.sequences) {
      std::vector<StreamId> classes;
      for (const ByteSet& bytes : sequence) classes.push_back(members(bytes));
      ends = streams_.either(ends, read_sequence(markers, classes));
    }
    return ends;
  }

  StreamId read_repeat(const Expr& expr, StreamId markers) {
    const Expr& body = expr.child();
    const std::uint32_t min = std::min(expr.count.min, kMaxCount);
    const bool is_star = expr.count.max > kMaxCount;
    const std::uint32_t optional = is_star ? 0 : expr.count.max - min;
    is_exact_ &= !is_star || (expr.count.max == kUnbounded && expr.count.min == min);

    if (const std::optional<StreamId> run = one_byte(body)) {
      markers = read_sequence(markers, std::vector(min, *run));
      return is_star ? streams_.star(markers, *run) : read_up_to(markers, *run, optional);
    }
    for (std::uint32_t i = 0; i < min; ++i) markers = read(body, markers, false);
    for (std::uint32_t i = 0; i < optional; ++i)
      markers = streams_.either(markers, read(body, markers, false));
    if (!is_star) return markers;
    // A loop would need a fixed point. Looser: one round, then any run of the body's bytes.
    is_exact_ = false;
    return streams_.either(markers, streams_.star(read(body, markers, false), members(bytes_in(body))));
  }

  ByteSet bytes_in(const Expr& expr) {
    ByteSet bytes;
    if (expr.kind == Expr::Kind::Class) {
      const Projection projection = projected(expr);
      for (const ByteSet& each : projection.merged()) bytes |= each;
      if (is_loosened(projection)) bytes |= projection.quit_bytes | kContinuationBytes;
    }
    descend(expr.height, [&] {
      for (const Expr& child : expr.children) bytes |= bytes_in(child);
    });
    return bytes;
  }

  /// The last byte of each occurrence of `classes`. As a tree, the steps do not wait for one another, and
  /// equal halves are one stream, so that `{32}` takes five.
  StreamId sequence_ends(std::span<const StreamId> classes) {
    if (classes.size() == 1) return classes.front();
    const std::size_t half = std::bit_floor(classes.size() - 1);
    const StreamId head = streams_.advance(sequence_ends(classes.first(half)),
                                           static_cast<std::uint32_t>(classes.size() - half));
    return streams_.both(head, sequence_ends(classes.subspan(half)));
  }

  StreamId read_sequence(StreamId markers, const std::vector<StreamId>& classes) {
    if (classes.empty()) return markers;
    if (markers != kOnes) markers = streams_.advance(markers, static_cast<std::uint32_t>(classes.size() - 1));
    return streams_.advance(streams_.both(markers, sequence_ends(classes)), 1);
  }

  StreamId read_up_to(StreamId markers, StreamId run, std::uint32_t length) {
    for (std::uint32_t done = 0; done < length;) {
      const std::uint32_t stride = std::min(done + 1, length - done);
      markers = streams_.either(markers, read_sequence(markers, std::vector(stride, run)));
      done += stride;
    }
    return markers;
  }

  StreamId test(Look look, StreamId markers, bool is_last) {
    using enum Look::Kind;
    if (look.is_about_words()) return test_words(look, markers);
    if (!line_end_) return test_in_text(look, markers);
    // Where a line cannot hold a line feed, the line anchors are the text's.
    const bool is_plain = line_end_ != LineEnd::Nul;
    if (look.kind == TextStart || (is_plain && look.is_line_start())) {
      return streams_.without(markers, streams_.advance(in_line_, 1));
    }
    if (look.kind == TextEnd || (is_plain && (look.kind == LineEnd || look.kind == TextEndOrFinalLineFeed))) {
      return test_line_end(markers, is_last);
    }
    is_exact_ = false;
    return markers;
  }

  /// The first position, before which a program for part of a text cannot see.
  StreamId first_position() {
    return line_end_ ? kZeros : streams_.without(kOnes, streams_.advance(kOnes, 1));
  }

  StreamId test_in_text(Look look, StreamId markers) {
    const StreamId line_feeds = streams_.bytes(ByteSet::of('\n'));
    if (look.kind == Look::Kind::LineEnd) return streams_.both(markers, line_feeds);
    if (!look.is_line_start()) return markers;
    return streams_.without(markers, streams_.advance(streams_.without(kOnes, line_feeds), 1));
  }

  StreamId test_neighbor(const Expr& expr, StreamId markers) {
    if (!line_end_ || is_wide_) return markers;
    const std::optional<StreamId> set = one_byte(one_of(expr.chars));
    // A stream cannot tell whether a CR ahead is in the line.
    if (!set || (expr.look.looks_ahead() && returns_ != kZeros && expr.chars.contains('\r'))) {
      is_exact_ = false;
      return markers;
    }
    if (can_be_empty_) quit_bytes_ |= ByteSet::high();
    const StreamId beside = expr.look.looks_ahead() ? *set : streams_.advance(*set, 1);
    return expr.look.wants_member() ? streams_.both(markers, beside) : streams_.without(markers, beside);
  }

  StreamId test_line_end(StreamId markers, bool is_last) {
    if (!is_last) {
      is_exact_ &= returns_ == kZeros;
      return streams_.both(markers, streams_.either(terminators_, returns_));
    }
    // A CR ends the line only if a line feed follows, so its marker steps over it to see.
    ended_ = streams_.either(
        ended_, streams_.both(streams_.advance(streams_.both(markers, returns_), 1), terminators_));
    return streams_.both(markers, terminators_);
  }

  StreamId test_words(Look look, StreamId markers) {
    // Next to a high byte the answer needs decoding, and an empty match could split a character.
    StreamId unknown = first_position();
    if (line_end_ && !is_wide_) {
      if (look.unicode || can_be_empty_) quit_bytes_ |= ByteSet::high();
    } else if (look.unicode) {
      const StreamId high = streams_.bytes(ByteSet::high());
      unknown = streams_.either(unknown, streams_.either(high, streams_.advance(high, 1)));
    }
    return streams_.either(test_ascii_words(look, markers), streams_.both(markers, unknown));
  }

  StreamId test_ascii_words(Look look, StreamId markers) {
    const StreamId after = streams_.bytes(word_chars().ascii());
    const StreamId before = streams_.advance(after, 1);
    switch (look.kind) {
      case Look::Kind::WordBoundary: return streams_.both(markers, streams_.differ(before, after));
      case Look::Kind::NotWordBoundary: return streams_.without(markers, streams_.differ(before, after));
      case Look::Kind::WordStart: return streams_.both(markers, streams_.without(after, before));
      case Look::Kind::WordEnd: return streams_.both(markers, streams_.without(before, after));
      case Look::Kind::NoWordBefore: return streams_.without(markers, before);
      default: return streams_.without(markers, after);
    }
  }

  StreamAlgebra streams_;
  Encoding encoding_;
  std::optional<LineEnd> line_end_;
  ByteSet terminator_;
  StreamId terminators_;
  StreamId in_line_;
  StreamId returns_;
  StreamId ended_ = kZeros;  // The matches of `$` before a CRLF, marked at its line feed.
  ByteSet quit_bytes_;
  bool is_exact_;
  bool is_wide_;
  bool can_be_empty_ = false;
  bool can_pass_return_ = false;
};

std::optional<StreamProgram> translate(const Expr& expr, Encoding encoding, std::optional<LineEnd> line_end,
                                       bool is_exact, const Sample& sample) {
  const Expr trimmed = trim_ends(expr);
  Translator narrow(encoding, line_end, is_exact, false);
  std::optional<StreamProgram> program = narrow.translate(trimmed);
  if (!program || !sample.has_many(narrow.quit_bytes())) return program;
  return Translator(encoding, line_end, is_exact, true).translate(trimmed);
}

}  // namespace

std::optional<StreamProgram> plan_line_streams(const Expr& expr, Encoding encoding, LineEnd line_end,
                                               bool is_exact, const Sample& sample) {
  return translate(expr, encoding, line_end, is_exact, sample);
}

std::optional<StreamProgram> plan_streams(const Expr& expr, Encoding encoding, const Sample& sample) {
  return translate(expr, encoding, std::nullopt, false, sample);
}

double cost_of(const StreamProgram& program, Isa isa, bool is_compiled) {
  const double vectors = 4 >> static_cast<unsigned>(isa);  // To 64 bytes.
  const double per_class = isa == Isa::Avx512 ? 0.003 : (is_compiled ? 0.006 : 0.01) * vectors;
  const double per_step = is_compiled ? 0.001 : isa == Isa::Avx512 ? 0.0025 : 0.002;
  const auto stars =
      static_cast<double>(std::ranges::count(program.steps, StreamStep::Op::Star, &StreamStep::op));
  return cost::kVectorLoop + (per_class * static_cast<double>(program.classes.size())) +
         (((per_step * static_cast<double>(program.steps.size())) + (0.004 * stars)) * vectors);
}

}  // namespace rxjit::detail
