// What a grammar's format reads in one way, and a book may mean in another. A file that was saved must keep
// its meaning, so the book's reading needs `Conventions::textbook`, and otherwise there is a note.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace rxjit::detail {

using IsNonterminal = std::function<bool(std::string_view)>;

[[nodiscard]] bool holds_nonterminal(std::string_view text, const IsNonterminal& is_nonterminal);

// Each takes the text from the sign to the end of its line.

/// Whether the `#` is a symbol, as in `a#S`, and starts no comment.
[[nodiscard]] bool is_hash_a_symbol(std::string_view rest, bool follows_blank);
/// Whether the `[` is a symbol, as in `[S]`, and starts no class.
[[nodiscard]] bool is_bracket_a_symbol(std::string_view rest, const IsNonterminal& is_nonterminal);
/// A note on a sign that is read as a terminal. `is_alone` if it is a whole production.
[[nodiscard]] std::optional<std::string> note_on_terminal(std::string_view rest, bool is_alone,
                                                          bool has_bars);

/// Whether a left side, such as `aB`, may be several symbols.
[[nodiscard]] bool looks_like_context(std::string_view left, const IsNonterminal& is_nonterminal);

}  // namespace rxjit::detail
