#include "rxjit/ahead_of_time.h"

#include <array>
#include <deque>

#include "aot/c_headers.h"
#include "aot/c_text.h"
#include "aot/flex_source.h"
#include "automata/minimize.h"
#include "runtime/jit_loader.h"
#include "runtime/processor.h"
#include "syntax/lookaround.h"
#include "syntax/parse.h"
#include "syntax/printable.h"

namespace rxjit {
namespace {

using namespace detail;

// A build can wait longer for LLVM than a search can: this takes it about a second.
constexpr std::size_t kMaxBranches = 2000;

void check_name(const std::string& name) {
  if (is_identifier(name) && !name.starts_with('_')) return;
  throw Error(ErrorCode::Syntax, "the name \"" + printable(name) + "\" is not a C identifier",
              "give one of letters, digits and underscores; the flag is --name");
}

std::string object_of(KernelSource source, const std::string& name, const Target& target) {
  const bool is_native = target.cpu == "native";
  if (is_native && !target.triple.empty())
    throw Error(ErrorCode::Unsupported, "the processor \"native\" is this machine's", "leave the target out");
  return generate({.sources = &source,
                   .count = 1,
                   .isa = is_native ? best_isa(InstructionSet::Best) : Isa::Baseline,
                   .output = Output::Object,
                   .name = name.c_str(),
                   .triple = target.triple.c_str(),
                   .cpu = is_native ? "" : target.cpu.c_str()});
}

/// Holds what an `ObjectSource` points to.
class ObjectPlanner {
 public:
  ObjectPlanner(const Pattern& pattern, const Options& options)
      : pattern_(pattern),
        options_(options),
        forward_(thompson(pattern.expr, pattern.encoding, options.limits)),
        reverse_(thompson(pattern.expr, pattern.encoding, options.limits, Direction::Reverse)),
        alphabet_(Alphabet::require(forward_)) {}

  /// With no driver to share text out among strategies, a search starts with attempts where it can.
  ObjectSource::Search search(Call call, Goal goal) {
    using enum Strategy;
    // The target is not known yet, and these probes suit any.
    const Plan& plan = plans_.emplace_back(
        make_plan({pattern_.expr, pattern_.encoding, call, options_.line_end, Isa::Baseline}));
    const auto source = [&](Strategy strategy) {
      const bool scans = strategy == Scan;
      return FillSource{.plan = &plan,
                        .strategy = strategy,
                        .forward = table(forward_, goal, scans ? Anchoring::Unanchored : Anchoring::Anchored),
                        .reverse = scans && plan.needs_reverse_walk()
                                       ? table(reverse_, Goal::LongestHere, Anchoring::Anchored)
                                       : nullptr,
                        .max_branches = kMaxBranches,
                        .rate = meter::ticks(cost::kScan)};
    };
    if (plan.is_anchored && !plan.is_by_line()) return {source(EveryStart), {}};
    if (!plan.probes && !plan.has(EveryStart)) return {source(Scan), {}};
    return {source(plan.probes ? Probes : EveryStart), source(Scan)};
  }

 private:
  const DfaTable* table(const Nfa& nfa, Goal goal, Anchoring anchoring) {
    Subsets subsets(nfa, alphabet_, goal, anchoring);
    return &tables_.emplace_back(tabulate(minimize(determinize(subsets, subsets.starts(), options_.limits))));
  }

  const Pattern& pattern_;
  const Options& options_;
  Nfa forward_;
  Nfa reverse_;
  Alphabet alphabet_;
  std::deque<Plan> plans_;
  std::deque<DfaTable> tables_;
};

}  // namespace

CompiledFiles compile_ahead(std::string_view pattern, const std::string& name, const Options& options,
                            const Target& target) {
  check_name(name);
  Pattern parsed = parse_tree(std::array{std::string(pattern)}, options);
  parsed.expr = with_neighbor_looks(parsed.expr);
  if (any_node(parsed.expr,
               [](const Expr& node) { return node.kind == Expr::Kind::Capture && node.group == 0; }))
    throw Error(ErrorCode::Unsupported, R"(\K cannot be compiled ahead of time)",
                "find the whole match, and skip its start");
  if (!prefers_longest(options) && any_node(parsed.expr, [](const Expr& node) {
        return node.has_own_rounds() && node.child().is_nullable();
      }))
    throw Error(ErrorCode::Unsupported,
                "in this dialect, a repetition of what can match nothing cannot be compiled ahead of time",
                "make each round read a character, or use the default syntax");
  if (parsed.may_split_chars)
    throw Error(
        ErrorCode::Unsupported,
        "a pattern that reads raw bytes and can match nothing needs Unicode off to be compiled ahead of time",
        "turn Unicode off");

  ObjectPlanner planner(parsed, options);
  const ObjectSource program{
      .is_match = planner.search(Call::IsMatch, Goal::AnyMatch),
      .full_match = planner.search(Call::FullMatch, Goal::WholeText),
      .find = planner.search(Call::Find, prefers_longest(options) ? Goal::LongestMatch : Goal::FirstMatch),
      .lines = planner.search(Call::Lines, Goal::AnyMatch)};
  return {object_of(&program, name, target), pattern_header(name, pattern)};
}

CompiledFiles compile_ahead(const Lexer& lexer, const std::string& name, const Target& target) {
  check_name(name);
  const LexerProgram& program = LexerProgram::of(lexer);
  return {object_of(&program.table(), name + "_fill", target), lexer_header(name, program)};
}

FlexScanner compile_flex(std::string_view specification, const FlexNames& names, const Options& options,
                         const Target& target) {
  FlexSource source = write_flex_source(read_flex_file(specification, options), names, options.limits);
  source.files.object = object_of(&source.lexer.table, source.kernel_name, target);
  return std::move(source.files);
}

}  // namespace rxjit
