"""Records, time ranges, merging and tallies, beside a plain reference, however the input is cut."""

import gzip
import json
import os
import random
import re
import unittest
from collections import defaultdict
from datetime import datetime, timezone

import reference
from harness import SHARED, ToolTest, rounds

MODIFIED = datetime(2025, 1, 2, tzinfo=timezone.utc)
UTC = {"TZ": "UTC"}
TRACE = ["java.io.IOException: error 28", "\tat a.B.run(B.java:42)", "", "Caused by: expired at 2001-01-01 00:00:00,1"]
PATTERNS = [r"(?i)error", r"\d\d:\d0:", r"^\tat a", r"28\n\tat", r"error\s+\d+$", r"\A[^\n]*\Z", r"\)\n$",
            r"[^a-z]{30}",
            r"(?<!a)error(?![^:]*\n\n)", r"(\d)\1{3}", "no such thing", ""]


def made_up_log(rng):
    times = sorted(rng.randrange(40_000) for _ in range(150))
    return "".join(f"2024-03-14 {time // 3600:02}:{time // 60 % 60:02}:{time % 60:02},{rng.randrange(1000):03} "
                   f"{rng.choice(['INFO fine', 'ERROR bad', 'WARN slow'])} {rng.randrange(5000)}\n" for time in times)


class Incidents(ToolTest):
    def logs(self, rng):
        yield "made up", made_up_log(rng), reference.ISO
        for name, form in reference.FORMATS.items() if (SHARED / "data/logs").is_dir() else []:
            yield name, (SHARED / f"data/logs/{name}.log").read_bytes().decode(), form

    def with_traces(self, rng, text):
        end = "\r\n" if "\r\n" in text else "\n"
        lines = text.splitlines()
        lines = lines[::max(1, len(lines) // 150)]
        traces = [TRACE[:rng.choice([0, 0, 0, 1, 2, 4])] * rng.choice([1, 1, 1, 9]) for _ in lines]
        joined = TRACE[1:2] * rng.randrange(2) + [each for line, trace in zip(lines, traces) for each in [line, *trace]]
        return end.join(joined) + end

    def save(self, name, content):
        os.utime(self.folder / self.write(name, content), (MODIFIED.timestamp(),) * 2)

    def expect_everywhere(self, rng, arguments, expected, code):
        for name in ["log", "log.gz"]:
            cuts = [f"-j{rng.choice([1, 2, 5])}", f"--chunk-bytes={rng.choice([16, 61, 200, 3000, 1 << 18])}"]
            with self.subTest(command=[*cuts, *arguments, name]):
                self.expect(self.rxgrep(*cuts, *arguments, name, env=UTC), expected, code)

    def test_the_shared_logs_are_at_hand(self):
        if not (SHARED / "data/logs").is_dir():
            self.skipTest("the reference data is absent, so only made-up logs are used")
        self.assertEqual({path.stem for path in (SHARED / "data/logs").glob("*.log")}, set(reference.FORMATS))

    def test_selecting(self):
        for seed in range(rounds(2)):
            rng = random.Random(seed)
            for name, text, form in self.logs(rng):
                text = self.with_traces(rng, text)
                self.save("log", text)
                self.save("log.gz", gzip.compress(text.encode()))
                for _ in range(min(rounds(16), 16)):
                    with self.subTest(seed=seed, log=name):
                        self.check_a_query(rng, text, form)

    def check_a_query(self, rng, text, form):
        records = rng.random() < 0.7
        entries = reference.entries(text, form, MODIFIED, records)
        pattern = rng.choice([each for each in PATTERNS if records or r"\n" not in each])
        flags = [rng.choice(["--records", "--record-start=^" + form[0]])] if records else []
        inverts, forbids = rng.random() < 0.2, rng.random() < 0.2
        flags += ["-v"] * inverts + ["--not=^Caused"] * forbids + ["-e", pattern.replace(r"\Z", r"\z")]
        selected = [entry for entry in entries if inverts != bool(
            re.search(pattern, entry.text, re.M) and not (forbids and re.search("^Caused", entry.text, re.M)))]
        if rng.random() < 0.7:
            since, until = sorted(rng.choice(entries).time for _ in range(2))
            flags += [f"--since={since.isoformat()}", f"--until={until:%Y-%m-%d %H:%M:%S.%f}"]
            selected = [entry for entry in selected if since <= entry.time < until]
        if rng.random() < 0.2:
            flags.append("-m5")
            selected = selected[:5]
        mode = rng.choice(["-n", "-n", "-c", "--merge", "--histogram", "-C"])
        if mode == "--histogram":
            step, seconds = rng.choice([("90m", 5400), ("1h", 3600), ("1d", 86400)])
            mode, expected = [f"--histogram={step}"], reference.histogram(selected, seconds)
        elif mode == "-C":
            mode, expected = ["-n", "-B2", "-A1"], reference.with_context(entries, selected, 2, 1)
        elif mode == "-c":
            mode, expected = ["-c"], f"{len(selected)}\n"
        else:
            ordered = sorted(selected, key=lambda entry: entry.time) if mode == "--merge" else selected
            mode, expected = ["-n", mode], "".join(entry.printed() for entry in ordered)
        self.expect_everywhere(rng, flags + mode, expected, 0 if selected else 1)

    def test_whole_logs(self):
        rng = random.Random(1)
        for name, text, form in self.logs(rng):
            self.save("log", text)
            entries = reference.entries(text, form, MODIFIED)
            with self.subTest(name):
                self.expect(self.rxgrep("--histogram=5m", "", "log", env=UTC), reference.histogram(entries, 300))
                self.expect(self.rxgrep("--records", "-c", "", "log"), f"{len(entries)}\n")
                groups = defaultdict(list)
                for key, number in re.findall(r"([a-z])[ =:_](\d+(?:\.\d+)?)", text):
                    groups[key].append(float(number))
                command = ["--json", "--summarize=$2", "--count-by=$1", r"([a-z])[ =:_](\d+(?:\.\d+)?)", "log"]
                output = self.rxgrep(*command).stdout
                self.expect(self.rxgrep("-j5", "--chunk-bytes=999", *command), output)
                rows = {row.pop("key"): row for row in map(json.loads, output.splitlines())}
                self.assertEqual(set(rows), set(groups))
                for key, values in groups.items():
                    for figure, value in reference.summary(values).items():
                        tolerance = 0.008 if figure.startswith("p") else 1e-9
                        self.assertAlmostEqual(rows[key][figure], value, delta=value * tolerance, msg=(key, figure))

    def test_a_cut_at_every_byte(self):
        text = "\r\n".join([TRACE[1], "2024-03-14 06:30:00,0 a", *TRACE, "2024-03-14 06:29:00,0 error", TRACE[1],
                            "2024-03-14 06:31:00,0 c", TRACE[0]])
        self.write("log", text)
        cuts = range(0, len(text) + 1, 1 if rounds(4) > 1 else 7)
        for flags, records in [([], False), (["--records"], True)]:
            command = ["-n", "--since=2024-03-14T06:30Z", *flags, "error|B"]
            expected = "".join(entry.printed() for entry in reference.entries(text, reference.ISO, MODIFIED, records)
                               if entry.time.minute >= 30 and re.search("error|B", entry.text))
            script = (f"for cut in $(seq 0 {cuts.step} {len(text)}); do rxgrep \"$@\" --byte-range=:$cut log; "
                      "rxgrep \"$@\" --byte-range=$cut: log; rxgrep \"$@\" --chunk-bytes=$cut <(cat log); done")
            done = self.run_command("bash", "-c", script, "-", *command, env=UTC)
            self.assertEqual(done.stdout.decode(), expected * 2 * len(cuts))

    def test_fields_and_matches_in_records(self):
        log = b"2024-03-14 06:30:00 a\r\n  id=1\r\n  id=2\r\n2024-03-14 06:31:00 b\r\n"
        self.expect(self.rxgrep("--records", "-nbo", r"id=\d", stdin=log), "2:25:id=1\n3:33:id=2\n")
        self.expect(self.rxgrep("--records", "-no", r"a\n +id", stdin=log), "1:a\n2:  id\n")
        self.expect(self.rxgrep("--records", "-Ec", r"a[[:space:]]+id=1$", stdin=log), "1\n")
        self.expect(self.rxgrep("--records", "--replace=$1", r"id=(\d)", stdin=log),
                    "2024-03-14 06:30:00 a\r\n  1\r\n  2\r\n")
        self.expect(self.rxgrep("--records", "--color=always", r"a\n +", stdin=log, env={"GREP_COLORS": "ne:mt=1"}),
                    "2024-03-14 06:30:00 \33[1ma\33[m\r\n\33[1m  \33[mid=1\r\n  id=2\r\n")
        row = json.loads(self.rxgrep("--records", "--json", r"(?<last>\d)\z", stdin=log).stdout)
        self.assertEqual((row["line"], row["text"], row["fields"]),
                         (1, "2024-03-14 06:30:00 a\n  id=1\n  id=2", {"last": "2"}))
        self.write("rules", "two\tid=1\\n.*2\nb\tb$\n")
        self.expect(self.rxgrep("--records", "--rules=rules", "--count-rules", stdin=log), "1\ttwo\n1\tb\n")
        self.expect(self.rxgrep("-iwF", "--record-start=^2.* a", "-c", "ID", stdin=log), "1\n")

    def test_a_record_that_never_ends_is_refused(self):
        self.write("log", "start 1\nstart 2\n" + "more\n" * 200_000)
        for command in ["rxgrep $F log", "cat log | rxgrep $F"]:
            done = self.shell(command, env={"F": "--record-start=start --max-record-bytes=100K start"})
            self.expect(done, "start 1\n", 2, "--max-record-bytes")

    def test_a_tally_stops_where_its_input_does(self):
        self.write("log", "2024-03-14 06:00:00 a\n" + "  more\n" * 300_000 + "2024-03-14 07:00:00 a\n" * 50_000)
        done = self.rxgrep("-j8", "--chunk-bytes=64K", "--records", "--max-record-bytes=1M", "--histogram=1h", "a",
                           "log")
        self.expect(done, "", 2, "--max-record-bytes")

    def test_merging_files(self):
        self.write("a", "2024-03-14T07:30:00+01:00 a1\n  more\n2024-03-14T07:32:00+01:00 a2\n")
        self.write("b.gz", gzip.compress(b"1710397860 b1\n1710397800 b2\n"))
        self.expect(self.rxgrep("--merge", "-o", r"[ab]\d|more", "a", "b.gz"), "a:a1\na:more\nb.gz:b2\nb.gz:b1\na:a2\n")

    def test_bisection(self):
        lines = [f"{1_700_000_000 + index // 3} line {index}\n" + "  more\n" * (index % 5) for index in range(300_000)]
        self.write("log", "".join(lines))
        rng = random.Random(1)
        for first in [0, 99_990, *rng.sample(range(99_990), 4)]:
            since, until = (datetime.fromtimestamp(1_700_000_000 + first + more, timezone.utc) for more in (0, 10))
            command = ["--sorted", f"--since={since.isoformat()}", f"--until={until.isoformat()}", "", "log"]
            for flags in [[], ["--records"]]:
                done = self.rxgrep("--stats", *flags, *command)
                self.expect(done, "".join(lines[3 * first:3 * first + 30]), 0, "(0.0 MB")
            self.assertEqual(self.rxgrep("-n", *command).stdout, self.rxgrep("-n", *command[1:]).stdout)
        self.write("log", "".join(lines[150_000:] + lines[:150_000]))
        self.expect(self.rxgrep(*command), "".join(lines[3 * first:3 * first + 30]), 0, "it is not sorted")

    def test_pairs_that_cannot_combine(self):
        for flags in ["--merge -C1", "--merge --follow", "--records -z", "--unwrap -z", "--passthru -o",
                      "--passthru -c",
                      "--passthru --json", "--max-columns=9 --csv", "--histogram=1m --follow", "--histogram=1m -c",
                      "--summarize=$1 -v", "--records --record-start=a", "--histogram=1m --replace=x"]:
            with self.subTest(flags):
                self.expect(self.rxgrep(*flags.split(), "(a)", "log"), "", 2, "cannot go with")
        for flag in ["--tail=1", "--sorted", "--time-format=%s", "--top=1"]:
            self.expect(self.rxgrep(flag, "a", "log"), "", 2, "needs --")


if __name__ == "__main__":
    unittest.main()
