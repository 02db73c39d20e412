// The reference data, which is kept outside the project and may be absent. CONTRIBUTING.md has its layout.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace rxjit::testing {

/// The environment's RXJIT_SHARED_DATA, or else the build's.
[[nodiscard]] std::filesystem::path shared_data();
[[nodiscard]] bool has_shared_data();

[[nodiscard]] std::string read_file(const std::filesystem::path& path);
/// Without their LF or CRLF.
[[nodiscard]] std::vector<std::string_view> split_lines(std::string_view text);

struct Workload {
  std::string name;
  std::string corpus;
  /// How many lines of the corpus match.
  std::size_t lines = 0;
  std::string pattern;
};

/// The rows of a table of workloads, after its heading. Throws if it has none, or a bad one.
[[nodiscard]] std::vector<Workload> read_workloads(const std::filesystem::path& path);

/// "logs", one log by its name, "en" or "ru", with LF line ends. Throws if it is empty.
[[nodiscard]] std::string read_corpus(const std::string& name);

}  // namespace rxjit::testing
