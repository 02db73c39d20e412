// Compiles the functions between RXJIT_TARGET_BEGIN and RXJIT_TARGET_END for more instructions.
//
// A compiler flag would also apply to the inline functions of every header, and the linker might then pick
// those copies for code that runs on any processor. So include all headers before the region.
#pragma once

#define RXJIT_PRAGMA(text) _Pragma(#text)

#ifdef __clang__
#define RXJIT_TARGET_BEGIN(features) \
  RXJIT_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define RXJIT_TARGET_END RXJIT_PRAGMA(clang attribute pop)
#else
#define RXJIT_TARGET_BEGIN(features) RXJIT_PRAGMA(GCC push_options) RXJIT_PRAGMA(GCC target(features))
#define RXJIT_TARGET_END RXJIT_PRAGMA(GCC pop_options)
#endif
