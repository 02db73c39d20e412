#include "rxjit/line_crossings.h"

#include <utility>
#include <vector>

#include "search/pattern_program.h"
#include "syntax/line_filter.h"
#include "syntax/parse.h"

namespace rxjit {

LineCrossings line_crossings(std::span<const std::string> patterns, Options options) {
  using namespace detail;
  LineCrossings crossings;
  if (options.syntax == Syntax::Literal) return crossings;
  options.boundary = Boundary::None;
  options.multi_line = true;
  std::vector<Expr> unclosed;
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    const Expr expr = parse_tree(patterns.subspan(index, 1), options).expr;
    if (!crossings.needs_line_feed && needs_line_feed(expr)) crossings.needs_line_feed = index;
    add_unclosed_openers(expr, unclosed);
  }
  options.boolean = false;
  if (!unclosed.empty()) {
    crossings.unclosed = make_regex(
        {alternate(std::move(unclosed)), options.unicode ? Encoding::Utf8 : Encoding::Bytes}, options);
  }
  return crossings;
}

}  // namespace rxjit
