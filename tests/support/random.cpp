#include "support/random.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "rxjit/rxjit.h"

namespace rxjit::testing {

unsigned rounds(unsigned usual) {
  const char* const effort = secure_getenv("RXJIT_TEST_EFFORT");
  return effort == nullptr ? usual : std::max(1U, static_cast<unsigned>(usual * std::stod(effort)));
}

namespace {

// What a lookaround cannot hold.
const Regex& capturing() {
  static const Regex regex(R"(\(\?:\\K|\((?!\?))");
  return regex;
}

}  // namespace

std::string Random::atom(Dialect dialect) {
  if (!one_in(3)) return pick({"a", "a", "b", "b", "c", "k", "0", "1", " ", "-", "ab", "abc", "01"});
  if (dialect != Dialect::Full || !one_in(3)) {
    return pick({".",      ".",      "[ab]",  "[^a]",    "[a-k]",   "[^ab\\n]", "\\d",     "\\w",
                 "\\s",    "\\D",    "\\W",   "\\S",     "€",       "[€😀]",    "\\n",     "\\r",
                 "(?s:.)", "(?i:Z)", "(?:^)", "(?:\\z)", "(?:\\b)", "(?:\\B)",  "(?:\\A)", "(?m:$)"});
  }
  return pick({"é",
               "ш",
               "(?i:Ш)",
               "(?i:k)",
               "[а-я]",
               "[aé]",
               "\\pL",
               "\\PL",
               "\\x00",
               "$",
               "\\Z",
               "(?m:^)",
               "(?mR:^)",
               "(?mR:$)",
               "\\b{start}",
               "\\b{end}",
               "\\b{start-half}",
               "\\b{end-half}",
               "(?-u:\\b)",
               "(?-u:\\B)",
               "(?-u:\\w)",
               "(?-u:\\xFF)",
               "(?-u:.)",
               "(?:)"});
}

std::string Random::pattern(Dialect dialect, unsigned depth) {
  if (depth == 0 || one_in(6)) return atom(dialect);
  std::string result;
  if (dialect != Dialect::Common && one_in(dialect == Dialect::Full ? 20 : 5)) {
    result = pick({"(?=", "(?!", "(?<=", "(?<!"});
    const std::string body =
        pattern(dialect, result.size() == 4 && dialect == Dialect::Lookaround ? 0 : depth - 1);
    return one_in(8) ? R"((?:\K))" : result + capturing().replace_all(body, "(?:") + ')';
  }
  const std::size_t kind = below(7);
  if (kind < 3) {
    for (std::size_t i = 2 + below(3); i > 0; --i) result += pattern(dialect, depth - 1);
    return result;
  }
  const bool is_single = kind > 4 && !one_in(3);
  result = pick({"(?:", "(?:", "("});
  result += pattern(dialect, is_single ? 0 : depth - 1);
  if (kind <= 4) {
    for (std::size_t i = 1 + below(one_in(8) ? 12 : 2); i > 0; --i)
      result += '|' + pattern(dialect, depth - 1);
    return result + ')';
  }
  result += ')';
  result += is_single && one_in(5) ? pick({"{5}", "{4,9}", "{0,70}", "{66}", "{7,}"})
                                   : pick({"*", "*", "+", "+", "?", "{2}", "{1,3}", "{0,2}", "{2,}"});
  return one_in(4) ? result + '?' : result;
}

std::string Random::text(std::size_t size, Dialect dialect) {
  // Each text draws on a few pieces, so that some are all ASCII, some have no line ends, and so on.
  std::vector<std::string> pieces{"a", "b"};
  for (std::size_t i = below(12); i > 0; --i) {
    if (!one_in(5)) {
      pieces.push_back(
          pick({"a", "b", "c", "k", "A", "0", "1", " ", "-", "_", "abc", "\n", "\n", "\r\n", "\r", "z"}));
    } else if (dialect == Dialect::Common) {
      pieces.push_back(pick({"€", "😀"}));
    } else {
      pieces.push_back(
          pick({"é", "ш", "Ш", "\u212A", "\u0661", "€", "😀", "\xFF", "\xC3", "\x80", "\xE2\x82", {'\0'}}));
    }
  }
  const std::size_t filler_rate = pick<std::size_t>({3, 20, 1000});
  std::string result;
  while (result.size() < size) {
    const bool is_filler = one_in(filler_rate);
    const std::string piece = is_filler && one_in(2) ? "z" : pieces[below(pieces.size())];
    for (std::size_t i = is_filler ? 1 + below(std::min<std::size_t>(size, 150)) : 1; i > 0; --i)
      result += piece;
  }
  return result;
}

Options Random::options() {
  return {.match_kind = one_in(4) ? MatchKind::Longest : MatchKind::First,
          .ignore_case = one_in(8),
          .unicode = !one_in(6),
          .multi_line = one_in(4),
          .match_invalid_utf8 = one_in(3),
          .boundary = one_in(8) ? pick<Boundary>({Boundary::Word, Boundary::Text}) : Boundary::None,
          .line_end = one_in(4) ? pick<LineEnd>({LineEnd::Lf, LineEnd::Nul}) : LineEnd::LfOrCrlf};
}

std::string Random::number(std::size_t limit, int width) {
  const std::string digits = std::to_string(below(limit));
  return std::string(static_cast<std::size_t>(std::max(0, width - static_cast<int>(digits.size()))), '0') +
         digits;
}

std::string Random::hex(std::size_t digits) {
  std::string result;
  while (result.size() < digits) result += "0123456789abcdef"[below(16)];
  return result;
}

std::string Random::log_message() {
  const std::string form = pick(
      {"Accepted publickey for deploy from @ port # ssh2",
       "Failed password for invalid user admin from @ port # ssh2",
       "@ \"GET /api/v2/items/# HTTP/1.1\" status: 200 len: # time: 0.#",
       "@ \"POST /api/v2/orders HTTP/1.1\" status: 503 len: #", "request %%-%-%-%-%%% finished in # ms",
       "org.example.store.CacheManager: evicted # entries, size=# free=#", "Stored block %%%%%%%% of # bytes",
       "Connection reset by peer @:#", "worker # is idle, waiting for the next job",
       "checkpoint complete: wrote # buffers to /var/lib/store/segment_#.dat",
       "lease renewed for session 0x%%"});
  std::string message;
  for (const char each : form) {
    if (each == '@') {
      message += "10";
      for (int i = 0; i < 3; ++i) message += '.' + number(256);
    } else if (each == '#') {
      message += number(60'000);
    } else {
      message += each == '%' ? hex(4) : std::string(1, each);
    }
  }
  return message;
}

std::string Random::log(std::size_t size) {
  std::string result;
  while (result.size() < size) {
    result += "2026-03-14 " + number(24, 2);
    for (int i = 0; i < 2; ++i) result += ':' + number(60, 2);
    result += ',' + number(1000, 3);
    result += one_in(20) ? pick({" WARN ", " ERROR "}) : pick({" INFO ", " DEBUG "});
    result += log_message() + '\n';
  }
  return result;
}

}  // namespace rxjit::testing
