#include "aot/c_text.h"

#include <algorithm>
#include <vector>

#include "rxjit/ranges.h"
#include "support/text_lines.h"

namespace rxjit::detail {

bool is_identifier(std::string_view text) {
  const auto is_letter = [](char each) {
    return each == '_' || ((each | 0x20) >= 'a' && (each | 0x20) <= 'z');
  };
  return !text.empty() && is_letter(text.front()) && std::ranges::all_of(text, [&](char each) {
    return is_letter(each) || (each >= '0' && each <= '9');
  });
}

std::string c_string(std::string_view text) {
  std::string literal = "\"";
  for (const char each : text) {
    const auto byte = static_cast<unsigned char>(each);
    if (byte < ' ' || byte > '~') {
      literal += {'\\', static_cast<char>('0' + (byte / 64)), static_cast<char>('0' + (byte / 8 % 8)),
                  static_cast<char>('0' + (byte % 8))};
    } else {
      // Two question marks could start a trigraph.
      if (each == '"' || each == '\\' || (each == '?' && literal.ends_with('?'))) literal += '\\';
      literal += each;
    }
  }
  return literal + '"';
}

std::string fill_in(std::string_view form, const Blanks& blanks) {
  std::string kept;
  std::vector<bool> conditions;
  for_each_line(form, [&](std::string_view line, std::size_t) {
    if (line.starts_with("%if ")) {
      conditions.push_back(!blanks.at('$' + std::string(line.substr(4))).empty());
    } else if (line == "%else") {
      conditions.back().flip();
    } else if (line == "%end") {
      conditions.pop_back();
    } else if (std::ranges::count(conditions, false) == 0) {
      kept.append(line) += '\n';
    }
  });
  return Regex(R"(@|\$[a-z_]+)").replace_all(kept, [&](const Captures& blank) {
    return blanks.at(std::string(blank[0]->str()));
  });
}

}  // namespace rxjit::detail
