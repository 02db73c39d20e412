#include "rxjit/error.h"

#include <algorithm>

#include "support/utf8.h"
#include "syntax/printable.h"
#include "syntax/unicode.h"

namespace rxjit {
namespace {

using namespace detail;

// A longer source is cut on both sides of the place, so that the carets stay on the screen.
constexpr std::size_t kContextBytes = 40;

/// The terminal columns that printable `text` takes, near enough to place a caret.
std::size_t columns(std::string_view text) {
  const CharSet marks = unicode_property("Mn").value_or(CharSet());
  const CharSet wide = CharSet::range(0x2E80, 0xA4CF) | CharSet::range(0xAC00, 0xD7A3) |
                       CharSet::range(0xFF01, 0xFF60) | CharSet::range(0x1F300, 0x3FFFD);
  std::size_t columns = 0;
  for (std::size_t at = 0; at < text.size();) {
    const Char next = char_after(text, at);
    if (!marks.contains(next.code)) columns += wide.contains(next.code) ? 2U : 1U;
    at += next.size;
  }
  return columns;
}

std::string excerpt(std::string_view source, std::size_t offset, std::size_t length) {
  const auto boundary = [&](std::size_t at) { return char_start(source, std::min(at, source.size())); };
  const std::size_t start = boundary(offset);
  const std::size_t end = boundary(start + std::min(length, kContextBytes));
  const std::size_t left = boundary(start - std::min(start, kContextBytes));
  const std::size_t right = boundary(end + kContextBytes);
  const std::string before = (left > 0 ? "..." : "") + printable(source.substr(left, start - left));
  const std::string place = printable(source.substr(start, end - start));
  const std::string after = printable(source.substr(end, right - end)) + (right < source.size() ? "..." : "");
  return "\n  " + before + place + after + "\n  " + std::string(columns(before), ' ') +
         std::string(std::max<std::size_t>(columns(place), 1), '^');
}

}  // namespace

struct Error::Details {
  ErrorCode code;
  std::string message;
  std::string hint;
  std::size_t offset;
  std::size_t length;
  std::size_t pattern_index;
  std::string report;
};

Error::Error(ErrorCode code, std::string message, std::string hint)
    : Error(code, std::move(message), std::move(hint), {}, npos, 0) {}

Error::Error(ErrorCode code, std::string message, std::string hint, std::string_view source,
             std::size_t offset, std::size_t length, std::size_t pattern_index) {
  std::string report = message;
  if (offset != npos && source.data() != nullptr) report += excerpt(source, offset, length);
  if (!hint.empty()) report += "\n  " + hint;
  details_ = std::make_shared<const Details>(
      Details{code, std::move(message), std::move(hint), offset, length, pattern_index, std::move(report)});
}

const char* Error::what() const noexcept { return details_->report.c_str(); }
ErrorCode Error::code() const noexcept { return details_->code; }
const std::string& Error::message() const noexcept { return details_->message; }
const std::string& Error::hint() const noexcept { return details_->hint; }
std::size_t Error::offset() const noexcept { return details_->offset; }
std::size_t Error::length() const noexcept { return details_->length; }
std::size_t Error::pattern_index() const noexcept { return details_->pattern_index; }

}  // namespace rxjit
