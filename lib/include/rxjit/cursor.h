// What the inline ranges and the library share of a search in progress. None of it is for users.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

namespace rxjit::detail {

struct Memo;

/// What a search is to find. A result is two offsets, but for `Groups`, which has two for each group.
enum class Call : std::uint8_t { IsMatch, FullMatch, Find, Groups, Lines };

/// The part of a cursor that machine code reads and writes. lib/plan/kernels.h has the contract.
struct Progress {
  enum class Status : std::uint8_t {
    Fresh,     ///< The driver has not seen it, so the first strategy's machine code may run.
    Driven,    ///< The driver chooses the strategy for each turn.
    GaveWay,   ///< The meter ran out.
    Deferred,  ///< Machine code left some attempts to the interpreter.
  };

  const char* text = "";
  std::size_t size = 0;
  /// No match that is still to be reported starts before this.
  std::size_t at = 0;
  /// Where the last match ended, as no empty one may follow there.
  std::size_t last_end = std::string_view::npos;
  /// In a search for lines, that of the last line tried, so that a long line is measured once.
  std::size_t terminator = 0;

  /// Where the turn ends.
  std::size_t stop = std::string_view::npos;
  /// The end of the starts that were being tried when a kernel gave way or deferred.
  std::size_t pending = 0;
  /// The meter: what each byte earns, and what must have been earned to pay for all waste.
  std::uint64_t rate = 0;
  std::uint64_t due = 0;
  Status status = Status::Fresh;

  [[nodiscard]] bool is_done() const noexcept { return at > size; }
  [[nodiscard]] std::string_view view() const noexcept { return {text, size}; }
};

struct Cursor : Progress {
  Cursor() = default;
  explicit Cursor(std::string_view whole, std::size_t from = 0) noexcept
      : Progress{whole.data() != nullptr ? whole.data() : "", whole.size(), from}, origin(from) {}

  /// Where the search for the next match began, which is where `\G` holds.
  std::size_t origin = 0;
  /// What one search has learnt of the text for the next. Most patterns need none.
  std::shared_ptr<Memo> memo;
  /// Machine code that the driver has let run on, from `turn_start` until `stop`.
  std::size_t (*kernel)(Progress*, std::size_t*, std::size_t) = nullptr;
  std::size_t turn_start = 0;
};

}  // namespace rxjit::detail
