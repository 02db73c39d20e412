// The flags, in one table that drives both the parser and the help.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "settings.h"

namespace rxgrep {

/// A mistake on the command line.
class UsageError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

/// The settings, and what only the whole command line can settle.
struct Draft : Settings {
  std::optional<rxjit::Syntax> syntax;
  std::optional<std::uint64_t> before;
  std::optional<std::uint64_t> after;
  std::optional<std::uint64_t> context;
  std::optional<Instant> since;
  std::optional<Instant> until;
  std::optional<Report> listing;
  std::optional<Layout> layout;
  bool counts = false;
  bool is_quiet = false;
  bool matches_words = false;
  bool matches_lines = false;
};

/// With no `apply`, it is a heading in the help.
struct Flag {
  char letter = 0;
  const char* name = nullptr;
  /// Null if it takes none, and in brackets if it is optional.
  const char* value_name = nullptr;
  /// Null for a synonym that the help leaves out.
  const char* help = nullptr;
  void (*apply)(Draft& draft, std::string_view value) = nullptr;
};

[[nodiscard]] std::span<const Flag> flags();

/// Throws `UsageError`. A number too large to hold is the largest.
[[nodiscard]] std::uint64_t parse_number(std::string_view text);

}  // namespace rxgrep
