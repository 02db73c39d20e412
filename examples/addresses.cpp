// Counts the failed logins in a log, by address.

#include <fstream>
#include <iostream>
#include <map>
#include <string>

#include <rxjit/rxjit.h>

int main(int argc, char** argv) try {
  std::ifstream log(argc == 2 ? argv[1] : "");
  if (!log) throw std::runtime_error("usage: addresses LOG");

  const rxjit::Regex failure(R"(Failed password for .* from (?<address>[\d.]+))",
                             {.engine = rxjit::Engine::Jit});
  std::map<std::string, int> counts;
  rxjit::Captures groups;
  for (std::string line; std::getline(log, line);) {
    if (failure.captures(line, groups)) ++counts[std::string(groups["address"]->str())];
  }
  for (const auto& [address, count] : counts) std::cout << count << '\t' << address << '\n';

  std::cout << "engine: " << to_string(failure.stats().engine) << '\n';
  return failure.stats().engine == rxjit::Engine::Jit ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
