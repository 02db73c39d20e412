// The operations under which regular languages are closed. The results are not minimal.
#pragma once

#include "language/language.h"

namespace rxjit::detail {

/// The product construction: the strings for which `keeps(in a, in b)`. It must not keep those in neither.
[[nodiscard]] Language product(const Language& a, const Language& b, bool (*keeps)(bool, bool));

[[nodiscard]] Language complement(const Language& language);
[[nodiscard]] Language concatenation(const Language& a, const Language& b);
[[nodiscard]] Language star(const Language& language);

/// By the subset construction, backwards. If every state of `language` can be reached, this one is minimal
/// (Brzozowski, 1962).
[[nodiscard]] Language reversal(const Language& language);

}  // namespace rxjit::detail
