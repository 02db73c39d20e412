// The lexers of examples/, beside the scanners that flex and re2c generate, on the machine's own C headers
// and JSON. Each sums the kinds and the lengths of the tokens, and all must agree.

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>

#include <benchmark/benchmark.h>

#include "rxjit/rxjit.h"
#include "support/shared_data.h"
#include "support/variants.h"

// NOLINTBEGIN(readability-identifier-naming): these are generated.
extern "C" {
std::size_t re2c_c99(const char* text);
std::size_t re2c_json(const char* text);
int c99lex();
int jsonlex();
int c99lex_destroy();
int jsonlex_destroy();
void* c99_scan_buffer(char* text, std::size_t size);
void* json_scan_buffer(char* text, std::size_t size);
extern int c99leng;
extern int jsonleng;
}
// NOLINTEND(readability-identifier-naming)

namespace rxjit::bench {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kCorpusBytes = 8 << 20;
constexpr std::size_t kKindWeight = 1000;
// As in the enums of the flex files.
constexpr int kFirstKind = 258;

struct Subject {
  std::string name;
  std::vector<fs::path> folders;
  std::string extension;
  std::size_t (*re2c)(const char*);
  int (*flex_next)();
  int (*flex_destroy)();
  void* (*flex_start)(char*, std::size_t);
  const int* flex_length;
};

/// With the two NULs that flex needs after it.
std::string corpus_of(const Subject& subject) {
  std::string text;
  for (const fs::path& folder : subject.folders) {
    std::vector<fs::path> files;
    std::error_code ignored;
    for (const fs::path& path : fs::directory_iterator(folder, ignored)) {
      if (path.extension() == subject.extension && fs::is_regular_file(path)) files.push_back(path);
    }
    std::ranges::sort(files);
    for (const fs::path& file : files)
      text += text.size() < kCorpusBytes ? testing::read_file(file) + '\n' : "";
  }
  return text + std::string(2, '\0');
}

std::size_t checksum_by_flex(const Subject& subject, std::string& text) {
  std::size_t sum = 0;
  subject.flex_start(text.data(), text.size());
  for (int kind = 0; (kind = subject.flex_next()) != 0;)
    sum += ((kind - kFirstKind) * kKindWeight) + *subject.flex_length;
  subject.flex_destroy();
  return sum;
}

std::function<std::size_t(std::string&)> job_of(const Subject& subject, const std::string& contender) {
  if (contender == "flex") return [&](std::string& text) { return checksum_by_flex(subject, text); };
  if (contender == "re2c") return [&](std::string& text) { return subject.re2c(text.c_str()); };
  const std::string specification = testing::read_file(fs::path(RXJIT_EXAMPLES) / (subject.name + ".l"));
  const Lexer lexer = Lexer::from_flex(
      specification, {.engine = contender == "table" || !testing::has_jit() ? Engine::Table : Engine::Jit,
                      .instruction_set = contender == "sse2" ? InstructionSet::Sse2 : InstructionSet::Best});
  const std::string_view names = std::string_view(specification).substr(specification.find("enum {"));
  std::vector<std::size_t> weights;
  for (const LexerRule& rule : lexer.rules())
    weights.push_back(
        kKindWeight *
        std::ranges::count(names.substr(0, Regex("\\b" + rule.name + "\\b").find(names)->start()), ','));
  return [lexer, weights](std::string& text) {
    std::size_t sum = 0;
    for (const Token token : lexer.tokens(std::string_view(text).substr(0, text.size() - 2)))
      sum += weights[token.rule] + token.size();
    return sum;
  };
}

void race(benchmark::State& state, const Subject& subject, const std::string& contender) {
  std::string text = corpus_of(subject);
  if (text.size() < kCorpusBytes / 16) return state.SkipWithError("too few files");
  const std::size_t answer = checksum_by_flex(subject, text);
  const auto job = job_of(subject, contender);
  for ([[maybe_unused]] auto iteration : state) {
    if (job(text) != answer) return state.SkipWithError("wrong answer");
  }
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

const bool kIsRegistered = [] {
  for (const Subject& subject : {Subject{"c99",
                                         {"/usr/include", "/usr/include/linux"},
                                         ".h",
                                         re2c_c99,
                                         c99lex,
                                         c99lex_destroy,
                                         c99_scan_buffer,
                                         &c99leng},
                                 Subject{"json",
                                         {"/usr/share/iso-codes/json"},
                                         ".json",
                                         re2c_json,
                                         jsonlex,
                                         jsonlex_destroy,
                                         json_scan_buffer,
                                         &jsonleng}}) {
    for (const std::string contender : {"rxjit", "sse2", "table", "flex", "re2c"})
      benchmark::RegisterBenchmark(("lex/" + subject.name + '/' + contender).c_str(), race, subject,
                                   contender);
  }
  return true;
}();

}  // namespace
}  // namespace rxjit::bench
