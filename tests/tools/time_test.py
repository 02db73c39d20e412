"""Timestamps as programs write them, zones, and missing years."""

import os
import time
import unittest
from datetime import datetime

from harness import ToolTest

# Each is 2024-03-14 06:30:05 in UTC.
LINES = [
    "2024-03-14T06:30:05Z x", "2024-03-14T08:30:05.123456789+02:00 x", "2024-03-14 06:30:05,123 - INFO x",
    "2024-03-13 23:30:05 -0700 x", "2024/03/14 06:30:05 [error] x", "[2024-03-14T06:30:05,123][WARN] x",
    "2024-03-14 06:30:05.123 UTC [77] LOG: x", "2024-03-14 07:30:05+01 x", "2024-03-14, 06:30:05 x",
    "14 Mar 2024 06:30:05,123 x", "14-Mar-2024 06:30:05.123 INFO x", "77:M 14 Mar 2024 06:30:05.123 * x",
    "Mar 14 06:30:05 host x", "<34>Mar 14 06:30:05 host x", "<34>1 2024-03-14T06:30:05Z host x",
    "Mar 14, 2024 6:30:05 AM x", "Thu Mar 14 06:30:05 UTC 2024 x", "[Thu Mar 14 06:30:05.123456 2024] [core] x",
    '192.0.2.1 - ann [14/Mar/2024:01:30:05 -0500] "GET /"', "Thu, 14 Mar 2024 06:30:05 GMT x",
    "E0314 06:30:05.123456 77 a.go:1] x", "I20240314 06:30:05.123456 77 a.cc:1] x", "03-14 06:30:05.123 77 77 E tag: x",
    "240314 063005 x", "20240314063005 x", "20240314T063005Z x", "20240314-06:30:05:123|x", "20240314063005123 x",
    "24/03/14 06:30:05 INFO spark.Name: x", "14/03/2024 06:30:05 x", "3/14/2024 6:30:05 AM x", "14.03.2024 06:30:05 x",
    "1710397805 x", "1710397805.123 x", "1710397805123 x", "1710397805123456789 x",
    "type=X msg=audit(1710397805.123:7): x", 'level=info ts=2024-03-14T06:30:05Z msg="x"',
    "INFO  [main] 2024-03-14 06:30:05,123 x", "app.log.2001-01-01_00:00:00 2024-03-14 06:30:05.123 x",
    '{"msg":"at 2001-01-01T00:00:00Z","user":{"time":1000000000},"time":"2024-03-14T06:30:05Z"}',
    '{"born":"2001-01-01T00:00:00Z", "ts": 1710397805.5}', '{"t":{"$date":"2024-03-14T06:30:05.123+00:00"}}',
    "2024-03-14  6:30:05 0 [Note] x", "20240314-6:30:5:789|x", "[GIN] 2024/03/14 - 06:30:05 | x",
    "2024-03-14\t06:30:05\tx",
    "2024-03-13 22:30:05.123 PST [1] x", "Thu Mar 14 02:30:05 EDT 2024 x", "2024-03-14 03:30:05 -03 [1] x",
    "2024-03-14 06:30:05 -12 dBm", "2024-03-14 06:30:05 TEST x", "1234567890,ann,2024-03-14 06:30:05,x",
    '{"ts":1.710397805e+09}', r'{"time":"14\/Mar\/2024:06:30:05 +0000"}', "77:M 14 Mar 06:30:05.123 * x",
    '{"logged":"2024-03-14 06:30:05"}', "\33[2m2024-03-14T06:30:05Z\33[0m x", "  2024-03-14T06:30:05Z x",
]


class Time(ToolTest):
    def save(self, content, modified="2024-06-01T00:00:00Z"):
        os.utime(self.folder / self.write("log", content), (datetime.fromisoformat(modified).timestamp(),) * 2)

    def times(self, *flags, step="1s", zone="UTC"):
        """Of the lines, as a histogram gives them."""
        done = self.rxgrep(f"--histogram={step}", *flags, "", "log", env={"TZ": zone})
        self.assertEqual(done.stderr, b"")
        return [row.replace("\t", " ") for row in done.stdout.decode().splitlines() if not row.startswith("0")]

    def test_formats_are_detected(self):
        for line in LINES:
            with self.subTest(line):
                self.save(f"a banner\n{line}\n\tat 2001-01-01 00:00:00\n{line}\r\n")
                self.assertEqual(self.times(), ["4 2024-03-14T06:30:05Z"])

    def test_a_log_may_change_its_layout(self):
        self.save("Mar 14 06:30:05 a\n" * 9 + "2024-03-14T06:30:06Z b\n" + "::1 - - [14/Mar/2024:06:30:07 +0000] c\n")
        self.assertEqual([row[:1] for row in self.times()], ["9", "1", "1"])
        for line in ['time="%s" x', "level=warn ts=%s x", "[ERROR] %s x", "E, [%s #7] x", '{"time":"%s"}']:
            self.save("Mar 14 06:30:05 a\n" * 2000 + line % "2024-03-14T06:30:06Z")
            self.assertEqual(self.times(), ["2000 2024-03-14T06:30:05Z", "1 2024-03-14T06:30:06Z"])

    def test_a_date_in_a_message_is_no_timestamp(self):
        self.save("INFO [main] 2024-03-14 06:30:05 a\nCaused by: due at 2001-01-01 00:00:00\n" * 9
                  + "WARN [RMI TCP Connection(2)] 2024-03-14 06:30:06 b\n")
        self.assertEqual(self.times(), ["18 2024-03-14T06:30:05Z", "1 2024-03-14T06:30:06Z"])

    def test_a_format_can_be_given(self):
        for line, form in [("01/02/24 03:04:05 x", "%d/%m/%y %H:%M:%S"), ("x [02.01 03:04:05]", "%m.%d %T"),
                           ("[2024|032|04:04:05.25+0100]", "[%Y|%j|%T.%f%z]"), ('{"at":"1706756645"}', "%s")]:
            with self.subTest(line):
                self.save(line)
                self.assertEqual(self.times(f"--time-format={form}"), ["1 2024-02-01T03:04:05Z"])
        self.expect(self.rxgrep("--records", "--time-format=%Y-%q", "a"), "", 2, "no such conversion")

    def test_what_cannot_be_dated_is_an_error(self):
        self.write("empty", "")
        for content, cause in [("x\ny 12:00\n", "no timestamps"), ("01/02/2024 03:04:05 x\n", "ambiguous"),
                               ("13/02/24 03:04:05 x\n", "ambiguous")]:
            self.write("log", content)
            self.expect(self.rxgrep("--since=2000-01-01", "x", "empty", "log"), "", 2, cause)
            self.expect(self.rxgrep("--since=2000-01-01", "x", stdin=content.encode()), "", 2, cause)
        self.expect(self.rxgrep("--records", "-c", "x", "log"), "1\n")
        self.expect(self.rxgrep("--since=2000-01-01", "x", "log", env={"TZ": "Europe/Pariss"}), "", 2, "no such zone")

    def test_a_late_line_can_show_which_number_is_the_day(self):
        content = "02/01/2024 03:04:05 x\n" * 5000 + "02/13/2024 03:04:05 x\n"
        self.save(content)
        self.assertEqual(self.times(step="1d"), ["5000 2024-02-01T00:00:00Z", "1 2024-02-13T00:00:00Z"])
        self.expect(self.rxgrep("-c", "--until=2024-02-05", "x", stdin=content.encode()), "5000\n")

    def test_a_missing_year_is_the_latest_before_the_last_change(self):
        self.save("Feb 29 12:00:00 a\nDec 31 23:59:59 b\nJan  1 00:00:01 c\n", "2026-01-01T00:00:01Z")
        self.assertEqual([row[2:12] for row in self.times(step="1d")], ["2024-02-29", "2025-12-31", "2026-01-01"])
        self.save("Mar 14 08:00:00 a\n", "2024-03-14T07:00:00Z")
        self.assertEqual(self.times(), ["1 2024-03-14T08:00:00Z"])
        self.assertEqual(self.times(zone="CET-1"), ["1 2024-03-14T08:00:00+01:00"])

    def test_zones_and_their_changes(self):
        zone = "CET-1CEST,M3.5.0,M10.5.0/3"
        self.save("2024-10-26 23:30:00 a\n2024-10-27T00:30:00Z b\n2024-10-27T01:30:00Z c\n2024-10-28 00:00:00 d\n")
        self.assertEqual(self.times(step="1h", zone=zone)[1:3],
                         ["1 2024-10-27T02:00:00+02:00", "1 2024-10-27T02:00:00+01:00"])
        self.expect(self.rxgrep("--histogram=1d", "[ad]$", "log", env={"TZ": zone}),
                    "1\t2024-10-26T00:00:00+02:00\n0\t2024-10-27T00:00:00+02:00\n1\t2024-10-28T00:00:00+01:00\n")
        self.expect(self.rxgrep("-o", "--since=2024-10-27", "--until=2024-10-27 03:00", ".$", "log", env={"TZ": zone}),
                    "b\nc\n")

    def test_times_on_the_command_line(self):
        now = int(time.time())
        self.write("log", f"{now - 7200} a\n{now - 1800} b\n{now - 60} c\n")
        for flags, expected in [(["--since=15m ago"], "c"), (["--since=1 hour ago", "--until=15m ago"], "b"),
                                (["--since=0001-01-01", "--until=9999-12-31T23:59:59Z"], "abc"),
                                (["--since=2000-01-01T06", "--until=now"], "abc"), (["--since=1h"], "bc"),
                                (["--since=yesterday", "--until=tomorrow"], "abc"),
                                ([f"--since=@{now - 1800}", f"--until=@{now - 60}.5"], "bc")]:
            self.expect(self.rxgrep("-o", *flags, "[a-c]", "log"), "\n".join(expected) + "\n")
        for flag in ["--since=yesterdayish", "--since=2024-02-30", "--until=2024-03-14T25:00", "--histogram=5ms"]:
            self.expect(self.rxgrep(flag, "a", "log"), "", 2, "write a")
        self.expect(self.rxgrep("--since=2024-03-15", "--until=2024-03-14", "a", "log"), "", 2, "later than")

    def test_days_on_the_command_line(self):
        midnight = int(time.time()) // 86400 * 86400
        self.write("log", "".join(f"{midnight + at} {name}\n" for name, at in zip("abcd", [-86401, -86400, -1, 0])))
        for flags, expected in [(["--since=today"], "d"), (["--since=yesterday", "--until=today"], "bc"),
                                (["--until=yesterday 12:00"], "ab")]:
            self.expect(self.rxgrep("-o", *flags, "[a-d]", "log", env={"TZ": "UTC"}), "\n".join(expected) + "\n")


if __name__ == "__main__":
    unittest.main()
