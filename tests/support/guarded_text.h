// Text beside unmapped pages. Sanitizers cannot see into generated code, but a read past either end faults.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace rxjit::testing {

class GuardedText {
 public:
  enum class Edge : std::uint8_t { Start, End };

  /// A copy of `text` whose `edge` touches an unmapped page.
  GuardedText(std::string_view text, Edge edge);
  GuardedText(const GuardedText&) = delete;
  GuardedText& operator=(const GuardedText&) = delete;
  ~GuardedText();

  [[nodiscard]] std::string_view view() const { return view_; }

 private:
  std::size_t size_;
  char* mapping_;
  std::string_view view_;
};

}  // namespace rxjit::testing
