// The engines whose dialects rxjit reads, each as a function that finds the groups of a match.
#pragma once

// GoogleTest includes <regex.h>, which has these names too.
#define ONIG_ESCAPE_REGEX_T_COLLISION
#define re_registers onig_registers  // NOLINT(readability-identifier-naming)
#include <oniguruma.h>
#undef re_registers
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <re2/re2.h>

#include "support/utf8.h"
#include "support/variants.h"

namespace rxjit::testing {

constexpr std::pair kUnsetSpan{std::string_view::npos, std::string_view::npos};

class Pcre2 {
 public:
  explicit Pcre2(const std::string& pattern, const Options& options = {}) {
    int error = 0;
    std::size_t offset = 0;
    const std::uint32_t flags =
        (options.unicode ? PCRE2_UTF | PCRE2_UCP : 0) | (options.ignore_case ? PCRE2_CASELESS : 0);
    code_.reset(
        pcre2_compile(reinterpret_cast<PCRE2_SPTR>(pattern.data()), pattern.size(),
                      flags | PCRE2_NO_START_OPTIMIZE | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_DOTSTAR_ANCHOR,
                      &error, &offset, nullptr),
        pcre2_code_free);
    if (code_ != nullptr)
      data_.reset(pcre2_match_data_create_from_pattern(code_.get(), nullptr), pcre2_match_data_free);
  }

  [[nodiscard]] bool ok() const { return code_ != nullptr; }

  /// Empty if it gave up.
  [[nodiscard]] std::optional<Spans> groups(std::string_view text, std::size_t from,
                                            std::uint32_t flags = 0) const {
    const int set = pcre2_match(code_.get(), reinterpret_cast<PCRE2_SPTR>(text.data()), text.size(), from,
                                flags, data_.get(), nullptr);
    if (set < 0) return set == PCRE2_ERROR_NOMATCH ? std::optional(Spans()) : std::nullopt;
    Spans spans(pcre2_get_ovector_count(data_.get()), kUnsetSpan);
    const std::size_t* const offsets = pcre2_get_ovector_pointer(data_.get());
    for (std::size_t i = 0; i < static_cast<std::size_t>(set); ++i)
      spans[i] = {offsets[2 * i], offsets[(2 * i) + 1]};
    return spans;
  }

 private:
  std::shared_ptr<pcre2_code> code_;
  std::shared_ptr<pcre2_match_data> data_;
};

class Oniguruma {
 public:
  Oniguruma(const std::string& pattern, const Options& options) {
    std::array<OnigEncoding, 1> encodings{ONIG_ENCODING_UTF8};
    onig_initialize(encodings.data(), 1);
    OnigRegex regex = nullptr;
    OnigErrorInfo unused;
    if (onig_new(&regex, bytes(pattern), bytes(pattern) + pattern.size(),
                 options.ignore_case ? ONIG_OPTION_IGNORECASE : ONIG_OPTION_NONE, ONIG_ENCODING_UTF8,
                 ONIG_SYNTAX_RUBY, &unused) == ONIG_NORMAL)
      regex_.reset(regex, onig_free);
  }

  [[nodiscard]] bool ok() const { return regex_ != nullptr; }

  /// Empty if it gave up.
  [[nodiscard]] std::optional<Spans> groups(std::string_view text, std::size_t from) const {
    const std::shared_ptr<OnigRegion> region(onig_region_new(),
                                             [](OnigRegion* each) { onig_region_free(each, 1); });
    const OnigUChar* const end = bytes(text) + text.size();
    const int status =
        onig_search(regex_.get(), bytes(text), end, bytes(text) + from, end, region.get(), ONIG_OPTION_NONE);
    if (status < ONIG_MISMATCH) return std::nullopt;
    Spans spans;
    for (int i = 0; status >= 0 && i < region->num_regs; ++i)
      spans.emplace_back(region->beg[i], region->end[i]);
    // It fails to restore some groups around a possessive loop, which then end before they start.
    if (std::ranges::any_of(spans, [](const auto& span) { return span.first > span.second; }))
      return std::nullopt;
    return spans;
  }

 private:
  static const OnigUChar* bytes(std::string_view text) {
    return reinterpret_cast<const OnigUChar*>(text.data());
  }

  std::shared_ptr<OnigRegexType> regex_;
};

inline Spans groups_by_re2(const RE2& regex, std::string_view text, std::size_t from) {
  std::vector<re2::StringPiece> groups(static_cast<std::size_t>(regex.NumberOfCapturingGroups()) + 1);
  Spans spans;
  if (!regex.Match(text, from, text.size(), RE2::UNANCHORED, groups.data(), static_cast<int>(groups.size())))
    return spans;
  for (const re2::StringPiece group : groups) {
    const auto start = static_cast<std::size_t>(group.data() - text.data());
    spans.push_back(group.data() == nullptr ? kUnsetSpan : std::pair(start, start + group.size()));
  }
  return spans;
}

}  // namespace rxjit::testing
