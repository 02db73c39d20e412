// The commands that turn one form of a language into another, and show it.

#include <stdexcept>

#include "flex_files.h"
#include "operand.h"
#include "steps.h"

namespace workbench {
namespace {

using rxjit::ContextFree;
using rxjit::Stage;

Stage automaton_stage(const Request& request, Stage otherwise) {
  return request.stage ? std::get<Stage>(*request.stage) : otherwise;
}

/// Whether the request is about a grammar or a pushdown automaton, and not a finite one.
bool is_about_grammar(const Request& request, const Operand& operand) {
  if (!request.stage) return !operand.is_regular();
  return std::holds_alternative<GrammarStage>(*request.stage) ||
         (*request.stage == AnyStage(Stage::EpsilonFree) && (operand.is_grammar() || operand.is_pushdown()));
}

int show_lexer(const Request& request) try {
  if (request.word || (request.stage && !std::holds_alternative<Stage>(*request.stage)))
    throw std::runtime_error("a lexer has the stages nfa, dfa and min, and no parse tree");
  Steps steps(request);
  steps.finish(work_out_lexer(tools::read_text_file(request.operand),
                              automaton_stage(request, Stage::MinimalDfa), steps.notation(), request.options,
                              steps.working()));
  return kExitHolds;
} catch (const rxjit::Error& error) {
  throw tools::error_in_file(request.operand, error);
}

ContextFree::NormalForm normal_form_of(const Request& request) {
  using enum ContextFree::NormalForm;
  if (request.stage == AnyStage(Stage::EpsilonFree)) return EpsilonFree;
  if (request.stage == AnyStage(GrammarStage::Reduced)) return Reduced;
  if (request.stage == AnyStage(GrammarStage::UnitFree)) return UnitFree;
  return request.stage == AnyStage(GrammarStage::Chomsky) ? Chomsky : None;
}

int show_tree(const Request& request, const Operand& operand) {
  if (request.stage &&
      (!is_about_grammar(request, operand) || request.stage == AnyStage(GrammarStage::Pushdown)))
    throw std::runtime_error(
        "a parse tree is of a grammar; for the way of a word through an automaton, use trace");
  Steps steps(request);
  ContextFree language = operand.context_free();
  if (request.stage)
    language = ContextFree::grammar(language.to_grammar(normal_form_of(request), steps.working()),
                                    {.limits = request.options.limits});
  const std::string word = word_of(*request.word, request);
  const std::optional<std::string> tree = language.parse_tree(word, steps.notation());
  tree ? steps.finish(*tree)
       : warn(word_text(word, request) + " is not in the language, so it has no parse tree");
  return tree ? kExitHolds : kExitFails;
}

std::string grammar_or_pushdown(const Request& request, const Operand& operand, Steps& steps) {
  const bool is_text = steps.notation() == rxjit::Notation::Table;
  if (request.stage ? *request.stage == AnyStage(GrammarStage::Pushdown) : operand.is_pushdown() || !is_text)
    return operand.context_free().to_pushdown(steps.notation(), std::nullopt, steps.working());
  if (!is_text)
    throw std::runtime_error(
        "a grammar is shown as text; give a word to draw its parse tree, or --stage pda");
  return operand.context_free().to_grammar(normal_form_of(request), steps.working());
}

/// The names in `--order`, which may hold commas of their own between brackets.
std::vector<std::string> order_of(const Request& request) {
  const rxjit::Regex name(R"(\[(?:[^\[\]]|\[[^\]]*\])*\]|\{[^}]*\}|\([^)]*\)|[^\s,]+)");
  std::vector<std::string> names;
  for (const std::string& list : request.order) {
    for (const rxjit::Match found : name.find_all(list)) names.emplace_back(found.str());
  }
  return names;
}

}  // namespace

int show(const Request& request) {
  if (names_lexer(request.operand, request)) return show_lexer(request);
  Operand operand(request.operand, request);
  if (request.word) return show_tree(request, operand);
  Steps steps(request);
  if (is_about_grammar(request, operand)) {
    steps.finish(grammar_or_pushdown(request, operand, steps));
    return kExitHolds;
  }
  const Stage stage = automaton_stage(request, Stage::MinimalDfa);
  steps.finish(
      work_out_stage(operand.description(), stage, steps.notation(), request.route, steps.working()));
  if (stage == Stage::Nfa && steps.working() != nullptr && operand.is_pattern() &&
      !request.conventions.textbook)
    warn("note: this is the NFA that searches use; --stage thompson builds the textbook's, step by step");
  return kExitHolds;
}

int trace(const Request& request) {
  Operand operand(request.operand, request);
  const std::string word = word_of(request.second_operand, request);
  if (!is_about_grammar(request, operand) ||
      (operand.is_regular() && std::holds_alternative<Stage>(*request.stage))) {
    print(rxjit::trace(operand.description(), word,
                       automaton_stage(request, operand.is_pattern() ? Stage::MinimalDfa : Stage::Dfa),
                       request.route));
    return kExitHolds;
  }
  ContextFree language = operand.context_free();
  const rxjit::Options options{.limits = request.options.limits};
  if (request.stage == AnyStage(GrammarStage::Pushdown)) {
    language = ContextFree::pushdown(language.to_pushdown(), options);
  } else if (request.stage) {
    language = ContextFree::grammar(language.to_grammar(normal_form_of(request)), options);
  }
  print(language.trace(word));
  return kExitHolds;
}

int product(const Request& request) {
  Operand first(request.operand, request);
  Operand second(request.second_operand, request);
  Steps steps(request);
  steps.finish(work_out_product(first.description(), second.description(), request.operation,
                                steps.notation(), steps.working()));
  return kExitHolds;
}

int to_regex(const Request& request) {
  using enum rxjit::RegexMethod;
  Operand operand(request.operand, request);
  const bool names_states = request.stage || !request.order.empty();
  const rxjit::RegexMethod method = request.method.value_or(
      names_states || (request.conventions.textbook && !operand.is_pattern()) ? Elimination : Shortest);
  if (method == Shortest && names_states)
    throw std::runtime_error("--method shortest picks its own automaton and order");
  Steps steps(request);
  steps.finish(work_out_regex(operand.description(), method,
                              automaton_stage(request, operand.is_pattern() ? Stage::MinimalDfa : Stage::Nfa),
                              order_of(request), steps.working()) +
               '\n');
  return kExitHolds;
}

int to_grammar(const Request& request) {
  Operand operand(request.operand, request);
  Steps steps(request);
  if (!operand.is_regular() && !request.stage && request.linearity == rxjit::Linearity::Right) {
    steps.finish(operand.context_free().to_grammar(ContextFree::NormalForm::None, steps.working()));
  } else {
    const Stage own = request.conventions.textbook && !operand.is_pattern() ? Stage::Nfa : Stage::MinimalDfa;
    steps.finish(work_out_grammar(operand.description(), request.linearity, automaton_stage(request, own),
                                  steps.working()));
  }
  return kExitHolds;
}

int to_pda(const Request& request) {
  Steps steps(request);
  steps.finish(Operand(request.operand, request)
                   .context_free()
                   .to_pushdown(rxjit::Notation::Json, request.acceptance, steps.working()),
               false);
  return kExitHolds;
}

}  // namespace workbench
