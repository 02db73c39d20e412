// Context-free languages, from a grammar or a pushdown automaton. docs/context-free.md has the formats.
//
// Only what can be decided is here: there is no test of equality, and none of overlap with another such
// language. Whatever builds something throws `Error` if that would take more work than `Limits::states`
// allows.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rxjit/automaton.h"
#include "rxjit/export.h"
#include "rxjit/inspect.h"
#include "rxjit/working.h"

namespace rxjit {

namespace detail {
struct ContextFreeSource;
}  // namespace detail

/// Immutable, cheap to copy, and safe to share among threads.
class RXJIT_API ContextFree {
 public:
  /// The first of these that it is, as it was written.
  enum class Kind : std::uint8_t {
    RightLinearGrammar,
    LeftLinearGrammar,
    LinearGrammar,
    ChomskyGrammar,  ///< In Chomsky normal form.
    Grammar,
    DeterministicPushdown,
    Pushdown,
  };

  /// Each of the last three is made from the one before. Only the start derives the empty string, and then it
  /// is on no right side. `Reduced` only drops the useless symbols.
  enum class NormalForm : std::uint8_t { None, Reduced, EpsilonFree, UnitFree, Chomsky };

  enum class Acceptance : std::uint8_t { EmptyStack, FinalState };

  /// With both loops repeated any one number of times, these in turn are a member. The loops are not both
  /// empty.
  struct Split {
    std::string prefix, left_loop, middle, right_loop, suffix;
  };

  /// Both throw `Error`, whose `pattern_index` is the index of the line at fault. The second reads JSON.
  [[nodiscard]] static ContextFree grammar(std::string_view text, const Options& options = {},
                                           const Conventions& conventions = {});
  [[nodiscard]] static ContextFree pushdown(std::string_view text, const Options& options = {},
                                            const Conventions& conventions = {});

  // Moving copies, so that none is ever left empty.
  ContextFree(const ContextFree&) = default;
  ContextFree& operator=(const ContextFree&) = default;
  ~ContextFree() = default;

  [[nodiscard]] std::span<const Description::Note> notes() const noexcept;
  [[nodiscard]] Kind kind() const;

  [[nodiscard]] bool accepts(std::string_view text) const;
  /// The witnesses are as for an `Automaton`.
  [[nodiscard]] Verdict is_empty() const;
  [[nodiscard]] Verdict is_subset_of(const Automaton& other) const;
  [[nodiscard]] Verdict overlaps(const Automaton& other) const;
  /// Of some short member. Empty just if the language is finite.
  [[nodiscard]] std::optional<Split> pump() const;
  /// Empty if it is no member, or if no nonterminal is below itself in its parse tree.
  [[nodiscard]] std::optional<Split> pump(std::string_view member) const;
  /// Up to `count` members: the shortest first, and among those the easiest to read.
  [[nodiscard]] RXJIT_HAS_CONTAINERS std::vector<std::string> examples(std::size_t count) const;

  /// A leftmost derivation of `text`, or an automaton's configurations, and then "accepted" or "rejected".
  [[nodiscard]] std::string trace(std::string_view text) const;
  /// A smallest one, as indented text or in DOT. Empty if `text` is no member.
  [[nodiscard]] std::optional<std::string> parse_tree(std::string_view text,
                                                      Notation notation = Notation::Table) const;

  [[nodiscard]] std::string to_grammar(NormalForm form = NormalForm::None, Working* working = nullptr) const;
  /// With no `acceptance`, an automaton stays as it is, and that of a grammar accepts by empty stack.
  [[nodiscard]] std::string to_pushdown(Notation notation = Notation::Json,
                                        std::optional<Acceptance> acceptance = std::nullopt,
                                        Working* working = nullptr) const;

 private:
  explicit ContextFree(std::shared_ptr<const detail::ContextFreeSource> source) noexcept
      : source_(std::move(source)) {}

  std::shared_ptr<const detail::ContextFreeSource> source_;
};

}  // namespace rxjit
