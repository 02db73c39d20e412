#include "steps.h"

#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <stdexcept>

#include "common/text.h"
#include "common/whole_file.h"
#include "output.h"

namespace workbench {
namespace {

namespace fs = std::filesystem;

/// Of the DOT of all steps. Graphviz takes some seconds for this much, and minutes for a few times as much.
constexpr std::size_t kMaxDrawnBytes = 400 << 10;

std::string svg_of(const std::string& dot) {
  constexpr int kNotFound = 127;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> scratch(std::tmpfile(), std::fclose);
  if (scratch == nullptr) throw std::runtime_error("cannot make a temporary file for Graphviz");
  const std::string path = "/dev/fd/" + std::to_string(fileno(scratch.get()));
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  const std::string command = "command -v dot >/dev/null || exit 127; exec dot -Tsvg >" + path;
  // NOLINTNEXTLINE(bugprone-command-processor): the command holds nothing of the user's.
  std::FILE* const graphviz = popen(command.c_str(), "w");
  if (graphviz == nullptr) throw std::runtime_error("cannot start Graphviz");
  static_cast<void>(std::fwrite(dot.data(), 1, dot.size(), graphviz));
  const int status = pclose(graphviz);
  if (status != 0) {
    throw std::runtime_error(WEXITSTATUS(status) == kNotFound
                                 ? "SVG needs Graphviz's dot: install graphviz, or use --format dot"
                                 : "Graphviz failed");
  }
  return tools::read_whole_file(path, false);
}

}  // namespace

void Steps::finish(const std::string& result, bool is_for_people) {
  if (working_.draws) write_pictures();
  if (request_.shows_steps && (!is_for_people || request_.notation != rxjit::Notation::Table)) {
    static_cast<void>(std::fputs(working_.text.c_str(), stderr));
  } else if (request_.shows_steps && !working_.text.empty()) {
    print(working_.text + (working_.text.ends_with("\n\n") ? "" : "\n"));
  }
  print(request_.notation ? result : svg_of(result));
}

/// Those of an earlier run go, as they would pass for later steps.
void Steps::write_pictures() const {
  if (working_.pictures.empty()) return warn("this has no steps to draw");
  const fs::path folder = request_.picture_folder;
  const bool is_dot = request_.notation == rxjit::Notation::Dot;
  const auto path_of = [&](std::size_t index) {
    return folder / ("step-" + std::to_string(1001 + index).substr(1) + (is_dot ? ".dot" : ".svg"));
  };
  std::size_t bytes = 0;
  for (const std::string& picture : working_.pictures) bytes += picture.size();
  if (bytes > kMaxDrawnBytes && !is_dot)
    throw std::runtime_error(
        "these steps are too large to draw; --steps gives their text, and --format dot their DOT");
  if (std::error_code error; !fs::create_directories(folder, error) && error)
    throw std::system_error(error, tools::for_terminal(request_.picture_folder));
  std::size_t index = 0;
  for (const std::string& picture : working_.pictures)
    write_file(path_of(index++), is_dot ? picture : svg_of(picture));
  while (fs::remove(path_of(index))) ++index;
}

}  // namespace workbench
