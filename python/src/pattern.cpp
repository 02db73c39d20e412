// From `re`'s patterns, flags and templates to the library's.

#include "pattern.h"

#include <nanobind/stl/vector.h>

#include <algorithm>

#include "search/pattern_program.h"
#include "syntax/surrogates.h"

namespace rxjit::python {
namespace {

using detail::Expr;

enum Flag : std::uint16_t { kIgnoreCase = 2, kMultiLine = 8, kDotAll = 16, kVerbose = 64, kAscii = 256 };

Regex any_of(std::span<const std::string> patterns, const Options& options) {
  return detail::make_regex(detail::parse(patterns, options), options, detail::joined(patterns));
}

/// Before 3.14, `\B` fails in an empty text.
std::optional<Regex> regex_for_empty_text(const Regex& regex) {
  using namespace detail;
  if (PY_VERSION_HEX >= 0x030E0000 || regex.pattern().find("\\B") == std::string::npos) return std::nullopt;
  detail::Pattern pattern = Program::of(regex).alternatives().front();
  const auto rewrite = [](const Expr& node) {
    return node.kind == Expr::Kind::Look && node.look.kind == Look::Kind::NotWordBoundary
               ? assertion({Look::Kind::WordBoundary})
               : node;
  };
  pattern.expr = transform(pattern.expr, rewrite);
  if (pattern.exact) pattern.exact = transform(*pattern.exact, rewrite);
  return make_regex(std::move(pattern), regex.options());
}

void number_closings(const Expr& expr, std::vector<std::size_t>& closed,
                     std::vector<Pattern::Closing>& closings) {
  const std::size_t first = closed.size();
  detail::descend(expr.height, [&] {
    for (const Expr& child : expr.children) number_closings(child, closed, closings);
  });
  if (expr.kind == Expr::Kind::Capture && expr.group < closings.size()) {
    closed.push_back(expr.group);
    closings[expr.group] = {closed.size(), closed.size()};
  }
  for (std::size_t i = first; expr.kind == Expr::Kind::Repeat && expr.count.max > 1 && i < closed.size(); ++i)
    closings[closed[i]].loop = closed.size();
}

}  // namespace

Sources::Sources(const std::vector<nb::bytes>& encoded, int flags, bool is_text)
    : options{.syntax = Syntax::Python,
              .ignore_case = (flags & kIgnoreCase) != 0,
              .unicode = is_text,
              .multi_line = (flags & kMultiLine) != 0,
              .dot_matches_newline = (flags & kDotAll) != 0,
              .match_invalid_utf8 = true,
              .allow_backtracking = true},
      flags_(flags) {
  texts.reserve(encoded.size());
  for (const nb::bytes& each : encoded) texts.emplace_back(view_of(each));
}

/// It has the flags that `Options` lacks.
std::string Sources::prefix_for(bool reads_surrogates) const {
  return std::string(reads_surrogates ? detail::kReadsSurrogates : "") +
         ((flags_ & kVerbose) != 0 ? "(?x)" : "") + ((flags_ & kAscii) != 0 ? "(?a)" : "");
}

Error Sources::without_prefix(const Error& error, std::size_t size) const {
  if (error.offset() == Error::npos) return error;
  return {error.code(),
          error.message(),
          error.hint(),
          texts.at(error.pattern_index()),
          error.offset() - std::min(error.offset(), size),
          error.length(),
          error.pattern_index()};
}

Pattern::Pattern(nb::object text, const std::vector<nb::bytes>& encoded, int bits, nb::object fields,
                 std::vector<std::size_t> marks)
    : source(std::move(text)),
      flags(bits),
      grok_fields(std::move(fields)),
      is_text(nb::isinstance<nb::str>(source)),
      phrase_marks(std::move(marks)),
      sources(encoded, bits, is_text),
      regex(sources.compile(false, any_of)),
      for_empty_text_(regex_for_empty_text(regex)) {
  for (const std::string& name : regex.group_names()) {
    const nb::object key = name.empty() || !phrase_marks.empty() ? nb::none() : decoded(name);
    if (!key.is_none()) groups_by_name.attr("setdefault")(key, nb::list()).attr("append")(names.size());
    names.append(key);
  }
}

const Regex& Pattern::regex_for_surrogates() const {
  if (!for_surrogates_) for_surrogates_ = sources.compile(true, any_of);
  return *for_surrogates_;
}

std::span<const Pattern::Closing> Pattern::closings() const {
  if (closings_.empty()) {
    closings_.resize(group_count() + 1);
    std::vector<std::size_t> closed;
    number_closings(detail::Program::of(regex).alternatives().front().exact_expr(), closed, closings_);
  }
  return closings_;
}

Pieces parse_template(nb::handle pattern, nb::handle replacement) {
  const bool is_text = Pattern::of(pattern).is_text;
  const Subject subject(replacement, is_text);
  if (subject.bytes().find('\\') == std::string_view::npos) return {{std::string(subject.bytes()), {}}};
  Pieces pieces;
  for (const nb::handle piece :
       nb::module_::import_("rxjit._template").attr("parse")(pattern, subject.object_of(subject.bytes())))
    pieces.emplace_back(Subject(nb::object(piece[0]), is_text).bytes(),
                        nb::cast<std::vector<std::size_t>>(piece[1]));
  return pieces;
}

}  // namespace rxjit::python
