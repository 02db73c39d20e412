#include "search/line_searcher.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace rxjit::detail {

LineSearcher::LineSearcher(Tiers& tiers, Matcher& matcher)
    : tiers_(tiers),
      matcher_(matcher),
      searcher_(matcher.searcher()),
      kernels_(vector_kernels(tiers.isa())) {}

std::size_t LineSearcher::count(std::string_view buffer) {
  Pass pass{.buffer = buffer, .layout = {buffer, tiers_.options().line_end}};
  while (pass.at < buffer.size()) search_window(pass);
  return pass.count;
}

std::size_t LineSearcher::collect(std::string_view buffer, std::size_t from, std::vector<Match>& lines) {
  Pass pass{.buffer = buffer, .layout = {buffer, tiers_.options().line_end}, .at = from, .lines = &lines};
  while (pass.at < buffer.size() && pass.count == 0) search_window(pass);
  return pass.at;
}

void LineSearcher::search_window(Pass& pass) {
  const std::size_t from = pass.at;
  if (!searcher_.is_warm_for(pass.buffer.size() - from) || searcher_.filters() == nullptr)
    return search_each_line(pass);

  update_floors();
  const LineForm form = choose_form();
  stretch_bytes_ =
      std::exchange(last_form_, form) == form ? std::min(2 * stretch_bytes_, kStretchBytes) : kTrialBytes;
  const double cost_before = searcher_.cost();
  pass.lines_judged = 0;
  switch (form) {
    case LineForm::Probes: search_candidates(pass); break;
    case LineForm::Streams:
    case LineForm::Lanes: search_blocks(pass, form); break;
    case LineForm::EachLine: search_each_line(pass); break;
  }
  const double excess =
      searcher_.cost() - cost_before + (cost::kJudgedLine * static_cast<double>(pass.lines_judged));
  pacer_.record(form, pass.at - from, floors_[index_of(form)], excess);
  tiers_.note_lines_searched(pass.at - from);
}

void LineSearcher::update_floors() {
  const bool are_probes_compiled = tiers_.code<ProbeKernel>(Kernel::Probes) != nullptr;
  // Like a DFA, streams count as what they can become.
  const bool are_streams_compiled =
      tiers_.code<StreamKernel>(Kernel::Streams) != nullptr || !tiers_.is_settled(Kernel::Streams);
  const int compiled = int{are_probes_compiled} + (2 * int{are_streams_compiled});
  if (std::exchange(kernels_compiled_, compiled) == compiled) return;
  const auto& [probes, streams] = searcher_.filters()->plan;
  floors_[index_of(LineForm::Probes)] =
      probes ? cost::of(*probes, tiers_.isa(), are_probes_compiled) : Pacer::kUnavailable;
  floors_[index_of(LineForm::Streams)] =
      streams ? cost::with_margin(cost::of(*streams, tiers_.isa(), are_streams_compiled))
              : Pacer::kUnavailable;
}

LineForm LineSearcher::choose_form() {
  const std::optional<LineForm> forced = tiers_.tuning().line_form;
  const LineForm form =
      forced && floors_[index_of(*forced)] != Pacer::kUnavailable ? *forced : pacer_.cheapest(floors_);
  if (form != LineForm::Lanes || tiers_.lanes() != nullptr) return form;
  floors_[index_of(form)] = Pacer::kUnavailable;
  return choose_form();
}

void LineSearcher::search_each_line(Pass& pass) {
  const std::size_t stop = std::min(pass.at + stretch_bytes_, pass.buffer.size());
  while (pass.at < stop) pass.at = judge_line(pass, pass.at, pass.at);
}

void LineSearcher::search_candidates(Pass& pass) {
  const char* const text = pass.buffer.data();
  const std::size_t size = pass.buffer.size();
  const std::size_t stop = std::min(pass.at + stretch_bytes_, size);
  while (pass.at < stop) {
    const auto candidate =
        static_cast<std::size_t>(searcher_.next_candidate(text + pass.at, text + size) - text);
    pass.at = candidate == size ? size
                                : judge_line(pass, pass.layout.start_of(candidate, pass.at), candidate, true);
  }
}

void LineSearcher::search_blocks(Pass& pass, LineForm form) {
  const std::size_t blocks = std::min(kWindowBlocks, (pass.buffer.size() - pass.at) / kBlockBytes);
  if (blocks == 0) return search_each_line(pass);
  if (marks_ == nullptr) marks_ = std::make_unique<Marks>();
  const char* const text = pass.buffer.data() + pass.at;
  if (form == LineForm::Streams) {
    run_streams(text, blocks, *marks_);
  } else {
    kernels_.run_lanes(*tiers_.lanes(), text, blocks, marks_->hits.data(), marks_->doubts.data());
  }
  read_marks(pass, *marks_, blocks);
  const std::size_t next = pass.layout.start_of(pass.at + (blocks * kBlockBytes), pass.at);
  pass.at = next != pass.at ? next : judge_line(pass, pass.at, pass.at);
}

void LineSearcher::run_streams(const char* text, std::size_t blocks, Marks& marks) {
  if (const auto code = tiers_.code<StreamKernel>(Kernel::Streams)) {
    return code(text, blocks, marks.hits.data(), marks.doubts.data());
  }
  const StreamTables& tables = searcher_.filters()->stream_tables.value();
  const StreamProgram& program = tables.program;
  streams_.resize(program.first_step() + program.steps.size());
  kernels_.run_streams(tables, streams_.data(), text, blocks, marks.hits.data(), marks.doubts.data());
  const double loss = cost::of(program, tiers_.isa(), false) - cost::of(program, tiers_.isa(), true);
  searcher_.note_loss(Kernel::Streams, loss * static_cast<double>(blocks * kBlockBytes));
}

void LineSearcher::read_marks(Pass& pass, Marks& marks, std::size_t blocks) {
  // The DFA of such a pattern is only a filter.
  if (tiers_.exact_nfa() != nullptr || tiers_.pattern().may_split_chars) {
    for (std::size_t word = 0; word < blocks * kBlockWords; ++word)
      marks.doubts[word] |= std::exchange(marks.hits[word], 0);
  }
  const bool lists_hits = pass.lines != nullptr;
  const std::size_t hits = kernels_.count_bits(marks.hits.data(), blocks);
  pass.count += hits;
  if ((!lists_hits || hits == 0) && !kernels_.has_bits(marks.doubts.data(), blocks)) return;
  for (std::size_t word = 0; word < blocks * kBlockWords; ++word) {
    const std::uint64_t doubts = marks.doubts[word];
    for (std::uint64_t bits = doubts | (lists_hits ? marks.hits[word] : 0); bits != 0; bits &= bits - 1) {
      const int bit = std::countr_zero(bits);
      const std::size_t end = pass.at + (word * 64) + static_cast<std::size_t>(bit);
      if (((doubts >> bit) & 1) != 0) {
        judge_line(pass, pass.layout.start_of(end, pass.at), end);
      } else {
        pass.lines->push_back(pass.layout.between(pass.layout.start_of(end, pass.at), end));
      }
    }
  }
}

std::size_t LineSearcher::judge_line(Pass& pass, std::size_t start, std::size_t inside, bool is_candidate) {
  const std::size_t end = pass.layout.terminator_from(inside);
  const Match line = pass.layout.between(start, end);
  ++pass.lines_judged;
  if (matcher_.is_match(line.str(),
                        is_candidate ? pass.buffer.data() + std::min(inside, line.end()) : nullptr)) {
    ++pass.count;
    if (pass.lines != nullptr) pass.lines->push_back(line);
  }
  return std::min(end + 1, pass.buffer.size());
}

}  // namespace rxjit::detail
