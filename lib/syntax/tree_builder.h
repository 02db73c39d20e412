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
#include <vector>

#include "rxjit/options.h"
#include "syntax/expr.h"
#include "syntax/flags.h"
#include "syntax/group_table.h"
#include "syntax/reader.h"

namespace rxjit::detail {

/// Each `start` is the offset of the construct that the reader has just passed, for errors.
class TreeBuilder {
 public:
  enum class Greed : std::uint8_t { Greedy, Lazy, Possessive };

  /// `groups_before` are those of other patterns, after which these are numbered. `classes` is theirs too.
  TreeBuilder(Reader& reader, const Options& options, GroupTable& table, std::uint32_t groups_before = 0,
              CharSetPool* classes = nullptr);

  /// The flags in force. Changes last to the end of the enclosing group.
  [[nodiscard]] Flags& flags() { return groups_.back().flags; }
  [[nodiscard]] const Flags& flags() const { return groups_.back().flags; }
  [[nodiscard]] const Dialect& dialect() const { return *flags().dialect; }
  [[nodiscard]] GroupTable& table() const { return table_; }

  /// `chars` closed under case folding, if that is in force.
  [[nodiscard]] CharSet folded(const CharSet& chars) const;
  /// The characters, or bytes, outside `chars`.
  [[nodiscard]] CharSet negated(const CharSet& chars) const;
  /// The members of a bracketed class from `first` to `last`, folded.
  [[nodiscard]] CharSet class_range(std::size_t start, char32_t first, char32_t last) const;
  /// `\w`, `\d`, `\s`, `\h` or `\v` by its letter; a capital negates.
  [[nodiscard]] CharSet shorthand_class(char32_t letter) const;

  /// The text may hold surrogates, as surrogates.h describes. This comes before anything is added.
  void read_surrogates() { reads_surrogates_ = true; }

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
  void add_origin() { add(leaf(Expr::Kind::Origin)); }

  // In references.cpp.
  void add_backreference(std::size_t start, GroupReference reference);
  /// Throws unless the group has closed, and before any lookbehind that is open.
  void check_closed(std::size_t start, GroupReference reference);
  void add_call(std::size_t start, GroupReference reference);
  void add_skip(std::size_t start);
  /// The next thing added is its condition: a lookaround, one of those below, or an empty class for never.
  void open_conditional(std::size_t start);
  void add_group_condition(std::size_t start, GroupReference reference);
  /// With no `reference`, any call will do.
  void add_call_condition(std::size_t start, std::optional<GroupReference> reference);

  void open_group(std::size_t start) { open(start, Form::Plain); }
  void open_capture(std::size_t start, std::string_view name = {});
  void open_lookaround(std::size_t start, Look::Kind kind);
  void open_atomic(std::size_t start) { open(start, Form::Atomic); }
  void open_branch_reset(std::size_t start) { open(start, Form::BranchReset); }
  /// One that ends with the group around it.
  void open_rest_of_group(std::size_t start) { open(start, Form::Rest); }
  void close_group(std::size_t start);
  void next_alternative();
  /// Repeats the last thing added.
  void repeat_last(std::size_t start, Bounds count, Greed greed = Greed::Greedy);

  [[nodiscard]] bool in_group() const { return groups_.size() > 1; }
  [[nodiscard]] bool has_closed_group(std::uint32_t number) const {
    return number <= table_.last_number() && std::ranges::none_of(groups_, [&](const Group& group) {
             return group.form == Form::Capture && group.number == number;
           });
  }
  [[nodiscard]] bool in_lookbehind() const { return outermost_lookbehind() != nullptr; }
  /// Whether the current alternative is still empty.
  [[nodiscard]] bool at_alternative_start() const { return groups_.back().sequence.empty(); }
  /// Whether the pattern matches high bytes one by one.
  [[nodiscard]] bool reads_raw_bytes() const { return reads_raw_bytes_; }

  [[nodiscard]] Expr finish();

 private:
  enum class Form : std::uint8_t { Plain, Capture, Lookaround, Atomic, BranchReset, Conditional, Rest };

  struct Group {
    std::size_t start = 0;
    Form form = Form::Plain;
    /// Its own, or in a branch reset, the last before it.
    std::uint32_t number = 0;
    std::uint32_t highest_number = 0;  ///< In a branch reset.
    Look::Kind look{};
    std::optional<Expr> condition;
    Flags flags;
    std::vector<Expr> alternatives;
    std::vector<Expr> operands;  ///< Those before an `&`, in this alternative.
    std::vector<Expr> sequence;
    std::size_t complements = 0;     ///< Each `~` that waits for its atom.
    std::size_t operator_start = 0;  ///< Of the last `&` or `~`.
  };

  void add(Expr expr);
  void open(std::size_t start, Form form);
  void close_rests();
  void add_line_edge(Look::Kind side, Look::Kind edge);
  void end_operand();
  void check_operand(const Expr& operand);
  [[noreturn]] void fail_at_operator(std::string message, std::string hint,
                                     ErrorCode code = ErrorCode::Syntax);
  void check_char(std::size_t start, char32_t code) const;
  void check_not_in_lookaround(std::size_t start, const std::string& what) const;
  void check_depth(std::size_t start, std::size_t depth) const;
  Expr pop_group();
  Expr finish_lookaround(Group& group);
  // In references.cpp.
  [[nodiscard]] const Group* outermost_lookbehind() const;
  void check_consent(std::size_t start, const std::string& what) const;
  Expr finish_conditional(Group& group);
  void note_if_called(const Expr& body, std::uint32_t number);
  [[nodiscard]] std::uint32_t subroutine_id(std::uint32_t number) const;

  Reader& reader_;
  bool match_invalid_utf8_;
  bool is_boolean_;
  bool allows_backtracking_;
  bool captures_only_names_;
  Limits limits_;
  GroupTable& table_;
  std::uint32_t groups_before_;
  CharSetPool own_classes_;
  CharSetPool* shared_classes_;
  std::vector<Expr> subroutines_;
  std::size_t lookaround_end_ = 0;  // Of the last one closed.
  std::vector<Group> groups_;
  bool reads_raw_bytes_ = false;
  bool reads_surrogates_ = false;
};

}  // namespace rxjit::detail
