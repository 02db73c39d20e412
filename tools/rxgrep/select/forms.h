// The texts that patterns see of an entry.
#pragma once

#include <optional>
#include <string_view>

#include <rxjit/rxjit.h>

#include "cut/entries.h"
#include "decode/plain_text.h"

namespace rxgrep {

/// Neither has the CRs of a record's line ends.
struct Forms {
  std::string_view plain;
  /// If the entry has colour codes.
  std::optional<std::string_view> colored;

  [[nodiscard]] bool match(const rxjit::Regex& regex) const {
    return regex.is_match(plain) || (colored && regex.is_match(*colored));
  }
};

/// What it makes lasts until its next call.
class FormMaker {
 public:
  [[nodiscard]] Forms of(const Entries& entries, const Entry& entry) {
    const std::string_view saved = entries.text_of(entry);
    const bool returns = entries.are_records() && entries.has_returns();
    chosen_ = &plain_;
    const std::string_view plain = plain_.of(saved, {entries.chunk().has_escape, returns});
    if (!plain_.had_colors()) return {plain};
    return {plain, colored_.of(saved, {.returns = returns})};
  }

  /// The form that matches are taken from: the plain one, unless only the other matches.
  [[nodiscard]] std::string_view subject_of(const Entries& entries, const Entry& entry,
                                            const rxjit::Regex& regex) {
    chosen_ = nullptr;
    if (!entries.are_records() && !entries.chunk().has_escape) return entries.text_of(entry);
    const Forms forms = of(entries, entry);
    if (!forms.colored || regex.is_match(forms.plain) || !regex.is_match(*forms.colored)) return forms.plain;
    chosen_ = &colored_;
    return *forms.colored;
  }

  /// The same for fields, which come from the codes only if the pattern is about those, as `\d+` is not.
  [[nodiscard]] std::string_view field_source_of(const Entries& entries, const Entry& entry,
                                                 const rxjit::Regex& regex) {
    const std::string_view subject = subject_of(entries, entry, regex);
    if (chosen_ != &colored_ || regex.find(subject)->str().find(kEscape) != std::string_view::npos)
      return subject;
    chosen_ = &plain_;
    return of(entries, entry).plain;
  }

  /// Where a match in the subject starts and ends in the entry as it was saved.
  [[nodiscard]] std::size_t saved_start(std::size_t start) const {
    return chosen_ != nullptr ? chosen_->saved_start(start) : start;
  }
  [[nodiscard]] std::size_t saved_end(std::size_t end) const {
    return chosen_ != nullptr ? chosen_->saved_end(end) : end;
  }
  /// Where the subject has what was saved at `saved`.
  [[nodiscard]] std::size_t position_of(std::size_t saved) const {
    return chosen_ != nullptr ? chosen_->position_of(saved) : saved;
  }
  [[nodiscard]] std::size_t colored_to_plain(std::size_t position) const {
    return plain_.position_of(colored_.saved_start(position));
  }

 private:
  PlainText plain_;
  PlainText colored_;
  const PlainText* chosen_ = nullptr;
};

}  // namespace rxgrep
