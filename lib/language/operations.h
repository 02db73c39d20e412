// The operations under which regular languages are closed. The results are not minimal.
#pragma once

#include "language/language.h"
#include "rxjit/working.h"

namespace rxjit::detail {

/// The same strings, as their bytes.
[[nodiscard]] Language as_bytes(Language language);

[[nodiscard]] Language product(const Language& a, const Language& b, SetOperation operation);

[[nodiscard]] Language all_strings(Encoding encoding, const Limits& limits);
[[nodiscard]] Language complement(const Language& language);
[[nodiscard]] Language concatenation(const Language& a, const Language& b);
[[nodiscard]] Language star(const Language& language);

/// By the subset construction, backwards. If every state of `language` can be reached, this one is minimal
/// (Brzozowski, 1962).
[[nodiscard]] Language reversal(const Language& language);

}  // namespace rxjit::detail
