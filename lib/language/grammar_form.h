// Grammars as text. docs/languages.md has the format, which later versions must go on reading.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "language/grammar.h"
#include "language/style.h"
#include "rxjit/error.h"

namespace rxjit::detail {

struct GrammarFile {
  Grammar grammar;
  Style style;
  std::vector<Description::Note> notes;
  /// Why it is neither right-linear nor left-linear, if so.
  std::optional<Error> irregularity;
};

/// Throws `Error`.
[[nodiscard]] GrammarFile read_grammar(std::string_view text, const Options& options,
                                       const Conventions& conventions);

/// Whether it would be read back as one.
[[nodiscard]] bool is_nonterminal_name(std::string_view name);

/// The grammar must outlive it, and gain no terminal.
class GrammarWriter {
 public:
  explicit GrammarWriter(const Grammar& grammar);

  [[nodiscard]] std::string symbols(std::span<const GrammarSymbol> symbols) const;
  [[nodiscard]] std::string production(const Grammar::Production& production) const;

 private:
  const Grammar& grammar_;
  std::vector<std::string> terminals_;
};

[[nodiscard]] std::string grammar_text(const Grammar& grammar);

}  // namespace rxjit::detail
