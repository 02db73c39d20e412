#include "context_free/pushdown.h"

#include <map>
#include <set>

#include "automata/budget.h"
#include "language/drawing.h"
#include "language/json_document.h"
#include "language/names.h"
#include "language/signs.h"
#include "rxjit/regex.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

using Acceptance = ContextFree::Acceptance;

constexpr JsonDocument::Format kPushdownFormat{.name = "rxjit-pushdown", .version = 1, .list_key = "push"};
constexpr std::size_t kMaxSymbolBytes = 120;

std::string acceptance_text(Acceptance acceptance) {
  return acceptance == Acceptance::EmptyStack ? "empty stack" : "final state";
}

class PushdownReader {
 public:
  PushdownReader(std::string_view text, const Options& options, const Conventions& conventions)
      : document_(text, options, kPushdownFormat,
                  {"format", "version", "alphabet", "states", "start", "stack", "accept_by", "accepting",
                   "transitions"}),
        budget_(options.limits),
        pushdown_{.style = Style::of(conventions, document_.encoding())} {}

  Pushdown read(std::vector<Description::Note>& notes) && {
    if (document_.has("stack"))
      document_.for_each("stack", [&](const Json& each) { append(each, pushdown_.first_stack); });
    // What is popped says how a string that is pushed falls into symbols.
    document_.for_each("transitions", [&](const Json& each) { read_move(each); });
    std::set<Pushdown::StackSymbol> stacked(pushdown_.first_stack.begin(), pushdown_.first_stack.end());
    for_each_move([&](const Json& transition, Pushdown::Move& move) {
      if (transition.contains("push")) move.push = stack_of(transition["push"]);
      stacked.insert(move.push.begin(), move.push.end());
    });
    std::set<Pushdown::StackSymbol> expected(pushdown_.first_stack.begin(), pushdown_.first_stack.end());
    for (const Pushdown::Move& move : pushdown_.moves) {
      if (move.pop) expected.insert(*move.pop);
    }
    for_each_move([&](const Json&, const Pushdown::Move& move) {
      for (const Pushdown::StackSymbol symbol : move.push) {
        if (expected.insert(symbol).second)
          document_.note('"' + printable(pushdown_.symbols[symbol]) +
                         R"(" is pushed as a symbol, and never popped; )"
                         R"(for several symbols, write ["A", "Z"], and for none, "ε")");
      }
      if (move.pop && stacked.insert(*move.pop).second)
        document_.note('"' + printable(pushdown_.symbols[*move.pop]) +
                       R"(" is read as one symbol, which is never )"
                       R"(pushed and is not the first "stack", so this move is never made)");
    });
    std::erase_if(pushdown_.moves, [](const Pushdown::Move& move) { return move.on && move.on->empty(); });
    read_acceptance();
    pushdown_.states = std::move(document_.graph);
    notes = std::move(document_.notes);
    return std::move(pushdown_);
  }

 private:
  void for_each_move(const auto& visit) {
    std::size_t index = 0;
    document_.for_each("transitions", [&](const Json& each) { visit(each, pushdown_.moves[index++]); });
  }

  void read_move(const Json& transition) {
    document_.check_keys(transition, {"from", "on", "pop", "push", "to"});
    Pushdown::Move move{.from = document_.node(document_.member(transition, "from")),
                        .to = document_.node(document_.member(transition, "to"))};
    const Json& on = document_.member(transition, "on");
    if (const Expr label = is_nothing(on) ? Expr() : document_.label(on); !label.is_empty()) {
      if (label.kind != Expr::Kind::Class)
        document_.fail("a move reads one symbol, or none",
                       R"(for a choice of symbols, write a class, as in "[ab]")");
      move.on = pushdown_.style.restricted(label.chars);
    }
    Pushdown::Stack popped;
    if (transition.contains("pop")) append(transition["pop"], popped);
    if (!popped.empty()) move.pop = popped.front();
    pushdown_.moves.push_back(std::move(move));
  }

  static bool is_nothing(const Json& value) {
    return value.is_null() || value == "" ||
           (value.is_string() && names_empty_string(value.get_ref<const std::string&>()));
  }

  Pushdown::StackSymbol symbol_called(const std::string& name) {
    if (name.size() > kMaxSymbolBytes)
      document_.fail("a stack symbol has at most " + counted(kMaxSymbolBytes, "byte"));
    budget_.spend(16);
    if (!ids_.contains(name)) ids_[name] = pushdown_.add_symbol(name);
    return ids_[name];
  }

  void append(const Json& symbol, Pushdown::Stack& stack) {
    if (is_nothing(symbol)) return;
    if (!symbol.is_string() && !symbol.is_number_integer()) document_.fail("a stack symbol is a string");
    stack.push_back(symbol_called(symbol.is_string() ? symbol.get<std::string>() : symbol.dump()));
  }

  /// A string is cut into the longest symbols that are known, and otherwise into characters.
  Pushdown::Stack stack_of(const Json& value) {
    Pushdown::Stack stack;
    if (!value.is_string() || is_nothing(value)) {
      for (const Json& each : value.is_array() ? value : Json::array({value})) append(each, stack);
      return stack;
    }
    for (std::string_view rest = value.get_ref<const std::string&>(); !rest.empty();) {
      std::string_view name = rest.substr(0, kMaxSymbolBytes);
      budget_.spend(name.size());
      while (name.size() > char_after(rest, 0).size && !ids_.contains(name)) name.remove_suffix(1);
      if (ids_.contains(name) || name != " ") stack.push_back(symbol_called(std::string(name)));
      rest.remove_prefix(name.size());
    }
    return stack;
  }

  void read_acceptance() {
    if (document_.has("accept_by")) {
      const Json& way = document_.go_to("accept_by");
      const std::string text = way.is_string() ? way.get<std::string>() : "";
      if (!Regex("empty[-_ ]stack|final[-_ ]state").full_match(text))
        document_.fail(R"("accept_by" is "final state" or "empty stack")");
      if (text.starts_with("empty")) pushdown_.acceptance = Acceptance::EmptyStack;
    } else if (!document_.has("accepting")) {
      document_.go_to("version");
      document_.fail("nothing says when it accepts",
                     R"(list the "accepting" states, or set "accept_by" to "empty stack")");
    }
    const bool is_by_state = pushdown_.acceptance == Acceptance::FinalState;
    if (is_by_state || document_.has("accepting")) document_.read_accepting();
    if (!is_by_state && !std::exchange(document_.graph.accepting, {}).empty())
      document_.note(R"(it accepts by empty stack, so the "accepting" states mean nothing)");
  }

  JsonDocument document_;
  Budget budget_;
  Pushdown pushdown_;
  std::map<std::string, Pushdown::StackSymbol, std::less<>> ids_;
};

std::string input_text(const Pushdown& pushdown, const Pushdown::Move& move) {
  return move.on ? label_text(*move.on, {pushdown.style.encoding}) : "ε";
}

std::string popped_text(const Pushdown& pushdown, const Pushdown::Move& move) {
  return move.pop ? printable(pushdown.symbols[*move.pop]) : "ε";
}

std::string pushdown_json(const Pushdown& pushdown) {
  const auto name = [&](Pushdown::StackSymbol symbol) { return json_name(pushdown.symbols[symbol]); };
  std::vector<std::string> transitions;
  transitions.reserve(pushdown.moves.size());
  for (const auto& [from, on, pop, push, to] : pushdown.moves) {
    transitions.push_back("{\"from\": " + json_state(pushdown.states.names[from]) +
                          ", \"on\": " + json_label(on ? one_of(*on) : Expr(), pushdown.style.encoding) +
                          ", \"pop\": " + (pop ? name(*pop) : "null") + ", \"push\": [" +
                          list_text(push, name) + "], \"to\": " + json_state(pushdown.states.names[to]) +
                          '}');
  }
  return json_document(kPushdownFormat, pushdown.states, pushdown.style.encoding,
                       "  \"stack\": [" + list_text(pushdown.first_stack, name) + "],\n  \"accept_by\": \"" +
                           acceptance_text(pushdown.acceptance) + "\",\n",
                       transitions);
}

}  // namespace

std::string Pushdown::stack_text(std::span<const StackSymbol> stack) const {
  const bool are_letters =
      std::ranges::all_of(stack, [&](StackSymbol each) { return symbols[each].size() == 1; });
  const auto name = [&](StackSymbol each) { return printable(symbols[each]); };
  return stack.empty() ? "ε" : list_text(stack, name, are_letters ? "" : " ");
}

std::string Pushdown::move_text(const Move& move) const {
  return "δ(" + printable(states.names[move.from]) + ", " + input_text(*this, move) + ", " +
         popped_text(*this, move) + ") has (" + printable(states.names[move.to]) + ", " +
         stack_text(move.push) + ')';
}

std::string Pushdown::in(Notation notation) const {
  if (notation == Notation::Json) return pushdown_json(*this);
  const std::string summary =
      "with " + stack_text(first_stack) + " on the stack, and accepts by " + acceptance_text(acceptance);
  if (notation == Notation::Dot) {
    Sketch sketch = sketch_of(states, style).captioned("starts " + summary);
    for (const Move& move : moves)
      sketch.add(move.from,
                 input_text(*this, move) + ", " + popped_text(*this, move) + " → " + stack_text(move.push),
                 move.to, "\n");
    return dot_of(sketch);
  }
  const auto name = [&](State state) { return printable(states.names[state]); };
  std::string text =
      counted(states.names.size(), "state") + "; starts in " + list_text(states.starts, name, " or ") + ' ' +
      summary + (acceptance == Acceptance::FinalState ? ", in " + set_text(states.accepting, name) : "") +
      '\n';
  for (const Move& move : moves) text += move_text(move) + '\n';
  return text;
}

Pushdown read_pushdown(std::string_view text, const Options& options, const Conventions& conventions,
                       std::vector<Description::Note>& notes) {
  check_file_size(text, options.limits);
  return PushdownReader(text, options, conventions).read(notes);
}

}  // namespace rxjit::detail
