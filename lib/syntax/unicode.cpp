#include "syntax/unicode.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace rxjit::detail {
namespace {

// The tables hold no pointers, so loading the library need not relocate them.
using Name = std::array<char, 40>;

struct Property {
  Name name;  ///< "alphabetic" for a binary property, "gc=lu" for the others.
  std::uint32_t first_range;
  std::uint32_t range_count;
};

struct Alias {
  Name name;
  Name short_name;
};

struct CasePair {
  char32_t code;
  char32_t equal;
};

// Defines kRanges, and kProperties, kPropertyAliases and kCasePairs sorted by their first members.
#include "unicode_tables.inc"

const auto* find_named(const auto& table, std::string_view name) {
  const auto name_of = [](const auto& entry) { return std::string_view(entry.name.data()); };
  const auto* entry = std::ranges::lower_bound(table, name, {}, name_of);
  return entry != table.end() && name_of(*entry) == name ? entry : nullptr;
}

std::optional<CharSet> find_property(std::string_view name) {
  const Property* property = find_named(kProperties, name);
  if (property == nullptr) return std::nullopt;
  // Each is made once, so that all patterns share its ranges. Unlike a lock, this cannot be left held by a
  // fork.
  static constinit std::array<std::atomic<const CharSet*>, kProperties.size()> made{};
  std::atomic<const CharSet*>& slot = made[static_cast<std::size_t>(property - kProperties.data())];
  const CharSet* known = slot.load();
  if (known != nullptr) return *known;
  auto own = std::make_unique<const CharSet>(
      std::span(kRanges).subspan(property->first_range, property->range_count));
  return slot.compare_exchange_strong(known, own.get()) ? *own.release() : *known;
}

CharSet known_property(std::string_view name) { return find_property(name).value_or(CharSet()); }

std::string loose(std::string_view name) {
  std::string key;
  for (const char c : name) {
    if (c != ' ' && c != '-' && c != '_') key += c >= 'A' && c <= 'Z' ? static_cast<char>(c | 0x20) : c;
  }
  return key;
}

std::optional<CharSet> find_bare_name(const std::string& name) {
  for (const char* prefix : {"gc=", "", "sc="}) {
    if (auto set = find_property(prefix + name)) return set;
  }
  return std::nullopt;
}

std::optional<CharSet> ascii_class(std::string_view name) {
  using namespace std::string_view_literals;
  // Each pair of characters is a range.
  static constexpr auto kClasses = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"alnum", "09AZaz"},
      {"alpha", "AZaz"},
      {"ascii", "\0\x7F"sv},
      {"blank", "\t\t  "},
      {"cntrl", "\0\x1F\x7F\x7F"sv},
      {"digit", "09"},
      {"graph", "!~"},
      {"lower", "az"},
      {"print", " ~"},
      {"punct", "!/:@[`{~"},
      {"space", "\t\r  "},
      {"upper", "AZ"},
      {"word", "09AZ__az"},
      {"xdigit", "09AFaf"},
  });
  for (const auto& [known, bounds] : kClasses) {
    if (known != name) continue;
    ByteSet bytes;
    for (std::size_t i = 0; i < bounds.size(); i += 2) {
      bytes |=
          ByteSet::range(static_cast<unsigned char>(bounds[i]), static_cast<unsigned char>(bounds[i + 1]));
    }
    return CharSet::of_bytes(bytes);
  }
  return std::nullopt;
}

/// What a POSIX class gains in a UTF-8 locale.
CharSet beyond_ascii(std::string_view name) {
  if (name == "alnum" || name == "alpha") return known_property("alphabetic") | digit_chars();
  if (name == "blank") return blank_chars();
  if (name == "cntrl") return known_property("gc=cc");
  if (name == "lower") return known_property("lowercase");
  if (name == "upper") return known_property("uppercase");
  if (name == "space") return space_chars();
  if (name == "word") return word_chars();
  if (name == "punct")
    return (known_property("gc=p") | known_property("gc=s")) - known_property("alphabetic");
  if (name == "print") return known_property("assigned") - known_property("gc=cc");
  if (name == "graph") return beyond_ascii("print") - space_chars();
  return {};
}

}  // namespace

const CharSet& word_chars(WordChars words) {
  if (words == WordChars::Pcre) {
    static const auto& set = *new CharSet(any_property({"L", "N", "Mn", "Pc"}));
    return set;
  }
  if (words == WordChars::Python) {
    static const auto& set = *new CharSet(any_property({"L", "N"}) | CharSet::of('_'));
    return set;
  }
  if (words == WordChars::Oniguruma) {
    // It also takes the superscripts and fractions of Latin-1.
    static const auto& set = *new CharSet((word_chars() - known_property("joincontrol")) |
                                          (known_property("gc=no") & CharSet::range(0, 0xFF)));
    return set;
  }
  static const auto& set = *new CharSet(known_property("word"));
  return set;
}

const CharSet& digit_chars() {
  static const auto& set = *new CharSet(known_property("gc=nd"));
  return set;
}

const CharSet& space_chars() {
  static const auto& set = *new CharSet(known_property("whitespace"));
  return set;
}

const CharSet& blank_chars() {
  static const auto& set = *new CharSet(known_property("gc=zs") | CharSet::of('\t'));
  return set;
}

std::optional<CharSet> unicode_property(std::string_view query) {
  const std::string key = loose(query);
  const std::size_t separator = key.find_first_of("=:");
  if (separator == std::string::npos) {
    const auto set = find_bare_name(key);
    return !set && key.starts_with("is") ? find_bare_name(key.substr(2)) : set;
  }
  const std::string name = key.substr(0, separator);
  const std::string value = key.substr(separator + 1);
  if (const Alias* alias = find_named(kPropertyAliases, name)) {
    return find_property(alias->short_name.data() + ("=" + value));
  }
  auto binary = find_property(name);
  if (binary && (value == "yes" || value == "y" || value == "true" || value == "t")) return binary;
  if (binary && (value == "no" || value == "n" || value == "false" || value == "f")) {
    return CharSet::scalars() - *binary;
  }
  return std::nullopt;
}

CharSet any_property(std::initializer_list<std::string_view> queries) {
  CharSet chars;
  for (const std::string_view query : queries) chars = chars | unicode_property(query).value();
  return chars;
}

std::optional<CharSet> posix_class(std::string_view name, bool unicode) {
  auto set = ascii_class(name);
  if (set && unicode) return *set | (beyond_ascii(name) - CharSet::range(0, 0x7F));
  return set;
}

CharSet fold_case(const CharSet& set, bool unicode) {
  if (!unicode) {
    ByteSet others;
    (set.ascii() & (ByteSet::range('A', 'Z') | ByteSet::range('a', 'z'))).for_each([&](unsigned letter) {
      others.add(letter ^ 0x20);
    });
    return set | CharSet::of_bytes(others);
  }
  std::vector<CharRange> added;
  const auto add_equals = [&](char32_t first, char32_t last) {
    const auto* pair = std::ranges::lower_bound(kCasePairs, first, {}, &CasePair::code);
    for (; pair != kCasePairs.end() && pair->code <= last; ++pair) {
      if (!set.contains(pair->equal)) added.push_back({pair->equal, pair->equal});
    }
  };
  set.ascii().for_each([&](char32_t code) { add_equals(code, code); });
  for (const auto [first, last] : set.non_ascii()) add_equals(first, last);
  return set | CharSet(added);
}

char32_t folded(char32_t code) {
  char32_t least = code;
  for (const CasePair& pair : std::ranges::equal_range(kCasePairs, code, {}, &CasePair::code))
    least = std::min(least, pair.equal);
  return least;
}

}  // namespace rxjit::detail
