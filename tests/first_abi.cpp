// A program as it was compiled against version 1.0, whose `Options` was shorter. linking.sh runs it.

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>

namespace rxjit {

struct Options {
  std::array<std::uint8_t, 3> enums{};
  bool ignore_case = false;
  bool unicode = true;
  std::array<std::uint8_t, 6> others{};
};

class Regex {
 public:
  Regex(std::string_view pattern, const Options& options);
  [[nodiscard]] bool is_match(std::string_view text) const;
  [[nodiscard]] const Options& options() const noexcept;

 private:
  std::shared_ptr<const void> program_;
};

}  // namespace rxjit

int main() {
  // What follows the options must not be read as a part of them.
  const struct {
    rxjit::Options options{.ignore_case = true};
    std::array<bool, 5> after{true, true, true, true, true};
    std::array<std::size_t, 8> zeros{};
  } memory;
  const rxjit::Regex regex("a&b", memory.options);
  return regex.is_match("A&B") && regex.options().ignore_case ? 0 : 1;
}
