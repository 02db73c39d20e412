#include "rxjit/automaton.h"

#include <utility>

#include "language/counting.h"
#include "language/elimination.h"
#include "language/grammar_form.h"
#include "language/json_form.h"
#include "language/linear_grammar.h"
#include "language/members.h"
#include "language/operations.h"
#include "language/routes.h"
#include "language/source.h"

namespace rxjit {
namespace {

using namespace detail;

Verdict unless(std::optional<std::string> counterexample) {
  return {!counterexample, std::move(counterexample)};
}

}  // namespace

Automaton::Automaton(const Language& language)
    : language_(std::make_shared<const Language>(minimal(language))) {}

Automaton::Automaton(const Description& description, Route route)
    : language_(std::make_shared<const Language>(minimal_by(route, Source::of(description).dfa(route)))) {}

Automaton Automaton::of_lines(std::string_view pattern, const Options& options) {
  return Automaton(matching_lines(Source::of_search(pattern, options).nfa(), options.limits));
}

Automaton Automaton::operator|(const Automaton& other) const {
  return Automaton(product(*language_, *other.language_, SetOperation::Union));
}
Automaton Automaton::operator&(const Automaton& other) const {
  return Automaton(product(*language_, *other.language_, SetOperation::Intersection));
}
Automaton Automaton::operator-(const Automaton& other) const {
  return Automaton(product(*language_, *other.language_, SetOperation::Difference));
}
Automaton Automaton::operator+(const Automaton& other) const {
  return Automaton(concatenation(*language_, *other.language_));
}
Automaton Automaton::operator~() const { return Automaton(complement(*language_)); }
Automaton Automaton::star() const { return Automaton(detail::star(*language_)); }
Automaton Automaton::reversed() const { return Automaton(reversal(*language_)); }

bool Automaton::accepts(std::string_view text) const { return is_member(*language_, text); }
Verdict Automaton::is_empty() const { return unless(shortest_member(*language_)); }
Verdict Automaton::is_finite() const { return unless(shortest_pumpable(*language_)); }

Verdict Automaton::equals(const Automaton& other) const {
  return unless(shortest_member(product(*language_, *other.language_, SetOperation::SymmetricDifference)));
}

Verdict Automaton::is_subset_of(const Automaton& other) const {
  return unless(shortest_member(product(*language_, *other.language_, SetOperation::Difference)));
}

Verdict Automaton::overlaps(const Automaton& other) const {
  std::optional<std::string> shared =
      shortest_member(product(*language_, *other.language_, SetOperation::Intersection));
  return {shared.has_value(), std::move(shared)};
}

std::size_t Automaton::state_count() const noexcept { return language_->dfa.size() - 1; }
bool Automaton::reads_bytes() const noexcept { return language_->encoding == Encoding::Bytes; }
std::string Automaton::count(std::size_t length) const { return count_members(*language_, length); }
std::vector<std::string> Automaton::examples(std::size_t count) const {
  return first_members(*language_, count);
}
std::optional<Pumping> Automaton::pump(std::string_view member) const {
  return detail::pump(*language_, member);
}

std::string Automaton::to_regex() const {
  Recorder silent;
  return pattern_of({*language_, {language_->encoding}}, silent);
}
std::string Automaton::to_grammar() const {
  Recorder silent;
  return grammar_text(
      linear_grammar(graph_of(language_->dfa), {language_->encoding}, Linearity::Right, silent));
}
std::string Automaton::to_json() const { return json_of(graph_of(language_->dfa), language_->encoding); }

}  // namespace rxjit
