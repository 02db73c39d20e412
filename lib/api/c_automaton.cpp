#include "api/c_boundary.h"

using namespace rxjit;
using namespace rxjit::detail;

struct rxjit_automaton : Automaton {};

namespace {

rxjit_status give_automaton(rxjit_automaton** result, const auto& make) noexcept {
  return guarded([&] {
    required(result) = nullptr;
    *result = std::make_unique<rxjit_automaton>(rxjit_automaton{make()}).release();
    return true;
  });
}

[[noreturn]] void refuse_choice() {
  throw std::invalid_argument("there is no such operation, question or format");
}

rxjit::Verdict ask(int question, const Automaton& first, const rxjit_automaton* second) {
  switch (question) {
    case RXJIT_IS_EMPTY: return first.is_empty();
    case RXJIT_IS_FINITE: return first.is_finite();
    case RXJIT_EQUALS: return first.equals(required(second));
    case RXJIT_IS_SUBSET: return first.is_subset_of(required(second));
    case RXJIT_OVERLAPS: return first.overlaps(required(second));
    default: refuse_choice();
  }
}

}  // namespace

rxjit_status rxjit_automaton_read(const char* text, size_t size, int format, const rxjit_options* options,
                                  rxjit_automaton** automaton) {
  return give_automaton(automaton, [&] {
    switch (format) {
      case RXJIT_FORMAT_PATTERN: return Automaton(text_of(text, size), options_of(options));
      case RXJIT_FORMAT_JSON: return Automaton(Description::json(text_of(text, size), options_of(options)));
      case RXJIT_FORMAT_GRAMMAR:
        return Automaton(Description::grammar(text_of(text, size), options_of(options)));
      default: refuse_choice();
    }
  });
}

rxjit_status rxjit_automaton_write(const rxjit_automaton* automaton, int format, rxjit_string* result) {
  return give_string(result, [&] {
    switch (format) {
      case RXJIT_FORMAT_PATTERN: return required(automaton).to_regex();
      case RXJIT_FORMAT_JSON: return required(automaton).to_json();
      case RXJIT_FORMAT_GRAMMAR: return required(automaton).to_grammar();
      default: refuse_choice();
    }
  });
}

void rxjit_automaton_free(rxjit_automaton* automaton) { delete automaton; }

rxjit_status rxjit_automaton_apply(int operation, const rxjit_automaton* first, const rxjit_automaton* second,
                                   rxjit_automaton** result) {
  return give_automaton(result, [&] {
    switch (operation) {
      case RXJIT_UNION: return required(first) | required(second);
      case RXJIT_INTERSECTION: return required(first) & required(second);
      case RXJIT_DIFFERENCE: return required(first) - required(second);
      case RXJIT_CONCATENATION: return required(first) + required(second);
      case RXJIT_COMPLEMENT: return ~required(first);
      case RXJIT_STAR: return required(first).star();
      case RXJIT_REVERSAL: return required(first).reversed();
      default: refuse_choice();
    }
  });
}

rxjit_status rxjit_automaton_ask(int question, const rxjit_automaton* first, const rxjit_automaton* second,
                                 rxjit_string* witness) {
  return guarded([&] {
    if (witness != nullptr) *witness = {};
    const auto verdict = ask(question, required(first), second);
    if (witness != nullptr && verdict.witness) *witness = copy_of(*verdict.witness);
    return verdict.holds;
  });
}

rxjit_status rxjit_automaton_accepts(const rxjit_automaton* automaton, const char* text, size_t size) {
  return guarded([&] { return required(automaton).accepts(text_of(text, size)); });
}

size_t rxjit_automaton_state_count(const rxjit_automaton* automaton) {
  return automaton != nullptr ? automaton->state_count() : 0;
}

rxjit_status rxjit_automaton_count(const rxjit_automaton* automaton, size_t length, rxjit_string* digits) {
  return give_string(digits, [&] { return required(automaton).count(length); });
}

rxjit_status rxjit_automaton_examples(const rxjit_automaton* automaton, size_t count,
                                      rxjit_text_visitor visit, void* context) {
  return guarded([&] {
    const std::vector<std::string> examples = required(automaton).examples(count);
    for (const std::string& example : examples) {
      if (required(visit)(context, example.c_str(), example.size()) != 0) break;
    }
    return !examples.empty();
  });
}
