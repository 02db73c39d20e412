// A stream is a lazy DFA over all its patterns, or two if some read characters and some bytes. Between chunks
// it keeps the state, and the few bytes that the next chunk could change the meaning of.

#include "rxjit/stream.h"

#include <algorithm>
#include <limits>
#include <list>
#include <new>
#include <utility>

#include "engine/lazy_dfa.h"
#include "search/program.h"
#include "sets/rule_set.h"

namespace rxjit {
namespace {

using namespace detail;

// Results are sorted and handed over for this much text at a time.
constexpr std::size_t kSliceBytes = 4 << 10;

[[noreturn]] void refuse(std::size_t pattern, const std::string& cause, std::string hint) {
  throw Error(ErrorCode::Unsupported, "pattern " + std::to_string(pattern) + " cannot stream: " + cause,
              std::move(hint), {}, Error::npos, 0, pattern);
}

/// An end, before the margin is taken off it, and which alternative has it.
using Event = std::pair<std::uint64_t, std::uint32_t>;

class Machine {
 public:
  Machine(Nfa nfa, Alphabet alphabet, std::vector<std::uint32_t> alternatives, const Limits& limits)
      : nfa_(std::move(nfa)),
        alphabet_(std::move(alphabet)),
        alternatives_(std::move(alternatives)),
        dfa_(nfa_, alphabet_, Goal::EveryMatch, limits.automaton_bytes),
        walk_{.row = dfa_.start(kEdge)} {}

  [[nodiscard]] bool asks_about_final_line_feed() const {
    return alphabet_.byte_symbols()['\n'] == alphabet_.size();
  }

  /// Reads up to `to` in `text`, which is at `base` in the stream.
  void read(std::string_view text, std::size_t to, std::uint64_t base, std::vector<Event>& events) {
    for (std::size_t at = 0; at < to;) {
      const auto [symbol, size] = alphabet_.read(text, at, Direction::Forward);
      Edge edge = kSlowEdge;
      while (edge == kSlowEdge) edge = dfa_.edge(walk_, symbol);  // It gives up only to empty its cache.
      if ((edge & kAcceptEdge) != 0) add_events(alphabet_.context(symbol), base + at, events);
      walk_.row = edge & kRowBits;
      at += size;
    }
  }

  void finish(std::uint64_t end, std::vector<Event>& events) {
    add_events(kEdge, end, events);
    walk_.row = dfa_.start(kEdge);
  }

 private:
  void add_events(Context ahead, std::uint64_t end, std::vector<Event>& events) {
    for (const PatternId each : dfa_.patterns(walk_.row, ahead))
      events.emplace_back(end, alternatives_[each]);
  }

  Nfa nfa_;
  Alphabet alphabet_;
  std::vector<std::uint32_t> alternatives_;
  LazyDfa dfa_;
  Walk walk_;
};

}  // namespace

class Stream::State {
 public:
  State(std::vector<Pattern> alternatives, bool is_set, const Limits& limits) : is_set_(is_set) {
    for (std::size_t i = 0; i < alternatives.size(); ++i) {
      const Pattern& pattern = alternatives[i];
      const bool asks_about_characters =
          pattern.may_split_chars ||
          (pattern.encoding == Encoding::Bytes &&
           any_node(pattern.expr, [](const Expr& node) { return node.look.unicode; }));
      if (asks_about_characters)
        refuse(is_set ? i : 0, "it reads raw bytes, and also asks where characters start",
               "turn Unicode off");
      if (pattern.is_loose)
        refuse(is_set ? i : 0, "a lookaround, or anything else that no DFA can run, needs the whole text",
               "look at one character, or a fixed length at either end");
      margins_.push_back(pattern.margin_after);
      if (!is_set) regex_margin_ = std::max(regex_margin_, pattern.margin_after);
    }
    for (const Encoding encoding : {Encoding::Utf8, Encoding::Bytes})
      add_machine(alternatives, encoding, limits);
  }

  void feed(std::string_view chunk, const Visitor& visit) {
    for (; !chunk.empty(); chunk.remove_prefix(std::min(kSliceBytes, chunk.size()))) {
      pending_ += chunk.substr(0, kSliceBytes);
      read(pending_.size() - undecided_bytes());
      report(offset_, visit);
    }
  }

  void finish(const Visitor& visit) {
    read(pending_.size());
    change([&] {
      for (Machine& machine : machines_) machine.finish(offset_, events_);
    });
    offset_ = 0;
    report(std::numeric_limits<std::uint64_t>::max(), visit);
  }

 private:
  void add_machine(std::vector<Pattern>& alternatives, Encoding encoding, const Limits& limits) {
    std::vector<Expr> exprs;
    std::vector<std::uint32_t> members;
    for (std::uint32_t i = 0; i < alternatives.size(); ++i) {
      if (alternatives[i].encoding != encoding) continue;
      exprs.push_back(std::move(alternatives[i].expr));
      members.push_back(i);
    }
    if (exprs.empty()) return;
    Nfa nfa = thompson(exprs, encoding, limits);
    std::optional<Alphabet> alphabet = Alphabet::of(nfa);
    if (!alphabet)
      throw Error(ErrorCode::TooLarge, "the patterns tell too many characters apart for one stream",
                  "split them among several");
    machines_.emplace_back(std::move(nfa), std::move(*alphabet), std::move(members), limits);
  }

  /// A character that may be incomplete, or a line feed that may be the last.
  [[nodiscard]] std::size_t undecided_bytes() const {
    if (pending_.ends_with('\n'))
      return std::ranges::any_of(machines_, &Machine::asks_about_final_line_feed) ? 1 : 0;
    for (std::size_t size = 1; size <= std::min<std::size_t>(3, pending_.size()); ++size) {
      const std::size_t start = pending_.size() - size;
      if (is_continuation(byte_at(pending_, start))) continue;
      return byte_at(pending_, start) >= 0xC2 && char_after(pending_, start).size == 1 ? size : 0;
    }
    return 0;
  }

  /// A failed allocation leaves the machines half-changed, and the text cannot be read again.
  void change(const auto& step) {
    if (std::exchange(is_broken_, true)) throw std::bad_alloc();
    step();
    is_broken_ = false;
  }

  void read(std::size_t size) {
    change([&] {
      for (Machine& machine : machines_) machine.read(pending_, size, offset_, events_);
    });
    pending_.erase(0, size);
    offset_ += size;
  }

  /// The alternatives of a regex wait for the one that looks furthest ahead, so that its ends come once, in
  /// order.
  void report(std::uint64_t before, const Visitor& visit) {
    const auto due = [&](const Event& event) {
      return Event(is_set_ ? event.first : event.first - margins_[event.second] + regex_margin_,
                   event.second);
    };
    std::vector<Event> events = std::exchange(events_, {});
    std::ranges::sort(events, {}, due);
    const auto waiting = std::ranges::lower_bound(events, Event(before, 0), {}, due);
    change([&] { events_.assign(waiting, events.end()); });
    std::optional<StreamMatch> last;
    for (const auto& [end, alternative] : std::span(events.begin(), waiting)) {
      const StreamMatch match{is_set_ ? alternative : 0, end - margins_[alternative]};
      if (std::exchange(last, match) != match) visit(match);
    }
  }

  bool is_set_;
  std::vector<std::uint32_t> margins_;
  std::uint32_t regex_margin_ = 0;
  bool is_broken_ = false;
  std::list<Machine> machines_;
  std::string pending_;
  std::uint64_t offset_ = 0;  // Of `pending_`.
  std::vector<Event> events_;
};

Stream::Stream(const Regex& regex)
    : state_(std::make_unique<State>(Program::of(regex).alternatives(), false, regex.options().limits)) {}
Stream::Stream(const RegexSet& set)
    : state_(std::make_unique<State>(set.rules_->source().patterns(), true,
                                     set.rules_->source().options().limits)) {}
Stream::Stream(Stream&& other) noexcept = default;
Stream& Stream::operator=(Stream&& other) noexcept = default;
Stream::~Stream() = default;

void Stream::feed(std::string_view chunk, const Visitor& visit) { state_->feed(chunk, visit); }
void Stream::finish(const Visitor& visit) { state_->finish(visit); }

}  // namespace rxjit
