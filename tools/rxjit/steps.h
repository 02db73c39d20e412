// Showing the working of a command, and its result, as --steps, --pictures and --format ask.
#pragma once

#include <string>

#include "request.h"

namespace workbench {

class Steps {
 public:
  explicit Steps(const Request& request)
      : request_(request), working_{.draws = !request.picture_folder.empty()} {}

  /// Null if none is wanted.
  [[nodiscard]] rxjit::Working* working() {
    return request_.shows_steps || working_.draws ? &working_ : nullptr;
  }
  /// DOT stands in for SVG.
  [[nodiscard]] rxjit::Notation notation() const { return request_.notation.value_or(rxjit::Notation::Dot); }

  /// Prints the working, and then `result`, which is in `notation()`. The working goes to standard error if
  /// the result is for a program.
  void finish(const std::string& result, bool is_for_people = true);

 private:
  void write_pictures() const;

  const Request& request_;
  rxjit::Working working_;
};

}  // namespace workbench
