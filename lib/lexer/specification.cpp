#include "lexer/specification.h"

#include <array>
#include <functional>
#include <utility>

#include "syntax/lookaround.h"
#include "syntax/parse.h"
#include "syntax/simplify.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {

Specification parse_rules(std::vector<LexerRule> rules, Options options) {
  options.multi_line = true;
  bool reads_bytes = !options.unicode;
  const auto parse_part = [&](const std::string& source, std::size_t rule) {
    const Pattern pattern = parse_tree({&source, 1}, options, rule);
    const auto is_refused = [](const Expr& node) {
      return node.kind == Expr::Kind::Around ? node.child().kind != Expr::Kind::Class
                                             : node.kind == Expr::Kind::Capture && node.group == 0;
    };
    if (any_node(pattern.expr, std::mem_fn(&Expr::is_beyond_nfa))) {
      throw Error(ErrorCode::Unsupported, "a lexer's rule must be a regular expression",
                  "write a plain group", source, 0, source.size(), rule);
    }
    if (any_node(pattern.expr, is_refused)) {
      throw Error(ErrorCode::Unsupported,
                  R"(a lexer's rule cannot hold \K, or a lookaround of more than a character)",
                  "put what must follow in followed_by", source, 0, source.size(), rule);
    }
    reads_bytes |= pattern.encoding == Encoding::Bytes &&
                   any_node(pattern.expr, [](const Expr& node) { return !node.chars.is_ascii(); });
    return without_captures(pattern.expr);
  };
  Specification specification{std::move(rules)};
  for (const LexerRule& rule : specification.rules) {
    const std::size_t index = specification.patterns.size();
    specification.patterns.push_back({parse_part(rule.pattern, index)});
    if (!rule.followed_by.empty()) specification.patterns.back().tail = parse_part(rule.followed_by, index);
  }
  // All rules share one automaton, so if one reads bytes, all do.
  const auto settle = [&](Expr& expr) {
    expr = with_neighbor_looks(reads_bytes ? lower_to_bytes(expr, options.limits) : expr);
  };
  for (auto& [head, tail] : specification.patterns) {
    settle(head);
    if (tail) settle(*tail);
  }
  specification.encoding = reads_bytes ? Encoding::Bytes : Encoding::Utf8;
  return specification;
}

}  // namespace rxjit::detail
