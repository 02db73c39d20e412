#include "language/grammar.h"

#include <array>
#include <map>
#include <utility>

#include "language/pattern_text.h"
#include "support/text_lines.h"
#include "syntax/perl_class.h"
#include "syntax/perl_escape.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {
namespace {

constexpr std::string_view kBytesDirective = "%bytes";
constexpr auto kArrows = std::to_array<std::string_view>({"->", "-->", "=>", "→", "::="});
constexpr auto kEmptySigns =
    std::to_array<std::string_view>({"ε", "ϵ", "ɛ", "𝜀", "λ", "Λ", "\\epsilon", "\\varepsilon", "\\lambda"});
constexpr auto kEmptyWords = std::to_array<std::string_view>({"eps", "epsilon", "lambda"});
// Whoever writes one of these without quotes most likely means something else by it.
constexpr auto kOperators =
    std::to_array<std::string_view>({"(", ")", "{", "}", "*", "?", ";", "//", "“", "”", "‘", "’"});
constexpr std::size_t kMaxNameBytes = 100;

bool eat_any(Reader& reader, std::span<const std::string_view> choices) {
  return std::ranges::any_of(choices, [&](std::string_view choice) { return reader.eat(choice); });
}

void skip_blanks(Reader& reader) {
  while (!reader.at_end() && blank_chars().contains(char_after(reader.rest(), 0).code)) reader.take();
}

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

class GrammarReader {
 public:
  explicit GrammarReader(const Options& options)
      : options_{.ignore_case = options.ignore_case, .unicode = options.unicode, .limits = options.limits} {}

  Source read(std::string_view text) && {
    // The left sides come first, as they say what is a nonterminal.
    for_each_line(text,
                  [&](std::string_view line, std::size_t index) { read_left_side(Reader(line, index)); });
    if (rules_.empty())
      throw Error(ErrorCode::Syntax, "the grammar has no production", "write one as in: S -> a S | b");
    graph_.starts = {0};
    for (auto& [left, reader] : rules_) {
      do read_production(left, reader);
      while (reader.eat("|"));
    }
    return {std::move(graph_), options_.unicode ? Encoding::Utf8 : Encoding::Bytes, options_.limits};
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
      return static_cast<void>(rules_.emplace_back(Graph::Node{rules_.back().first}, reader));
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
                  has_arrow ? "the production " + printable(reader.since(start)) +
                                  " is not right-linear, as its left side is not one nonterminal"
                            : "expected a nonterminal, an arrow and its productions",
                  "as in: S -> a S | b");
    }
    if (!nodes_.contains(name)) nodes_[name] = graph_.add_node(std::string(name));
    has_plain_names_ |= !starts_with_capital(name) && !name.starts_with('<');
    rules_.emplace_back(nodes_[name], reader);
  }

  /// The longest that comes next. It needs no space before it, as in `aS` or `0q1`.
  std::optional<Graph::Node> take_nonterminal(Reader& reader) {
    for (std::string_view name = leading_name(reader.rest()); !name.empty(); name.remove_suffix(1)) {
      const auto known = nodes_.find(name);
      if (known != nodes_.end() && reader.eat(name)) return known->second;
    }
    return std::nullopt;
  }

  /// Refuses what is more likely a misspelt nonterminal, or an operator, than terminals.
  void check_terminals(Reader& reader, bool is_first) const {
    const std::size_t start = reader.offset();
    const std::string_view word = leading_name(reader.rest());
    const bool is_bracketed = word.starts_with('<') && !leading_name(word.substr(1)).empty();
    const bool is_bare_word =
        has_plain_names_ && !word.empty() && char_after(word, 0).size < word.size() &&
        std::ranges::none_of(
            nodes_, [&](const auto& each) { return word.find(each.first) != std::string_view::npos; });
    if (starts_with_capital(word) || is_bracketed || is_bare_word) {
      reader.eat(word);
      reader.fail(start, "the nonterminal " + printable(word) + " has no production",
                  "give it one, or if these are terminals, put them in quotes");
    }
    if (eat_any(reader, kOperators) || (!is_first && reader.eat("+")))
      reader.fail(start, "a grammar has no operator " + printable(reader.since(start)),
                  R"(for a terminal, put it in "plain quotes"; a comment starts with #)");
  }

  static void read_terminal(Reader& reader, TreeBuilder& tree) {
    const std::size_t start = reader.offset();
    const bool is_quoted = reader.sees_any("\"'");
    const std::string quote(is_quoted ? reader.rest().substr(0, 1) : "");
    if (reader.eat("∅")) return tree.add_class({});
    if (reader.eat("[")) return tree.add_class(parse_perl_class(reader, tree));
    reader.eat(quote);
    while (!is_quoted || !reader.eat(quote)) {
      if (reader.at_end())
        reader.fail(start, "this quote is never closed", "to match a quote, put a backslash before it");
      const ClassItem item = reader.eat("\\") ? parse_escape(reader, tree) : reader.take();
      std::holds_alternative<char32_t>(item) ? tree.add_char(std::get<char32_t>(item))
                                             : tree.add_class(std::get<CharSet>(item));
      if (!is_quoted) break;
    }
  }

  bool eat_empty(Reader& reader, bool starts_word) const {
    const std::string_view word = leading_name(reader.rest());
    if (nodes_.contains(word)) return false;
    return eat_any(reader, kEmptySigns) ||
           (starts_word && std::ranges::count(kEmptyWords, word) > 0 && reader.eat(word));
  }

  /// An edge for each terminal, as in the textbooks, through states that are named after `left`.
  void add_path(Graph::Node left, const Expr& terminals, Graph::Node right) {
    Graph::Node from = left;
    for (const Expr& part : terminals.parts().first(std::max<std::size_t>(terminals.parts().size(), 1) - 1)) {
      const Graph::Node to =
          graph_.add_node(graph_.names[left] + '.' + std::to_string(++inner_counts_[left]));
      graph_.arcs.push_back({std::exchange(from, to), part, to});
    }
    graph_.arcs.push_back({from, terminals.is_empty() ? terminals : terminals.parts().back(), right});
  }

  void read_production(Graph::Node left, Reader& reader) {
    GroupTable groups(reader);
    TreeBuilder tree(reader, options_, groups);
    skip_blanks(reader);
    const std::size_t start = reader.offset();
    std::size_t end = start;
    std::optional<Graph::Node> right;
    bool is_right_linear = true;
    for (; !is_over(reader) && !reader.sees("|"); end = reader.offset(), skip_blanks(reader)) {
      if (eat_empty(reader, reader.offset() == start || reader.offset() != end)) continue;
      const std::optional<Graph::Node> node = take_nonterminal(reader);
      if (!node) check_terminals(reader, reader.offset() == start);
      is_right_linear &= !right;
      right = node;
      if (!node) read_terminal(reader, tree);
    }
    if (!is_right_linear) {
      reader.seek(end);
      reader.fail(start,
                  "the production " + printable(graph_.names[left]) + " -> " +
                      printable(reader.since(start)) + " is not right-linear",
                  "a production may have one nonterminal, at its end", ErrorCode::Unsupported);
    }
    Expr terminals = tree.finish();
    if (options_.unicode && tree.reads_raw_bytes())
      reader.fail(start, "this reads raw bytes", "start the grammar with a line %bytes");
    if (!right && terminals.is_empty()) return graph_.accepting.push_back(left);
    if (!right && !end_) graph_.accepting.push_back(end_.emplace(graph_.add_node("(end)")));
    add_path(left, options_.unicode ? terminals : lower_to_bytes(terminals), right ? *right : *end_);
  }

  Options options_;
  std::map<std::string_view, Graph::Node> nodes_;
  bool has_plain_names_ = false;  // Some nonterminal looks like terminals.
  std::vector<std::pair<Graph::Node, Reader>> rules_;
  std::optional<Graph::Node> end_;
  std::map<Graph::Node, std::size_t> inner_counts_;
  Graph graph_;
};

std::string terminal_text(const CharSet& chars, Encoding encoding) {
  std::string text = class_text(chars, encoding, ClassNames::Avoided);
  if (text.front() == '[' || text.front() == '\\') return text;
  const bool is_plain =
      text.size() == 1 && ((text[0] >= 'a' && text[0] <= 'z') || (text[0] >= '0' && text[0] <= '9'));
  return is_plain ? text : text == "\"" ? "'\"'" : '"' + text + '"';
}

}  // namespace

Source read_grammar(std::string_view text, const Options& options) {
  return GrammarReader(options).read(text);
}

std::string grammar_of(const Language& language) {
  const Graph graph = graph_of(language.dfa);
  const auto name_of = [&](Graph::Node node) {
    constexpr std::string_view kLetters = "SABCDEFGHIJKLMNOPQRTUVWXYZ";
    return graph.names.size() <= kLetters.size() ? std::string(1, kLetters[node]) : 'S' + graph.names[node];
  };
  std::vector<std::string> rights(graph.names.size());
  const auto add = [&](Graph::Node node, const std::string& right) {
    rights[node] += (rights[node].empty() ? "" : " | ") + right;
  };
  for (const auto& [from, label, to] : graph.arcs)
    add(from, terminal_text(label.chars, language.encoding) + ' ' + name_of(to));
  for (const Graph::Node node : graph.accepting) add(node, "ε");
  std::string text = language.encoding == Encoding::Bytes ? std::string(kBytesDirective) + '\n' : "";
  for (Graph::Node node = 0; node < rights.size(); ++node)
    text += name_of(node) + " -> " + rights[node] + '\n';
  return rights.empty() ? text + "S -> S\n" : text;
}

}  // namespace rxjit::detail
