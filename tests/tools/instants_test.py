"""A timestamp is read whole, or its input gets a message: suffixes, zones, languages, years and repeated hours."""

import gzip
import json
import os
import random
import tarfile
import unittest
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

from harness import ToolTest, rounds

# The time in UTC on 2024-03-14, and lines that have it.
LINES = {
    "18:30:05": [
        "Mar 14, 2024 6:30:05\u202fPM x", "Mar 14, 2024 6:30:05 pm x", "Mar 14, 2024 6:30:05 p.m. x",
        "Mar 14, 2024 6:30:05PM x", "Mar 14, 2024, 6:30:05\u00a0PM x", "March 14, 2024 at 7:30:05 PM GMT+1 x",
        "Thu 14 Mar 2024 06:30:05 PM UTC x", "Thu Mar 14 02:30:05 PM EDT 2024", "3/14/2024 6:30:05 PM x",
        "Thursday, March 14, 2024 6:30:05 PM x", "14/03/2024 6:30:05 p.\u00a0m. x", "14/3/2024 6:30:05 μ.μ. x",
        "2024/3/14 下午 6:30:05 x", "2024. 3. 14. 오후 6:30:05 x", "3月 14, 2024 6:30:05 下午 x",
        "三月 14, 2024 6:30:05 下午 x", "Mar 14, 2024 6:30:05 ÖS x", "14-MAR-24 06.30.05.000 PM x",
        "maalisk. 14, 2024 6:30:05 IP. x", "2024-03-14 06:30:05.000 PM x"],
    "05:30:05": [
        "2024-03-14 06:30:05 Europe/Berlin x", "2024-03-14 06:30:05\tCET x", "2024-03-14T06:30:05[Europe/Berlin] x",
        "2024-03-14T06:30:05+01:00[Europe/Berlin] x", "2024-03-14 06:30:05 +0100 CET m=+0.1 x",
        "Thu Mar 14 06:30:05 2024 +0100", "Thu Mar 14 06:30:05 +0100 2024", "Do 14. Mär 06:30:05 CET 2024",
        "Thu Mar 14 2024 06:30:05 GMT+0100 (Central European Standard Time)", "jeu. 14 mars 2024 06:30:05 CET x",
        "Thursday, 14-Mar-24 06:30:05 CET x", "2024-03-14 06:30:05 (CET) x", "2024-03-14 06:30:05 WAT x",
        "\33[2m2024-03-14 06:30:05\33[0m CET x", "2024-03-14 06:30:05.000 +01:00 [INF] x"],
    "03:30:05": ["2024-03-14 06:30:05 MSK x", "Thu 2024-03-14 06:30:05 +03 host x", "Thu Mar 14 06:30:05 +03 2024"],
    "04:30:05": ["2024-03-14 06:30:05 SAST x"],
    "09:30:05": ["Thu 2024-03-14 06:30:05 -03 host x", "2024-03-14 06:30:05 BRT x", "2024-03-14T06:30:05−03:00 x"],
    "16:30:05": ["Thu 2024-03-14 06:30:05 -10 host x"],
    "00:45:05": ["2024-03-14 06:30:05 +0545 x", "2024-03-14 06:30:05 Asia/Kathmandu x"],
    "05:30:00": ["14 Mar 24 06:30 +0100 x"],
    "06:30:05": [
        "<189>2024 Mar 14 06:30:05 x", "Mar 14 06:30:05 2024 x", "<189>12: *Mar 14 2024 06:30:05.000 UTC: x",
        "[14/Mar/24 06:30:05] renewal due 2030-01-01 00:00:00", "2024-03-14t06:30:05z x", "2024-03-14\u00a006:30:05 x",
        'web-1  | {"due":"2030-01-01T00:00:00Z","ts":"2024-03-14T06:30:05Z"}', "2024-Mar-14 06:30:05 x",
        'web-1  | {"due":"2030-01-01T00:00:00Z","ts":1710397805}', "due=2030-01-01T00:00:00Z ts=2024-03-14T06:30:05Z",
        'msg="at 2030-01-01 00:00:00" time="2024-03-14 06:30:05"', "2024年3月14日 06:30:05 x", "14 Mrz 2024 06:30:05 x",
        "14 марта 2024 06:30:05 x", "2024-03-14 06:30:05 pm-2 x", "2024-03-14 06:30:05 GET /", "14.3.2024 6.30.05 x",
        "2024-03-14 06:30:05 Started at Boot Time", "[2024-03-14][06:30:05][app] x", "[14/Mar/2024 06:30:05] x"],
}
LAYOUTS = ["%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S,%f", "%Y/%m/%d %I:%M:%S %p", "%a %Y-%m-%d %H:%M:%S",
           "%b %d, %Y %-I:%M:%S\u202f%p", "%a %b %e %H:%M:%S{} %Y", "%b %e %H:%M:%S %Y", "%a, %d %b %Y %H:%M:%S",
           "%d/%b/%Y:%H:%M:%S", "%d-%b-%y %H:%M:%S.%f", "%Y %b %e %H:%M:%S", "I%Y%m%d %H:%M:%S.%f", "%Y%m%dT%H%M%S",
           "%d/%m/%Y %H:%M:%S", "%-m/%-d/%Y %-I:%M:%S %p", "%d.%m.%y %H:%M:%S", "%A, %B %-d, %Y at %-I:%M:%S %p"]
ZONES = ["UTC", "Europe/Berlin", "Europe/London", "Europe/Dublin", "Europe/Moscow", "Europe/Lisbon", "America/Chicago",
         "America/New_York", "America/Sao_Paulo", "America/St_Johns", "America/Havana", "Asia/Kolkata", "Asia/Shanghai",
         "Asia/Kathmandu", "Asia/Jerusalem", "Asia/Singapore", "Asia/Manila", "Australia/Lord_Howe", "Africa/Nairobi",
         "Pacific/Chatham", "Pacific/Kiritimati", "Pacific/Honolulu"]
BERLIN = ZoneInfo("Europe/Berlin")


class Instants(ToolTest):
    def save(self, content, modified="2024-12-01T00:00:00Z", name="log"):
        os.utime(self.folder / self.write(name, content), (datetime.fromisoformat(modified).timestamp(),) * 2)

    def show(self, *arguments, zone="UTC", **options):
        return self.rxgrep("--show-time", "--json", "", *arguments, env={"TZ": zone}, **options)

    def times(self, *arguments, **options):
        done = self.show(*arguments, **options)
        self.assertEqual(done.stderr, b"")
        return [json.loads(line)["time"] for line in done.stdout.splitlines()]

    def test_each_is_read_whole(self):
        for time, lines in LINES.items():
            for line in lines:
                with self.subTest(line):
                    self.save(f"{line}\n{line}\r\n", "2027-01-01T00:00:00Z")
                    self.assertEqual(self.times("log"), [f"2024-03-14T{time}Z"] * 2)

    def test_random_instants_come_back_or_get_a_message(self):
        rng = random.Random(1)
        read = 0
        for _ in range(count := rounds(400)):
            layout, zone = rng.choice(LAYOUTS), ZoneInfo(rng.choice(ZONES))
            suffix = rng.choice(["", " %Z", "%z", " %z", "\t%Z", f" {zone.key}"])
            # Cuba's CDT and Manila's PST are taken for those of the United States, unless --zone says otherwise.
            is_given = not suffix or rng.random() < 0.3 or zone.key in ["America/Havana", "Asia/Manila"]
            form = layout.format(suffix) if "{}" in layout else layout + suffix
            times = [datetime.fromtimestamp(second, zone)
                     for second in sorted(rng.sample(range(1_100_000_000, 1_900_000_000), 8))]
            self.write("log", "".join(f"{time.strftime(form)} [7] due 2031-01-01 00:00:00\n" for time in times))
            done = self.show(*[f"--zone={zone.key}"] * is_given, "log")
            with self.subTest(form=form, zone=zone.key, is_given=is_given):
                self.assertEqual(done.returncode, 2 if done.stderr else 0)
                self.assertRegex(done.stderr.decode(), "^$|ambiguous.*--(zone|time-format)")
                found = [datetime.fromisoformat(json.loads(line)["time"]) for line in done.stdout.splitlines()]
                self.assertEqual([each.timestamp() for each in found],
                                 [each.timestamp() for each in times[:len(found) if done.stderr else None]])
                read += not done.stderr
        self.assertGreater(read, count // 2)

    def test_what_is_ambiguous_names_its_flag(self):
        for line, flag, time in [
                ("2024-03-14 06:30:05 CST", "--zone=Asia/Shanghai", "2024-03-13T22:30:05Z"),
                ("2024-03-14 06:30:05 CST", "--zone=America/Chicago", "2024-03-14T12:30:05Z"),
                ("2024-03-14 06:30:05 IST", "--zone=Asia/Kolkata", "2024-03-14T01:00:05Z"),
                ("2024-07-14 06:30:05 BST", "--zone=Europe/London", "2024-07-14T05:30:05Z"),
                ("2024-03-14 06:30:05 Europe/Atlantis", "--zone=+02:00", "2024-03-14T04:30:05Z"),
                ("Thu Mar 14 06:30:05 XYZT 2024", "--zone=UTC", "2024-03-14T06:30:05Z"),
                ("2024-03-14 06:30:05 Pacific Daylight Time", "--zone=US/Pacific", "2024-03-14T13:30:05Z"),
                ("lip 14 06:30:05", "--time-language=pl", "2024-07-14T06:30:05Z"),
                ("lip 14 06:30:05", "--time-language=hr", "2024-06-14T06:30:05Z"),
                ('{"due":"2030-01-01 00:00","at":"2024-03-14 06:30"}', "--time-field=at", "2024-03-14T06:30:00Z"),
                ("14|03 06:30:05 due 2030-01-01 00:00:00", "--time-format=%d|%m %T", "2024-03-14T06:30:05Z")]:
            with self.subTest(line):
                self.save(line + "\n")
                self.expect(self.show("log"), "", 2, flag.split("=")[0])
                self.assertEqual(self.times(flag, "log"), [time])
        self.save("2024-03-14 06:30:05 IST\n")
        self.assertEqual(self.times("log", zone="Asia/Kolkata"), ["2024-03-14T06:30:05+05:30"])

    def test_a_timestamp_with_no_time_is_pointed_out(self):
        for line, cause in [("Feb 30 00:00:00", "does not exist"), ("Qqq  1 00:00:00", "unknown month")]:
            self.save(f"Feb 28 00:00:00 a\n{line} b\n")
            self.expect(self.rxgrep("-c", "--since=2024-01-01", "", "log"), "2\n", 2, cause)

    def test_words_that_only_look_like_a_suffix(self):
        self.save("Mar 14 06:30:05 a\n" * 3 + "Mar 14 06:30:05 WEST is down\nMar 14 06:30:05 2048 bytes\n")
        self.assertEqual(self.times("log"), ["2024-03-14T06:30:05Z"] * 5)

    def test_months_in_another_language(self):
        self.save("Sep 30 23:59:58 a\nOkt  1 00:00:03 b\nокт  2 00:00:00 c\n")
        self.assertEqual(self.times("log"), ["2024-09-30T23:59:58Z", "2024-10-01T00:00:03Z", "2024-10-02T00:00:00Z"])

    def test_given_formats(self):
        for form, line in [("%m/%d/%Y %I:%M:%S.%f %p", "03/14/2024 06:30:05.000 PM"), ("%r %D", "06:30:05 pm 03/14/24"),
                           ("%d.%m.%Y %T %Z", "14.03.2024 19:30:05 CET"), ("%D %T", "03/14/24 7:30:05 PM +0100"),
                           ("%G-W%V-%u %T", "2024-W11-4 18:30:05"), ("%Y %U %a %T", "2024 10 Thu 18:30:05"),
                           ("%Y %W %w %T", "2024 11 4 18:30:05"), ("%C%y %e %B %T", "2024 14 März 18:30:05")]:
            with self.subTest(form):
                self.save(line + " x\n")
                self.assertEqual(self.times(f"--time-format={form}", "log"), ["2024-03-14T18:30:05Z"])
        self.expect(self.show("--time-format=%D %I:%M"), "", 2, "needs %p")

    def test_each_input_has_its_own_format_and_zone(self):
        self.write("eu/a.log", "01.02.24 06:00\n")
        self.write("us/b.log", "02/01/24 06:00\n02/13/24 06:00\n")
        with tarfile.open(self.folder / "c.tar", "w") as archive:
            archive.add(self.folder / "eu/a.log", "d/tokyo.log")
        flags = [f"--time-format={date} %R" for date in ["%d.%m.%y", "%d/%m/%y", "%m/%d/%y"]]
        flags += ["--zone=b.*=America/New_York", "--zone=Europe/Berlin", "--zone=tokyo.*=Asia/Tokyo"]
        self.assertEqual(self.times(*flags, "eu/a.log", "us/b.log", "c.tar"),
                         ["2024-02-01T05:00:00Z", "2024-02-01T11:00:00Z", "2024-02-13T11:00:00Z",
                          "2024-01-31T21:00:00Z"])
        self.assertIn(b"no input is named by the glob", self.show(*flags, "eu/a.log").stderr)
        self.expect(self.show("--zone=Europe/Pariss"), "", 2, "no such zone")

    def test_w3c_columns(self):
        header = "#Software: IIS\r\n#Date: 2024-03-01 00:00:00\r\n#Fields: %s\r\n"
        self.save(header % "c-ip time cs-uri date" + "::1 06:30:05 /2030-01-01 2024-03-14\r\n"
                  + header % "date s-ip time" + "2024-03-14 10.20.30.40 06:30:06\r\n")
        self.assertEqual(self.times("log", zone="Europe/Berlin"),
                         ["2024-03-14T07:30:05+01:00"] * 7 + ["2024-03-14T07:30:06+01:00"])

    def test_the_hour_that_repeats(self):
        rng = random.Random(1)
        start = datetime(2024, 10, 26, 23, 30, tzinfo=timezone.utc)
        times = [start + timedelta(seconds=second) for second in sorted(rng.sample(range(4 * 3600), 600))]
        lines = [f"{time.astimezone(BERLIN):%F %T} {index}\n" + "  more\n" * (index % 3)
                 for index, time in enumerate(times)]
        self.write("log", "".join(lines))
        self.write("log.gz", gzip.compress("".join(lines).encode()))
        for name in ["log", "log.gz"]:
            for flags in [["--chunk-bytes=50"], ["--chunk-bytes=3000", "--records"], ["--sorted"]]:
                command = ["--zone=Europe/Berlin", *flags, name]
                self.expect(self.rxgrep("--merge", "", *command), "".join(lines))
                for first in [100, 200, 300, 350]:
                    span = [f"--since={times[first].isoformat()}", f"--until={times[first + 9].isoformat()}"]
                    self.expect(self.rxgrep(*span, "", *command), "".join(lines[first:first + 9]))

    def test_a_new_year_in_a_copy_keeps_its_order(self):
        content = "Dec 31 23:59:59 a\nJan  1 00:00:01 b\nJan  9 00:00:00 c\n"
        for name, saved in [("log", content), ("log.gz", gzip.compress(content.encode()))]:
            self.save(saved, "2026-01-02T00:00:00Z", name)
            self.assertEqual([time[:10] for time in self.times(name)], ["2024-12-31", "2025-01-01", "2025-01-09"])
            self.assertEqual([time[:4] for time in self.times("--year=2019", name)], ["2019", "2020", "2020"])
        long = "Dec 31 23:59:59 a\n" * 2000 + content
        self.save(gzip.compress(long.encode()), "2026-01-02T00:00:00Z")
        self.expect(self.rxgrep("--merge", "", "log"), long, 0, "--year")

    def test_times_are_shown(self):
        self.write("log", "2024-03-14 06:30:05.25 a\n  b\n2024-03-14 06:31:00 c\n")
        for chunk in ["16", "999"]:
            self.expect(self.rxgrep("--show-time", "-nB1", f"--chunk-bytes={chunk}", "c", "log", env={"TZ": "UTC"}),
                        "2-2024-03-14T06:30:05.250Z   b\n3:2024-03-14T06:31:00Z 2024-03-14 06:31:00 c\n")
        self.expect(self.rxgrep("--show-time", "--csv", "(?<x>b)", "log", env={"TZ": "CET-1"}),
                    "time,x\r\n2024-03-14T06:30:05.250+01:00,b\r\n")

    def test_a_sorted_merge_gives_what_any_merge_does(self):
        rng = random.Random(1)
        for name in "abc":
            self.write(name, "".join(f"{1_700_000_000 + second} {name}\n" + "  more\n" * rng.randrange(2)
                                     for second in sorted(rng.choices(range(2000), k=3000))))
        self.shell("gzip b; tar cf d.tar a c")
        for flags in [["-n"], ["--records", "--chunk-bytes=999"], ["-m700", "--chunk-bytes=5000"]]:
            command = [*flags, "--merge", "[1-7] ", "a", "b.gz", "d.tar", "c"]
            self.expect(self.rxgrep("--sorted", *command), self.rxgrep(*command).stdout)
        self.shell("cat a a >twice")
        done = self.rxgrep("--merge", "--sorted", "--chunk-bytes=5000", "", "twice")
        self.expect(done, done.stdout, 2, "not sorted")
        self.assertEqual(len(done.stdout), (self.folder / "twice").stat().st_size)


if __name__ == "__main__":
    unittest.main()
