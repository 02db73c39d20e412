#include "rxjit/ahead_of_time.h"

#include <array>
#include <deque>

#include "aot/c_headers.h"
#include "automata/minimize.h"
#include "prefilter/vector_kernels.h"
#include "runtime/jit_loader.h"
#include "syntax/lookaround.h"
#include "syntax/parse.h"
#include "syntax/printable.h"

namespace rxjit {
namespace {

using namespace detail;

// A build can wait longer for LLVM than a search can: this takes it about a second.
constexpr std::size_t kMaxBranches = 2000;

void check_name(const std::string& name) {
  if (Regex("[A-Za-z][0-9A-Za-z_]*").full_match(name)) return;
  throw Error(ErrorCode::Syntax, "the name \"" + printable(name) + "\" is not a C identifier",
              "give one of letters, digits and underscores; the flag is --name");
}

std::string object_of(KernelSource source, const std::string& name, const Target& target) {
  const bool is_native = target.cpu == "native";
  if (is_native && !target.triple.empty())
    throw Error(ErrorCode::Unsupported, "the processor \"native\" is this machine's", "leave the target out");
  return std::string(compile({.sources = &source,
                              .count = 1,
                              .isa = is_native ? best_isa(InstructionSet::Best) : Isa::Baseline,
                              .output = Output::Object,
                              .name = name.c_str(),
                              .triple = target.triple.c_str(),
                              .cpu = is_native ? "" : target.cpu.c_str()})
                         ->listing());
}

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
  if (parsed.may_split_chars)
    throw Error(
        ErrorCode::Unsupported,
        "a pattern that reads raw bytes and can match nothing needs Unicode off to be compiled ahead of time",
        "turn Unicode off");

  const Nfa forward = thompson(parsed.expr, parsed.encoding, options.limits);
  const Nfa reverse = thompson(parsed.expr, parsed.encoding, options.limits, Direction::Reverse);
  const Alphabet alphabet = Alphabet::require(forward);
  std::deque<DfaTable> tables;
  const auto walker = [&](const Nfa& nfa, Goal goal) {
    Subsets subsets(nfa, alphabet, goal);
    const DfaTable& table =
        tables.emplace_back(tabulate(minimize(determinize(subsets, subsets.starts(), options.limits))));
    return SearchProgram::Walker{&table, count_branches(table, kMaxBranches) <= kMaxBranches};
  };
  const SearchProgram program{
      .any_match = walker(forward, Goal::AnyMatch),
      .match_end = walker(forward, prefers_longest(options) ? Goal::LongestMatch : Goal::FirstMatch),
      .match_start = walker(reverse, Goal::LongestHere),
      .whole_text = walker(forward, Goal::WholeText),
      .plan = make_plan(parsed, options.line_end),
      .line_end = options.line_end,
      .is_anchored = forward.anchored};
  return {object_of(&program, name, target), pattern_header(name, pattern)};
}

CompiledFiles compile_ahead(const Lexer& lexer, const std::string& name, const Target& target) {
  check_name(name);
  const LexerProgram& program = LexerProgram::of(lexer);
  return {object_of(&program.table(), name + "_fill", target), lexer_header(name, program)};
}

}  // namespace rxjit
