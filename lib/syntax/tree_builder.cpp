#include "syntax/tree_builder.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "support/limits.h"
#include "support/utf8.h"
#include "syntax/lookaround.h"
#include "syntax/named_classes.h"
#include "syntax/printable.h"
#include "syntax/surrogates.h"
#include "syntax/unicode.h"

namespace rxjit::detail {
namespace {

CharSet ecmascript_line_ends(const Flags& flags) {
  return CharSet::of('\n') | CharSet::of('\r') | (flags.unicode ? CharSet::range(0x2028, 0x2029) : CharSet());
}

/// Whether a match of `expr` could leave one of its groups as it was, or read it so.
bool may_keep_a_group(const Expr& expr) {
  return any_node(expr, [](const Expr& node) {
    const bool may_skip = node.kind == Expr::Kind::Alternate || node.kind == Expr::Kind::Around ||
                          (node.kind == Expr::Kind::Repeat && node.count.min == 0);
    return node.kind == Expr::Kind::Backreference || (may_skip && has_kind(node, Expr::Kind::Capture));
  });
}

/// `(?>body)`, as what a DFA can run where that is the same.
Expr simplest_atomic(Expr body) {
  if (body.length.min == body.length.max && !has_kind(body, Expr::Kind::Capture)) return body;
  if (body.kind != Expr::Kind::Repeat || body.child().kind != Expr::Kind::Class || !body.greedy ||
      body.count.max != kUnbounded)
    return atomic(std::move(body));
  Expr no_more = lookaround({Look::Kind::BeforeNonMember}, body.child());
  return concat({std::move(body), std::move(no_more)});
}

}  // namespace

TreeBuilder::TreeBuilder(Reader& reader, const Options& options, GroupTable& table,
                         std::uint32_t groups_before, CharSetPool* classes)
    : reader_(reader),
      match_invalid_utf8_(options.match_invalid_utf8),
      is_boolean_(options.boolean),
      allows_backtracking_(options.allow_backtracking),
      captures_only_names_(dialect_of(options.syntax).captures_only_names),
      limits_(options.limits),
      table_(table),
      groups_before_(groups_before),
      shared_classes_(classes),
      groups_(1) {
  flags() = {.dialect = &dialect_of(options.syntax),
             .ignore_case = options.ignore_case,
             .multi_line = options.multi_line,
             .dot_matches_newline = options.dot_matches_newline,
             .unicode = options.unicode};
}

CharSet TreeBuilder::folded(const CharSet& chars) const {
  return flags().ignore_case ? with_other_cases(chars, flags()) : chars;
}

CharSet TreeBuilder::negated(const CharSet& chars) const {
  if (!flags().unicode) return CharSet::of_bytes(~chars.single_bytes());
  if (reads_surrogates_) return CharSet::range(0, kMaxChar) - chars;
  return (match_invalid_utf8_ ? CharSet::scalars() | CharSet::strays() : CharSet::scalars()) - chars;
}

CharSet TreeBuilder::class_range(std::size_t start, char32_t first, char32_t last) const {
  for (const char32_t code : {first, last}) {
    check_char(start, code);
    if (!flags().unicode && code >= 0x80 && !is_stray(code)) {
      reader_.fail(start, "with Unicode off, a class holds single bytes, and this character takes several",
                   "turn Unicode on, or write the character as an alternative outside the class");
    }
  }
  if (first > last) reader_.fail(start, "the range runs backwards", "swap its ends, or put the - last");
  if (last < 0x80) return folded(CharSet::range(first, last));
  if (reads_surrogates_ && flags().unicode) return folded(CharSet::range(first, last));
  if (flags().unicode) return folded(CharSet::range(first, last) & CharSet::scalars());
  return folded(CharSet::of_bytes(ByteSet::range(first & 0xFF, last & 0xFF)));
}

CharSet TreeBuilder::shorthand_class(char32_t letter) const {
  const char32_t lower = letter | 0x20;
  const CharSet chars = shorthand_chars(lower, flags());
  return letter == lower ? chars : negated(chars);
}

void TreeBuilder::add(Expr expr) {
  Group& group = groups_.back();
  if (group.form == Form::Conditional && !group.condition) {
    group.condition = std::move(expr);
    return;
  }
  if (group.complements > 0) check_operand(expr);
  for (; group.complements > 0; --group.complements) {
    reads_raw_bytes_ |= !flags().unicode;
    expr = subtract(repeat(one_of(negated({})), {0, kUnbounded}), std::move(expr));
    check_depth(group.operator_start, expr.height);
  }
  group.sequence.push_back(std::move(expr));
}

void TreeBuilder::add_plain(std::size_t start, char32_t code) {
  if (!is_boolean_ || (code != '&' && code != '~')) return add_char(code);
  Group& group = groups_.back();
  if (code == '~' || group.complements == 0) group.operator_start = start;
  if (code == '~') {
    ++group.complements;
  } else {
    end_operand();
  }
}

void TreeBuilder::end_operand() {
  Group& group = groups_.back();
  if (group.complements > 0) fail_at_operator("nothing follows this ~", R"(to match a tilde, write \~)");
  if (group.sequence.empty())
    fail_at_operator("& needs a pattern on each side", R"(to match an ampersand, write \&)");
  check_operand(group.operands.emplace_back(concat(std::exchange(group.sequence, {}))));
}

void TreeBuilder::check_operand(const Expr& operand) {
  if (any_node(operand, std::mem_fn(&Expr::is_beyond_nfa)))
    fail_at_operator("an operand of & or ~ must be a regular expression", "write a plain group",
                     ErrorCode::Unsupported);
  const auto is_refused = [&](const Expr& node) {
    if (node.kind == Expr::Kind::Around) return node.child().kind != Expr::Kind::Class;
    if (node.kind == Expr::Kind::Capture)
      return node.group == 0 || !table_.outline().names[node.group - groups_before_ - 1].empty();
    return node.kind == Expr::Kind::Look && node.look.kind == Look::Kind::TextEndOrFinalLineFeed;
  };
  if (any_node(operand, is_refused)) {
    fail_at_operator(
        R"(an operand of & or ~ cannot hold a named group, \K, \Z, or a lookaround of more than a character)",
        "move it outside, as in (?<name>x&y)", ErrorCode::Unsupported);
  }
}

void TreeBuilder::fail_at_operator(std::string message, std::string hint, ErrorCode code) {
  reader_.seek(groups_.back().operator_start + 1);
  reader_.fail(groups_.back().operator_start, std::move(message), std::move(hint), code);
}

void TreeBuilder::add_char(char32_t code) {
  check_char(reader_.offset() - 1, code);
  if (flags().unicode && !is_scalar(code))
    return add_class(reads_surrogates_ ? CharSet::of(code) : CharSet());
  reads_raw_bytes_ |= is_stray(code);
  add(one_of(folded(CharSet::of(code))));
}

void TreeBuilder::add_class(const CharSet& chars) {
  reads_raw_bytes_ |= !flags().unicode && !chars.is_ascii();
  CharSetPool& pool = shared_classes_ != nullptr ? *shared_classes_ : own_classes_;
  add(one_of(pool.share(chars)));
  if (pool.range_count() > limits_.nfa_states) {
    reader_.fail(reader_.offset() - 1,
                 "the pattern's different classes have more than the limit of " +
                     std::to_string(limits_.nfa_states) + " ranges of characters",
                 how_to_raise("nfa_states"), ErrorCode::TooLarge);
  }
}

void TreeBuilder::add_any_byte() {
  reads_raw_bytes_ = true;
  add(one_of(CharSet::of_bytes(~ByteSet())));
}

void TreeBuilder::add_dot() {
  CharSet excluded;
  if (!flags().dot_matches_newline) excluded = CharSet::of('\n') | CharSet::of(flags().crlf ? '\r' : '\n');
  if (!flags().dot_matches_newline && dialect().lines == Dialect::Lines::EcmaScript)
    excluded = ecmascript_line_ends(flags());
  add_class(negated(excluded));
}

void TreeBuilder::add_look(Look::Kind kind) { add(assertion(look_of(kind, flags()))); }

void TreeBuilder::add_caret() {
  using enum Look::Kind;
  const Dialect::Lines lines = dialect().lines;
  if (!flags().multi_line && lines != Dialect::Lines::Ruby) return add_look(TextStart);
  if (lines == Dialect::Lines::EcmaScript) return add_line_edge(AfterMember, TextStart);
  add_look(lines == Dialect::Lines::Perl || lines == Dialect::Lines::Ruby ? InnerLineStart
           : flags().crlf                                                 ? CrlfLineStart
                                                                          : LineStart);
}

void TreeBuilder::add_dollar() {
  using enum Look::Kind;
  const Dialect::Lines lines = dialect().lines;
  if (!flags().multi_line && lines != Dialect::Lines::Ruby)
    return add_look(lines == Dialect::Lines::Perl || lines == Dialect::Lines::Python ? TextEndOrFinalLineFeed
                                                                                     : TextEnd);
  if (lines == Dialect::Lines::EcmaScript) return add_line_edge(BeforeMember, TextEnd);
  add_look(flags().crlf ? CrlfLineEnd : LineEnd);
}

void TreeBuilder::add_line_edge(Look::Kind side, Look::Kind edge) {
  add(alternate({assertion({edge}), lookaround({side}, one_of(ecmascript_line_ends(flags())))}));
}

void TreeBuilder::open(std::size_t start, Form form) {
  check_depth(start, groups_.size());
  groups_.push_back({.start = start, .form = form, .number = table_.last_number(), .flags = flags()});
}

void TreeBuilder::open_capture(std::size_t start, std::string_view name) {
  if (name.empty() && (flags().captures_only_names || (captures_only_names_ && table_.has_names())))
    return open_group(start);
  table_.open(start, name, flags().shares_names || dialect().shares_names);
  open(start, Form::Capture);
}

void TreeBuilder::open_lookaround(std::size_t start, Look::Kind kind) {
  open(start, Form::Lookaround);
  groups_.back().look = kind;
}

void TreeBuilder::add_keep(std::size_t start) {
  check_not_in_lookaround(start, R"(\K)");
  add(capture({}, 0));
}

void TreeBuilder::check_not_in_lookaround(std::size_t start, const std::string& what) const {
  if (std::ranges::count(groups_, Form::Lookaround, &Group::form) > 0)
    reader_.refuse(start, what + " inside a lookaround is not supported", "move it outside");
}

void TreeBuilder::close_rests() {
  while (groups_.back().form == Form::Rest) add(pop_group());
}

void TreeBuilder::close_group(std::size_t start) {
  close_rests();
  if (!in_group()) {
    reader_.fail(start, "this parenthesis closes no group", "to match a parenthesis, write [)]");
  }
  if (groups_.back().form == Form::Lookaround) lookaround_end_ = reader_.offset();
  Expr group = pop_group();
  check_depth(start, group.height);
  add(std::move(group));
}

void TreeBuilder::next_alternative() {
  Group& group = groups_.back();
  if (group.form == Form::BranchReset)
    group.highest_number = std::max(group.highest_number, std::exchange(table_.last_number(), group.number));
  if (group.operands.empty() && group.complements == 0)
    return group.alternatives.push_back(concat(std::exchange(group.sequence, {})));
  end_operand();
  group.alternatives.push_back(intersect(std::exchange(group.operands, {})));
}

void TreeBuilder::repeat_last(std::size_t start, Bounds count, Greed greed) {
  if (at_alternative_start() || groups_.back().complements > 0) {
    reader_.fail(start, "there is nothing before this to repeat",
                 "to match the character itself, put a backslash before it");
  }
  if (count.min > count.max) reader_.fail(start, "the least count is above the greatest", "swap the two");
  // The parsers read every count from `kSaturated` up as that.
  const std::size_t max_count = std::min<std::size_t>(limits_.repetition, Reader::kSaturated - 1);
  if ((count.max == kUnbounded ? count.min : count.max) > std::max<std::size_t>(max_count, 1)) {
    reader_.fail(start, "a repetition count is above the limit of " + std::to_string(max_count),
                 how_to_raise("repetition"), ErrorCode::TooLarge);
  }
  Expr& last = groups_.back().sequence.back();
  Rounds rounds = dialect().rounds;
  // PCRE2 gives a lookaround one round beyond the least.
  if (start == lookaround_end_ && count.max == kUnbounded && rounds.if_empty == Rounds::IfEmpty::Leave)
    count.max = count.min + 1;
  rounds.forget_groups = rounds.forget_groups && count.max > 1 && may_keep_a_group(last);
  const bool is_greedy = greed == Greed::Possessive || (greed == Greed::Greedy) != flags().swap_greed;
  last = repeat(std::move(last), count, is_greedy, rounds);
  if (greed == Greed::Possessive) last = simplest_atomic(std::move(last));
  check_depth(start, last.height);
}

Expr TreeBuilder::finish() {
  close_rests();
  if (in_group()) {
    const std::size_t start = groups_.back().start;
    reader_.seek(start + 1);
    reader_.fail(start, "this group is never closed", "close it, or to match a parenthesis, write [(]");
  }
  Expr whole = pop_group();
  if (reads_surrogates_) whole = with_surrogates_as_bytes(whole);
  note_if_called(whole, 0);
  if (subroutines_.empty()) return whole;
  subroutines_.push_back(std::move(whole));
  return concat(std::move(subroutines_));
}

void TreeBuilder::check_char(std::size_t start, char32_t code) const {
  if (flags().unicode && is_stray(code) && !dialect().has_surrogates) {
    reader_.fail(start, "the pattern is not valid UTF-8",
                 "save it as UTF-8, or to match that byte, write (?-u:" + escaped(code) + ")");
  }
}

void TreeBuilder::check_depth(std::size_t start, std::size_t depth) const {
  if (depth > limits_.nesting) {
    reader_.fail(start, "the pattern nests deeper than the limit of " + std::to_string(limits_.nesting),
                 how_to_raise("nesting"), ErrorCode::TooLarge);
  }
}

Expr TreeBuilder::pop_group() {
  next_alternative();
  Group& group = groups_.back();
  Expr expr = group.form == Form::Lookaround    ? finish_lookaround(group)
              : group.form == Form::Conditional ? finish_conditional(group)
                                                : alternate(std::move(group.alternatives));
  if (group.form == Form::Atomic) expr = simplest_atomic(std::move(expr));
  if (group.form == Form::BranchReset) table_.last_number() = group.highest_number;
  if (group.form == Form::Capture) {
    expr = capture(std::move(expr), groups_before_ + group.number, dialect().open_group_is_unset);
    note_if_called(expr, group.number);
  }
  groups_.pop_back();
  return expr;
}

/// The engines match a lookbehind backwards. Where that could show, Perl's way is to step back and match it
/// forwards: `(?<=(a|b)c)` is `(?<=(?=(a|b)c)[ab]c)`.
Expr TreeBuilder::finish_lookaround(Group& group) {
  const Look look{group.look};
  for (Expr& choice : group.alternatives) {
    if (look.looks_ahead() || dialect().behind == Dialect::Behind::Backwards) break;
    const bool commits = has_kind(choice, Expr::Kind::Atomic) || has_kind(choice, Expr::Kind::Call);
    if (!commits && !has_kind(choice, Expr::Kind::Capture)) continue;
    if (has_fixed_length(choice)) {
      Expr shape = loosened(choice, Encoding::Utf8, false);
      choice = concat({lookaround({Look::Kind::BeforeMember}, std::move(choice)), std::move(shape)});
    } else if (commits || dialect().behind == Dialect::Behind::Forwards) {
      reader_.refuse(group.start, "a lookbehind with a group in it needs a fixed length in each alternative",
                     "write (?:...) for the group, or each length as an alternative");
    }
  }
  return lookaround(look, alternate(std::move(group.alternatives)));
}

}  // namespace rxjit::detail
