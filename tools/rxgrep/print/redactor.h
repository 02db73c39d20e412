// An item's text as --redact prints it: without colour codes, and with its secrets replaced.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "print/excerpt.h"
#include "print/format.h"
#include "select/forms.h"
#include "select/redaction.h"

namespace rxgrep {

/// Each thread has its own.
class Redactor {
 public:
  explicit Redactor(const Redaction& redaction) : redaction_(redaction) {}

  /// It lasts until the next call. Throws `InputError` if a match may go on past the item.
  [[nodiscard]] std::string_view text_of(const Item& item);
  /// Where that text has replacements.
  [[nodiscard]] const std::vector<Span>& marks() const { return marks_; }

 private:
  void find_secrets(const Forms& forms);

  const Redaction& redaction_;
  FormMaker forms_;
  std::vector<Redaction::Secret> secrets_;
  std::string text_;
  std::vector<Span> marks_;
};

}  // namespace rxgrep
