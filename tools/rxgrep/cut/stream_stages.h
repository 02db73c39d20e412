// The readers that take their chunks from another, in order.
#pragma once

#include <exception>
#include <memory>

#include "cut/reader.h"

namespace rxgrep {

/// Gives the messages of a container's log, each with its wrapper's place and time.
[[nodiscard]] std::unique_ptr<Reader> make_unwrapping_reader(std::unique_ptr<Reader> lines,
                                                             const Framing& framing);

/// Of dated `lines` of a container, puts those of each record together.
[[nodiscard]] std::unique_ptr<Reader> make_regrouping_reader(std::unique_ptr<Reader> lines,
                                                             const Framing& framing);

/// Dates the chunks, ends them between records if it `cuts_records`, and keeps to the range.
[[nodiscard]] std::unique_ptr<Reader> make_entry_reader(std::unique_ptr<Reader> lines, const Framing& framing,
                                                        StreamOptions options, bool cuts_records);

/// A problem ends the input, but is thrown only when a stage has passed on all that it held.
struct Outcome {
  Flow flow = Flow::Ended;
  std::exception_ptr problem;

  [[nodiscard]] Flow get() const {
    if (problem) std::rethrow_exception(problem);
    return flow;
  }
};

[[nodiscard]] Outcome outcome_of(const auto& read) try { return {read()}; } catch (const tools::InputError&) {
  return {Flow::Ended, std::current_exception()};
}

}  // namespace rxgrep
