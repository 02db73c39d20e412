// Cutting a text into tokens: the longest match wins, and the earliest rule breaks a tie.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/export.h"
#include "rxjit/match.h"
#include "rxjit/options.h"
#include "rxjit/regex.h"

namespace rxjit {

namespace detail {

class LexerProgram;
class Scanner;

/// As machine code writes it.
struct TokenRecord {
  std::uint64_t rule;
  std::uint64_t start;
  std::uint64_t end;
};

}  // namespace detail

/// The mode in which a lexer starts, and what stands for every mode.
inline constexpr std::string_view kInitialMode = "INITIAL";
inline constexpr std::string_view kEveryMode = "*";
/// The name of a flex rule that returns its token's first byte.
inline constexpr std::string_view kFirstByteToken = "yytext[0]";

enum class ModeChange : std::uint8_t {
  None,
  Begin,  ///< Goes to the rule's `target`.
  Push,   ///< The same, and remembers the mode that it leaves.
  Pop,    ///< Goes back to the last that was remembered.
};

// NOLINTBEGIN(readability-redundant-member-init): the braces let a caller leave a field out with no warning.
struct RXJIT_HAS_CONTAINERS LexerRule {
  /// Any text; several rules may share one.
  std::string name{};
  /// `^` and `$` match at the ends of lines. A token is never empty, even where this could be.
  std::string pattern{};
  /// Its tokens are dropped.
  bool skips = false;
  /// If not empty, a pattern that must come next. It counts towards the longest match, but is left to be
  /// read.
  std::string followed_by{};
  /// Those in which it applies. None means the initial one.
  std::vector<std::string> modes{};
  ModeChange change = ModeChange::None;
  std::string target{};
  /// In a flex file, from 1.
  std::size_t line = 0;
};
// NOLINTEND(readability-redundant-member-init)

/// Something about a rule that is probably a mistake.
struct RXJIT_HAS_CONTAINERS LexerWarning {
  /// An index, or `Error::npos` for what is no rule.
  std::size_t rule = 0;
  /// In a flex file, from 1.
  std::size_t line = 0;
  std::string message;
  /// If the rule can never win, those that win in its place.
  std::vector<std::size_t> hidden_by;
};

struct Token : Match {
  /// An index into `Lexer::rules()`.
  std::size_t rule = 0;
};

/// A lazy range for one pass. Where no rule matches, or a rule pops a mode that was never pushed, moving on
/// throws `Error`, with the code `NoToken`, the offset, and the line and column in its message.
class RXJIT_API TokenRange {
 public:
  class iterator {
   public:
    using value_type = Token;
    using difference_type = std::ptrdiff_t;

    Token operator*() const noexcept { return {Match(text_, next_->start, next_->end), next_->rule}; }
    iterator& operator++() {
      if (++next_ == end_) refill();
      return *this;
    }
    void operator++(int) { ++*this; }
    friend bool operator==(const iterator& it, std::default_sentinel_t /*end*/) noexcept {
      return it.next_ == it.end_;
    }

   private:
    friend TokenRange;
    void refill() {
      const std::span<const detail::TokenRecord> batch = next_batch(*scanner_);
      next_ = batch.data();
      end_ = next_ + batch.size();
    }

    detail::Scanner* scanner_ = nullptr;
    std::string_view text_;
    const detail::TokenRecord* next_ = nullptr;
    const detail::TokenRecord* end_ = nullptr;
  };

  TokenRange(TokenRange&& other) noexcept;
  TokenRange& operator=(TokenRange&& other) noexcept;
  ~TokenRange();

  /// Call it once. Once the range has ended or thrown, another call does the same again.
  [[nodiscard]] iterator begin() {
    iterator first;
    first.scanner_ = scanner_.get();
    first.text_ = text_;
    first.refill();
    return first;
  }
  [[nodiscard]] static std::default_sentinel_t end() noexcept { return {}; }

 private:
  friend class Lexer;
  TokenRange(std::shared_ptr<const detail::LexerProgram> program, std::string_view text);
  static std::span<const detail::TokenRecord> next_batch(detail::Scanner& scanner);

  std::unique_ptr<detail::Scanner> scanner_;
  std::string_view text_;
};

/// Immutable, cheap to copy, and safe to share among threads. Lexing takes time linear in the text.
class RXJIT_API Lexer {
 public:
  /// Throws `Error`, whose `pattern_index` says which rule is at fault. Every engine but `Auto` and `Jit` is
  /// the interpreter.
  explicit Lexer(std::vector<LexerRule> rules, const Options& options = {});
  /// From a file of flex, whose patterns read bytes. For an `Error`, `pattern_index` is the index of the
  /// line.
  [[nodiscard]] static Lexer from_flex(std::string_view specification, const Options& options = {});

  // Moving copies, so that no lexer is ever left empty.
  Lexer(const Lexer&) = default;
  Lexer& operator=(const Lexer&) = default;
  ~Lexer() = default;

  [[nodiscard]] TokenRange tokens(std::string_view text) const;
  void tokens(detail::TemporaryString auto&&) const = delete;

  [[nodiscard]] std::span<const LexerRule> rules() const noexcept;
  [[nodiscard]] std::span<const LexerWarning> warnings() const noexcept;
  [[nodiscard]] Stats stats() const;

 private:
  friend class detail::LexerProgram;
  explicit Lexer(std::shared_ptr<const detail::LexerProgram> program) noexcept
      : program_(std::move(program)) {}

  std::shared_ptr<const detail::LexerProgram> program_;
};

/// Both from 1. A column counts characters.
struct Location {
  std::size_t line = 1;
  std::size_t column = 1;

  friend bool operator==(const Location&, const Location&) = default;
};

/// Finds locations in one text. It goes on from the last, so asking in order takes linear time in all.
class RXJIT_API Locator {
 public:
  explicit Locator(std::string_view text) noexcept : text_(text) {}

  [[nodiscard]] Location at(std::size_t offset) noexcept;

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  Location location_;
};

}  // namespace rxjit
