#include "time/stamp_pattern.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <map>
#include <string>
#include <tuple>

namespace rxgrep {
namespace {

constexpr std::array<std::string_view, StampPattern::kParts> kPartNames{
    "year",   "month",    "month_name",  "day",         "hour",        "minute",
    "second", "fraction", "half_day",    "weekday",     "epoch",       "zone",
    "sign",   "century",  "day_of_year", "sunday_week", "monday_week", "iso_week"};

// A separator and a digit show whether a number goes on, and a separator takes up to three bytes.
constexpr std::size_t kLookaheadBytes = 4;
constexpr std::size_t kMaxStampBytes = 255;

using Block = unsigned char __attribute__((vector_size(16)));

/// The block of `text` at `at`, with 0 for each digit, and line feeds after the text's end.
Block shape_of(std::string_view text, std::size_t at) {
  Block bytes = Block{} + '\n';
  if (at + sizeof bytes <= text.size()) {
    std::memcpy(&bytes, &text[at], sizeof bytes);
  } else if (at < text.size()) {
    std::memcpy(&bytes, &text[at], text.size() - at);
  }
  const Block values = bytes - '0';
  return bytes - (values & Block(values < 10));
}

class Shape {
 public:
  static constexpr std::size_t kMaxBytes = 64;

  StampPattern::Places places;

  /// Takes the shape of the first `size` bytes of `text`.
  void assign(std::string_view text, std::size_t size) {
    size_ = size;
    for (std::size_t block = 0; block < bytes_.size(); ++block)
      bytes_[block] = shape_of(text, block * sizeof(Block));
    masks_ = {};
    std::memset(masks_.data(), 0xFF, size);
  }

  [[nodiscard]] bool fits(std::string_view text) const {
    using Words = std::uint64_t __attribute__((vector_size(sizeof(Block))));
    Block differences{};
    // Nearly every shape has two blocks.
    for (std::size_t block = 0; block < 2 || block * sizeof(Block) < size_; ++block)
      differences |= (shape_of(text, block * sizeof(Block)) ^ bytes_[block]) & masks_[block];
    return size_ > 0 && (Words(differences)[0] | Words(differences)[1]) == 0;
  }

 private:
  std::size_t size_ = 0;
  std::array<Block, kMaxBytes / sizeof(Block)> bytes_{};
  std::array<Block, kMaxBytes / sizeof(Block)> masks_{};
};

/// The latest comes first. Fractions with their zeros trimmed make a few shapes.
struct RecentShapes {
  std::array<Shape, 6> shapes;
  StampPattern::Places too_long;
};

[[gnu::noinline]] RecentShapes& look_up_shapes(std::size_t id) {
  thread_local std::map<std::size_t, RecentShapes> all;
  return all[id];
}

RecentShapes& recent_shapes(std::size_t id) {
  // Being plain data, these are read with no check that they have been made.
  thread_local std::array<std::pair<std::size_t, RecentShapes*>, 32> at_hand{};
  auto& [known_id, shapes] = at_hand[id % at_hand.size()];
  if (known_id != id) std::tie(known_id, shapes) = std::pair(id, &look_up_shapes(id));
  return *shapes;
}

std::size_t next_id() {
  static std::atomic<std::size_t> count;
  return ++count;
}

}  // namespace

StampPattern::StampPattern(std::string_view pattern)
    : regex_("(?J)\\A(?:" + std::string(pattern) + ')', {.engine = rxjit::Engine::LazyDfa, .unicode = false}),
      id_(next_id()) {
  for (const std::string& name : regex_.group_names().subspan(1))
    parts_.push_back(Part(std::ranges::find(kPartNames, name) - kPartNames.begin()));
}

std::optional<StampPattern::Match> StampPattern::match(std::string_view text) const {
  for (const Shape& shape : recent_shapes(id_).shapes) {
    if (shape.fits(text)) return Match(text, shape.places);
  }
  return match_new_shape(text);
}

[[gnu::noinline]] std::optional<StampPattern::Match> StampPattern::match_new_shape(
    std::string_view text) const {
  RecentShapes& recent = recent_shapes(id_);
  Places& places = recent.too_long;
  if (!run_regex(text, places)) return std::nullopt;
  const std::size_t size = places.end + (text.substr(places.end).starts_with(' ') ? 1 : kLookaheadBytes);
  if (size > Shape::kMaxBytes) return Match(text, places);
  std::shift_right(recent.shapes.begin(), recent.shapes.end(), 1);
  Shape& shape = recent.shapes.front();
  shape.assign(text, size);
  shape.places = places;
  return Match(text, shape.places);
}

bool StampPattern::run_regex(std::string_view text, Places& places) const {
  thread_local rxjit::Captures groups;
  const std::string_view start = text.substr(0, kMaxStampBytes);
  // Most texts that come here do not match, which the DFA sees in a few bytes.
  if (!regex_.is_match(start) || !regex_.captures(start, groups)) return false;
  places = {.end = groups[0]->end()};
  for (std::size_t group = 1; group < groups.size(); ++group) {
    if (!groups[group]) continue;
    const auto part = static_cast<std::size_t>(parts_[group - 1]);
    places.starts[part] = static_cast<std::uint8_t>(groups[group]->start());
    places.sizes[part] = static_cast<std::uint8_t>(groups[group]->str().size());
  }
  return places.end == text.size() || text[places.end] < '0' || text[places.end] > '9';
}

}  // namespace rxgrep
