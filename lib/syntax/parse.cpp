#include "syntax/parse.h"

#include <functional>
#include <iterator>
#include <utility>

#include "support/limits.h"
#include "syntax/lookaround.h"
#include "syntax/parsers.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {
namespace {

void parse_dialect(Syntax syntax, Reader& reader, TreeBuilder& tree) {
  switch (syntax) {
    case Syntax::Extended:
    case Syntax::Basic: return parse_posix(reader, tree, syntax);
    case Syntax::Literal:
      while (!reader.at_end()) tree.add_char(reader.take());
      return;
    default: return parse_perl(reader, tree);
  }
}

/// Appends its groups to those of `pattern`.
Expr parse_source(Reader& reader, const Options& options, Pattern& pattern, CharSetPool& classes,
                  bool& reads_raw_bytes) {
  for (std::optional<GroupTable::Outline> outline;; reader.seek(0)) {
    GroupTable table(reader, outline);
    TreeBuilder tree(reader, options, table, static_cast<std::uint32_t>(pattern.group_names.size() - 1),
                     &classes);
    parse_dialect(options.syntax, reader, tree);
    Expr expr = tree.finish();
    if (table.needs_another_pass()) {
      outline = table.outline();
      continue;
    }
    std::ranges::move(table.outline().names, std::back_inserter(pattern.group_names));
    std::ranges::copy(table.outline().starts, std::back_inserter(pattern.group_starts));
    reads_raw_bytes |= tree.reads_raw_bytes();
    return expr;
  }
}

bool takes_strays_and_sequences(const Expr& node) {
  return node.length.max > 1 && !(node.chars & CharSet::strays()).empty();
}

Expr bounded(Expr expr, const Options& options) {
  if (options.boundary == Boundary::None) return expr;
  const bool is_word = options.boundary == Boundary::Word;
  const bool unicode = is_word && options.unicode;
  std::vector<Expr> parts;
  parts.push_back(assertion({is_word ? Look::Kind::NoWordBefore : Look::Kind::TextStart, unicode}));
  parts.push_back(std::move(expr));
  parts.push_back(assertion({is_word ? Look::Kind::NoWordAfter : Look::Kind::TextEnd, unicode}));
  return concat(std::move(parts));
}

}  // namespace

void check_pattern_size(std::string_view source, const Limits& limits, std::size_t index) {
  if (source.size() <= limits.pattern_bytes) return;
  throw Error(ErrorCode::TooLarge,
              "the pattern is longer than the limit of " + std::to_string(limits.pattern_bytes) + " bytes",
              how_to_raise("pattern_bytes"), {}, Error::npos, 0, index);
}

Pattern parse_tree(std::span<const std::string> sources, const Options& options, std::size_t first_index) {
  Pattern pattern;
  std::vector<Expr> choices;
  CharSetPool classes;
  bool reads_raw_bytes = false;
  for (const std::string& source : sources) {
    Reader reader(source, first_index + choices.size());
    check_pattern_size(source, options.limits, first_index + choices.size());
    choices.push_back(parse_source(reader, options, pattern, classes, reads_raw_bytes));
  }
  pattern.expr = bounded(alternate(std::move(choices)), options);

  const bool beyond_ascii =
      any_node(pattern.expr, [](const Expr& node) { return !node.chars.is_ascii() || node.look.unicode; });
  // An empty match falls between characters, so where one is possible, the option says what those are.
  const bool reads_chars = pattern.expr.is_nullable() ? options.unicode : beyond_ascii;
  if (reads_chars && !reads_raw_bytes) {
    pattern.encoding = Encoding::Utf8;
  } else if (beyond_ascii) {
    pattern.may_split_chars = options.unicode && pattern.expr.is_nullable();
    pattern.blurs_sources =
        sources.size() > 1 && (pattern.may_split_chars || any_node(pattern.expr, takes_strays_and_sequences));
    if (any_node(pattern.expr,
                 [](const Expr& node) { return node.kind == Expr::Kind::Class && node.length.max > 1; }))
      pattern.expr = lower_to_bytes(pattern.expr, options.limits);
  }
  pattern.is_boolean = options.boolean && any_node(pattern.expr, std::mem_fn(&Expr::is_boolean));
  return pattern;
}

Pattern parse(std::span<const std::string> sources, const Options& options, std::size_t first_index) {
  Pattern pattern = parse_tree(sources, options, first_index);
  lower_to_regular(pattern, options);
  return pattern;
}

}  // namespace rxjit::detail
