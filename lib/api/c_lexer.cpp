#include <optional>
#include <vector>

#include "api/c_boundary.h"

using namespace rxjit;
using namespace rxjit::detail;

struct rxjit_lexer : Lexer {};

struct rxjit_scanner {
  TokenRange range;
  Locator locator;
  std::optional<TokenRange::iterator> last;
};

namespace {

LexerRule rule_of(const rxjit_lexer_rule& given) {
  const auto text = [](const char* string) { return std::string(string != nullptr ? string : ""); };
  if (given.change > RXJIT_MODE_POP) throw std::invalid_argument("a rule's change of mode is out of range");
  LexerRule rule{text(given.name),
                 &required(given.pattern),
                 given.skips != 0,
                 text(given.followed_by),
                 {},
                 static_cast<ModeChange>(given.change),
                 text(given.target)};
  for (const char* const* mode = given.modes; mode != nullptr && *mode != nullptr; ++mode)
    rule.modes.emplace_back(*mode);
  return rule;
}

}  // namespace

rxjit_status rxjit_lexer_compile(const rxjit_lexer_rule* rules, size_t count, const rxjit_options* options,
                                 rxjit_lexer** lexer) {
  return guarded([&] {
    required(lexer) = nullptr;
    std::vector<LexerRule> all(count);
    for (std::size_t i = 0; i < count; ++i) all[i] = rule_of((&required(rules))[i]);
    *lexer = new rxjit_lexer{Lexer(std::move(all), options_of(options))};
    return true;
  });
}

rxjit_status rxjit_lexer_from_flex(const char* text, size_t size, const rxjit_options* options,
                                   rxjit_lexer** lexer) {
  return guarded([&] {
    required(lexer) = nullptr;
    *lexer = new rxjit_lexer{Lexer::from_flex(text_of(text, size), options_of(options))};
    return true;
  });
}

void rxjit_lexer_free(rxjit_lexer* lexer) { delete lexer; }

const char* rxjit_lexer_rule_name(const rxjit_lexer* lexer, size_t rule) {
  return lexer != nullptr && rule < lexer->rules().size() ? lexer->rules()[rule].name.c_str() : nullptr;
}

const char* rxjit_lexer_warning(const rxjit_lexer* lexer, size_t index) {
  return lexer != nullptr && index < lexer->warnings().size() ? lexer->warnings()[index].message.c_str()
                                                              : nullptr;
}

rxjit_status rxjit_scanner_open(const rxjit_lexer* lexer, const char* text, size_t size,
                                rxjit_scanner** scanner) {
  return guarded([&] {
    required(scanner) = nullptr;
    *scanner = new rxjit_scanner{required(lexer).tokens(text_of(text, size)), Locator(text_of(text, size))};
    return true;
  });
}

void rxjit_scanner_free(rxjit_scanner* scanner) { delete scanner; }

rxjit_status rxjit_scanner_next(rxjit_scanner* scanner, rxjit_token* token) {
  return guarded([&] {
    required(token);
    std::optional<TokenRange::iterator>& last = required(scanner).last;
    if (last && *last != std::default_sentinel) {
      ++*last;
    } else {
      last = scanner->range.begin();  // At the end, or after an error, this gives the same again.
    }
    if (*last == std::default_sentinel) return false;
    *token = {(**last).rule, (**last).start(), (**last).end()};
    return true;
  });
}

rxjit_status rxjit_scanner_locate(rxjit_scanner* scanner, size_t offset, size_t* line, size_t* column) {
  return guarded([&] {
    const Location location = required(scanner).locator.at(offset);
    required(line) = location.line;
    required(column) = location.column;
    return true;
  });
}
