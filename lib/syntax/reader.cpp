#include "syntax/reader.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "support/utf8.h"

namespace rxjit::detail {

char32_t Reader::take() {
  const Char next = char_after(source_, offset_);
  offset_ += next.size;
  return next.code;
}

char32_t Reader::take_byte() { return char_of_byte(byte_at(source_, offset_++)); }

std::optional<std::string_view> Reader::take_until(std::string_view terminator) {
  const std::string_view text = rest();
  const std::size_t length = text.find(terminator);
  if (length == std::string_view::npos) return std::nullopt;
  offset_ += length + terminator.size();
  return text.substr(0, length);
}

std::optional<std::uint32_t> Reader::take_number(int base, std::size_t max_digits) {
  const std::string_view digits = rest().substr(0, max_digits);
  std::uint32_t value = kSaturated;  // Left as it is on overflow.
  const char* const end = std::from_chars(digits.data(), digits.data() + digits.size(), value, base).ptr;
  if (end == digits.data()) return std::nullopt;
  offset_ += static_cast<std::size_t>(end - digits.data());
  return std::min(value, kSaturated);
}

void Reader::fail(std::size_t start, std::string message, std::string hint, ErrorCode code) const {
  throw Error(code, std::move(message), std::move(hint), source_, start, offset_ - start, pattern_index_);
}

void Reader::refuse(std::size_t start, std::string message, std::string hint) const {
  fail(start, std::move(message), std::move(hint), ErrorCode::Unsupported);
}

}  // namespace rxjit::detail
