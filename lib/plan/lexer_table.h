// A lexer as one DFA, and the state of the kernel that runs it in linear time.
//
// Longest match may read far past a token's end, and then read the same text for the next token. With the
// rules `a` and `a*b`, each token of "aaaa" scans to the end in search of a b, which is quadratic. Reps
// (1998) cures that by memoizing each state and position from which the DFA failed. Here a whole scan is one
// memo: its state, carried along to the start of each later token, and its outcome. So the second scan of
// "aaaa" stops as soon as it is in the same state as the first.
//
// Two scans in one state at one position have the same future. Live memos are therefore in different states,
// so the memory does not grow with the text, and no position is read by more scans than there are states.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "automata/dfa_table.h"
#include "rxjit/lexer.h"

namespace rxjit::detail {

constexpr std::uint32_t kNoRule = 0xFFFFFFFF;
/// In place of a rule, where a piece of text ends and the scan could go on.
constexpr std::uint32_t kUndecided = 0xFFFFFFFE;
/// LLVM's time grows faster than the states; past this many, the deepest run from the table.
constexpr std::size_t kMaxDirectLexerStates = 600;

struct LexerCell {
  Row target = 0;
  /// The one that has matched just before this character.
  std::uint32_t rule = kNoRule;

  friend bool operator==(const LexerCell&, const LexerCell&) = default;
};

/// What follows a match. Emitted code reads these as data, so each field is a word.
struct LexerAction {
  /// How trailing context is given back.
  enum Cut : std::uint64_t {  // NOLINT(performance-enum-size)
    kDropBytes,               ///< The last `amount` bytes.
    kKeepBytes,               ///< All but the first `amount`.
    kKeepMatch,               ///< All but the longest match from entry `amount`.
  };
  static constexpr std::uint64_t kUnknownMode = ~std::uint64_t{0};

  std::uint64_t skips = 0;
  Cut cut = kDropBytes;
  std::uint64_t amount = 0;
  std::uint64_t change = 0;  ///< A `ModeChange`.
  /// Afterwards, if that is always the same.
  std::uint64_t mode = kUnknownMode;
};

/// A scan that read past the end of its token.
struct ScanMemo {
  /// At the start of the token, and where the scan in progress is.
  std::uint64_t row;
  std::uint64_t row_ahead;
  /// Where it died, or met an older memo.
  std::uint64_t until;
  /// Its last match.
  std::uint64_t rule;
  std::uint64_t end;
};

struct LexerTable {
  const Alphabet* alphabet = nullptr;
  /// A row has a cell for each symbol, and one for the end of the text. No start accepts.
  std::uint32_t width = 0;
  std::vector<LexerCell> cells;
  /// By entry, and then by the context behind. The first entries are the modes.
  std::vector<Row> starts;
  std::size_t mode_count = 0;
  std::vector<LexerAction> actions;
  /// Then a row has one more cell, for the end of a piece, and the kernel takes a `PieceState`.
  bool reads_pieces = false;

  /// Counting the dead state.
  [[nodiscard]] std::size_t size() const { return cells.size() / width; }
  /// With room for the scan in progress.
  [[nodiscard]] std::size_t max_memos() const { return size() + 2; }
  /// The same, for generated C.
  [[nodiscard]] std::size_t memo_words() const {
    return max_memos() * sizeof(ScanMemo) / sizeof(std::uint64_t);
  }
};

// NOLINTNEXTLINE(performance-enum-size): a word, like each field of the state.
enum class LexerStop : std::uint64_t { Running, End, NoMatch, StackFull, StackEmpty, Undecided };

/// The header of an ahead-of-time lexer declares the same.
struct LexerState {
  const char* text = nullptr;
  std::uint64_t size = 0;
  std::uint64_t at = 0;
  std::uint64_t mode = 0;
  LexerStop stop = LexerStop::Running;
  std::uint64_t* stack = nullptr;
  std::uint64_t depth = 0;
  std::uint64_t max_depth = 0;
  ScanMemo* memos = nullptr;
  std::uint64_t memo_count = 0;
};

/// The state of a kernel that reads pieces. A generated scanner declares the same.
struct PieceState {
  LexerState lexer;
  /// 1 if `size` is the end of a piece, and 0 if that of the text.
  std::uint64_t has_more = 0;
  /// 1 if the tokens of the rules that skip are to be written too.
  std::uint64_t keeps_all = 0;
  /// How far past `at` an undecided scan has read, and its row there. `NAME_resume` takes it on through each
  /// new piece, and returns whether it is still undecided. So a token in many pieces is not scanned for each.
  std::uint64_t scanned = 0;
  std::uint64_t row = 0;
};

/// Writes up to `capacity` tokens, which is not zero, and returns how many. If it stops short, it sets
/// `state->stop`, and leaves the rest as it was before the token at fault.
using LexerKernel = std::size_t (*)(LexerState* state, TokenRecord* tokens, std::size_t capacity);

}  // namespace rxjit::detail
