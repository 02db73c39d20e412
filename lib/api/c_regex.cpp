#include <array>
#include <span>
#include <vector>

#include "api/c_boundary.h"
#include "search/program.h"

using namespace rxjit;
using namespace rxjit::detail;

namespace {

rxjit_span span_of(const std::optional<Match>& match) {
  return match ? rxjit_span{match->start(), match->end()} : rxjit_span{RXJIT_NONE, RXJIT_NONE};
}

void copy_groups(const Captures& groups, std::span<rxjit_span> spans) {
  for (std::size_t group = 0; group < spans.size(); ++group) spans[group] = span_of(groups[group]);
}

/// `to_spans` gives a result as a contiguous range of spans.
bool visit_all(const auto& results, rxjit_visitor visit, void* context, const auto& to_spans) {
  bool has_any = false;
  for (const auto& result : results) {
    has_any = true;
    const auto& spans = to_spans(result);
    if (required(visit)(context, spans.data(), spans.size()) != 0) break;
  }
  return has_any;
}

std::array<rxjit_span, 1> one_span(const Match& match) { return {span_of(match)}; }

template <class Number>
rxjit_status give_number(const char* text, rxjit_span span, Number* number, auto... base) noexcept {
  return guarded([&] {
    if (span.start > span.end || ((base < 2 || base > 36) || ...))
      throw std::invalid_argument("a span or a base is out of range");
    if (span.start == RXJIT_NONE) return false;
    const std::optional<Number> value =
        Match(text_of(text, span.end), span.start, span.end).as<Number>(base...);
    if (value) required(number) = *value;
    return value.has_value();
  });
}

}  // namespace

rxjit_status rxjit_compile(const char* pattern, size_t size, const rxjit_options* options,
                           rxjit_regex** regex) {
  return guarded([&] {
    required(regex) = nullptr;
    *regex = new rxjit_regex{Regex(text_of(pattern, size), options_of(options))};
    return true;
  });
}

void rxjit_free(rxjit_regex* regex) { delete regex; }

size_t rxjit_group_count(const rxjit_regex* regex) {
  return regex != nullptr ? regex->group_names().size() : 0;
}

const char* rxjit_group_name(const rxjit_regex* regex, size_t group) {
  return group < rxjit_group_count(regex) ? regex->group_names()[group].c_str() : nullptr;
}

size_t rxjit_group_index(const rxjit_regex* regex, const char* name) {
  return regex != nullptr && name != nullptr ? regex->group_index(name).value_or(RXJIT_NONE) : RXJIT_NONE;
}

int rxjit_is_linear(const rxjit_regex* regex) { return regex != nullptr && regex->is_linear() ? 1 : 0; }

int rxjit_engine(const rxjit_regex* regex) try {
  return static_cast<int>(required(regex).stats().engine);
} catch (...) {
  return record_exception();
}

rxjit_status rxjit_is_match(const rxjit_regex* regex, const char* text, size_t size) {
  return guarded([&] { return required(regex).is_match(text_of(text, size)); });
}

rxjit_status rxjit_full_match(const rxjit_regex* regex, const char* text, size_t size) {
  return guarded([&] { return required(regex).full_match(text_of(text, size)); });
}

rxjit_status rxjit_find(const rxjit_regex* regex, const char* text, size_t size, size_t from,
                        rxjit_span* groups, size_t capacity) {
  return guarded([&] {
    if (capacity <= 1) {
      const std::optional<Match> match = required(regex).find(text_of(text, size), from);
      if (capacity == 1) required(groups) = span_of(match);
      return match.has_value();
    }
    thread_local Captures found;  // Reused, so that a hot loop allocates nothing.
    const bool has_match = required(regex).captures(text_of(text, size), found, from);
    copy_groups(found, {&required(groups), capacity});
    return has_match;
  });
}

rxjit_status rxjit_match_at(const rxjit_regex* regex, const char* text, size_t size, size_t offset,
                            uint32_t flags, rxjit_span* groups, size_t capacity) {
  return guarded([&] {
    check_flags(flags, RXJIT_NOT_EMPTY);
    const Program& program = Program::of(required(regex));
    const std::size_t least_end =
        std::max((flags & RXJIT_TO_END) != 0 ? size : 0, offset + ((flags & RXJIT_NOT_EMPTY) != 0 ? 1 : 0));
    thread_local std::vector<std::size_t> slots;
    slots.resize(capacity > 1 ? program.slot_count() : 2);
    const bool has_match = offset <= size && program.match_at(text_of(text, size), offset, least_end, slots);
    const std::size_t known = has_match ? program.group_names()->size() : 0;
    for (std::size_t group = 0; group < capacity; ++group) {
      const bool is_set = group < known && slots[2 * group] != RXJIT_NONE;
      (&required(groups))[group] =
          is_set ? rxjit_span{slots[2 * group], slots[(2 * group) + 1]} : span_of({});
    }
    return has_match;
  });
}

rxjit_status rxjit_is_prefix_of_match(const rxjit_regex* regex, const char* text, size_t size) {
  return guarded([&] { return required(regex).is_prefix_of_match(text_of(text, size)); });
}

rxjit_status rxjit_span_to_integer(const char* text, rxjit_span span, int base, int64_t* number) {
  return give_number(text, span, number, base);
}

rxjit_status rxjit_span_to_double(const char* text, rxjit_span span, double* number) {
  return give_number(text, span, number);
}

rxjit_status rxjit_count_lines(const rxjit_regex* regex, const char* text, size_t size, size_t* count) {
  return guarded([&] { return (required(count) = required(regex).count_lines(text_of(text, size))) > 0; });
}

rxjit_status rxjit_find_all(const rxjit_regex* regex, const char* text, size_t size, rxjit_visitor visit,
                            void* context) {
  return guarded(
      [&] { return visit_all(required(regex).find_all(text_of(text, size)), visit, context, one_span); });
}

rxjit_status rxjit_matching_lines(const rxjit_regex* regex, const char* text, size_t size,
                                  rxjit_visitor visit, void* context) {
  return guarded([&] {
    return visit_all(required(regex).matching_lines(text_of(text, size)), visit, context, one_span);
  });
}

rxjit_status rxjit_captures_all(const rxjit_regex* regex, const char* text, size_t size, rxjit_visitor visit,
                                void* context) {
  return guarded([&] {
    std::vector<rxjit_span> spans(rxjit_group_count(regex));
    return visit_all(required(regex).captures_all(text_of(text, size)), visit, context,
                     [&](const Captures& groups) {
                       copy_groups(groups, spans);
                       return std::span(spans);
                     });
  });
}

rxjit_status rxjit_split(const rxjit_regex* regex, const char* text, size_t size, rxjit_visitor visit,
                         void* context) {
  return guarded([&] {
    const std::string_view whole = text_of(text, size);
    return visit_all(required(regex).split(whole), visit, context, [&](std::string_view piece) {
      const auto start = static_cast<std::size_t>(piece.data() - whole.data());
      return one_span({whole, start, start + piece.size()});
    });
  });
}

rxjit_status rxjit_replace(const rxjit_regex* regex, const char* text, size_t size, const char* replacement,
                           size_t replacement_size, rxjit_string* result) {
  return give_string(result, [&] {
    return required(regex).replace(text_of(text, size), text_of(replacement, replacement_size));
  });
}

rxjit_status rxjit_replace_all(const rxjit_regex* regex, const char* text, size_t size,
                               const char* replacement, size_t replacement_size, rxjit_string* result) {
  return give_string(result, [&] {
    return required(regex).replace_all(text_of(text, size), text_of(replacement, replacement_size));
  });
}

rxjit_status rxjit_escape(const char* text, size_t size, rxjit_string* result) {
  return give_string(result, [&] { return escape(text_of(text, size)); });
}

rxjit_status rxjit_explain(const rxjit_regex* regex, rxjit_string* result) {
  return give_string(result, [&] { return required(regex).explain(); });
}
