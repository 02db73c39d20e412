// Names for new states and nonterminals.
#pragma once

#include <map>
#include <span>
#include <string>

namespace rxjit::detail {

/// Gives out each name once.
class Namer {
 public:
  explicit Namer(std::span<const std::string> taken = {}) {
    for (const std::string& name : taken) uses_[name] = 1;
  }

  /// `wanted` if that is free, and otherwise with a prime or a number. Those go inside angle brackets.
  std::string fresh(const std::string& wanted) {
    const std::size_t end = wanted.size() - (wanted.starts_with('<') && wanted.ends_with('>') ? 1 : 0);
    for (std::size_t& uses = uses_[wanted];;) {
      if (++uses == 1) return wanted;
      std::string name = std::string(wanted).insert(end, uses == 2 ? "'" : '_' + std::to_string(uses));
      if (uses_.emplace(name, 1).second) return name;
    }
  }

 private:
  std::map<std::string, std::size_t> uses_;
};

/// Such as "1, 2".
[[nodiscard]] std::string list_text(const auto& members, const auto& name_of,
                                    std::string_view separator = ", ") {
  std::string text;
  bool is_first = true;
  for (const auto& member : members) {
    text.append(is_first ? "" : separator).append(name_of(member));
    is_first = false;
  }
  return text;
}

/// Such as "{1, 2}".
[[nodiscard]] std::string set_text(const auto& members, const auto& name_of) {
  return '{' + list_text(members, name_of) + '}';
}

}  // namespace rxjit::detail
