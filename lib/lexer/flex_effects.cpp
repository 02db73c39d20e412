#include "lexer/flex_effects.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "lexer/c_words.h"

namespace rxjit::detail {
namespace {

constexpr auto kRefused = std::to_array<std::string_view>(
    {"REJECT", "yymore", "yyless", "unput", "yyunput", "input", "yyinput", "yyterminate", "yyrestart",
     "yy_set_bol", "yy_switch_to_buffer", "yypush_buffer_state", "yypop_buffer_state", "yy_scan_string",
     "yy_scan_bytes", "yy_scan_buffer", "YY_FLUSH_BUFFER", "goto"});

/// A macro or a function.
struct Definition {
  std::string_view name;
  bool is_macro = false;
  std::vector<std::string_view> body;
};

std::vector<Definition> definitions_in(std::string_view code) {
  std::vector<Definition> all;
  Definition function;
  std::optional<Definition> directive;
  std::string_view last;
  for (int depth = 0; !code.empty(); code.remove_prefix(word_size(code))) {
    const std::string_view word = code.substr(0, word_size(code));
    if (directive && word == "\n" && last != "\\") {
      std::vector<std::string_view>& body = directive->body;
      if (body.size() > 2 && body[0] == "define")
        all.push_back({body[1], true, {body.begin() + 2, body.end()}});
      directive.reset();
    }
    if (is_blank(word)) continue;
    if (word == "#" && !directive) {
      directive.emplace();
    } else if (directive) {
      directive->body.push_back(word);
    } else if (word == "{" || word == "}") {
      depth = std::max(0, depth + (word == "{" ? 1 : -1));
      if (depth == 0) all.push_back(std::exchange(function, {}));
    } else if (depth > 0) {
      function.body.push_back(word);
    } else if (word == ";" || (word == "(" && function.name.empty())) {
      function.name = word == "(" ? last : "";
    }
    last = word;
  }
  return all;
}

}  // namespace

bool changes_mode(std::string_view word) {
  return word == "BEGIN" || word == "yy_push_state" || word == "yy_pop_state";
}

bool is_refused(std::string_view word, std::string_view next) {
  return is_among(word, kRefused) && (word != "input" || next == "(");
}

HiddenEffects find_hidden_effects(std::string_view code) {
  HiddenEffects hidden;
  std::vector<std::string_view> found;
  const auto note = [&](std::string_view name, std::string_view cause) {
    if (hidden.try_emplace(std::string(name), cause).second) found.push_back(name);
  };
  std::map<std::string_view, std::vector<std::string_view>> users;
  for (const auto& [name, is_macro, body] : definitions_in(code)) {
    for (std::size_t i = 0; i < body.size() && !name.empty(); ++i) {
      const bool jumps = body[i] == "return" || body[i] == "goto";
      const bool acts = changes_mode(body[i]) || is_refused(body[i], i + 1 < body.size() ? body[i + 1] : "");
      if (jumps ? is_macro : acts) note(name, body[i]);
      users[body[i]].push_back(name);
    }
  }
  for (std::size_t next = 0; next < found.size();) {
    const std::string_view used = found[next++];
    for (const std::string_view user : users[used]) note(user, used);
  }
  return hidden;
}

std::map<std::string_view, std::vector<std::string_view>> bodies_in(std::string_view code) {
  std::map<std::string_view, std::vector<std::string_view>> bodies;
  for (Definition& definition : definitions_in(code)) bodies[definition.name] = std::move(definition.body);
  return bodies;
}

}  // namespace rxjit::detail
