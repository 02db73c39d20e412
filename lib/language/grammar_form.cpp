#include "language/grammar_form.h"

#include <array>
#include <map>
#include <set>
#include <utility>

#include "automata/budget.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "language/signs.h"
#include "support/text_lines.h"
#include "syntax/perl_class.h"
#include "syntax/perl_escape.h"
#include "syntax/printable.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {
namespace {

constexpr auto kArrows = std::to_array<std::string_view>({"->", "-->", "=>", "→", "::="});
// Whoever writes one of these without quotes may mean something else by it, and with the others surely does.
constexpr auto kOperators = std::to_array<std::string_view>({"(", ")", "{", "}", "*", "?", ";", "+"});
constexpr auto kNeverTerminals = std::to_array<std::string_view>({"//", "“", "”", "‘", "’"});
constexpr std::size_t kMaxNameBytes = 100;

bool is_over(const Reader& reader) { return reader.at_end() || reader.sees("#"); }

/// `<any text>`, or word characters with primes, subscripts and inner hyphens, at the start of `text`.
std::string_view leading_name(std::string_view text) {
  text = text.substr(0, kMaxNameBytes);
  if (text.starts_with('<')) return text.substr(0, text.find('>') + 1);
  const auto is_word = [&](std::size_t at) {
    return at < text.size() && word_chars().contains(char_after(text, at).code);
  };
  std::size_t size = 0;
  for (Char next{}; size < text.size(); size += next.size) {
    next = char_after(text, size);
    const bool is_mark = next.code == '\'' || (next.code >= U'₀' && next.code <= U'₉') ||
                         (next.code == '-' && is_word(size + 1));
    if (!is_word(size) && (size == 0 || !is_mark)) break;
  }
  return text.substr(0, size);
}

bool starts_with_capital(std::string_view name) {
  return !name.empty() && name.front() >= 'A' && name.front() <= 'Z';
}

/// The error that `reader.fail` would throw.
Error error_at(const Reader& reader, std::size_t start, std::string message, std::string hint,
               ErrorCode code = ErrorCode::Syntax) try {
  reader.fail(start, std::move(message), std::move(hint), code);
} catch (const Error& error) {
  return error;
}

class GrammarReader {
 public:
  GrammarReader(const Options& options, const Conventions& conventions)
      : options_{.ignore_case = options.ignore_case, .unicode = options.unicode, .limits = options.limits},
        conventions_(conventions),
        budget_(options.limits) {}

  GrammarFile read(std::string_view text) && {
    // The left sides come first, as they say what is a nonterminal.
    for_each_line(text,
                  [&](std::string_view line, std::size_t index) { read_left_side(Reader(line, index)); });
    if (rules_.empty())
      throw Error(ErrorCode::Syntax, "the grammar has no production", "write one as in: S -> a S | b");
    file_.style = Style::of(conventions_, options_.unicode ? Encoding::Utf8 : Encoding::Bytes);
    grammar_.encoding = file_.style.encoding;
    for (auto& [left, reader] : rules_) {
      do read_production(left, reader);
      while (reader.eat("|"));
    }
    if (operator_) settle_operators();
    if (grammar_.is_linear(Linearity::Left)) file_.irregularity.reset();
    file_.grammar = std::move(grammar_);
    return std::move(file_);
  }

 private:
  void read_left_side(Reader reader) {
    skip_blanks(reader);
    if (is_over(reader)) return;
    if (reader.eat(kBytesDirective)) {
      options_.unicode = false;
      return;
    }
    if (!rules_.empty() && reader.eat("|"))
      return static_cast<void>(rules_.emplace_back(Nonterminal{rules_.back().first}, reader));
    const std::size_t start = reader.offset();
    const std::string_view name = leading_name(reader.rest());
    reader.eat(name);
    skip_blanks(reader);
    if (name.empty() || !eat_any(reader, kArrows)) {
      const bool has_arrow = std::ranges::any_of(kArrows, [&](std::string_view arrow) {
        return reader.rest().find(arrow) != std::string_view::npos;
      });
      reader.seek(reader.offset() + reader.rest().size());
      reader.fail(start,
                  has_arrow
                      ? "the production " + printable(reader.since(start)) +
                            " is not right-linear, nor context-free, as its left side is not one nonterminal"
                      : "expected a nonterminal, an arrow and its productions",
                  "as in: S -> a S | b");
    }
    if (!ids_.contains(name)) ids_[name] = grammar_.add_nonterminal(std::string(name));
    has_plain_names_ |= !starts_with_capital(name) && !name.starts_with('<');
    rules_.emplace_back(ids_[name], reader);
  }

  /// The longest that comes next. It needs no space before it, as in `aS` or `0q1`.
  std::optional<Nonterminal> take_nonterminal(Reader& reader) {
    const std::string_view word = leading_name(reader.rest());
    budget_.spend(word.size());
    for (std::string_view name = word; !name.empty(); name.remove_suffix(1)) {
      const auto known = ids_.find(name);
      if (known != ids_.end() && reader.eat(name)) return known->second;
    }
    // An exercise on useless symbols has capitals with no production.
    if (!conventions_.textbook || !starts_with_capital(word)) return std::nullopt;
    const std::string_view name = word.substr(0, word.find_first_not_of(kDigits, 1));
    reader.eat(name);
    note(reader, "the nonterminal " + std::string(name) + " has no production");
    return ids_[name] = grammar_.add_nonterminal(std::string(name));
  }

  void note(const Reader& reader, std::string message) {
    file_.notes.push_back({reader.pattern_index() + 1, std::move(message)});
  }

  /// Refuses what is more likely a misspelt nonterminal than terminals, and marks what may be an operator.
  void check_terminals(Reader reader, bool is_first) {
    const std::size_t start = reader.offset();
    const std::string_view word = leading_name(reader.rest());
    const bool is_bracketed = word.starts_with('<') && !leading_name(word.substr(1)).empty();
    const bool is_bare_word = has_plain_names_ && !word.empty() && !word.starts_with('<') &&
                              char_after(word, 0).size < word.size() &&
                              std::ranges::none_of(
                                  ids_,
                                  [&](const auto& each) {
                                    budget_.spend(1);
                                    return word.find(each.first) != std::string_view::npos;
                                  });
    if (starts_with_capital(word) || is_bracketed || is_bare_word) {
      reader.eat(word);
      reader.fail(start, "the nonterminal " + printable(word) + " has no production",
                  "give it one, or if these are terminals, put them in quotes");
    }
    has_quotes_ |= reader.sees_any("\"'");
    const bool is_refused = eat_any(reader, kNeverTerminals);
    if (!is_refused && (operator_ || (is_first && reader.sees("+")) || !eat_any(reader, kOperators))) return;
    operator_ =
        error_at(reader, start, "a grammar has no operator " + printable(reader.since(start)),
                 R"(for a terminal, put it in "plain quotes", or give --textbook; a comment starts with #)");
    if (is_refused) throw Error(*operator_);
  }

  /// In `E -> E + T` and `S -> (S)S` they are terminals. In `S -> (a|b)*`, or beside quoted terminals, they
  /// are more likely meant as operators.
  void settle_operators() {
    const bool are_doubtful = has_quotes_ || !file_.irregularity;
    if (are_doubtful && !conventions_.textbook) throw Error(*operator_);
    if (are_doubtful || !conventions_.textbook)
      file_.notes.push_back(
          {operator_->pattern_index() + 1, operator_->message() + ", so that is read as a terminal" +
                                               (conventions_.textbook ? "" : ", as --textbook has it")});
  }

  Expr read_terminals(Reader& reader) const {
    GroupTable groups(reader);
    TreeBuilder tree(reader, options_, groups);
    const std::size_t start = reader.offset();
    const bool is_quoted = reader.sees_any("\"'");
    const std::string quote(is_quoted ? reader.rest().substr(0, 1) : "");
    if (reader.eat("∅")) return one_of({});
    if (reader.eat("[")) {
      tree.add_class(parse_perl_class(reader, tree));
    } else {
      reader.eat(quote);
      while (!is_quoted || !reader.eat(quote)) {
        if (reader.at_end())
          reader.fail(start, "this quote is never closed", "to match a quote, put a backslash before it");
        add_char_or_escape(reader, tree);
        if (!is_quoted) break;
      }
    }
    if (options_.unicode && tree.reads_raw_bytes())
      reader.fail(start, "this reads raw bytes", "start the grammar with a line %bytes");
    return options_.unicode ? tree.finish() : lower_to_bytes(tree.finish());
  }

  bool eat_empty(Reader& reader, bool starts_word) const {
    const std::string_view word = leading_name(reader.rest());
    if (ids_.contains(word)) return false;
    return eat_any(reader, kEmptySigns) || (starts_word && is_one_of(word, kEmptyWords) && reader.eat(word));
  }

  void read_production(Nonterminal left, Reader& reader) {
    skip_blanks(reader);
    const std::size_t start = reader.offset();
    std::size_t end = start;
    Grammar::Production production{left};
    bool derives_nothing = false;
    for (; !is_over(reader) && !reader.sees("|"); end = reader.offset(), skip_blanks(reader)) {
      if (eat_empty(reader, reader.offset() == start || reader.offset() != end)) continue;
      if (const std::optional<Nonterminal> id = take_nonterminal(reader)) {
        production.right.push_back({false, *id});
        continue;
      }
      check_terminals(reader, reader.offset() == start);
      const Expr terminals = read_terminals(reader);
      for (const Expr& part : terminals.parts()) {
        const CharSet chars = file_.style.restricted(part.chars);
        derives_nothing |= chars.empty();
        production.right.push_back(grammar_.terminal(chars));
      }
    }
    if ((symbol_count_ += production.right.size() + 1) > options_.limits.nfa_states)
      reader.fail(start,
                  "the grammar has more than the limit of " + counted(options_.limits.nfa_states, "symbol"),
                  how_to_raise("nfa_states"), ErrorCode::TooLarge);
    if (derives_nothing) return;
    if (!file_.irregularity && !production.is_linear(Linearity::Right)) {
      Reader place = reader;
      place.seek(end);
      file_.irregularity = error_at(place, start,
                                    "the production " + printable(grammar_.names[left]) + " -> " +
                                        printable(place.since(start)) + " is not right-linear",
                                    "a regular grammar has each nonterminal at the end, or each at the "
                                    "start; ContextFree reads any other",
                                    ErrorCode::Unsupported);
    }
    grammar_.productions.push_back(std::move(production));
  }

  Options options_;
  const Conventions& conventions_;
  Budget budget_;
  std::map<std::string_view, Nonterminal> ids_;
  bool has_plain_names_ = false;  // Some nonterminal looks like terminals.
  bool has_quotes_ = false;
  std::optional<Error> operator_;  // About the first that is bare.
  std::size_t symbol_count_ = 0;
  std::vector<std::pair<Nonterminal, Reader>> rules_;
  Grammar grammar_;
  GrammarFile file_;
};

}  // namespace

GrammarFile read_grammar(std::string_view text, const Options& options, const Conventions& conventions) {
  return GrammarReader(options, conventions).read(text);
}

bool is_nonterminal_name(std::string_view name) {
  return !name.empty() && leading_name(name) == name && printable(name) == name && !names_empty_string(name);
}

GrammarWriter::GrammarWriter(const Grammar& grammar) : grammar_(grammar) {
  const std::set<std::string> names(grammar.names.begin(), grammar.names.end());
  for (const CharSet& chars : grammar.terminals) {
    const std::string text = visible_char(chars).value_or("\\");
    const bool is_plain = text.size() == 1 && !names.contains(text) &&
                          ((text[0] >= 'a' && text[0] <= 'z') || (text[0] >= '0' && text[0] <= '9'));
    terminals_.push_back(text == "\\"   ? class_text(chars, grammar.encoding, ClassNames::Avoided)
                         : is_plain     ? text
                         : text == "\"" ? "'\"'"
                                        : '"' + text + '"');
  }
}

std::string GrammarWriter::symbols(std::span<const GrammarSymbol> symbols) const {
  const auto text_of = [&](GrammarSymbol each) {
    return each.is_terminal ? terminals_[each.id] : printable(grammar_.names[each.id]);
  };
  return symbols.empty() ? "ε" : list_text(symbols, text_of, " ");
}

std::string GrammarWriter::production(const Grammar::Production& production) const {
  return printable(grammar_.names[production.left]) + " -> " + symbols(production.right);
}

std::string grammar_text(const Grammar& grammar) {
  const GrammarWriter writer(grammar);
  std::vector<std::string> lines(grammar.names.size());
  for (const Grammar::Production& each : grammar.productions)
    lines[each.left] +=
        lines[each.left].empty() ? writer.production(each) : " | " + writer.symbols(each.right);
  std::string text = grammar.encoding == Encoding::Bytes ? std::string(kBytesDirective) + '\n' : "";
  const auto add = [&](Nonterminal id) {
    text += (lines[id].empty() ? printable(grammar.names[id]) + " -> ∅" : lines[id]) + '\n';
  };
  add(grammar.start);
  for (Nonterminal id{0}; id < lines.size(); ++id) {
    if (id != grammar.start) add(id);
  }
  return text;
}

}  // namespace rxjit::detail
