#include "print/redactor.h"

#include <algorithm>

#include "common/source.h"

namespace rxgrep {

void Redactor::find_secrets(const Forms& forms) {
  if (forms.colored) redaction_.find_secrets(*forms.colored, secrets_);
  for (Redaction::Secret& secret : secrets_) {
    secret.start = forms_.colored_to_plain(secret.start);
    secret.end = forms_.colored_to_plain(secret.end);
  }
  redaction_.find_secrets(forms.plain, secrets_);
  Redaction::join(secrets_);
}

std::string_view Redactor::text_of(const Item& item) {
  const Forms forms = forms_.of(item.entries, item.whole());
  secrets_.clear();
  marks_.clear();
  if (item.hit.is_selected) find_secrets(forms);
  const bool may_grow_into_match = item.entries.chunk().is_provisional && redaction_.needs_line_feed();
  if (may_grow_into_match || redaction_.may_miss_a_match(forms.plain, secrets_)) {
    throw tools::InputError(
        std::string("a match may start here and end in a later ") +
        (item.entries.are_records() ? "record" : "line") +
        ", where --redact would miss it, so the output stops before it; say where records start, with "
        "--record-start, so that one holds the whole match");
  }

  std::size_t done = forms_.position_of(item.shown);
  if (secrets_.empty()) return forms.plain.substr(done);
  text_.clear();
  for (const Redaction::Secret& secret : secrets_) {
    if (secret.end <= done) continue;
    text_ += forms.plain.substr(done, std::max(done, secret.start) - done);
    const std::size_t start = text_.size();
    redaction_.append_replacement(text_, forms.plain, secret);
    marks_.push_back({start, text_.size()});
    done = secret.end;
  }
  return text_ += forms.plain.substr(done);
}

}  // namespace rxgrep
