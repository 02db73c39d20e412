#include "language/json_form.h"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include <nlohmann/json.hpp>

#include "language/pattern_text.h"
#include "rxjit/regex.h"
#include "syntax/printable.h"
#include "syntax/simplify.h"
#include "syntax/utf8_sequences.h"

namespace rxjit::detail {
namespace {

using Json = nlohmann::json;

constexpr std::string_view kFormat = "rxjit-automaton";
constexpr std::uint64_t kVersion = 1;

bool is_empty_sign(const Json& text) { return text == "ε" || text == "λ"; }

class JsonReader {
 public:
  JsonReader(std::string_view text, const Options& options)
      : text_(text),
        options_{.ignore_case = options.ignore_case, .unicode = options.unicode, .limits = options.limits} {}

  Source read() && {
    const Json root = parse();
    check_keys(root, {"format", "version", "alphabet", "states", "start", "accepting", "transitions"},
               [&](const std::string& key) { go_to(root, key); });
    read_header(root);
    if (root.contains("states")) for_each(root, "states", [&](const Json& each) { node(each); });
    are_states_listed_ = root.contains("states");
    for_each(root, "start", [&](const Json& each) { graph_.starts.push_back(node(each)); });
    for_each(root, "transitions", [&](const Json& each) { read_transition(each); });
    for_each(root, "accepting", [&](const Json& each) {
      const std::size_t known = nodes_.size();
      graph_.accepting.push_back(node(each));
      if (nodes_.size() > known)
        fail("this state appears nowhere else", "check its spelling, or list it among the \"states\"");
    });
    return {std::move(graph_), options_.unicode ? Encoding::Utf8 : Encoding::Bytes, options_.limits};
  }

 private:
  /// It notes where each key of the root is, and then each of that key's elements.
  Json parse() {
    std::istringstream stream{std::string(text_)};
    std::vector<std::size_t>* offsets = nullptr;
    std::set<std::string> inner_keys;
    const auto note = [&](int depth, Json::parse_event_t event, const Json& parsed) {
      using enum Json::parse_event_t;
      at_ = static_cast<std::size_t>(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in)) - 1;
      if (depth > 3)
        fail("a transition holds no list or object",
             R"(for several characters, write a class, as in "[ab]")");
      if (depth == 2) inner_keys.clear();
      if (depth == 3 && event == key && !inner_keys.insert(parsed.get<std::string>()).second)
        fail("this key appears twice");
      if (depth == 1 && event == key) {
        offsets = &offsets_[parsed.get<std::string>()];
        if (!offsets->empty()) fail("this key appears twice");
        offsets->push_back(at_);
      } else if (depth == 2 && offsets != nullptr && event != object_end && event != array_end) {
        // A number is known to have ended only by the byte after it.
        offsets->push_back(parsed.is_number() ? at_ - 1 : at_);
      }
      return true;
    };
    try {
      return Json::parse(stream, note);
    } catch (const Json::parse_error& error) {
      at_ = std::max<std::size_t>(error.byte, 1) - 1;
      const std::string_view cause = error.what();
      fail("this is not valid JSON" + printable(cause.substr(std::min(cause.find(": "), cause.size()), 120)));
    } catch (const Json::exception&) {
      fail("a number after this is too large");
    }
  }

  [[noreturn]] void fail(std::string message, std::string hint = {},
                         ErrorCode code = ErrorCode::Syntax) const {
    const std::size_t at = std::min(at_, text_.size());
    const std::string_view before = text_.substr(0, at);
    const std::size_t start = before.rfind('\n') + 1;
    const std::string_view line =
        text_.substr(start, std::min(text_.find_first_of("\r\n", at), text_.size()) - start);
    throw Error(code, std::move(message), std::move(hint), line, at - start, 1,
                static_cast<std::size_t>(std::ranges::count(before, '\n')));
  }

  void check_keys(const Json& object, std::initializer_list<std::string_view> known, const auto& point_at) {
    if (!object.is_object()) fail("expected an object");
    for (const auto& [key, value] : object.items()) {
      if (std::ranges::find(known, key) != known.end()) continue;
      point_at(key);
      std::string names;
      for (const std::string_view name : known)
        names.append(names.empty() ? "the keys here are " : ", ").append(name);
      fail("unknown key \"" + printable(key) + '"', names);
    }
  }

  const Json& member(const Json& object, const std::string& key) const {
    if (!object.contains(key)) fail("the key \"" + key + "\" is missing");
    return object[key];
  }

  const Json& go_to(const Json& root, const std::string& key) {
    at_ = offsets_.contains(key) ? offsets_[key].front() : 0;
    return member(root, key);
  }

  /// A single value counts as a list of one.
  void for_each(const Json& root, const std::string& key, const auto& visit) {
    const Json& value = go_to(root, key);
    if (!value.is_array()) return visit(value);
    const std::vector<std::size_t>& offsets = offsets_[key];
    for (std::size_t i = 0; i < value.size(); ++i) {
      at_ = offsets[i + 1];
      visit(value[i]);
    }
  }

  void read_header(const Json& root) {
    if (root.contains("format") && go_to(root, "format") != kFormat)
      fail("the format is not \"" + std::string(kFormat) + '"');
    if (!go_to(root, "version").is_number_unsigned()) fail("the version is a whole number, with no quotes");
    if (go_to(root, "version") != kVersion)
      fail("this rxjit reads version " + std::to_string(kVersion) + " of the format",
           "a later version needs a later rxjit", ErrorCode::Unsupported);
    if (!root.contains("alphabet")) return;
    const Json& alphabet = go_to(root, "alphabet");
    if (alphabet != "unicode" && alphabet != "bytes") fail(R"(the alphabet is "unicode" or "bytes")");
    options_.unicode = alphabet == "unicode";
  }

  Graph::Node node(const Json& state) {
    if (!state.is_string() && !state.is_number_integer()) fail("a state is a string or a whole number");
    const std::string name = state.is_string() ? state.get<std::string>() : state.dump();
    if (const auto known = nodes_.find(name); known != nodes_.end()) return known->second;
    if (are_states_listed_) fail("the state " + printable(name) + " is not among the \"states\"");
    return nodes_[name] = graph_.add_node(name);
  }

  void read_transition(const Json& transition) {
    check_keys(transition, {"from", "on", "to"}, [](const std::string&) {});
    const Json& on = member(transition, "on");
    if (!on.is_null() && !on.is_string())
      fail(R"("on" is a character, a pattern, or null for the empty string)");
    graph_.arcs.push_back({node(member(transition, "from")),
                           on.is_null() || is_empty_sign(on) ? Expr() : label(on.get<std::string>()),
                           node(member(transition, "to"))});
  }

  Expr label(const std::string& text) const {
    const bool is_one_char = !text.empty() && char_after(text, 0).size == text.size();
    Source source;
    try {
      source = Source::of_pattern(is_one_char ? escape(text) : text, options_);
    } catch (const Error& error) {
      fail("in the pattern " + printable(text.substr(0, 60)) + ": " + error.message(), error.hint(),
           error.code());
    }
    const Expr& expr = std::get<Expr>(source.form);
    if (options_.unicode && source.encoding == Encoding::Bytes)
      fail("this reads raw bytes", R"(set "alphabet" to "bytes")");
    if (any_node(expr, [](const Expr& node) { return node.kind == Expr::Kind::Around; }))
      fail("a lookaround here can look at only one character");
    return without_captures(expr);
  }

  std::string_view text_;
  Options options_;
  std::map<std::string, std::vector<std::size_t>> offsets_;
  std::size_t at_ = 0;  // What an error points at.
  std::map<std::string, Graph::Node> nodes_;
  bool are_states_listed_ = false;
  Graph graph_;
};

std::string string_text(const std::string& text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string state_text(const std::string& name) {
  const bool is_number = name.size() < 10 && name.find_first_not_of("0123456789") == std::string::npos &&
                         (name == "0" || name >= "1");
  // JSON leaves DEL and the C1 controls as they are, and a terminal would obey them.
  return is_number ? name : Json(name).dump(-1, ' ', printable(name) != name, Json::error_handler_t::replace);
}

std::string label_text(const Expr& label, Encoding encoding) {
  if (any_node(label, [](const Expr& node) { return node.kind == Expr::Kind::Around; })) refuse_lookaround();
  if (without_captures(label).is_empty()) return "null";
  const std::optional<std::string> single =
      label.kind == Expr::Kind::Class ? visible_char(label.chars) : std::nullopt;
  if (single && is_empty_sign(*single)) return string_text('[' + *single + ']');
  return string_text(single ? *single : pattern_text(label, encoding, ClassNames::Avoided));
}

}  // namespace

Source read_json(std::string_view text, const Options& options) { return JsonReader(text, options).read(); }

std::string json_of(const Graph& graph, Encoding encoding) {
  std::vector<std::string> states;
  std::ranges::transform(graph.names, std::back_inserter(states), state_text);
  const auto list = [](const auto& items, const auto& text_of) {
    std::string text;
    for (const auto& item : items) text.append(text.empty() ? "" : ", ").append(text_of(item));
    return '[' + text + ']';
  };
  const auto state = [&](Graph::Node node) { return states[node]; };
  std::string text = "{\n  \"format\": \"" + std::string(kFormat) +
                     "\",\n  \"version\": " + std::to_string(kVersion) +
                     ",\n  \"alphabet\": " + (encoding == Encoding::Utf8 ? "\"unicode\"" : "\"bytes\"") +
                     ",\n  \"states\": " + list(states, std::identity()) + ",\n  \"start\": " +
                     (graph.starts.size() == 1 ? state(graph.starts.front()) : list(graph.starts, state)) +
                     ",\n  \"accepting\": " + list(graph.accepting, state) + ",\n  \"transitions\": [";
  for (const Graph::Arc& arc : graph.arcs) {
    text.append(&arc == graph.arcs.data() ? "\n" : ",\n");
    text += "    {\"from\": " + state(arc.from) + ", \"on\": " + label_text(arc.label, encoding) +
            ", \"to\": " + state(arc.to) + '}';
  }
  return text + (graph.arcs.empty() ? "]\n}\n" : "\n  ]\n}\n");
}

}  // namespace rxjit::detail
