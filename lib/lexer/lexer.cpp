#include "rxjit/lexer.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/lexing.h"
#include "lexer/flex_rules.h"
#include "lexer/lexer_program.h"
#include "syntax/printable.h"

namespace rxjit {
namespace detail {

/// One pass over a text.
class Scanner {
 public:
  Scanner(std::shared_ptr<const LexerProgram> program, std::string_view text)
      : program_(std::move(program)),
        memos_(std::make_unique_for_overwrite<ScanMemo[]>(program_->table().max_memos())),
        state_{.text = text.data(), .size = text.size(), .memos = memos_.get()} {
    program_->announce(text.size());
  }

  /// Empty at the end.
  std::span<const TokenRecord> next_batch() {
    for (;;) {
      if (state_.stop == LexerStop::End) return {};
      if (state_.stop == LexerStop::StackFull) grow_stack();
      if (state_.stop != LexerStop::Running) fail();
      const LexerKernel code = program_->code();
      const std::size_t count = code != nullptr ? code(&state_, batch_.data(), batch_.size())
                                                : run_lexer(program_->table(), state_, batch_);
      if (count > 0) return std::span(batch_).first(count);
    }
  }

 private:
  // A batch stays in the first-level cache.
  static constexpr std::size_t kBatchTokens = 768;

  void grow_stack() {
    stack_.resize((2 * stack_.size()) + 16);
    state_.stack = stack_.data();
    state_.max_depth = stack_.size();
    state_.stop = LexerStop::Running;
  }

  [[noreturn]] void fail() const {
    constexpr std::size_t kShownBytes = 16;
    const std::string_view text(state_.text, state_.size);
    const auto [line, column] = Locator(text).at(state_.at);
    const std::string_view rest =
        text.substr(state_.at, char_start(text, std::min(state_.at + kShownBytes, text.size())) - state_.at);
    std::string message = "line " + std::to_string(line) + ", column " + std::to_string(column) + ": ";
    message += state_.stop == LexerStop::NoMatch ? "no rule matches \"" : "there is no mode to pop at \"";
    message += printable(rest.substr(0, std::max<std::size_t>(rest.find('\n'), 1))) + '"';
    if (state_.mode != 0)
      message += " in the mode " + printable(program_->specification().modes[state_.mode]);
    throw Error(ErrorCode::NoToken, message, {}, {}, state_.at, 1);
  }

  std::shared_ptr<const LexerProgram> program_;
  std::unique_ptr<ScanMemo[]> memos_;
  std::vector<std::uint64_t> stack_;
  LexerState state_;
  std::array<TokenRecord, kBatchTokens> batch_;
};

}  // namespace detail

using namespace detail;

TokenRange::TokenRange(std::shared_ptr<const LexerProgram> program, std::string_view text)
    : scanner_(std::make_unique<Scanner>(std::move(program), text)), text_(text) {}
TokenRange::TokenRange(TokenRange&& other) noexcept = default;
TokenRange& TokenRange::operator=(TokenRange&& other) noexcept = default;
TokenRange::~TokenRange() = default;

std::span<const TokenRecord> TokenRange::next_batch(Scanner& scanner) { return scanner.next_batch(); }

Lexer::Lexer(std::vector<LexerRule> rules, const Options& options)
    : program_(std::make_shared<const LexerProgram>(parse_rules(std::move(rules), options), options)) {}

Lexer Lexer::from_flex(std::string_view specification, const Options& options) {
  return Lexer(
      std::make_shared<const LexerProgram>(rules_without_c(read_flex_file(specification, options)), options));
}

TokenRange Lexer::tokens(std::string_view text) const { return {program_, text}; }
std::span<const LexerRule> Lexer::rules() const noexcept { return program_->specification().rules; }
std::span<const LexerWarning> Lexer::warnings() const noexcept { return program_->specification().warnings; }
Stats Lexer::stats() const { return program_->stats(); }

Location Locator::at(std::size_t offset) noexcept {
  if (offset < offset_) *this = Locator(text_);
  while (offset_ < std::min(offset, text_.size())) {
    const auto [code, size] = char_after(text_, offset_);
    if (offset_ + size > offset) break;
    location_ =
        code == '\n' ? Location{location_.line + 1, 1} : Location{location_.line, location_.column + 1};
    offset_ += size;
  }
  return location_;
}

}  // namespace rxjit
