#include "fuzz/targets.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "aot/flex_source.h"
#include "common/rule_file.h"
#include "support/guarded_text.h"
#include "support/variants.h"

namespace rxjit::testing {
namespace {

// Small, so that the fuzzer spends its time on many inputs.
constexpr Limits kLimits{.expansion_bytes = 4096,
                         .repetition = 300,
                         .nfa_states = 3000,
                         .states = 300,
                         .backtrack_steps = 200'000};
constexpr std::string_view kSample = "ab abc 01 é\xFF\r\nkey=12 [x] \"q\"\n";

void check(bool condition, const char* what) {
  if (condition) return;
  static_cast<void>(std::fprintf(stderr, "wrong answer: %s\n", what));
  std::abort();
}

/// Takes the input up to its first line feed.
std::string_view take_line(std::string_view& input) {
  const std::string_view line = input.substr(0, input.find('\n'));
  input.remove_prefix(std::min(line.size() + 1, input.size()));
  return line;
}

/// From the bits of the first three bytes of a line.
Options take_options(std::string_view& input) {
  const std::string line = std::string(take_line(input)) + std::string(3, '\0');
  const auto bit = [&](unsigned number) { return ((line[number / 6] >> (number % 6)) & 1) != 0; };
  return {.syntax = static_cast<Syntax>((line[0] & 3) + (bit(12) ? 4 : 0)),
          .match_kind = bit(2) ? MatchKind::Longest : MatchKind::First,
          .ignore_case = bit(3),
          .unicode = !bit(4),
          .multi_line = bit(5),
          .match_invalid_utf8 = bit(6),
          .boundary = bit(7) ? Boundary::Word : Boundary::None,
          .line_end = bit(8) ? LineEnd::Nul : LineEnd::LfOrCrlf,
          .instruction_set = instruction_sets()[((line[1] >> 3) & 3) % instruction_sets().size()],
          .boolean = bit(11),
          .limits = kLimits,
          .allow_backtracking = bit(13)};
}

void fuzz_patterns(std::string_view input) try {
  const Options options = take_options(input);
  const Regex regex(input, options);
  check(regex.is_match(kSample) == regex.captures(kSample).has_value(), "is_match and captures");
} catch (const Error& error) {
  check(error.offset() == Error::npos || error.offset() <= input.size(), "the place of an error");
}

void fuzz_rule_files(std::string_view input) {
  static const int file = memfd_create("rules", 0);
  check(ftruncate(file, 0) == 0 && pwrite(file, input.data(), input.size(), 0) == std::ssize(input),
        "a scratch file");
  try {
    const tools::Rules rules = tools::read_rules(std::vector{"/proc/self/fd/" + std::to_string(file)});
    rules.report_problems(
        [](const std::string& pattern) { const RegexSet one({pattern}, {.limits = kLimits}); });
    const RegexSet set(rules.patterns, {.limits = kLimits});
    check(set.is_match(kSample) == set.first_match(kSample).has_value(), "is_match and first_match");
  } catch (const std::runtime_error& error) {
    check(*error.what() != 0, "an error has words");
  }
}

void fuzz_grok(std::string_view input) try {
  const std::string_view pattern = take_line(input);
  Grok grok;
  grok.load(input);
  const Regex regex(grok.expand(pattern, kLimits).pattern, {.limits = kLimits});
} catch (const Error& error) {
  check(!error.message().empty(), "an error has words");
}

void fuzz_templates(std::string_view input) try {
  static const Regex regex(R"((?<key>\w+)=(\d+)(x)?)");
  const std::string result = regex.replace_all("key=12", input);
  check(input.find('$') != std::string_view::npos || result == input, "plain text stays");
} catch (const Error& error) {
  check(error.offset() < input.size(), "the place of an error");
}

std::vector<std::size_t> tokens_of(const Lexer& lexer, std::string_view text) {
  std::vector<std::size_t> numbers;
  try {
    for (const Token token : lexer.tokens(text))
      numbers.insert(numbers.end(), {token.rule, token.start(), token.end()});
  } catch (const Error& error) {
    numbers.push_back(error.offset());
  }
  return numbers;
}

/// Compiling is a thousand times slower than the rest, so only some inputs get that far.
bool deserves_jit(std::string_view input, std::size_t one_in) {
  return has_jit() && std::hash<std::string_view>()(input) % one_in == 0;
}

void fuzz_flex_files(std::string_view input) try {
  const GuardedText text(input, GuardedText::Edge::End);
  const std::vector<std::size_t> tokens =
      tokens_of(Lexer::from_flex(text.view(), {.limits = kLimits}), text.view());
  if (deserves_jit(input, 64))
    check(tokens_of(Lexer::from_flex(input, {.engine = Engine::Jit}), text.view()) == tokens,
          "a compiled lexer");
} catch (const Error& error) {
  check(error.code() != ErrorCode::JitUnavailable, "LLVM takes every lexer");
}

/// All but the object file, which `fuzz_flex_files` covers.
void fuzz_scanners(std::string_view input) try {
  const detail::FlexSource scanner =
      detail::write_flex_source(detail::read_flex_file(input, {.limits = kLimits}), {"a.l", "a.c"}, kLimits);
  check(scanner.files.source.find(scanner.kernel_name) != std::string::npos, "a scanner calls its DFA");
} catch (const Error& error) {
  check(!error.message().empty(), "an error has words");
}

template <Description::Form kForm, bool kIsTextbook = false>
void fuzz_descriptions(std::string_view input) {
  std::optional<Automaton> automaton;
  std::string table;
  try {
    const Description description(kForm, input, {.limits = kLimits}, {.textbook = kIsTextbook});
    automaton.emplace(description);
    Working working{.draws = true};
    if (automaton->state_count() <= 12)
      table = work_out_stage(description, Stage::MinimalDfa, Notation::Table, Route::Moore, &working);
  } catch (const Error&) {
    return;
  }
  if (automaton->state_count() > 12) return;
  check(*automaton == Automaton(Description::json(automaton->to_json())), "through JSON");
  check(*automaton == Automaton(Description::grammar(automaton->to_grammar())), "through a grammar");
  check(automaton->state_count() > 6 || *automaton == Automaton(automaton->to_regex()), "through a pattern");
  check(table.find("...") != std::string::npos ||
            *automaton == Automaton(Description(Description::Form::Table, table)),
        "through a table");
}

template <ContextFree (*kRead)(std::string_view, const Options&, const Conventions&)>
void fuzz_context_free(std::string_view input) try {
  std::optional<ContextFree> read;
  try {
    read = kRead(input, {.limits = kLimits}, {.textbook = input.size() % 2 == 0});
  } catch (const Error&) {
    return;
  }
  const ContextFree& language = *read;
  const ContextFree normal = ContextFree::grammar(language.to_grammar(ContextFree::NormalForm::Chomsky));
  const ContextFree automaton = ContextFree::pushdown(language.to_pushdown());
  const std::vector<std::string> words = language.examples(3);
  check(words == normal.examples(3) && words.empty() == language.is_empty().holds, "the first words");
  for (const std::string& word : words)
    check(automaton.trace(word).ends_with("accepted\n"), "a word is accepted");
  check(language.accepts("ab") == automaton.trace("ab").ends_with("accepted\n"), "a grammar's automaton");
  if (const auto split = language.pump())
    check(language.accepts(split->prefix + split->middle + split->suffix), "pumping down");
} catch (const Error& error) {
  check(error.code() == ErrorCode::TooLarge, "what it writes reads back");
}

std::vector<Spans> answers(const Regex& regex, std::string_view text) {
  std::vector<Spans> all{spans_of(regex.find_all(text)),
                         spans_of(regex.matching_lines(text)),
                         {{regex.is_match(text), regex.full_match(text)}, {regex.count_lines(text), 0}}};
  for (const Captures& groups : regex.captures_all(text)) all.push_back(spans_of(groups));
  return all;
}

void check_stream(const Regex& reference, std::string_view text) {
  std::optional<Stream> stream;
  try {
    stream.emplace(reference);
  } catch (const Error&) {
    return;
  }
  const auto ends_by = [&](std::size_t step) {
    std::vector<StreamMatch> ends;
    const auto keep = [&](const StreamMatch& match) { ends.push_back(match); };
    for (std::size_t at = 0; at < text.size(); at += step) stream->feed(text.substr(at, step), keep);
    stream->finish(keep);
    return ends;
  };
  const std::vector<StreamMatch> ends = ends_by(text.size());
  check(ends == ends_by(3) && ends.empty() != reference.is_match(text), "a stream");
  for (const Match match : reference.find_all(text))
    check(std::ranges::binary_search(ends, StreamMatch{0, match.end()}), "a stream's ends");
}

void check_long_alternation(std::vector<std::string> patterns, Options options, std::string_view text) {
  // One automaton reads bytes throughout if any part does, which shows inside characters.
  const auto reads_bytes = [](const std::string& pattern) {
    return pattern.find_first_of("uC") != std::string::npos;
  };
  if (std::ranges::any_of(patterns, reads_bytes) || !options.unicode) return;
  while (patterns.size() < 33) patterns.push_back("word" + std::to_string(patterns.size()));
  options.limits.nfa_states = Limits().nfa_states;
  const Regex regex = Regex::any_of(patterns, options);
  options.engine = Engine::Nfa;
  check(answers(regex, text) == answers(Regex::any_of(patterns, options), text), "a long alternation");
}

/// The input is options, two patterns and a text, of which a few copies are searched, so as to fill a block.
void fuzz_engines(std::string_view input) try {
  const bool compiles = deserves_jit(input, 8);
  Options options = take_options(input);
  const std::vector<std::string> patterns{std::string(take_line(input)), std::string(take_line(input))};
  std::string copies(input);
  while (!input.empty() && input.size() % 2 == 0 && copies.size() < 600) copies += input;
  const GuardedText guarded(copies,
                            input.size() % 3 == 0 ? GuardedText::Edge::Start : GuardedText::Edge::End);
  const std::string_view text = guarded.view();
  options.limits.nfa_states = 400;
  Variant variant{"", Engine::Nfa, options.instruction_set, {}, options.limits};
  std::vector<Regex> references;
  try {
    for (const std::string& pattern : patterns) references.push_back(variant.compile(pattern, options));
  } catch (const Error&) {
    return;
  }
  const std::vector<Spans> expected = answers(references[0], text);
  variant.engine = compiles ? Engine::Jit : Engine::Auto;
  variant.tuning = {.backtracking_factor = input.size() % 5 == 0 ? 1.0 : 0.0,
                    .sample_bytes = input.size() % 3 == 0 ? 1 : detail::Tuning().sample_bytes,
                    .builds_tables = input.size() % 7 < 3,
                    .strategy = static_cast<detail::Strategy>(patterns[1].size() % detail::kStrategies)};
  check(answers(variant.compile(patterns[0], options), text) == expected, "an engine");

  const RegexSet set(patterns, options);
  std::vector<std::size_t> ids;
  set.matches(text, ids);
  for (std::size_t id = 0; id < patterns.size(); ++id) {
    check((std::ranges::count(ids, id) > 0) == references[id].is_match(text), "a set");
    std::vector<Match> lines;
    set.matches_by_line(text, [&](const Match& line, auto each) {
      lines.insert(lines.end(), std::ranges::count(each, id), line);
    });
    check(spans_of(lines) == spans_of(references[id].matching_lines(text)), "a set's lines");
  }
  check_stream(references[0], text);
  if (input.size() % 4 == 0) check_long_alternation(patterns, options, text);
} catch (const Error& error) {
  check(error.hint().find("backtrack_steps") != std::string::npos, "a search fails only at its limit");
}

}  // namespace

const std::map<std::string_view, FuzzTarget>& fuzz_targets() {
  static const std::map<std::string_view, FuzzTarget> targets{
      {"patterns", fuzz_patterns},
      {"rules", fuzz_rule_files},
      {"grok", fuzz_grok},
      {"templates", fuzz_templates},
      {"flex", fuzz_flex_files},
      {"scanners", fuzz_scanners},
      {"automata", fuzz_descriptions<Description::Form::Json>},
      {"grammars", fuzz_descriptions<Description::Form::Grammar>},
      {"tables", fuzz_descriptions<Description::Form::Table, true>},
      {"textbook", fuzz_descriptions<Description::Form::Pattern, true>},
      {"context-free", fuzz_context_free<ContextFree::grammar>},
      {"pushdown", fuzz_context_free<ContextFree::pushdown>},
      {"engines", fuzz_engines}};
  return targets;
}

}  // namespace rxjit::testing
