#include "search/program.h"

#include <utility>

namespace rxjit::detail {

Regex Program::make_regex(std::span<const std::string> patterns, const Options& options,
                          const Tuning& tuning) {
  std::string source;
  for (const std::string& pattern : patterns)
    source.append(&pattern == patterns.data() ? "" : "\n").append(pattern);
  std::unique_ptr<Alternation> alternation =
      Alternation::suits(patterns.size(), options) ? Alternation::of(patterns, options) : nullptr;
  if (alternation == nullptr) {
    Pattern pattern = parse(patterns, options);
    alternation =
        pattern.blurs_sources ? Alternation::of(patterns, options) : Alternation::of(pattern, options);
    if (alternation == nullptr)
      return Regex(std::make_shared<const Program>(std::move(pattern), options, tuning, std::move(source)));
  }
  return Regex(std::make_shared<const Program>(std::move(alternation), std::move(source)));
}

Regex Program::make_regex(Pattern pattern, const Options& options, std::string_view source) {
  return Regex(std::make_shared<const Program>(std::move(pattern), options, Tuning(), std::string(source)));
}

Program::Program(Pattern pattern, const Options& options, const Tuning& tuning, std::string source)
    : tiers_(std::in_place, std::move(pattern), options, tuning),
      source_(std::move(source)),
      group_names_(std::make_shared<const std::vector<std::string>>(tiers_->pattern().group_names)) {}

Program::Program(std::unique_ptr<Alternation> alternation, std::string source)
    : alternation_(std::move(alternation)),
      source_(std::move(source)),
      group_names_(std::make_shared<const std::vector<std::string>>(alternation_->group_names())) {}

std::vector<Pattern> Program::alternatives() const {
  return tiers_ ? std::vector{tiers_->pattern()} : alternation_->rules().source().patterns();
}

std::size_t Program::count_lines(std::string_view buffer) const {
  if (!tiers_) return alternation_->rules().count_lines(buffer);
  return with_scratch([&](Scratch& scratch) { return scratch.line_searcher.count(buffer); });
}

std::size_t Program::collect_lines(std::string_view buffer, std::size_t from,
                                   std::vector<Match>& lines) const {
  if (tiers_)
    return with_scratch([&](Scratch& scratch) { return scratch.line_searcher.collect(buffer, from, lines); });
  RuleLines found{std::move(lines)};
  while (from < buffer.size() && found.lines.empty())
    from = alternation_->rules().match_lines(buffer, from, Want::Any, found);
  lines = std::move(found.lines);
  return from;
}

}  // namespace rxjit::detail
