// Advice on a command line that is valid, but is unlikely to mean what it says.
#pragma once

#include <string>
#include <vector>

#include "select/query.h"
#include "settings.h"

namespace rxgrep {

[[nodiscard]] std::vector<std::string> hints_before_search(const Query& query, const Settings& settings);
/// Some are only guesses, and so only for a person who `is_watching`.
[[nodiscard]] std::vector<std::string> hints_after_no_match(const Query& query, const Settings& settings,
                                                            bool is_watching);

}  // namespace rxgrep
