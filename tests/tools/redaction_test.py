"""What --redact and --replace hide stays hidden."""

import json
import random
import re
import unittest

from harness import ToolTest, rounds

PATTERNS = ["ab", "b=", "=c+", r"\w{3}", "a.*?c", "(?<=a)b", "^c", "é+", "c$", "x*", r"(a|b)\1", "[^ab]{2}"]
KEY = "-----BEGIN PRIVATE KEY-----\nMIIB\n-----END PRIVATE KEY-----"


def redacted(line, patterns):
    hidden = {at for pattern in patterns for start in range(len(line))
              for match in [re.compile(pattern).match(line, start)] if match for at in range(*match.span())}
    return "".join(each if at not in hidden else "" if at - 1 in hidden else "#" for at, each in enumerate(line))


class Redaction(ToolTest):
    def test_no_byte_that_a_pattern_matches_survives(self):
        for seed in range(rounds(150)):
            rng = random.Random(seed)
            patterns = rng.sample(PATTERNS, rng.randint(1, 4))
            lines = ["".join(rng.choices("abc= é", k=rng.randrange(12))) for _ in range(30)]
            expected = [redacted(line, patterns) for line in lines]
            flags = [f"--regexp={pattern}" for pattern in patterns]
            if rng.random() < 0.4:
                flags = ["--rules", self.write("rules", "".join(f"r{n}\t{each}\n" for n, each in enumerate(patterns)))]
            flags += ["--redact=#", f"--chunk-bytes={rng.choice([16, 9999])}"]
            log = "".join(line + "\n" for line in lines).encode()
            with self.subTest(seed=seed):
                self.assertEqual(self.rxgrep(*flags, stdin=log).stdout.decode().split("\n"), [*expected, ""])
                objects = map(json.loads, self.rxgrep(*flags, "--json", stdin=log).stdout.splitlines())
                self.assertEqual([(each["text"], each["fields"]) for each in objects], [(x, {}) for x in expected])

    def test_matches_that_overlap_or_touch_are_one(self):
        self.expect(self.rxgrep("--redact", "-e", "pw=", "-e", "w=s3cret", stdin=b"a\npw=s3cretpw= b\r\n"),
                    "a\n[REDACTED] b\r\n")
        self.expect(self.rxgrep("--redact=", r"a-b|\w+", stdin=b"a" * 3_000_000 + b"-b.\n"), ".\n")

    def test_every_form_of_input_and_output(self):
        wrapped = "".join(f"2024-03-14T06:30:00Z stdout {part}\n" for part in ["P pw=s3", "F cret b"])
        for flags, log, expected in [
                ([], "pw=\33[1ms3\33[0mcret b\n", "# b\n"), ([], "\33]8;;x?pw=s3cret\aa\33]8;;\a\n", "#\n"),
                (["--unwrap"], wrapped, "# b\n"), (["--csv"], "a\npw=s3cret b\n", "text\r\na\r\n# b\r\n"),
                (["--record-start=^a", "-n"], "a\r\n pw=s3cret\r\n", "1:a\r\n2: #\r\n"),
                (["--max-columns=3"], "aaaa pw=s3cret bbbb\n", "… # …\n")]:
            with self.subTest(flags):
                self.expect(self.rxgrep("--redact=#", *flags, r"pw=(\S+)", stdin=log.encode()), expected)

    def test_the_template(self):
        self.write("rules", "user\t(?<=user=)\\w+\n")
        log = b"user=ann user=bob user=ann\n"

        def digests(*flags):
            done = self.rxgrep("--rules=rules", "--redact=<${rule}$$${hash}>", *flags, stdin=log)
            return re.findall(r"user=<user\$([0-9a-f]{12})>", done.stdout.decode())

        ann, bob, again = digests()
        self.assertEqual((ann == again, ann == bob, ann in digests()), (True, False, False))
        keyed = [digests("--redact-key-file", self.write("key", key)) for key in ["k\n", "\ufeffk\r\n", "other"]]
        self.assertEqual((keyed[0] == keyed[1], keyed[0] == keyed[2]), (True, False))
        self.expect(self.rxgrep("--redact=$0", "a"), "", 2, "takes only")

    def test_a_match_over_several_lines_is_hidden_or_is_an_error(self):
        log = f"1 a\n2 {KEY}\n3 b\n".encode()
        for middle, printed in [(r"[\s\S]*?", "1 a\n"), ("(?s:.+?)", "1 a\n"), ("[^-]+", "1 a\n"), (r"\n.*\n", ""),
                                (r"\s+(?:[A-Z]+\s+)+", "1 a\n"), (r"\R(?:.*\R)*?", "1 a\n")]:
            pattern = f"--regexp=-----BEGIN [A-Z ]*KEY-----{middle}-----END [A-Z ]*KEY-----"
            with self.subTest(middle):
                self.expect(self.rxgrep("--redact=#", pattern, stdin=log), printed, 2, "--record-start")
                self.expect(self.rxgrep("--redact=#", r"--record-start=^\d", pattern, stdin=log), "1 a\n2 #\n3 b\n")
        self.expect(self.rxgrep("--redact=#", r"BEGIN[\s\S]*?END", stdin=b"a BEGIN x END b\n"), "a # b\n")
        line = '5" user=ann password\n'
        self.expect(self.rxgrep("--redact", r'password\s*=\s*\S+|"[^"]*"|user=[^;]*;', stdin=line.encode()), line, 1)

    def test_text_that_cannot_be_searched_is_not_printed(self):
        self.expect(self.rxgrep("--redact", "josé", stdin=b"jos\xe9\n"), "", 2, "--encoding")

    def test_flags_that_could_leak_are_refused(self):
        for flag in ["-v", "-o", "-c", "-l", "-A1", "--and=a", "--not=a", "--replace=a", "--count-by=$0", "-I"]:
            self.expect(self.rxgrep("--redact", flag, "a"), "", 2, "cannot go with")

    def test_replace_covers_all_that_is_printed(self):
        log = b"abc1\nabc2 x\n"
        self.expect(self.rxgrep("-m1", "-A1", "--replace=X", r"abc\d", stdin=log), "X\nX x\n")
        self.expect(self.rxgrep("--passthru", "--not=x", "--replace=X", r"abc\d", stdin=log), "X\nX x\n")


class Slips(ToolTest):
    def test_a_flag_is_not_dropped(self):
        for flag, values in [("count-by", ["$0", "$1"]), ("summarize", ["$0", "$1"]), ("histogram", ["1m", "1h"]),
                             ("replace", "ab"), ("redact", "ab"), ("since", ["1h", "2h"]), ("record-start", "ab")]:
            self.expect(self.rxgrep(*(f"--{flag}={value}" for value in values), "(a)"), "", 2, "only once")
        self.expect(self.rxgrep("-c", "--count-by=$0", "a"), "", 2, "cannot go with")

    def test_hints(self):
        log = b"Failed login\n"
        self.expect(self.rxgrep("--rules", self.write("rules", "a\tFailed\u00a0login\n"), stdin=log), "", 1, "no-break")
        self.expect(self.rxgrep("--rules", self.write("rules", "a\td[\u00a0 ]l\n"), "-c", stdin=log), "1\n")
        self.expect(self.rxgrep("--grok-patterns", self.write("grok", "# a \nEND login \n"), "%{END}", stdin=log), "",
                    1, "grok:2: warning: the definition ends in a space")
        for rule, hint in [('"a"\t"login"', "the quotes"), ("a\tlogin\tnote", "second tab"),
                           ("\\w+\ta b", "comes first")]:
            self.expect(self.rxgrep("--rules", self.write("rules", rule), stdin=log), "", 1, hint)
        self.expect(self.rxgrep(r"Failed\|Invalid", stdin=log), "", 1, "drop the backslash")


if __name__ == "__main__":
    unittest.main()
