// The lexers of examples/, beside the scanners that flex and re2c generate, on the machine's own C headers
// and JSON. Each sums the kinds and the lengths of the tokens, and all must agree.

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>

#include <benchmark/benchmark.h>

#include "answers.h"
#include "rxjit/rxjit.h"
#include "support/shared_data.h"
#include "support/variants.h"

// NOLINTBEGIN(readability-identifier-naming, bugprone-macro-parentheses): these are generated.
#define DECLARE_SCANNER(prefix)                             \
  int prefix##lex();                                        \
  int prefix##lex_destroy();                                \
  void* prefix##_scan_buffer(char* text, std::size_t size); \
  void prefix##restart(std::FILE* file);                    \
  extern int prefix##leng
#define SCANNER(prefix) \
  {prefix##lex, prefix##lex_destroy, prefix##_scan_buffer, prefix##restart, &prefix##leng}

extern "C" {
std::size_t re2c_c99(const char* text);
std::size_t re2c_json(const char* text);
DECLARE_SCANNER(flex_c99_);
DECLARE_SCANNER(flex_json_);
DECLARE_SCANNER(own_c99_);
DECLARE_SCANNER(own_json_);
}
// NOLINTEND(readability-identifier-naming, bugprone-macro-parentheses)

namespace rxjit::bench {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kCorpusBytes = 8 << 20;
constexpr std::size_t kKindWeight = 1000;
// As in the enums of the flex files.
constexpr int kFirstKind = 258;

/// One that runs a flex file's actions.
struct Scanner {
  int (*next)();
  int (*destroy)();
  void* (*scan_buffer)(char*, std::size_t);
  void (*restart)(std::FILE*);
  const int* length;

  [[nodiscard]] std::size_t checksum() const {
    std::size_t sum = 0;
    for (int kind = 0; (kind = next()) != 0;) sum += ((kind - kFirstKind) * kKindWeight) + *length;
    destroy();
    return sum;
  }
};

struct Subject {
  std::string name;
  std::vector<fs::path> folders;
  std::string extension;
  std::size_t (*re2c)(const char*);
  Scanner flex;
  Scanner own;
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

using Job = std::function<std::size_t(std::string&)>;

Job in_memory(const Scanner& scanner) {
  return [&scanner](std::string& text) {
    scanner.scan_buffer(text.data(), text.size());
    return scanner.checksum();
  };
}

Job from_file(const Scanner& scanner, const std::string& corpus) {
  const std::shared_ptr<std::FILE> file(std::tmpfile(), std::fclose);
  static_cast<void>(std::fwrite(corpus.data(), 1, corpus.size() - 2, file.get()));
  return [&scanner, file](std::string&) {
    static_cast<void>(std::fseek(file.get(), 0, SEEK_SET));
    scanner.restart(file.get());
    return scanner.checksum();
  };
}

Job job_of(const Subject& subject, const std::string& contender, const std::string& corpus) {
  if (contender == "flex") return in_memory(subject.flex);
  if (contender == "actions") return in_memory(subject.own);
  if (contender == "flex-file") return from_file(subject.flex, corpus);
  if (contender == "actions-file") return from_file(subject.own, corpus);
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
  const std::size_t answer = job_of(subject, "flex", text)(text);
  const auto job = job_of(subject, contender, text);
  for ([[maybe_unused]] auto iteration : state) {
    if (job(text) != answer) return fail_with_wrong_answer(state);
  }
  state.SetBytesProcessed(state.iterations() * std::ssize(text));
}

const bool kIsRegistered = [] {
  for (const Subject& subject : {Subject{"c99",
                                         {"/usr/include", "/usr/include/linux"},
                                         ".h",
                                         re2c_c99,
                                         SCANNER(flex_c99_),
                                         SCANNER(own_c99_)},
                                 Subject{"json",
                                         {"/usr/share/iso-codes/json"},
                                         ".json",
                                         re2c_json,
                                         SCANNER(flex_json_),
                                         SCANNER(own_json_)}}) {
    for (const std::string contender :
         {"rxjit", "sse2", "table", "flex", "re2c", "actions", "flex-file", "actions-file"})
      benchmark::RegisterBenchmark(("lex/" + subject.name + '/' + contender).c_str(), race, subject,
                                   contender);
  }
  return true;
}();

}  // namespace
}  // namespace rxjit::bench
