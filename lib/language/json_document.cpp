#include "language/json_document.h"

#include <algorithm>
#include <sstream>

#include "language/names.h"
#include "language/pattern_text.h"
#include "language/signs.h"
#include "rxjit/regex.h"
#include "syntax/printable.h"
#include "syntax/simplify.h"

namespace rxjit::detail {
namespace {

/// Each note counts the lines before it.
constexpr std::size_t kMaxNotes = 20;

}  // namespace

JsonDocument::JsonDocument(std::string_view text, const Options& options, const Format& format, Keys keys)
    : text_(text),
      options_{.ignore_case = options.ignore_case, .unicode = options.unicode, .limits = options.limits},
      root_(parse(format.list_key)) {
  check_keys(root_, keys);
  read_header(format);
  if (has("states")) for_each("states", [&](const Json& each) { node(each); });
  are_states_listed_ = has("states");
  for_each("start", [&](const Json& each) { graph.starts.push_back(node(each)); });
}

/// It notes where each key of the root is, and then each of that key's elements.
Json JsonDocument::parse(std::string_view list_key) {
  std::istringstream stream{std::string(text_)};
  std::vector<std::size_t>* offsets = nullptr;
  std::set<std::string> inner_keys;
  bool is_in_list = false;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    using enum Json::parse_event_t;
    at_ = static_cast<std::size_t>(stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in)) - 1;
    if (depth == 3 && event == key) is_in_list = !list_key.empty() && parsed == list_key;
    if (depth > (is_in_list ? 4 : 3))
      fail("a transition holds no list or object", R"(for several characters, write a class, as in "[ab]")");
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
    return Json::parse(stream, watch);
  } catch (const Json::parse_error& error) {
    at_ = std::max<std::size_t>(error.byte, 1) - 1;
    const std::string_view cause = error.what();
    fail("this is not valid JSON" + printable(cause.substr(std::min(cause.find(": "), cause.size()), 120)));
  } catch (const Json::exception&) {
    fail("a number after this is too large");
  }
}

void JsonDocument::fail(std::string message, std::string hint, ErrorCode code) const {
  const std::size_t at = std::min(at_, text_.size());
  const std::string_view before = text_.substr(0, at);
  const std::size_t start = before.rfind('\n') + 1;
  const std::string_view line =
      text_.substr(start, std::min(text_.find_first_of("\r\n", at), text_.size()) - start);
  throw Error(code, std::move(message), std::move(hint), line, at - start, 1,
              static_cast<std::size_t>(std::ranges::count(before, '\n')));
}

void JsonDocument::note(std::string message) {
  if (notes.size() < kMaxNotes)
    notes.push_back(
        {static_cast<std::size_t>(std::ranges::count(text_.substr(0, at_), '\n')) + 1, std::move(message)});
}

void JsonDocument::check_keys(const Json& object, Keys known) {
  if (!object.is_object()) fail("expected an object");
  for (const auto& [key, value] : object.items()) {
    if (std::ranges::find(known, key) != known.end()) continue;
    if (&object == &root_) go_to(key);
    fail("unknown key \"" + printable(key) + '"', "the keys here are " + list_text(known, std::identity()));
  }
}

const Json& JsonDocument::member(const Json& object, const std::string& key) const {
  if (!object.contains(key)) fail("the key \"" + key + "\" is missing");
  return object[key];
}

const Json& JsonDocument::go_to(const std::string& key) {
  at_ = offsets_.contains(key) ? offsets_[key].front() : 0;
  return member(root_, key);
}

void JsonDocument::for_each(const std::string& key, const std::function<void(const Json&)>& visit) {
  const Json& value = go_to(key);
  if (!value.is_array()) return visit(value);
  const std::vector<std::size_t>& offsets = offsets_[key];
  for (std::size_t i = 0; i < value.size(); ++i) {
    at_ = offsets[i + 1];
    visit(value[i]);
  }
}

void JsonDocument::read_header(const Format& format) {
  if (has("format") && go_to("format") != format.name)
    fail("the format is not \"" + std::string(format.name) + '"');
  if (!go_to("version").is_number_unsigned()) fail("the version is a whole number, with no quotes");
  if (go_to("version") != format.version)
    fail("this rxjit reads version " + std::to_string(format.version) + " of the format",
         "a later version needs a later rxjit", ErrorCode::Unsupported);
  if (!has("alphabet")) return;
  const Json& alphabet = go_to("alphabet");
  if (alphabet != "unicode" && alphabet != "bytes")
    fail(R"(the alphabet is "unicode" or "bytes")", "the symbols need no list; --alphabet sets Σ");
  options_.unicode = alphabet == "unicode";
}

Graph::Node JsonDocument::node(const Json& state) {
  if (!state.is_string() && !state.is_number_integer()) fail("a state is a string or a whole number");
  const std::string name = state.is_string() ? state.get<std::string>() : state.dump();
  if (const auto known = nodes_.find(name); known != nodes_.end()) return known->second;
  if (are_states_listed_) fail("the state " + printable(name) + " is not among the \"states\"");
  return nodes_[name] = graph.add_node(name);
}

void JsonDocument::read_accepting() {
  for_each("accepting", [&](const Json& each) {
    const std::size_t known = nodes_.size();
    graph.accepting.push_back(node(each));
    if (nodes_.size() > known)
      fail("this state appears nowhere else", "check its spelling, or list it among the \"states\"");
  });
}

Expr JsonDocument::label(const Json& on) {
  if (!on.is_null() && !on.is_string())
    fail(R"("on" is a character, a pattern, or null for the empty string)");
  if (on.is_null() || on == "ε" || on == "λ") return {};
  const auto& text = on.get_ref<const std::string&>();
  if (text.size() > 1 && noted_labels_.insert(text).second) note_lookalike(text);
  try {
    return read_label(text, options_, R"(set "alphabet" to "bytes")");
  } catch (const Error& error) {
    fail(error.message(), error.hint(), error.code());
  }
}

/// Version 1 reads these as it does any other text, and must go on doing so.
void JsonDocument::note_lookalike(const std::string& text) {
  static const Regex kList(R"(\S(\s*,\s*\S)+|\w(\s*\+\s*\w)+|\w-\w)");
  const std::string label = '"' + printable(text) + '"';
  if (names_empty_string(text)) {
    note(label + (is_one_of(text, kEmptySigns) ? " is read as that character" : " is read as those letters") +
         R"(, not as the empty string; for that, write null or "ε" (U+03B5))");
  } else if (text == kNothingSigns.front()) {
    note(label + " is read as that character; where there is no move, leave the transition out");
  } else if (text == "Σ") {
    note(label + R"( is read as that character; for any symbol, write a class, as in "[01]")");
  } else if (text.size() < 100 && kList.full_match(text)) {
    std::string symbols = text;
    std::erase_if(symbols, [](char byte) { return byte == ',' || byte == '+' || byte == ' '; });
    note(label +
         " is read as one pattern, whose characters follow each other; for a choice of symbols, write \"[" +
         printable(symbols) + "]\", or a transition for each");
  }
}

std::string json_name(const std::string& name) {
  // JSON leaves DEL and the C1 controls as they are, and a terminal would obey them.
  return Json(name).dump(-1, ' ', printable(name) != name, Json::error_handler_t::replace);
}

std::string json_state(const std::string& name) {
  const bool is_number = name.size() < 10 && name.find_first_not_of("0123456789") == std::string::npos &&
                         (name == "0" || name >= "1");
  return is_number ? name : json_name(name);
}

std::string json_label(const Expr& label, Encoding encoding) {
  if (has_kind(label, Expr::Kind::Around)) refuse_lookaround();
  if (without_captures(label).is_empty()) return "null";
  const std::optional<std::string> single =
      label.kind == Expr::Kind::Class ? visible_char(label.chars) : std::nullopt;
  if (single && (is_one_of(*single, kEmptySigns) || *single == kNothingSigns.front() || *single == "Σ"))
    return json_name('[' + *single + ']');
  const std::string text = single ? *single : pattern_text(label, {encoding}, ClassNames::Avoided);
  // Alone, an anchor would be read as its character.
  return json_name(!single && text.size() == 1 ? '(' + text + ')' : text);
}

std::string json_document(const JsonDocument::Format& format, const Graph& graph, Encoding encoding,
                          const std::string& fields, std::span<const std::string> transitions) {
  const auto state = [&](Graph::Node node) { return json_state(graph.names[node]); };
  const std::string starts = list_text(graph.starts, state);
  return "{\n  \"format\": \"" + std::string(format.name) +
         "\",\n  \"version\": " + std::to_string(format.version) +
         ",\n  \"alphabet\": " + (encoding == Encoding::Utf8 ? "\"unicode\"" : "\"bytes\"") +
         ",\n  \"states\": [" + list_text(graph.names, json_state) +
         "],\n  \"start\": " + (graph.starts.size() == 1 ? starts : '[' + starts + ']') + ",\n" + fields +
         "  \"accepting\": [" + list_text(graph.accepting, state) + "],\n  \"transitions\": [" +
         (transitions.empty() ? "" : "\n    " + list_text(transitions, std::identity(), ",\n    ") + "\n  ") +
         "]\n}\n";
}

}  // namespace rxjit::detail
