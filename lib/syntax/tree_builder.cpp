#include "syntax/tree_builder.h"

#include <algorithm>
#include <utility>

#include "support/limits.h"
#include "support/utf8.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit::detail {

TreeBuilder::TreeBuilder(Reader& reader, const Options& options, std::vector<std::string>& group_names)
    : reader_(reader),
      match_invalid_utf8_(options.match_invalid_utf8),
      is_boolean_(options.boolean),
      limits_(options.limits),
      group_names_(group_names),
      first_group_(group_names.size()),
      groups_(1) {
  flags() = {.ignore_case = options.ignore_case,
             .multi_line = options.multi_line,
             .dot_matches_newline = options.dot_matches_newline,
             .unicode = options.unicode};
}

CharSet TreeBuilder::folded(const CharSet& chars) const {
  return flags().ignore_case ? fold_case(chars, flags().unicode) : chars;
}

CharSet TreeBuilder::negated(const CharSet& chars) const {
  if (!flags().unicode) return CharSet::of_bytes(~chars.single_bytes());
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
  if (flags().unicode) return folded(CharSet::range(first, last) & CharSet::scalars());
  return folded(CharSet::of_bytes(ByteSet::range(first & 0xFF, last & 0xFF)));
}

CharSet TreeBuilder::shorthand_class(char32_t letter) const {
  const char32_t lower = letter | 0x20;
  CharSet chars = blank_chars();
  if (lower == 'w') chars = word_chars();
  if (lower == 'd') chars = digit_chars();
  if (lower == 's') chars = space_chars();
  if (!flags().unicode) chars = CharSet::of_bytes(chars.ascii());
  return letter == lower ? chars : negated(chars);
}

void TreeBuilder::add(Expr expr) {
  Group& group = groups_.back();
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
  const auto is_refused = [&](const Expr& node) {
    if (node.kind == Expr::Kind::Around) return node.child().kind != Expr::Kind::Class;
    if (node.kind == Expr::Kind::Capture) return node.group == 0 || !group_names_[node.group].empty();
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
  reads_raw_bytes_ |= is_stray(code);
  add(one_of(folded(CharSet::of(code))));
}

void TreeBuilder::add_class(const CharSet& chars) {
  reads_raw_bytes_ |= !flags().unicode && !chars.is_ascii();
  add(one_of(chars));
}

void TreeBuilder::add_any_byte() {
  reads_raw_bytes_ = true;
  add(one_of(CharSet::of_bytes(~ByteSet())));
}

void TreeBuilder::add_dot() {
  CharSet excluded;
  if (!flags().dot_matches_newline) excluded = CharSet::of('\n') | CharSet::of(flags().crlf ? '\r' : '\n');
  add_class(negated(excluded));
}

void TreeBuilder::add_look(Look::Kind kind) {
  Look look{kind};
  look.unicode = flags().unicode && look.is_about_words();
  add(assertion(look));
}

void TreeBuilder::add_caret() {
  if (!flags().multi_line) return add_look(Look::Kind::TextStart);
  add_look(flags().crlf ? Look::Kind::CrlfLineStart : Look::Kind::LineStart);
}

void TreeBuilder::add_dollar() {
  if (!flags().multi_line) return add_look(Look::Kind::TextEnd);
  add_look(flags().crlf ? Look::Kind::CrlfLineEnd : Look::Kind::LineEnd);
}

void TreeBuilder::open_group(std::size_t start) {
  check_depth(start, groups_.size());
  groups_.push_back({.start = start, .flags = flags()});
}

void TreeBuilder::open_capture(std::size_t start, std::string_view name) {
  check_not_in_lookaround(start, "a capture group");
  if (!name.empty() && !names_used_.insert(name).second && !flags().shares_names) {
    reader_.fail(start, "two groups are named " + printable(name), "give each group a name of its own");
  }
  open_group(start);
  groups_.back().number = static_cast<std::uint32_t>(group_names_.size());
  group_names_.emplace_back(name);
}

void TreeBuilder::open_lookaround(std::size_t start, Look::Kind kind) {
  open_group(start);
  groups_.back().around = kind;
}

void TreeBuilder::add_keep(std::size_t start) {
  check_not_in_lookaround(start, R"(\K)");
  add(capture({}, 0));
}

void TreeBuilder::check_not_in_lookaround(std::size_t start, const std::string& what) const {
  if (std::ranges::any_of(groups_, [](const Group& group) { return group.around.has_value(); })) {
    reader_.refuse(start, what + " inside a lookaround is not supported",
                   "move it outside; to group without capturing, write (?:...)");
  }
}

void TreeBuilder::close_group(std::size_t start) {
  if (!in_group()) {
    reader_.fail(start, "this parenthesis closes no group", "to match a parenthesis, write [)]");
  }
  Expr group = pop_group();
  check_depth(start, group.height);
  add(std::move(group));
}

void TreeBuilder::next_alternative() {
  Group& group = groups_.back();
  if (group.operands.empty() && group.complements == 0)
    return group.alternatives.push_back(concat(std::exchange(group.sequence, {})));
  end_operand();
  group.alternatives.push_back(intersect(std::exchange(group.operands, {})));
}

void TreeBuilder::repeat_last(std::size_t start, Bounds count, bool greedy) {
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
  last = repeat(std::move(last), count, greedy != flags().swap_greed);
  check_depth(start, last.height);
}

Expr TreeBuilder::finish() {
  if (in_group()) {
    const std::size_t start = groups_.back().start;
    reader_.seek(start + 1);
    reader_.fail(start, "this group is never closed", "close it, or to match a parenthesis, write [(]");
  }
  return pop_group();
}

void TreeBuilder::check_char(std::size_t start, char32_t code) const {
  if (flags().unicode && is_stray(code)) {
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
  Expr body = alternate(std::move(groups_.back().alternatives));
  const std::uint32_t number = groups_.back().number;
  if (const auto around = groups_.back().around) body = lookaround({*around}, std::move(body));
  groups_.pop_back();
  return number == 0 ? std::move(body) : capture(std::move(body), number);
}

}  // namespace rxjit::detail
