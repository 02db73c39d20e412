// An operand of the commands that are about languages: a pattern, or a file of any kind that holds a
// language.
#pragma once

#include <optional>
#include <string>

#include "request.h"

namespace workbench {

class Operand {
 public:
  /// Prints the notes on how it was read.
  Operand(const std::string& argument, const Request& request);

  /// A context-free grammar that is not right-linear or left-linear is not, whatever its language is.
  [[nodiscard]] bool is_regular() const { return description_.has_value(); }
  [[nodiscard]] bool is_pattern() const { return kind_ == Kind::Pattern; }
  [[nodiscard]] bool is_grammar() const { return kind_ == Kind::Grammar; }
  [[nodiscard]] bool is_pushdown() const { return kind_ == Kind::Pushdown; }

  /// A finite language can be made so, by listing it. Returns `is_regular()`.
  bool make_regular();
  /// Both throw unless that succeeds.
  [[nodiscard]] const rxjit::Description& description();
  [[nodiscard]] rxjit::Automaton automaton() { return rxjit::Automaton(description(), request_.route); }
  /// A pattern or a finite automaton goes by way of its grammar.
  [[nodiscard]] rxjit::ContextFree context_free() const;

 private:
  enum class Kind : std::uint8_t { Pattern, Json, Table, Grammar, Pushdown };

  [[nodiscard]] Kind kind_of_file() const;
  void read();

  const Request& request_;
  std::string argument_;
  std::string text_;
  Kind kind_ = Kind::Pattern;
  std::optional<rxjit::Description> description_;
  std::optional<rxjit::ContextFree> context_free_;
};

/// Whether `argument` names a flex file.
[[nodiscard]] bool names_lexer(const std::string& argument, const Request& request);

/// The word that an argument stands for. In the textbook's notation, spaces mean nothing, and ε is the empty
/// one.
[[nodiscard]] std::string word_of(std::string argument, const Request& request);
/// In quotes, or in that notation ε.
[[nodiscard]] std::string word_text(const std::string& word, const Request& request);

}  // namespace workbench
