#include "support/shared_data.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <set>
#include <sstream>
#include <stdexcept>

namespace rxjit::testing {

std::filesystem::path shared_data() {
  const char* const chosen = secure_getenv("RXJIT_SHARED_DATA");
  return chosen != nullptr ? chosen : RXJIT_SHARED_DATA;
}

bool has_shared_data() { return exists(shared_data() / "workloads"); }

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return std::move(text).str();
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const bool has_return = end != text.size() && text.substr(0, end).ends_with('\r');
    lines.push_back(text.substr(0, has_return ? end - 1 : end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::vector<Workload> read_workloads(const std::filesystem::path& path) {
  std::istringstream table(read_file(path));
  std::vector<Workload> workloads;
  std::string heading;
  std::getline(table, heading);
  for (Workload row;
       table >> row.name >> row.corpus >> row.lines && std::getline(table.ignore(), row.pattern);) {
    workloads.push_back(row);
  }
  if (workloads.empty() || !table.eof())
    throw std::runtime_error("cannot read the workloads of " + path.string());
  return workloads;
}

std::string read_corpus(const std::string& name) {
  std::set<std::filesystem::path> files;
  for (const char* const folder : {"data/logs", "data/text"}) {
    for (const auto& entry : std::filesystem::directory_iterator(shared_data() / folder)) {
      const std::filesystem::path& path = entry.path();
      const std::string stem = path.stem();
      if (name == "logs" ? path.extension() == ".log" : stem == name || stem.starts_with(name + '_'))
        files.insert(path);
    }
  }
  std::string corpus;
  for (const std::filesystem::path& file : files) {
    const std::string text = read_file(file);
    for (const std::string_view line : split_lines(text)) corpus.append(line) += '\n';
  }
  if (corpus.empty()) throw std::runtime_error("there is no text for the corpus " + name);
  return corpus;
}

}  // namespace rxjit::testing
