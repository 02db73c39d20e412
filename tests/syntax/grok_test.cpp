#include <unistd.h>

#include <filesystem>
#include <fstream>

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
                  .find("backtracking:"),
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
           {"TZ", "GET POST PUT CEST", "CEST"},
           {"URIHOST", "//[::1]:8080/", "[::1]:8080"},
           {"URIHOST", "example.org:8080/", "example.org:8080"},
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

TEST(Grok, ReadsTheLogsOfCommonServers) {
  for (
      const auto& [name, line, shown, fields] : std::vector<std::array<std::string, 4>>{
          {"COMMONAPACHELOG", R"(192.0.2.1 - web admin [10/Oct/2026:13:55:36 -0700] "GET / HTTP/1.1" - 0)",
           "$auth|$response", "web admin|"},
          {"SYSLOG5424LINE",
           R"(<165>1 2026-10-11T22:14:15.003Z gate app - ID47 [origin ip="192.0.2.1" x="a\"]"] up)",
           "$syslog5424_pri|$syslog5424_app|$syslog5424_proc|$syslog5424_msg", "165|app||up"},
          {"HTTPD_ERRORLOG",
           "[Fri Oct 09 10:42:29.902022 2026] [core:error] [pid 35:tid 43] [client 192.0.2.1:5123] AH00128: "
           "no file",
           "$module|$loglevel|$errorcode|$message", "core|error|AH00128|no file"},
          {"HTTPD_ERRORLOG", "[Sun Oct 11 14:32:52 2026] [error] [client 192.0.2.1] denied",
           "$loglevel|$clientip|$message", "error|192.0.2.1|denied"},
          {"JAVASTACKTRACEPART", "\tat java.base/java.util.ArrayList$Itr.next(ArrayList.java:967)",
           "$class|$method|$line", "java.util.ArrayList$Itr|next|967"},
          {"TOMCATLOG", "11-Oct-2026 09:15:02.123 SEVERE [main] org.apache.catalina.Boot.start Failed",
           "$level|$thread|$method|$logmessage", "SEVERE|main|start|Failed"},
          {"HAPROXYHTTP",
           R"(Oct  6 12:14:14 gate haproxy[143]: 192.0.2.1:33317 [06/Oct/2026:12:14:14.655] web pool/a1 10/0/30/69/109 200 2750 - - ---- 1/1/1/1/0 0/0 {example.org} {} "GET /a HTTP/1.1")",
           "$server_name|$http_status_code|$http_request", "a1|200|/a"},
          {"HAPROXYTCP",
           "Oct  6 12:12:56 gate haproxy[143]: 192.0.2.1:33313 [06/Oct/2026:12:12:51.443] db pool/a2 "
           "0/0/5007 212 -- 0/0/0/0/3 0/0",
           "$time_duration|$retries", "5007|3"},
          {"POSTGRESQL", "2026-10-11 09:15:02.123 UTC [812] app@shop ERROR:  deadlock detected",
           "$user|$database|$level|$message", "app|shop|ERROR|deadlock detected"},
          {"REDISLOG", "7:M 11 Oct 2026 09:15:02.123 * Ready", "$pid|$role|$level|$message", "7|M|*|Ready"},
          {"CRONLOG", "Oct 11 06:25:01 gate CRON[81]: (root) CMD (test -x a || (b))",
           "$user|$action|$message", "root|CMD|test -x a || (b)"},
          {"ALB_ACCESS_LOG",
           R"(https 2026-10-11T22:23:00.186641Z app/lb/50dc 192.0.2.1:2817 - -1 -1 -1 503 - 34 366 "GET https://example.org:443/ HTTP/1.1" "curl/8" - - - "Root=1-5")",
           "$clientport|$response|$userAgent|$trace_id", "2817|503|curl/8|Root=1-5"}}) {
    EXPECT_EQ(first_match("^%{" + name + "}$", line, shown), fields) << name;
  }
}

TEST(Grok, ReadsAFoldersFilesAsOnigurumaDoes) {
  const std::filesystem::path folder =
      std::filesystem::temp_directory_path() / ("rxjit-grok-" + std::to_string(getpid()));
  create_directories(folder);
  Grok grok;
  EXPECT_THAT([&] { grok.load(folder); }, ThrowsMessage<Error>(HasSubstr("no files")));
  std::ofstream(folder / "a") << "BASE10NUM (?>[0-9]+(\\.[0-9]+)?)\nID x\n";
  std::ofstream(folder / "b") << "ID (\\h+)\nPAIR %{ID:[a][b?]}=%{NUMBER:c.d:integer}\n";
  std::ofstream(folder / "b~") << "ID old\n";
  grok.load(folder);
  remove_all(folder);

  const GrokPattern expanded = grok.expand(R"(%{PAIR}(\h))");
  const Regex regex(expanded.pattern);
  EXPECT_EQ(regex.replace("fe=1.5 ", "${[a][b?]}|${c.d}"), "fe|1.5");
  EXPECT_EQ(expanded.types.at("c.d"), FieldType::Int);
  EXPECT_THAT(expanded.is_field, ::testing::ElementsAre(true, false, true, false, true));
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
