// The commands that answer questions about languages.

#include <array>
#include <stdexcept>

#include "operand.h"
#include "output.h"
#include "steps.h"

namespace workbench {
namespace {

using rxjit::Automaton;
using rxjit::ContextFree;

int report(bool holds, const std::string& text) {
  print(text + '\n');
  return holds ? kExitHolds : kExitFails;
}

[[noreturn]] void refuse_undecidable(const std::string& question) {
  throw std::runtime_error("whether " + question +
                           " is undecidable: no program can answer that for every grammar\n"
                           "  examples and accepts can look for a word that settles it");
}

/// The two operands of a comparison, whose working is their product.
struct Comparison {
  Comparison(const Request& request, rxjit::SetOperation operation)
      : first(request.operand, request), second(request.second_operand, request) {
    Steps steps(request);
    if (steps.working() == nullptr) return;
    if (!first.make_regular() || !second.make_regular())
      throw std::runtime_error("only a comparison of two regular operands has steps to show");
    const std::string table = work_out_product(first.description(), second.description(), operation,
                                               rxjit::Notation::Table, steps.working());
    steps.finish(request.shows_steps ? table + '\n' : "");
  }

  Operand first;
  Operand second;
};

std::string part_text(const std::string& part, const Request& request) {
  return part.empty() && !request.conventions.textbook ? "\"\"" : word_text(part, request);
}

std::string pumping_text(const Automaton& automaton, const std::string& word, const Request& request) {
  if (!automaton.accepts(word)) return word_text(word, request) + " does not match";
  const std::optional<rxjit::Pumping> parts = automaton.pump(word);
  if (!parts) return word_text(word, request) + " is too short to take a loop";
  return part_text(parts->prefix, request) + ", then " + part_text(parts->loop, request) +
         " any number of times, then " + part_text(parts->suffix, request);
}

std::string split_text(const ContextFree::Split& split, const Request& request) {
  const auto part = [&](const std::string& text) { return part_text(text, request); };
  return part(split.prefix) + ", then " + part(split.left_loop) + " n times, " + part(split.middle) + ", " +
         part(split.right_loop) + " n times, and " + part(split.suffix);
}

void print_size(bool is_infinite, const std::optional<std::string>& shortest, const Request& request) {
  print(std::string("language: ") + (is_infinite ? "infinite\n" : shortest ? "finite\n" : "empty\n"));
  if (shortest) print("shortest: " + word_text(*shortest, request) + '\n');
}

void print_kind(const ContextFree& language) {
  constexpr auto kKinds = std::to_array<std::string_view>(
      {"grammar: right-linear, so regular (type 3)", "grammar: left-linear, so regular (type 3)",
       "grammar: context-free (type 2), and linear", "grammar: context-free (type 2), in Chomsky normal form",
       "grammar: context-free (type 2)", "automaton: pushdown, deterministic",
       "automaton: pushdown, nondeterministic"});
  print(std::string(kKinds.at(static_cast<std::size_t>(language.kind()))) + '\n');
}

int context_free_info(const ContextFree& language, const Request& request) {
  if (request.length)
    throw std::runtime_error("--length counts the strings of a regular operand; examples lists any");
  print_kind(language);
  const std::optional<ContextFree::Split> some = language.pump();
  print_size(some.has_value(), language.is_empty().witness, request);
  const std::string word = word_of(request.word.value_or(""), request);
  if (const std::optional<ContextFree::Split> split = request.word ? language.pump(word) : some) {
    print("pumping: " + split_text(*split, request) + '\n');
  } else if (request.word) {
    print("pumping: " + word_text(word, request) +
          (language.accepts(word) ? " is too short to take a loop\n" : " does not match\n"));
  }
  return kExitHolds;
}

/// Both give a shortest string of `part` that `whole` lacks. The first is for any `part`.
std::optional<std::string> outside_regular(Operand& part, const Automaton& whole) {
  return (part.is_regular() ? part.automaton().is_subset_of(whole) : part.context_free().is_subset_of(whole))
      .witness;
}

std::optional<std::string> outside_context_free(Operand& part, const ContextFree& whole) {
  constexpr std::size_t kMaxTried = 10'000;
  const std::optional<Automaton> regular =
      part.make_regular() ? std::optional(part.automaton()) : std::nullopt;
  if (!regular || !regular->is_finite())
    refuse_undecidable("a context-free language holds all of an infinite one");
  const std::vector<std::string> members = regular->examples(kMaxTried + 1);
  if (members.size() > kMaxTried)
    throw std::runtime_error("each string of the first would have to be tried, and there are more than " +
                             std::to_string(kMaxTried));
  const auto found =
      std::ranges::find_if_not(members, [&](const std::string& each) { return whole.accepts(each); });
  return found != members.end() ? std::optional(*found) : std::nullopt;
}

int report_difference(bool is_in_first, const std::string& witness, const Request& request) {
  return report(false, "not equivalent: only the " + std::string(is_in_first ? "first" : "second") +
                           " matches " + word_text(witness, request));
}

}  // namespace

int accepts(const Request& request) {
  Operand operand(request.operand, request);
  const auto has = [&](const std::string& word) {
    return operand.is_regular() ? rxjit::accepts(operand.description(), word)
                                : operand.context_free().accepts(word);
  };
  std::string word = word_of(request.second_operand, request);
  const bool holds = has(word);
  if (!holds && operand.is_grammar() && std::erase(word, ' ') > 0 && has(word))
    warn("note: without its spaces, the word is in the language; --textbook ignores them");
  return report(holds, holds ? "yes" : "no");
}

int equiv(const Request& request) {
  const std::string question = "a context-free language equals another language";
  Comparison both(request, rxjit::SetOperation::SymmetricDifference);
  const bool is_first_regular = both.first.make_regular();
  if (is_first_regular != both.second.make_regular()) {
    // One half of the question can be decided, and may settle it.
    const std::optional<std::string> witness = is_first_regular
                                                   ? outside_regular(both.second, both.first.automaton())
                                                   : outside_regular(both.first, both.second.automaton());
    if (!witness) refuse_undecidable(question);
    warn("note: whether " + question + " is undecidable in general, but here a word settles it");
    return report_difference(!is_first_regular, *witness, request);
  }
  if (!is_first_regular) refuse_undecidable(question);
  const Automaton first = both.first.automaton();
  const auto [holds, witness] = first.equals(both.second.automaton());
  return holds ? report(true, "equivalent") : report_difference(first.accepts(*witness), *witness, request);
}

int subset(const Request& request) {
  Comparison both(request, rxjit::SetOperation::Difference);
  const std::optional<std::string> outsider =
      both.second.make_regular() ? outside_regular(both.first, both.second.automaton())
                                 : outside_context_free(both.first, both.second.context_free());
  return report(!outsider, outsider ? "not a subset: only the first matches " + word_text(*outsider, request)
                                    : "subset");
}

int overlap(const Request& request) {
  Comparison both(request, rxjit::SetOperation::Intersection);
  const bool is_second_regular =
      both.second.is_regular() || (!both.first.is_regular() && both.second.make_regular());
  Operand& regular = is_second_regular ? both.second : both.first;
  Operand& other = is_second_regular ? both.first : both.second;
  if (!regular.make_regular()) refuse_undecidable("two context-free languages overlap");
  const auto [holds, witness] = other.is_regular() ? other.automaton().overlaps(regular.automaton())
                                                   : other.context_free().overlaps(regular.automaton());
  return report(holds, holds ? "overlap: both match " + word_text(*witness, request) : "no overlap");
}

int info(const Request& request) {
  constexpr std::size_t kLengthsCounted = 6;
  Operand operand(request.operand, request);
  if (!operand.is_regular()) return context_free_info(operand.context_free(), request);
  const Automaton automaton = operand.automaton();
  print(std::string("strings of: ") + (automaton.reads_bytes() ? "bytes" : "characters") +
        "\nlive states: " + std::to_string(automaton.state_count()) + '\n');
  if (operand.is_grammar()) print_kind(operand.context_free());
  const std::optional<std::string> pumpable = automaton.is_finite().witness;
  print_size(pumpable.has_value(), automaton.is_empty().witness, request);
  if (request.word || pumpable)
    print("pumping: " +
          pumping_text(automaton, request.word ? word_of(*request.word, request) : *pumpable, request) +
          '\n');
  if (request.length)
    return report(true, "strings of length " + std::to_string(*request.length) + ": " +
                            automaton.count(*request.length));
  std::string counts = "strings of length 0 to " + std::to_string(kLengthsCounted) + ':';
  for (std::size_t length = 0; length <= kLengthsCounted; ++length) counts += ' ' + automaton.count(length);
  return report(true, counts);
}

int examples(const Request& request) {
  Operand operand(request.operand, request);
  // One is enough to tell whether there are any.
  const std::size_t count = std::max<std::size_t>(request.count, 1);
  const std::vector<std::string> members =
      operand.is_regular() ? operand.automaton().examples(count) : operand.context_free().examples(count);
  for (const std::string& member : std::span(members).first(std::min(request.count, members.size()))) {
    std::string line = member.empty() && request.conventions.textbook ? "ε" : "";
    append_escaped(line, member);
    print(line + '\n');
  }
  if (members.empty()) warn("no string matches");
  return members.empty() ? kExitFails : kExitHolds;
}

}  // namespace workbench
