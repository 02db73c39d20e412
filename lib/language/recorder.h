// Where a construction reports its steps. With no one listening, nothing is written or drawn, so the same
// code serves for the result alone.
#pragma once

#include <string>

#include "automata/budget.h"
#include "rxjit/working.h"

namespace rxjit::detail {

class Recorder {
 public:
  Recorder() : budget_({}) {}
  Recorder(Working* working, const Limits& limits) : working_(working), budget_(limits) {}

  [[nodiscard]] bool is_listening() const { return working_ != nullptr; }

  /// `text()` gives whole lines. Text is work too: the working can be far larger than the result.
  void write(const auto& text) {
    if (working_ == nullptr) return;
    const std::string lines = text();
    budget_.spend(kByteWork * lines.size());
    working_->text += lines;
  }

  /// A blank line, unless nothing has been written.
  void next_part() {
    if (working_ != nullptr && !working_->text.empty() && !working_->text.ends_with("\n\n"))
      working_->text += '\n';
  }

  void draw(const auto& dot) {
    if (working_ == nullptr || !working_->draws) return;
    if (working_->pictures.size() == kMaxPictures)
      throw Error(ErrorCode::TooLarge,
                  "the working has more than " + std::to_string(kMaxPictures) + " pictures",
                  "ask for its text alone");
    budget_.spend(kByteWork * working_->pictures.emplace_back(dot()).size());
  }

 private:
  static constexpr std::size_t kByteWork = 2;
  static constexpr std::size_t kMaxPictures = 500;

  Working* working_ = nullptr;
  Budget budget_;
};

}  // namespace rxjit::detail
