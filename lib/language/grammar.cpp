#include "language/grammar.h"

#include <array>
#include <map>
#include <utility>

#include "language/pattern_text.h"
#include "syntax/perl_class.h"
#include "syntax/perl_escape.h"
#include "syntax/printable.h"
#include "syntax/text_lines.h"
#include "syntax/unicode.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {
namespace {

constexpr std::string_view kBytesDirective = "%bytes";
constexpr std::array<std::string_view, 3> kArrows{"->", "→", "::="};
constexpr std::array<std::string_view, 5> kEmptyWords{"ε", "ϵ", "λ", "epsilon", "eps"};

void skip_blanks(Reader& reader) {
  while (reader.sees_any(" \t")) reader.take();
}

bool is_over(const Reader& reader) { return reader.at_end() || reader.sees("#"); }

/// `<any text>`, or word characters and primes, at the start of `text`.
std::string_view leading_name(std::string_view text) {
  if (text.starts_with('<')) return text.substr(0, text.find('>') + 1);
  std::size_t size = 0;
  while (size < text.size() &&
         (word_chars().contains(char_after(text, size).code) || (size > 0 && text[size] == '\'')))
    size += char_after(text, size).size;
  return text.substr(0, size);
}

class GrammarReader {
 public:
  explicit GrammarReader(const Options& options)
      : options_{.unicode = options.unicode, .limits = options.limits} {}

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
    if (!rules_.empty() && reader.eat("|")) return rules_.push_back({rules_.back().first, reader});
    const std::size_t start = reader.offset();
    const std::string_view name = leading_name(reader.rest());
    reader.eat(name);
    skip_blanks(reader);
    if (name.empty() ||
        std::ranges::none_of(kArrows, [&](std::string_view arrow) { return reader.eat(arrow); })) {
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
    longest_name_ = std::max(longest_name_, name.size());
    rules_.emplace_back(nodes_[name], reader);
  }

  /// One that starts with a capital needs no space around it, as in `aSb`.
  std::optional<Graph::Node> take_nonterminal(Reader& reader, bool starts_word) {
    const bool is_capital = !reader.at_end() && reader.rest().front() >= 'A' && reader.rest().front() <= 'Z';
    if (!is_capital && !starts_word && !reader.sees("<")) return std::nullopt;
    const std::string_view word = leading_name(reader.rest().substr(0, longest_name_ + 64));
    for (std::string_view name = word; !name.empty() && (is_capital || name == word); name.remove_suffix(1)) {
      const auto known = nodes_.find(name);
      if (known != nodes_.end() && reader.eat(name)) return known->second;
    }
    if (!is_capital && !(word.size() > 2 && word.starts_with('<') && !leading_name(word.substr(1)).empty()))
      return std::nullopt;
    const std::size_t start = reader.offset();
    reader.eat(word);
    reader.fail(start, "the nonterminal " + printable(word) + " has no production",
                "give it one, or if it is a terminal, put it in quotes");
  }

  static void read_terminal(Reader& reader, TreeBuilder& tree) {
    const std::size_t start = reader.offset();
    const bool is_quoted = reader.sees_any("\"'");
    const std::string quote(is_quoted ? reader.rest().substr(0, 1) : "");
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

  static bool eat_empty_word(Reader& reader) {
    const std::string_view word = leading_name(reader.rest().substr(0, 16));
    return std::ranges::count(kEmptyWords, word) > 0 && reader.eat(word);
  }

  void read_production(Graph::Node left, Reader& reader) {
    std::vector<std::string> group_names;
    TreeBuilder tree(reader, options_, group_names);
    skip_blanks(reader);
    const std::size_t start = reader.offset();
    std::size_t end = start;
    std::optional<Graph::Node> right;
    bool is_right_linear = true;
    for (; !is_over(reader) && !reader.sees("|"); end = reader.offset(), skip_blanks(reader)) {
      const bool starts_word = reader.offset() == start || reader.offset() != end;
      const std::optional<Graph::Node> node = take_nonterminal(reader, starts_word);
      if (!node && starts_word && eat_empty_word(reader)) continue;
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
    graph_.arcs.push_back(
        {left, options_.unicode ? std::move(terminals) : lower_to_bytes(terminals), right ? *right : *end_});
  }

  Options options_;
  std::map<std::string_view, Graph::Node> nodes_;
  std::size_t longest_name_ = 0;
  std::vector<std::pair<Graph::Node, Reader>> rules_;
  std::optional<Graph::Node> end_;
  Graph graph_;
};

std::string terminal_text(const CharSet& chars, Encoding encoding) {
  const std::string text = class_text(chars, encoding, ClassNames::Avoided);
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
