#include <map>
#include <set>

#include "automata/budget.h"
#include "language/drawing.h"
#include "language/names.h"
#include "language/pattern_text.h"
#include "language/signs.h"
#include "language/table_form.h"
#include "rxjit/regex.h"
#include "syntax/printable.h"
#include "syntax/simplify.h"

namespace rxjit::detail {
namespace {

/// With more symbols than this, a column is a class of those that every state treats alike.
constexpr std::size_t kMaxSymbolColumns = 16;

std::string quoted_name(std::string_view name) {
  std::string text;
  for (const char byte : name) text.append(byte == '"' || byte == '\\' ? "\\" : "") += byte;
  return '"' + printable(text) + '"';
}

std::string name_in_table(const std::string& name) {
  return is_plain_state_name(name) ? name : quoted_name(name);
}

std::string list_of(const Graph& graph, const Style& style) {
  std::vector<std::string> lines;
  lines.reserve(graph.names.size());
  for (const std::string& name : graph.names) lines.push_back("  " + name_in_table(name) + ':');
  for (const Graph::Node node : graph.starts) lines[node][0] = '>';
  for (const Graph::Node node : graph.accepting) lines[node][1] = '*';
  for (const auto& [from, label, to] : graph.arcs) {
    const std::string text = label_text(label, style);
    // Alone, a character stands for itself, and a few words have a meaning of their own.
    const bool is_mistakable = !label.is_empty() && label.kind != Expr::Kind::Class &&
                               label.kind != Expr::Kind::Capture &&
                               (text.size() == 1 || special_label(text, style.encoding) ||
                                text.starts_with(' ') || text.ends_with(' '));
    lines[from] += "  " + (is_mistakable ? '(' + text + ')' : text) + " -> " + name_in_table(graph.names[to]);
  }
  std::string text;
  for (const std::string& line : lines) text += line + '\n';
  return text;
}

class GridWriter {
 public:
  GridWriter(const Graph& graph, const Style& style) : graph_(graph), style_(style), budget_({}) {}

  std::string write() && {
    find_classes();
    for (const CharSet& chars : classes_) headings_.push_back(heading_of(chars));
    for (const Graph::Arc& arc : graph_.arcs) {
      if (arc.label.kind != Expr::Kind::Class && !arc.label.is_empty())
        add(arc, column_called(heading_of(arc.label)));
    }
    for (const Graph::Arc& arc : graph_.arcs) {
      if (arc.label.is_empty()) add(arc, column_called("ε"));
      if (arc.label.kind != Expr::Kind::Class) continue;
      budget_.spend(classes_.size());
      for (std::size_t column = 0; column < classes_.size(); ++column) {
        if (arc.label.chars.contains(examples_[column])) add(arc, column);
      }
    }
    return aligned(grid());
  }

 private:
  void find_classes() {
    std::vector<CharSet> sets{style_.alphabet.value_or(CharSet())};
    CharUnion all;
    all.add(sets.front());
    for (const Graph::Arc& arc : graph_.arcs) {
      if (arc.label.kind == Expr::Kind::Class) all.add(sets.emplace_back(arc.label.chars));
    }
    const CharSet used = all.sum();
    if (const std::optional<std::u32string> symbols = members_of(used, kMaxSymbolColumns)) {
      std::ranges::transform(*symbols, std::back_inserter(classes_), CharSet::of);
    } else {
      for (const CharSet& chars : language_over(std::move(sets), style_.encoding, {}).alphabet->members()) {
        if (!(chars & used).empty()) classes_.push_back(chars);
      }
    }
    for (const CharSet& chars : classes_) examples_ += chars.ranges().front().first;
  }

  [[nodiscard]] std::string heading_of(const CharSet& chars) const {
    std::string text = visible_char(chars).value_or("");
    const bool is_bare = !text.empty() && !is_one_of(text, kEmptySigns) && !is_one_of(text, kTableRules) &&
                         std::string_view(R"( "#%&(),;[\]{})").find(text) == std::string_view::npos;
    if (is_bare) return text;
    const std::string members = class_text(chars, style_.encoding, ClassNames::Avoided);
    static const Regex kSpace(" ");
    return kSpace.replace_all(members.starts_with('[') ? members : '[' + members + ']', R"(\x20)");
  }

  [[nodiscard]] std::string heading_of(const Expr& label) const {
    if (without_captures(label).is_empty()) return "ε";
    return "(?:" + pattern_text(label, {style_.encoding}, ClassNames::Avoided) + ')';
  }

  std::size_t column_called(const std::string& heading) {
    const auto [entry, is_new] = columns_.try_emplace(heading, headings_.size());
    if (is_new) headings_.push_back(heading);
    return entry->second;
  }

  void add(const Graph::Arc& arc, std::size_t column) { cells_[{arc.from, column}].insert(arc.to); }

  Grid grid() {
    const std::set<std::string> names(graph_.names.begin(), graph_.names.end());
    const bool has_sets = columns_.contains("ε") || std::ranges::any_of(cells_, [](const auto& each) {
                            return each.second.size() > 1;
                          });
    const auto cell_text = [&](const std::set<Graph::Node>& targets) {
      const std::string plain =
          list_text(targets, [&](Graph::Node node) { return name_in_table(graph_.names[node]); }, ",");
      // A set must not look like the name of a state.
      const auto quoted = [&](Graph::Node node) { return quoted_name(graph_.names[node]); };
      return !has_sets
                 ? plain
                 : '{' + (names.contains('{' + plain + '}') ? list_text(targets, quoted, ",") : plain) + '}';
    };
    budget_.spend(kCellWork * graph_.names.size() * headings_.size());
    Grid grid{{"   δ"}};
    grid.front().insert(grid.front().end(), headings_.begin(), headings_.end());
    const std::set<Graph::Node> starts(graph_.starts.begin(), graph_.starts.end());
    const std::set<Graph::Node> accepting(graph_.accepting.begin(), graph_.accepting.end());
    for (Graph::Node node = 0; node < graph_.names.size(); ++node) {
      grid.emplace_back(headings_.size() + 1, "∅").front() = std::string(starts.contains(node) ? "→" : " ") +
                                                             (accepting.contains(node) ? "* " : "  ") +
                                                             name_in_table(graph_.names[node]);
    }
    for (const auto& [place, targets] : cells_) grid[place.first + 1][place.second + 1] = cell_text(targets);
    return grid;
  }

  static constexpr std::size_t kCellWork = 10;

  const Graph& graph_;
  const Style& style_;
  Budget budget_;
  std::vector<CharSet> classes_;  // Of the first columns,
  std::u32string examples_;       // and a member of each.
  std::vector<std::string> headings_;
  std::map<std::string, std::size_t> columns_;  // The others.
  std::map<std::pair<Graph::Node, std::size_t>, std::set<Graph::Node>> cells_;
};

}  // namespace

std::string table_of(const Graph& graph, const std::string& heading, const Style& style) {
  return heading + '\n' + (style.is_textbook ? GridWriter(graph, style).write() : list_of(graph, style)) +
         (style.encoding == Encoding::Bytes ? std::string(kBytesDirective) + '\n' : "");
}

}  // namespace rxjit::detail
