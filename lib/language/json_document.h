// What the JSON of a finite automaton and that of a pushdown automaton share: an object of lists, with
// states, and errors that point into it.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json.hpp>

#include "automata/graph.h"
#include "language/source.h"
#include "rxjit/error.h"

namespace rxjit::detail {

using Json = nlohmann::json;

class JsonDocument {
 public:
  using Keys = std::initializer_list<std::string_view>;

  struct Format {
    std::string_view name;
    std::uint64_t version = 1;
    /// A key of a transition that may hold a list.
    std::string_view list_key;
  };

  /// Reads the header, the states and the starts. All here throws `Error`.
  JsonDocument(std::string_view text, const Options& options, const Format& format, Keys keys);

  [[nodiscard]] bool has(const std::string& key) const { return root_.contains(key); }
  /// The value of a key of the root, at which errors then point.
  const Json& go_to(const std::string& key);
  /// A single value counts as a list of one.
  void for_each(const std::string& key, const std::function<void(const Json&)>& visit);
  const Json& member(const Json& object, const std::string& key) const;
  void check_keys(const Json& object, Keys known);

  Graph::Node node(const Json& state);
  /// What an "on" reads.
  Expr label(const Json& on);
  /// These come last.
  void read_accepting();

  void note(std::string message);
  [[noreturn]] void fail(std::string message, std::string hint = {},
                         ErrorCode code = ErrorCode::Syntax) const;

  [[nodiscard]] Encoding encoding() const { return options_.unicode ? Encoding::Utf8 : Encoding::Bytes; }

  /// It gets the states, and no arcs.
  Graph graph;
  std::vector<Description::Note> notes;

 private:
  Json parse(std::string_view list_key);
  void read_header(const Format& format);
  void note_lookalike(const std::string& text);

  std::string_view text_;
  Options options_;
  std::map<std::string, std::vector<std::size_t>> offsets_;
  std::size_t at_ = 0;  // What an error points at.
  Json root_;
  std::map<std::string, Graph::Node> nodes_;
  bool are_states_listed_ = false;
  std::set<std::string> noted_labels_;
};

/// Each is a value of JSON.
[[nodiscard]] std::string json_name(const std::string& name);
[[nodiscard]] std::string json_state(const std::string& name);
[[nodiscard]] std::string json_label(const Expr& label, Encoding encoding);

/// A whole document. `fields` are further lines of its head, and each of `transitions` is an object.
[[nodiscard]] std::string json_document(const JsonDocument::Format& format, const Graph& graph,
                                        Encoding encoding, const std::string& fields,
                                        std::span<const std::string> transitions);

}  // namespace rxjit::detail
