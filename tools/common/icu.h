// The functions of ICU that the tools call. It knows encodings, and the words for dates in other languages.
#pragma once

#include <unicode/ucasemap.h>
#include <unicode/ucnv.h>
#include <unicode/ucnv_cb.h>
#include <unicode/ucsdet.h>
#include <unicode/udat.h>
#include <unicode/ustring.h>

#include "common/shared_library.h"

// ICU's headers add its version to each name.
#define RXJIT_QUOTED(name) #name
// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares the name.
#define RXJIT_ICU_FUNCTION(name) decltype(&::name) name = find(RXJIT_QUOTED(name))

namespace tools {

struct Icu : SharedLibrary {
  Icu() : SharedLibrary("libicui18n.so." U_ICU_VERSION_SHORT, "reads other encodings and languages") {}

  RXJIT_ICU_FUNCTION(u_strToUTF8);
  RXJIT_ICU_FUNCTION(ucasemap_close);
  RXJIT_ICU_FUNCTION(ucasemap_open);
  RXJIT_ICU_FUNCTION(ucasemap_utf8FoldCase);
  RXJIT_ICU_FUNCTION(ucnv_cbToUWriteUChars);
  RXJIT_ICU_FUNCTION(ucnv_close);
  RXJIT_ICU_FUNCTION(ucnv_convertEx);
  RXJIT_ICU_FUNCTION(ucnv_detectUnicodeSignature);
  RXJIT_ICU_FUNCTION(ucnv_getName);
  RXJIT_ICU_FUNCTION(ucnv_open);
  RXJIT_ICU_FUNCTION(ucnv_setToUCallBack);
  RXJIT_ICU_FUNCTION(ucsdet_close);
  RXJIT_ICU_FUNCTION(ucsdet_detectAll);
  RXJIT_ICU_FUNCTION(ucsdet_getConfidence);
  RXJIT_ICU_FUNCTION(ucsdet_getName);
  RXJIT_ICU_FUNCTION(ucsdet_open);
  RXJIT_ICU_FUNCTION(ucsdet_setText);
  RXJIT_ICU_FUNCTION(udat_close);
  RXJIT_ICU_FUNCTION(udat_getSymbols);
  RXJIT_ICU_FUNCTION(udat_open);
};

/// Throws `InputError` if it is not installed.
[[nodiscard]] inline const Icu& icu() {
  static const Icu kLoaded;
  return kLoaded;
}

}  // namespace tools
