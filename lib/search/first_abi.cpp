// Programs that were linked against version 1.0 pass an `Options` that ends before `boolean`. The longer one
// has an ABI tag, so each function that takes it has a new symbol, and these take over the old ones.

#include <cstddef>
#include <cstring>
#include <new>

#include "rxjit/rxjit.h"

namespace rxjit::first_abi {
namespace {

Options widened(const void* old) {
  Options options;
  std::memcpy(static_cast<void*>(&options), old, offsetof(Options, boolean));
  return options;
}

}  // namespace

using Patterns = std::span<const std::string>;

#define RXJIT_TEXT "ESt17basic_string_viewIcSt11char_traitsIcEE"
#define RXJIT_PATTERNS \
  "ESt4spanIKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEELm18446744073709551615EE"
#define RXJIT_WAS(name) __asm__("_ZN5rxjit" name "RKNS_7OptionsE")

RXJIT_API std::string show(std::string_view pattern, Stage stage, const void* options)
    RXJIT_WAS("4showB5cxx11" RXJIT_TEXT "NS_5StageE");
RXJIT_API Regex any_of(Patterns patterns, const void* options) RXJIT_WAS("5Regex6any_of" RXJIT_PATTERNS);
RXJIT_API Result<Regex> compile(std::string_view pattern, const void* options)
    RXJIT_WAS("5Regex7compile" RXJIT_TEXT);
RXJIT_API void construct(void* self, std::string_view pattern, const void* options)
    RXJIT_WAS("5RegexC1" RXJIT_TEXT);
RXJIT_API void construct_base(void* self, std::string_view pattern, const void* options)
    RXJIT_WAS("5RegexC2" RXJIT_TEXT);
RXJIT_API Result<RegexSet> compile(Patterns patterns, const void* options)
    RXJIT_WAS("8RegexSet7compile" RXJIT_PATTERNS);
RXJIT_API void construct(void* self, Patterns patterns, const void* options)
    RXJIT_WAS("8RegexSetC1" RXJIT_PATTERNS);
RXJIT_API void construct_base(void* self, Patterns patterns, const void* options)
    RXJIT_WAS("8RegexSetC2" RXJIT_PATTERNS);
RXJIT_API const void* options_of(const Regex* self) __asm__("_ZNK5rxjit5Regex7optionsEv");

std::string show(std::string_view pattern, Stage stage, const void* options) {
  return rxjit::show(pattern, stage, widened(options));
}
Regex any_of(Patterns patterns, const void* options) { return Regex::any_of(patterns, widened(options)); }
Result<Regex> compile(std::string_view pattern, const void* options) {
  return Regex::compile(pattern, widened(options));
}
void construct(void* self, std::string_view pattern, const void* options) {
  new (self) Regex(pattern, widened(options));
}
void construct_base(void* self, std::string_view pattern, const void* options) {
  construct(self, pattern, options);
}
Result<RegexSet> compile(Patterns patterns, const void* options) {
  return RegexSet::compile(patterns, widened(options));
}
void construct(void* self, Patterns patterns, const void* options) {
  new (self) RegexSet(patterns, widened(options));
}
void construct_base(void* self, Patterns patterns, const void* options) {
  construct(self, patterns, options);
}
const void* options_of(const Regex* self) { return &self->options(); }

}  // namespace rxjit::first_abi
