#include "language/grammar_form.h"

#include <array>
#include <map>
#include <set>
#include <utility>

#include "automata/budget.h"
#include "language/grammar_lookalikes.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "language/signs.h"
#include "rxjit/regex.h"
#include "support/text_lines.h"
#include "syntax/perl_class.h"
#include "syntax/perl_escape.h"
#include "syntax/printable.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {
namespace {

// Whoever writes one of these without quotes may mean something else by it, and with the others surely does.
constexpr auto kOperators = std::to_array<std::string_view>({"(", ")", "{", "}", "*", "?", ";", "+"});
constexpr auto kNeverTerminals = std::to_array<std::string_view>({"//", "“", "”", "‘", "’"});
constexpr std::size_t kMaxNameBytes = 100;

/// `<any text>`, or word characters with primes, subscripts and inner hyphens, at the start of `text`.
std::string_view leading_name(std::string_view text) {
  text = text.substr(0, kMaxNameBytes);
  if (text.starts_with('<')) return text.substr(0, text.find('>') + 1);
  if (const std::size_t close = text.find("⟩"); text.starts_with("⟨") && close != kNotFound)
    return text.substr(0, close + std::string_view("⟩").size());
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
    has_bars_ = text.find('|') != kNotFound;
    check_left_sides();
    for (auto& [left, reader] : rules_) {
      do read_production(left, reader);
      while (eat_bar(reader));
    }
    if (operator_) settle_operators();
    if (grammar_.is_linear(Linearity::Left)) file_.irregularity.reset();
    file_.grammar = std::move(grammar_);
    return std::move(file_);
  }

 private:
  void check_left_sides() {
    const auto doubtful = std::ranges::find_if(rules_, [&](const auto& rule) {
      return looks_like_context(grammar_.names[rule.first], is_nonterminal_);
    });
    if (doubtful == rules_.end()) return;
    Reader line = doubtful->second;
    line.seek(0);
    const std::string doubt =
        "the left side " + grammar_.names[doubtful->first] +
        " is read as one nonterminal; if it is several symbols, the grammar is not context-free";
    note(line, doubt);
    context_ = error_at(line, 0, doubt, "only regular and context-free grammars are read");
  }

  bool eat_bar(Reader& reader) const { return reader.eat("|") || (conventions_.textbook && reader.eat("∣")); }

  bool is_production_over(Reader reader, bool follows_blank) {
    if (!reader.sees("#")) return reader.at_end() || eat_bar(reader);
    if (!is_hash_a_symbol(reader.rest(), follows_blank)) return true;
    if (!conventions_.textbook)
      note(reader, R"(# starts a comment; for a terminal, write "#", or give --textbook)");
    if (conventions_.textbook && follows_blank && reader.sees("# ") && !reader.sees("# |"))
      note(reader, "# is read as a terminal here; a comment needs words, or a line of its own");
    return !conventions_.textbook;
  }

  void read_left_side(Reader reader) {
    static const Regex kNumber(R"(\A(\d+[.)]|\(\d+\))\s+)");
    skip_blanks(reader);
    if (reader.at_end() || reader.sees("#")) return;
    if (const auto number = kNumber.find(reader.rest())) reader.eat(number->str());
    if (reader.eat(kBytesDirective)) {
      options_.unicode = false;
      return;
    }
    if (!rules_.empty() && eat_bar(reader))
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
    has_angled_names_ |= name.starts_with("⟨");
    has_plain_names_ |= !starts_with_capital(name) && !name.starts_with('<') && !name.starts_with("⟨");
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
    if (noted_.insert(message).second)
      file_.notes.push_back({reader.pattern_index() + 1, std::move(message)});
  }

  /// Refuses what is more likely a misspelt nonterminal than terminals, and marks what may be an operator.
  void check_terminals(Reader reader, bool is_first) {
    const std::size_t start = reader.offset();
    const std::string_view word = leading_name(reader.rest());
    const bool is_angled = word.starts_with("⟨");
    const bool is_bracketed =
        (word.starts_with('<') && !leading_name(word.substr(1)).empty()) || (is_angled && has_angled_names_);
    const bool is_bare_word = has_plain_names_ && !word.empty() && !word.starts_with('<') && !is_angled &&
                              char_after(word, 0).size < word.size() &&
                              !holds_nonterminal(word, is_nonterminal_);
    if (is_bare_word && conventions_.textbook) {
      // The rest of the word is then no news.
      if (reader.since(0).ends_with(' '))
        note(reader, printable(word) + " has no production, so it is read as terminals");
    } else if (starts_with_capital(word) || is_bracketed || is_bare_word) {
      if (context_) throw Error(*context_);
      reader.eat(word);
      reader.fail(start, "the nonterminal " + printable(word) + " has no production",
                  "give it one, or if these are terminals, put them in quotes");
    }
    if (reader.sees("[") && !conventions_.textbook && is_bracket_a_symbol(reader.rest(), is_nonterminal_))
      note(reader, R"([ starts a class of characters; for a terminal, write "[", or give --textbook)");
    Reader after = reader;
    after.take();
    skip_blanks(after);
    // Beside the other letters, an e is one too.
    const bool is_alone =
        is_first && (after.at_end() || after.sees("|")) &&
        (!reader.sees("e") || (conventions_.textbook && reader.since(0).find('d') == kNotFound));
    if (const std::optional<std::string> doubt = note_on_terminal(reader.rest(), is_alone, has_bars_))
      note(reader, *doubt);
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
    if (reader.sees("[") && !(conventions_.textbook && is_bracket_a_symbol(reader.rest(), is_nonterminal_))) {
      reader.take();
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
    for (; !is_production_over(reader, reader.offset() != end || end == start);
         end = reader.offset(), skip_blanks(reader)) {
      if (eat_empty(reader, reader.offset() == start || reader.offset() != end)) continue;
      if (conventions_.textbook && !ids_.contains(leading_name(reader.rest())) &&
          eat_any(reader, kNothingSigns)) {
        derives_nothing = true;
        continue;
      }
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
    symbol_count_ += production.right.size() + 1;
    if (symbol_count_ > options_.limits.nfa_states)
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
  bool has_angled_names_ = false;
  bool has_quotes_ = false;
  bool has_bars_ = false;
  IsNonterminal is_nonterminal_ = [this](std::string_view name) {
    budget_.spend(1);
    return ids_.contains(name);
  };
  std::set<std::string> noted_;
  std::optional<Error> context_;   // About a left side such as aB, which explains a missing nonterminal.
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
    std::string members = text == "\\" ? class_text(chars, grammar.encoding, ClassNames::Avoided) : "";
    // With an escape in it, a class cannot be taken for brackets.
    if (members.starts_with('[') && is_bracket_a_symbol(members, [&](std::string_view name) {
          return names.contains(std::string(name));
        }))
      members.insert(1, escaped(chars.ranges().front().first));
    terminals_.push_back(!members.empty() ? members
                         : is_plain       ? text
                         : text == "\""   ? "'\"'"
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
