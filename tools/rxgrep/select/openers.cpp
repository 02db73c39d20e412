#include "select/openers.h"

#include <utility>
#include <vector>

#include "search/pattern_program.h"
#include "syntax/line_filter.h"
#include "syntax/parse.h"

namespace rxgrep {

Openers find_openers(std::span<const std::string> patterns, rxjit::Options options) {
  using namespace rxjit::detail;
  Openers openers;
  if (options.syntax == rxjit::Syntax::Literal) return openers;
  options.boundary = rxjit::Boundary::None;
  options.multi_line = true;
  std::vector<Expr> unclosed;
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    const Expr expr = parse_tree(patterns.subspan(index, 1), options).expr;
    if (!openers.needs_line_feed && needs_line_feed(expr)) openers.needs_line_feed = index;
    add_unclosed_openers(expr, unclosed);
  }
  options.boolean = false;
  if (!unclosed.empty()) {
    openers.unclosed = make_regex(
        {alternate(std::move(unclosed)), options.unicode ? Encoding::Utf8 : Encoding::Bytes}, options);
  }
  return openers;
}

}  // namespace rxgrep
