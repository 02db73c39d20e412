#include "rxjit/ahead_of_time.h"

#include <array>

#include "aot/c_headers.h"
#include "automata/minimize.h"
#include "interp/vector_kernels.h"
#include "search/jit_loader.h"
#include "syntax/lookaround.h"
#include "syntax/parse.h"
#include "syntax/printable.h"

namespace rxjit {
namespace {

using namespace detail;

// A build can wait longer for LLVM than a search can: this takes it about a second.
constexpr std::size_t kMaxBranches = 2000;

std::string object_of(KernelSource source, const std::string& name, const Target& target) {
  if (!Regex("[A-Za-z][0-9A-Za-z_]*").full_match(name))
    throw Error(ErrorCode::Syntax, "the name \"" + printable(name) + "\" is not a C identifier",
                "use letters, digits and underscores");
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
  const auto table_of = [&](const Nfa& nfa, Goal goal) {
    Subsets subsets(nfa, alphabet, goal);
    return tabulate(minimize(determinize(subsets, subsets.starts(), options.limits)));
  };
  const std::array tables{table_of(forward, Goal::AnyMatch),
                          table_of(forward, prefers_longest(options) ? Goal::LongestMatch : Goal::FirstMatch),
                          table_of(reverse, Goal::LongestHere), table_of(forward, Goal::WholeText)};
  const auto walker = [&](std::size_t i) {
    return SearchProgram::Walker{&tables[i], count_branches(tables[i], kMaxBranches) <= kMaxBranches};
  };
  const SearchProgram program{
      walker(0),       walker(1),        walker(2),       walker(3), make_plan(parsed, options.line_end),
      parsed.encoding, options.line_end, forward.anchored};
  return {object_of(&program, name, target), pattern_header(name, pattern)};
}

CompiledFiles compile_ahead(const Lexer& lexer, const std::string& name, const Target& target) {
  const LexerProgram& program = LexerProgram::of(lexer);
  return {object_of(&program.table(), name + "_fill", target), lexer_header(name, program)};
}

}  // namespace rxjit
