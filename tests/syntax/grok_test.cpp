#include <gmock/gmock.h>

#include "rxjit/rxjit.h"

namespace rxjit {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::string first_match(const std::string& pattern, std::string_view text, std::string_view shown = "$0") {
  const Regex regex(Grok().expand(pattern).pattern);
  std::string out;
  if (const auto groups = regex.captures(text)) Template(shown, regex).append_to(out, *groups);
  return out;
}

TEST(Grok, EveryBuiltInNameRunsInADfa) {
  const Grok grok;
  ASSERT_FALSE(grok.definitions().empty());
  for (const auto& [name, definition] : grok.definitions()) {
    EXPECT_EQ(Regex(grok.expand("%{" + name + "}").pattern, {.engine = Engine::LazyDfa})
                  .explain()
                  .find("lookaround"),
              std::string::npos)
        << name;
  }
}

TEST(Grok, FindsWholeValues) {
  for (const auto& [name, text, found] : std::vector<std::array<std::string, 3>>{
           {"IPV4", "at 256.1.1.1 or 10.0.0.255:80", "10.0.0.255"},
           {"IP", "12:30:45 [2001:db8::ff00:42]:80", "2001:db8::ff00:42"},
           {"IPV6", "from ::ffff:192.0.2.1 ", "::ffff:192.0.2.1"},
           {"NUMBER", "t=-0.25s", "-0.25"},
           {"QS", R"(a "b \" c" d")", R"("b \" c")"},
           {"HOSTNAME", " db-1.example.org.", "db-1.example.org"},
           {"URI", "see https://u:p@example.org:8443/a/b?x=1&y=2 now",
            "https://u:p@example.org:8443/a/b?x=1&y=2"},
           {"TIMESTAMP_ISO8601", "2026-12-31T23:59:60.5+01:00 x", "2026-12-31T23:59:60.5+01:00"},
           {"LOGLEVEL", "terror WARNING", "WARNING"},
           {"PATH", "in /var/log/a.log now", "/var/log/a.log"},
           {"EMAILADDRESS", "<a.b+c@example.org>", "a.b+c@example.org"}}) {
    EXPECT_EQ(first_match("%{" + name + "}", text), found) << name;
  }
}

TEST(Grok, ReadsWholeLines) {
  EXPECT_EQ(first_match("%{SYSLOGLINE}", "Mar  4 06:25:01 gate cron[81]: a: b",
                        "$timestamp|$logsource|$program|$pid|$message"),
            "Mar  4 06:25:01|gate|cron|81|a: b");
  EXPECT_EQ(
      first_match("%{COMBINEDAPACHELOG}",
                  R"(192.0.2.1 - ann [10/Oct/2026:13:55:36 -0700] "GET /a?b HTTP/1.1" 304 - "-" "curl/8")",
                  "$clientip $auth $verb $request $httpversion $response [$bytes] $agent"),
      R"(192.0.2.1 ann GET /a?b 1.1 304 [] "curl/8")");
}

TEST(Grok, NamesWhatIsUnknownOrCircular) {
  Grok grok;
  grok.load("# mine\r\nA x%{B}\r\nB %{A}\r\nC %{NOPE}");
  EXPECT_THAT([&] { return grok.expand("%{A}"); }, ThrowsMessage<Error>(HasSubstr("A -> B -> A")));
  EXPECT_THAT([&] { return grok.expand("%{C}"); }, ThrowsMessage<Error>(HasSubstr("NOPE, in C")));
  EXPECT_THAT([&] { return grok.expand("%{INT:n:bool}"); }, ThrowsMessage<Error>(HasSubstr("type bool")));
  EXPECT_EQ(grok.expand(R"(%{3}\%{A})").pattern, R"(%{3}\%{A})");
}

}  // namespace
}  // namespace rxjit
