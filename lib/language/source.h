// What a Description points to.
#pragma once

#include <optional>
#include <string_view>
#include <variant>

#include "language/language.h"
#include "rxjit/automaton.h"

namespace rxjit::detail {

struct Source {
  /// A pattern, or the automaton or grammar of a file.
  std::variant<Expr, Graph> form;
  Encoding encoding = Encoding::Utf8;
  Limits limits;
  InstructionSet instruction_set = InstructionSet::Best;

  /// Both throw `Error`. The second need only match somewhere in the same texts, so it takes more
  /// lookarounds.
  [[nodiscard]] static Source of_pattern(std::string_view pattern, const Options& options);
  [[nodiscard]] static Source of_search(std::string_view pattern, const Options& options);
  [[nodiscard]] static const Source& of(const Description& description) { return *description.source_; }

  [[nodiscard]] Nfa nfa() const {
    return std::visit([&](const auto& each) { return thompson(each, encoding, limits); }, form);
  }
  /// Throws `Error` if there is none.
  [[nodiscard]] const Expr& expr_for_derivatives() const;
  /// Not minimal.
  [[nodiscard]] Language dfa(Route route) const;
};

}  // namespace rxjit::detail
