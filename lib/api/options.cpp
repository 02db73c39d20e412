#include "rxjit/options.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "rxjit/inspect.h"

namespace rxjit {
namespace {

constexpr std::array<std::string_view, 5> kEngineNames{"auto", "jit", "table", "lazy", "nfa"};

}  // namespace

std::string_view to_string(Engine engine) noexcept { return kEngineNames[static_cast<std::size_t>(engine)]; }

std::optional<Engine> parse_engine(std::string_view name) noexcept {
  const auto* const found = std::ranges::find(kEngineNames, name);
  if (found == kEngineNames.end()) return std::nullopt;
  return static_cast<Engine>(found - kEngineNames.begin());
}

std::string_view version() noexcept { return RXJIT_VERSION; }

}  // namespace rxjit
