// What all dialects share: groups, alternatives, repetition and flags, assembled into an Expr.
//
// Open groups are kept in a vector, so a deeply nested pattern meets a limit rather than the end of the
// stack.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "rxjit/options.h"
#include "syntax/expr.h"
#include "syntax/reader.h"

namespace rxjit::detail {

struct Flags {
  bool ignore_case = false;          ///< i
  bool multi_line = false;           ///< m
  bool dot_matches_newline = false;  ///< s
  bool verbose = false;              ///< x
  bool swap_greed = false;           ///< U
  bool unicode = true;               ///< u
  bool crlf = false;                 ///< R
  bool shares_names = false;         ///< J
};

/// Each `start` is the offset of the construct that the reader has just passed, for errors.
class TreeBuilder {
 public:
  /// Appends to `group_names`, from whose size the groups are numbered.
  TreeBuilder(Reader& reader, const Options& options, std::vector<std::string>& group_names);

  /// The flags in force. Changes last to the end of the enclosing group.
  [[nodiscard]] Flags& flags() { return groups_.back().flags; }
  [[nodiscard]] const Flags& flags() const { return groups_.back().flags; }

  /// `chars` closed under case folding, if that is in force.
  [[nodiscard]] CharSet folded(const CharSet& chars) const;
  /// The characters, or bytes, outside `chars`.
  [[nodiscard]] CharSet negated(const CharSet& chars) const;
  /// The members of a bracketed class from `first` to `last`, folded.
  [[nodiscard]] CharSet class_range(std::size_t start, char32_t first, char32_t last) const;
  /// `\w`, `\d`, `\s` or `\h` by its letter; a capital negates.
  [[nodiscard]] CharSet shorthand_class(char32_t letter) const;

  void add_char(char32_t code);
  /// A character that is neither escaped nor one of the dialect's operators. It may be `&` or `~`.
  void add_plain(std::size_t start, char32_t code);
  /// `chars` is taken as it is: fold it first.
  void add_class(const CharSet& chars);
  void add_any_byte();
  void add_dot();
  void add_look(Look::Kind kind);
  void add_caret();
  void add_dollar();
  /// `\K`, as an empty capture of group 0.
  void add_keep(std::size_t start);

  void open_group(std::size_t start);
  void open_capture(std::size_t start, std::string_view name = {});
  void open_lookaround(std::size_t start, Look::Kind kind);
  void close_group(std::size_t start);
  void next_alternative();
  /// Repeats the last thing added.
  void repeat_last(std::size_t start, Bounds count, bool greedy = true);

  [[nodiscard]] bool in_group() const { return groups_.size() > 1; }
  /// Whether the current alternative is still empty.
  [[nodiscard]] bool at_alternative_start() const { return groups_.back().sequence.empty(); }
  [[nodiscard]] std::size_t capture_count() const { return group_names_.size() - first_group_; }
  /// Whether the pattern matches high bytes one by one.
  [[nodiscard]] bool reads_raw_bytes() const { return reads_raw_bytes_; }

  [[nodiscard]] Expr finish();

 private:
  struct Group {
    std::size_t start = 0;
    std::uint32_t number = 0;  ///< Zero if it does not capture.
    std::optional<Look::Kind> around;
    Flags flags;
    std::vector<Expr> alternatives;
    std::vector<Expr> operands;  ///< Those before an `&`, in this alternative.
    std::vector<Expr> sequence;
    std::size_t complements = 0;     ///< Each `~` that waits for its atom.
    std::size_t operator_start = 0;  ///< Of the last `&` or `~`.
  };

  void add(Expr expr);
  void end_operand();
  void check_operand(const Expr& operand);
  [[noreturn]] void fail_at_operator(std::string message, std::string hint,
                                     ErrorCode code = ErrorCode::Syntax);
  void check_char(std::size_t start, char32_t code) const;
  void check_not_in_lookaround(std::size_t start, const std::string& what) const;
  void check_depth(std::size_t start, std::size_t depth) const;
  Expr pop_group();

  Reader& reader_;
  bool match_invalid_utf8_;
  bool is_boolean_;
  Limits limits_;
  std::vector<std::string>& group_names_;
  std::size_t first_group_;
  std::unordered_set<std::string_view> names_used_;
  std::vector<Group> groups_;
  bool reads_raw_bytes_ = false;
};

}  // namespace rxjit::detail
