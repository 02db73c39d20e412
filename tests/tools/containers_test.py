"""Logs as containers and CI save them: in wrappers, and with colour codes."""

import json
import random
import re
import unittest

from harness import ToolTest, rounds


def docker(second, stream, text, is_partial):
    return json.dumps({"log": text + "\n" * (not is_partial), "stream": stream,
                       "time": f"2024-03-14T06:30:{second:02}.5Z"})


def cri(second, stream, text, is_partial):
    return f"2024-03-14T07:30:{second:02}.5+01:00 {stream} {'FP'[is_partial]} {text}"


class Wrappers(ToolTest):
    def test_parts_are_joined_within_their_stream(self):
        for seed in range(rounds(20)):
            rng = random.Random(seed)
            wrap = rng.choice([docker, cri])
            lines, messages, unfinished = [], [], {}
            for second in range(60):
                stream, is_partial = rng.choice(["stdout", "stderr"]), rng.random() < 0.4
                text = rng.choice(['"a"\\', "é😀\t", "<b>", "", " "])
                lines.append(wrap(second, stream, text, is_partial) + "\n")
                if stream not in unfinished:
                    messages.append(unfinished.setdefault(stream, [second, ""]))
                unfinished[stream][1] += text
                if not is_partial:
                    del unfinished[stream]
            self.write("log", "".join(lines))
            command = ["--unwrap", "-n", "--since=2024-03-14T06:30:20Z", f"--chunk-bytes={rng.choice([16, 300, 9999])}",
                       "", "log"]
            expected = "".join(f"{second + 1}:{text}\n" for second, text in messages if second >= 20)
            with self.subTest(seed=seed):
                self.expect(self.rxgrep(*command), expected)
                cut = rng.randrange(len("".join(lines)))
                parts = [self.rxgrep(f"--byte-range={each}", *command).stdout for each in [f":{cut}", f"{cut}:"]]
                self.assertEqual(b"".join(parts).decode(), expected)

    def test_a_part_that_was_never_finished_does_not_take_a_later_message(self):
        log = b"2024-03-14T06:00:00Z stdout P killed\n2024-03-14T09:00:00Z stdout F again\n"
        self.expect(self.rxgrep("--unwrap", "-n", "", stdin=log), "1:killed\n2:again\n")

    def test_other_lines_pass_as_they_are(self):
        others = ["plain", '{"log":"cut sho', '{"level":"x"}', docker(0, "stdout", "a", False) * 2]
        log = "\n".join([r'{"log":"\u001b[31mA\u001b[0m \ud800\r\nb\n","stream":"stdout"} ', *others, ""]).encode()
        self.expect(self.rxgrep("--unwrap", "-n", "", stdin=log),
                    "1:\33[31mA\33[0m \ufffd\r\n1:b\n" + "".join(f"{n}:{line}\n" for n, line in enumerate(others, 2)))
        self.expect(self.rxgrep("--unwrap", "-c", "^A .$", stdin=log), "1\n")

    def test_records_start_at_the_messages_timestamps_and_have_the_wrappers_time(self):
        texts = ["2001-01-01 00:00:00 ERROR a", "  at b", "2001-01-01 00:00:01 ERROR c", "  at d"]
        log = "".join(cri(second, "stderr", text, False) + "\n" for second, text in enumerate(texts)).encode()
        self.expect(self.rxgrep("--unwrap", "--records", "--since=2024-03-14T06:30:01Z", "-n", "ERROR", stdin=log),
                    f"3:{texts[2]}\n4:{texts[3]}\n")

    def test_a_record_keeps_to_its_stream(self):
        lines = [("stderr", "2024-03-14 06:30:00 ERROR a"), ("stdout", "2024-03-14 06:30:01 INFO b"),
                 ("stderr", "  at c"), ("stdout", "  more"), ("stdout", "2024-03-14 06:30:02 INFO d"),
                 ("stderr", "  at e")]
        for wrap in [docker, cri]:
            self.write("log", "".join(wrap(0, *line, False) + "\n" for line in lines))
            for pattern, numbers in [("ERROR", [1, 3, 6]), ("INFO", [2, 4, 5]), ("", [1, 3, 6, 2, 4, 5])]:
                for chunk in [16, 9999]:
                    self.expect(self.rxgrep("--unwrap", "--records", f"--chunk-bytes={chunk}", "-n", pattern, "log"),
                                "".join(f"{number}:{lines[number - 1][1]}\n" for number in numbers))
        log = f"{cri(0, *lines[1], False)}\n{cri(0, 'stderr', 'Traceback', False)}\n".encode()
        self.expect(self.rxgrep("--unwrap", "--records", "Traceback", stdin=log), "Traceback\n")

    def test_the_timestamps_of_kubectl_are_a_wrapper(self):
        texts = ["2024-03-14 06:30:00 ERROR a", "\tat b", "2024-03-14 06:30:01 INFO c"]
        for fraction in ["123456789", "5"]:
            log = "".join(f"2024-03-14T06:30:00.{fraction}Z {text}\n" for text in texts).encode()
            self.expect(self.rxgrep("--unwrap", "--records", "ERROR", stdin=log), f"{texts[0]}\n{texts[1]}\n")

    def test_a_programs_own_lines_are_no_wrappers(self):
        log = ('{"log":"audit","time":"2024-03-14T06:30:00Z","user":"a"}\n{"log":"a","time":"2024-03-14T06:30:00Z"}\n'
               "2024-03-14T06:30:00.123Z started\n")
        self.expect(self.rxgrep("--unwrap", "", stdin=log.encode()), log)


class Colours(ToolTest):
    LINE = "\33[1;31mERROR\33[0m\33[K took \33[33m4\33[m1 ms\n"

    def test_a_line_matches_with_its_codes_or_without(self):
        parts = ["a", "b", " ", "\33[0m", "\33[1;31m", "\33[K", "\33", "\33[", "\n", "\n"]
        for seed in range(rounds(60)):
            rng = random.Random(seed)
            text = "".join(rng.choices(parts, k=200)) + rng.choice(parts[:6])
            pattern, other = rng.sample([r"\ba\b", "^b", "a$", "^$", "ab", "0m", r"\x1b", "^[ab ]*$"], 2)

            def matches(pattern, line):
                return any(re.search(pattern, form) for form in [line, re.sub("\33\\[[0-9;]*[a-zK]", "", line)])

            inverts = rng.random() < 0.3
            expected = [f"{number}:{line}\n" for number, line in enumerate(text.split("\n"), 1)
                        if inverts != (matches(pattern, line) and not matches(other, line))]
            command = [*["-v"] * inverts, f"--chunk-bytes={rng.choice([16, 9999])}", pattern, "--not", other,
                       self.write("log", text)]
            with self.subTest(seed=seed):
                self.expect(self.rxgrep("-n", *command), "".join(expected), 0 if expected else 1)
                self.expect(self.rxgrep("-c", *command), f"{len(expected)}\n", 0 if expected else 1)

    def test_fields_come_from_the_plain_text(self):
        def run(*arguments):
            return self.rxgrep(*arguments, stdin=self.LINE.encode(), env={"GREP_COLORS": "ne:mt=7"})

        self.expect(run("-w", "ERROR"), self.LINE)
        self.expect(run("-U", "-w", "ERROR"), "", 1)
        self.expect(run("-ob", r"\d+"), "30:41\n")
        self.expect(run("--count-by=$1", r"^(\w+)"), "1\tERROR\n")
        self.expect(run("--csv", r"took (?<ms>\d+)"), "ms\r\n41\r\n")
        self.expect(run("--color=always", "41"), self.LINE.replace("4\33[m1", "\33[7m4\33[m1\33[m"))
        self.expect(run("--replace=", r"\x1b\[[\d;]*[mK]"), "ERROR took 41 ms\n")
        self.expect(self.rxgrep("--count-by=$0", r"\d+", stdin=b"\33[31ma\n\33[31m5\n"), "1\t5\n")
        self.expect(run("--count-by=$1", r"\x1b\[(33)"), "1\t33\n")
        self.expect(self.rxgrep("-c", "^a$", stdin=b"\33[2K\33[1Ga\33[?25l\n\33]8;;http://x\33\\a\33]8;;\a\n"), "2\n")
        self.write("rules", "plain\t^ERROR\ncoded\t31m\n")
        self.expect(run("--rules=rules"), "plain,coded:" + self.LINE)


if __name__ == "__main__":
    unittest.main()
