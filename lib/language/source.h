// What a Description points to.
#pragma once

#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "language/grammar.h"
#include "language/language.h"
#include "language/style.h"
#include "rxjit/automaton.h"

namespace rxjit::detail {

struct Source {
  /// A pattern, or the automaton of a file.
  std::variant<Expr, Graph> form;
  Style style;
  Limits limits;
  InstructionSet instruction_set = InstructionSet::Best;
  /// What the automaton was made from, if anything.
  std::optional<Grammar> grammar;
  std::vector<Description::Note> notes;

  /// Both throw `Error`. The second need only match somewhere in the same texts, so it takes more
  /// lookarounds.
  [[nodiscard]] static Source of_pattern(std::string_view pattern, const Options& options,
                                         bool is_textbook = false);
  [[nodiscard]] static Source of_search(std::string_view pattern, const Options& options);
  [[nodiscard]] static const Source& of(const Description& description) { return *description.source_; }

  [[nodiscard]] bool is_pattern() const { return std::holds_alternative<Expr>(form); }
  [[nodiscard]] Nfa nfa() const {
    return std::visit([&](const auto& each) { return thompson(each, style.encoding, limits); }, form);
  }
  /// Throws `Error` if there is none.
  [[nodiscard]] const Expr& expr_for_derivatives() const;
  /// Not minimal.
  [[nodiscard]] Language dfa(Route route) const;
};

/// The label of an edge in a file: one character, which stands for itself, or a longer pattern. Throws
/// `Error`, with `bytes_hint` if it reads bytes and `options` do not.
[[nodiscard]] Expr read_label(const std::string& text, const Options& options, const std::string& bytes_hint);

/// Throws `Error` if a file is too long to be read.
void check_file_size(std::string_view text, const Limits& limits);

}  // namespace rxjit::detail
