#include <map>
#include <set>
#include <utility>

#include "automata/budget.h"
#include "language/signs.h"
#include "language/table_form.h"
#include "rxjit/regex.h"
#include "support/text_lines.h"
#include "syntax/printable.h"

namespace rxjit::detail {
namespace {

constexpr auto kStartMarks = std::to_array<std::string_view>({"→", "-->", "->", "=>", "⇒", "⟶", "➔", ">"});
constexpr auto kAcceptingMarks = std::to_array<std::string_view>({"*", "∗", "★", "←", "<-"});
constexpr auto kBothMarks = std::to_array<std::string_view>({"↔", "<->"});
constexpr auto kDashes = std::to_array<std::string_view>({"-", "--", "–", "—", "{}"});
constexpr auto kCorners = std::to_array<std::string_view>({"δ", "Δ", "𝛿", "Q", "q", "S", "\\", "/"});

struct Cell {
  std::string_view text;
  /// How many rules there are between the start of its line's cells and it.
  std::size_t rules_before = 0;
  Reader end;

  [[noreturn]] void fail(std::string message, std::string hint, ErrorCode code = ErrorCode::Syntax) const {
    end.fail(end.offset() - text.size(), std::move(message), std::move(hint), code);
  }
};

/// What can open inside the item that `closer` ends. A class or a pattern may hold any other sign alone.
std::u32string_view opens_within(char closer) {
  return closer == '"' ? U"" : closer == ']' ? U"[" : closer == ')' ? U"([" : U"\"([{";
}

/// Moves past a quoted string, or a bracket with all that it holds. One that is never closed is one
/// character.
void skip_item(Reader& reader) {
  const Reader start = reader;
  std::string closers;
  do {
    const char32_t code = reader.take();
    const char open = closers.empty() ? '\0' : closers.back();
    if (code == '\\' && open != 0 && !reader.at_end()) {
      reader.take();
    } else if (open != 0 && code == static_cast<char32_t>(open)) {
      closers.pop_back();
    } else if (opens_within(open).find(code) != kNotFound) {
      closers += "\")]}"[opens_within(0).find(code)];
    }
  } while (!closers.empty() && !reader.at_end());
  if (closers.empty()) return;
  reader = start;
  reader.take();
}

bool sees_rule(Reader reader, Signs rules) { return eat_any(reader, rules); }

/// Up to a blank or a rule. After a comma a list goes on, unless that is a rule.
Cell take_cell(Reader& reader, Signs rules) {
  const std::size_t start = reader.offset();
  while (!reader.at_end() && !sees_blank(reader) && !sees_rule(reader, rules)) {
    if (reader.offset() > start && reader.eat(", ")) continue;
    skip_item(reader);
  }
  return {reader.since(start), 0, reader};
}

/// Returns how many rules it has passed.
std::size_t skip_gap(Reader& reader, Signs rules) {
  for (std::size_t count = 0;;) {
    if (eat_any(reader, rules)) {
      ++count;
    } else if (sees_blank(reader)) {
      reader.take();
    } else {
      return count;
    }
  }
}

/// The items between the commas.
std::vector<std::string_view> split_list(std::string_view text) {
  std::vector<std::string_view> items;
  Reader reader(text, 0);
  constexpr std::array<std::string_view, 1> kComma{","};
  for (skip_gap(reader, kComma); !reader.at_end(); skip_gap(reader, kComma)) {
    const std::size_t start = reader.offset();
    while (!reader.at_end() && !reader.sees(",") && !sees_blank(reader)) skip_item(reader);
    items.push_back(reader.since(start));
  }
  return items;
}

bool means_no_move(std::string_view text) {
  return is_one_of(text, kDashes) || is_one_of(text, kNothingSigns);
}

bool is_within(std::string_view text, char open, char close) {
  return text.size() >= 2 && text.front() == open && text.back() == close;
}

/// Without its quotes, or else its blanks.
std::string state_name(std::string_view text) {
  const bool is_quoted = is_within(text, '"', '"');
  if (is_quoted) text = text.substr(1, text.size() - 2);
  std::string name;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_quoted && (text.substr(at, 2) == "\\\\" || text.substr(at, 2) == "\\\"")) ++at;
    if (is_quoted || text[at] != ' ') name += text[at];
  }
  return name;
}

class TableReader {
 public:
  explicit TableReader(const Options& options)
      : options_{.ignore_case = options.ignore_case, .unicode = options.unicode, .limits = options.limits},
        budget_(options.limits) {}

  Source read(std::string_view text) && {
    static const Regex kHeading(R"(\d+ (live )?states?\b.*)");
    static const Regex kIgnored(R"(\s*(#.*\pL\pL.*|#)?|[-=+|:\s─-╿]*[-=─━═]{3}[-=+|:\s─-╿]*)");
    static const Regex kListRow(R"([> ][* ]\S.*?:(  .* -> .*)?)");
    std::vector<Reader> lines;
    bool has_heading = false;
    for_each_line(text, [&](std::string_view line, std::size_t index) {
      if (line.size() > kMaxLineBytes)
        Reader(line.substr(0, 1), index)
            .fail(0, "a line of a table has at most " + counted(kMaxLineBytes, "byte"),
                  "JSON has no such limit", ErrorCode::TooLarge);
      if (const std::size_t bold = line.find("**");
          bold != kNotFound && !has_heading && !kIgnored.full_match(line))
        Reader(line, index).fail(0, "bold type would be taken for the mark *", "remove each **");
      if (line == kBytesDirective) {
        options_.unicode = false;
      } else if (lines.empty() && kHeading.full_match(line)) {
        has_heading = true;
      } else if (!kIgnored.full_match(line)) {
        lines.emplace_back(line, index);
      }
    });
    if (!lines.empty()) kListRow.full_match(lines.front().rest()) ? read_list(lines) : read_grid(lines);
    if (graph_.starts.empty() && !has_heading)
      throw Error(ErrorCode::Syntax, "the table has no start state",
                  "its first line has the symbols, and each other a state and its moves; mark the start with "
                  "→ or ->");
    if (graph_.accepting.empty() && !has_heading)
      notes_.push_back({lines.front().pattern_index() + 1, "no state accepts; mark those that do with *"});
    return {.form = std::move(graph_),
            .style = {options_.unicode ? Encoding::Utf8 : Encoding::Bytes},
            .notes = std::move(notes_)};
  }

 private:
  /// A bracket that is never closed is looked for up to the end of its line.
  static constexpr std::size_t kMaxLineBytes = 1 << 16;
  static constexpr std::size_t kArcWork = 25;

  /// Reads the marks and the name that start a row.
  void add_state(Reader& reader, Signs rules) {
    const auto node = static_cast<Graph::Node>(graph_.names.size());
    budget_.check_states(node + 1);
    for (skip_gap(reader, rules_);; skip_gap(reader, rules_)) {
      const bool is_both = eat_any(reader, kBothMarks);
      const bool starts = is_both || eat_any(reader, kStartMarks);
      const bool accepts = is_both || eat_any(reader, kAcceptingMarks);
      if (starts) graph_.starts.push_back(node);
      if (accepts) graph_.accepting.push_back(node);
      if (!starts && !accepts) break;
    }
    Cell name = take_cell(reader, rules);
    if (name.text.ends_with('*')) graph_.accepting.push_back(node);
    if (name.text.empty()) name.fail("expected the name of a state", "it comes after the marks → and *");
    graph_.add_node(state_name(name.text.substr(0, name.text.find_last_not_of('*') + 1)));
    if (name.text.starts_with('"')) quoted_.insert(graph_.names.back());
    if (!nodes_.emplace(graph_.names.back(), node).second)
      name.fail("the state " + printable(graph_.names.back()) + " has two rows",
                "write its moves as sets, in one");
  }

  Expr label_of(std::string_view text, const Cell& cell) const try {
    return read_label(std::string(text), options_, "add a line %bytes");
  } catch (const Error& error) {
    cell.fail(error.message(), error.hint(), error.code());
  }

  void add_arcs(Graph::Node from, const Expr& label, const Cell& cell) {
    std::string name = state_name(cell.text);
    // A book may give ∅ a row, as the dead state.
    if (means_no_move(cell.text) && (!nodes_.contains(name) || quoted_.contains(name))) return;
    // A spreadsheet puts a set in quotes.
    const std::string_view list = is_within(cell.text, '"', '"') ? name : cell.text;
    const std::vector<std::string_view> members =
        nodes_.contains(name)
            ? std::vector{cell.text}
            : split_list(is_within(list, '{', '}') ? list.substr(1, list.size() - 2) : list);
    for (const std::string_view member : members) {
      const auto target = nodes_.find(state_name(member));
      if (target == nodes_.end())
        cell.fail("the state " + printable(member) + " has no row", "give it one; for no move, write ∅ or -");
      budget_.spend(kArcWork + count_states(label));
      graph_.arcs.push_back({from, label, target->second});
    }
  }

  void read_list(std::span<Reader> lines) {
    constexpr std::array<std::string_view, 1> kColon{":"};
    for (Reader& line : lines) {
      add_state(line, kColon);
      if (!line.eat(":")) line.fail(line.offset(), "expected a colon after the state", "as in: > 1:  a -> 2");
    }
    for (Graph::Node node = 0; node < lines.size(); ++node) {
      Reader& line = lines[node];
      for (skip_blanks(line); !line.at_end(); skip_blanks(line)) {
        const std::size_t start = line.offset();
        line.seek(start + std::min(line.rest().find(" -> "), line.rest().size()));
        const Cell label{line.since(start), 0, line};
        if (!line.eat(" -> ") || line.at_end())
          label.fail("expected a label, an arrow and a state", "as in: a -> 2");
        if (label.text.ends_with("...]") || label.text.ends_with("...])") ||
            (label.text.starts_with("(?") && label.text.ends_with("...)")))
          label.fail("this label was cut short", "JSON holds any automaton whole: use --format json");
        const std::optional<Expr> special =
            special_label(label.text, options_.unicode ? Encoding::Utf8 : Encoding::Bytes);
        add_arcs(node, special ? *special : label_of(label.text, label), take_cell(line, {}));
      }
    }
  }

  std::vector<Cell> cells_of(Reader reader, bool is_header = false) {
    std::vector<Cell> cells;
    for (std::size_t count = skip_gap(reader, rules_); !reader.at_end(); count += skip_gap(reader, rules_)) {
      budget_.spend(kArcWork + (reader.sees_any("\"([{") ? reader.rest().size() / 16 : 0));
      // There a bracket may be a symbol.
      const bool is_symbol = is_header && reader.sees_any("([{") && reader.rest().find_first_of(" \t") == 1;
      const std::size_t start = reader.offset();
      cells.push_back(is_symbol ? (reader.take(), Cell{reader.since(start), 0, reader})
                                : take_cell(reader, rules_));
      cells.back().rules_before = count;
    }
    return cells;
  }

  static bool is_one_char(std::string_view text) { return char_after(text, 0).size == text.size(); }

  /// Nothing, if it cannot head a column.
  std::optional<Expr> column_label(const Cell& cell) const {
    if (names_empty_string(cell.text)) return Expr();
    if (is_one_char(cell.text) || is_within(cell.text, '[', ']') || is_within(cell.text, '(', ')') ||
        (cell.text.starts_with('\\') && cell.text.size() <= 4))
      return label_of(cell.text, cell);
    const std::string list = is_within(cell.text, '"', '"') ? state_name(cell.text) : std::string(cell.text);
    std::vector<Expr> choices;
    const std::vector<std::string_view> items = split_list(list);
    for (std::size_t i = 0; i < items.size(); ++i) {
      const std::string_view item = items[i];
      if ((item == "..." || item == "…") && i > 0 && i + 1 < items.size() && items[i + 1].size() == 1) {
        choices.push_back(label_of('[' + escape(items[i - 1]) + '-' + escape(items[i + 1]) + ']', cell));
        continue;
      }
      if (!is_one_char(item)) return std::nullopt;
      choices.push_back(names_empty_string(item) ? Expr() : label_of(item, cell));
    }
    return alternate(std::move(choices));
  }

  /// If `widest` is the most cells that a row has.
  std::vector<Expr> read_header(Reader line, std::size_t widest) {
    const std::vector<Cell> cells = cells_of(line, true);
    std::vector<Expr> labels;
    std::set<std::string_view> seen;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const bool may_be_corner = labels.empty() && cells.size() - i > widest;
      if (may_be_corner && (is_one_of(cells[i].text, kCorners) || (i > 0 && cells[i].text.starts_with('('))))
        continue;
      if (!seen.insert(cells[i].text).second)
        cells[i].fail("this symbol has two columns", "write its moves as sets, in one");
      if (cells[i].text == "∈" || cells[i].text == "Є" || (cells[i].text == "e" && !seen.contains("d")))
        notes_.push_back(
            {line.pattern_index() + 1,
             std::string(cells[i].text) + " is read as a symbol; for the empty string, write ε"});
      if (std::optional<Expr> label = column_label(cells[i])) {
        labels.push_back(std::move(*label));
      } else if (!may_be_corner) {
        cells[i].fail("a column is headed by a symbol, not by " + printable(cells[i].text),
                      "write a, ε, a list such as a,b, a class such as [a-z], or a pattern in parentheses");
      }
    }
    return labels;
  }

  void read_grid(std::span<Reader> lines) {
    const std::span<Reader> rows = lines.subspan(1);
    // A spreadsheet has commas or semicolons where others have blanks.
    static const Regex kSpreadsheetHeader(R"([^\s,;]*([,;])("[^"]*"|[^\s,;"]|\s)+(.*))");
    static const Regex kSpreadsheetRow(R"([^\w"{\[(]*("[^"]*"|[^\s,;]+)[,;].*)");
    if (const auto found = kSpreadsheetHeader.captures(lines.front().rest());
        found && (*found)[0]->start() == 0 && !rows.empty() &&
        kSpreadsheetRow.full_match(rows.front().rest()) &&
        !is_within(cells_of(rows.front()).front().text, '{', '}'))
      rules_.push_back((*found)[1]->str());

    std::vector<std::vector<Cell>> moves;
    std::size_t widest = 0;
    for (Reader& row : rows) {
      add_state(row, rules_);
      widest = std::max(widest, moves.emplace_back(cells_of(row)).size());
    }
    const std::vector<Expr> labels = read_header(lines.front(), widest);
    for (Graph::Node node = 0; node < moves.size(); ++node) {
      const bool is_full = moves[node].size() == labels.size();
      if (!is_full) check_empty_cells(rows[node], moves[node], labels.size());
      for (std::size_t i = 0; i < moves[node].size(); ++i)
        add_arcs(node, labels[is_full ? i : moves[node][i].rules_before - 1], moves[node][i]);
    }
  }

  /// Rules may show which cells are empty.
  void check_empty_cells(Reader row, std::span<const Cell> cells, std::size_t columns) const {
    const std::size_t start = row.offset();
    Reader rest = cells.empty() ? row : cells.back().end;
    const std::size_t rule_count = skip_gap(rest, rules_) + (cells.empty() ? 0 : cells.back().rules_before);
    const bool are_placed =
        cells.empty() || (cells.front().rules_before > 0 && cells.back().rules_before <= columns &&
                          std::ranges::adjacent_find(cells, {}, &Cell::rules_before) == cells.end());
    if (are_placed && (rule_count == columns || rule_count == columns + 1)) return;
    rest.fail(
        start,
        "this row has " + counted(cells.size(), "move") + ", and the table " + counted(columns, "symbol"),
        "write a set as {p, q}, and no move as ∅ or -");
  }

  Options options_;
  Budget budget_;
  std::vector<std::string_view> rules_{kTableRules.begin(), kTableRules.end()};
  std::map<std::string, Graph::Node> nodes_;
  std::set<std::string> quoted_;
  std::vector<Description::Note> notes_;
  Graph graph_;
};

}  // namespace

Source read_table(std::string_view text, const Options& options) { return TableReader(options).read(text); }

bool is_plain_state_name(std::string_view name) {
  static const Regex kPlain(R"([\w'./∅]+|[{\[(][\w'./∅,…{}\[\]()]*[}\])]'*)");
  if (!kPlain.full_match(name) || means_no_move(name)) return false;
  Reader reader(name, 0);
  skip_item(reader);
  return name.find_first_of("{[(") != 0 ||
         (reader.offset() > 1 && reader.rest().find_first_not_of('\'') == kNotFound);
}

std::optional<Expr> special_label(std::string_view text, Encoding encoding) {
  static const Regex kReadsNothing(R"((open|close) \d+)");
  if (text == "any") return one_of(universe_of(encoding));
  if (text == "[]") return one_of({});
  if (is_one_of(text, kEmptySigns) || kReadsNothing.full_match(text)) return Expr();
  return std::nullopt;
}

}  // namespace rxjit::detail
