"""What rxgrep adds to grep, and how it treats its surroundings."""

import fcntl
import os
import re
import subprocess
import unittest

from harness import ROOT, RXGREP, ToolTest

LOG = "a error disk\nb error net\nc fine disk\nd error disk full\n"


class Queries(ToolTest):
    def test_and_and_not(self):
        self.write("log", LOG)
        query = ["error", "--and", "disk", "--not", "full", "log"]
        self.expect(self.rxgrep(*query), "a error disk\n")
        self.expect(self.rxgrep("-c", *query), "1\n")
        self.expect(self.rxgrep("-vc", *query), "3\n")
        self.expect(self.rxgrep("-nA1", *query), "1:a error disk\n2-b error net\n")
        self.expect(self.rxgrep("--color=always", *query, env={"GREP_COLORS": "ne:mt=1"}),
                    "a \33[1merror\33[m \33[1mdisk\33[m\n")

    def test_every_engine_and_its_statistics(self):
        for engine in ["table", "lazy", "nfa"]:
            done = self.rxgrep(f"--engine={engine}", "--stats", "-c", "error", stdin=LOG.encode())
            self.expect(done, "3\n", 0, f"engine: {engine}")

    def test_without_the_jit_module_auto_is_right_and_jit_is_an_error(self):
        self.write("log", "10.0.0.1 port 22\n" * 1_000_000)
        missing = {"RXJIT_JIT_MODULE": "/missing/jit.so"}
        self.expect(self.rxgrep("--engine=jit", "a", "log", env=missing), "", 2, "JIT")
        done = self.rxgrep("--stats", "-oc", r"^(?:\d+[. ])+port", *["log"] * 8, "-h", env=missing)
        self.expect(done, "1000000\n" * 8, 0, "engine: table")

    def test_explain(self):
        self.assertIn(b"probes: vector compares", self.rxgrep("--explain", "needle").stdout)

    def test_dialects(self):
        line = b"<a\n"
        self.expect(self.rxgrep("-o", r"\<a", stdin=line), "a\n")
        self.expect(self.rxgrep("-oP", r"\<a", stdin=line), "<a\n")
        self.expect(self.rxgrep("-o", "--syntax=oniguruma", r"\h", stdin=line), "a\n")
        self.expect(self.rxgrep("--syntax=re2", "a++", stdin=line), "", 2, "no possessive")
        self.expect(self.rxgrep("--syntax=sed", "a", stdin=line), "", 2, "ecmascript")

    def test_backreferences_work_unless_linear(self):
        for flags in [[r"(.)\1"], ["-E", r"(.)\1"], ["-G", r"\(.\)\1"]]:
            self.expect(self.rxgrep(*flags, stdin=b"ab\ncc\n"), "cc\n")
            self.expect(self.rxgrep("--linear", *flags, stdin=b"cc\n"), "", 2, "backreferences")

    def test_a_line_past_the_backtracking_limit_is_an_error(self):
        self.write("bad", "accb\n" + "a" * 60 + "cb\n")
        self.write("good", "addb\n")
        done = self.rxgrep("--max-backtrack-steps=100000", r"^(a|aa?)*(.)\2b", "bad", "good")
        self.expect(done, "bad:accb\ngood:addb\n", 2, "--max-backtrack-steps")

    def test_mistakes_are_named(self):
        self.expect(self.rxgrep("a(b"), "", 2, "never closed\n  a(b\n   ^\n")
        self.expect(self.rxgrep("--nope", "a"), "", 2, "--nope is not a flag")
        self.expect(self.rxgrep("-A", "x", "a"), "", 2, "-A 'x': a number is needed")
        self.expect(self.rxgrep("--encoding=nope", "a"), "", 2, "no such encoding")
        self.expect(self.rxgrep(), "", 2, "no pattern")

    def test_likely_mistakes_get_a_hint(self):
        for arguments, output, hint in [(["--replace", r"$0\t", "a"], "a\\t\n", "stays two characters"),
                                        ([r"a\nb"], "", "--records"), (["%{WORD:w}"], "", "unless --grok"),
                                        (["--count-by", "name", "(?<name>a)"], "1\tname\n", "'$name'")]:
            self.expect(self.rxgrep(*arguments, stdin=b"a\n"), output, 0 if output else 1, hint)
        self.expect(self.rxgrep(r"a[^\n]*\n?|\\n", stdin=b"a\n"), "a\n")

    def test_an_abbreviation_of_a_flag_of_grep_keeps_its_meaning(self):
        self.write("logs/a", "b\n")
        self.expect(self.rxgrep("--rec", "--max=1", "--fix", "b", "logs"), "logs/a:b\n")
        self.expect(self.rxgrep("--count-r", "--rules", self.write("rules", "r\tb"), "logs/a"), "1\tr\n")
        self.expect(self.rxgrep("--max-n=1", "--max-a=1", "b", "logs/a"), "", 2, "is short for several")
        self.assertIn(b"Usage", self.rxgrep("--h").stdout)

    def test_passthru(self):
        self.expect(self.rxgrep("--passthru", "-n", "--chunk-bytes=16", "net", stdin=LOG.encode()),
                    "1-a error disk\n2:b error net\n3-c fine disk\n4-d error disk full\n")
        self.expect(self.rxgrep("--passthru", "nothing", stdin=LOG.encode()), LOG, 1)
        self.expect(self.rxgrep("--passthru", "--color=always", "-m1", "net", stdin=LOG.encode(),
                                env={"GREP_COLORS": "ne:mt=1"}),
                    "a error disk\nb error \33[1mnet\33[m\n")

    def test_max_columns(self):
        line = ("é" * 20 + "one" + "-" * 20 + "two.two" + "x" * 20 + "\nshort\n").encode()
        self.expect(self.rxgrep("--max-columns=7", "one|two|short", stdin=line), "…ééone--…--two.twoxx…\nshort\n")
        self.expect(self.rxgrep("--max-columns=7", "-v", "short", stdin=line), "ééééééé…\n")
        self.expect(self.rxgrep("--max-columns=7", "-o", "one.*", stdin=line), "one----…\n")
        self.expect(self.rxgrep("--max-columns=7", "x$", stdin=line), "…xxxxxxx\n")


class Surroundings(ToolTest):
    def test_a_closed_pipe_is_quiet_and_a_full_disk_is_an_error(self):
        self.expect(self.shell("trap '' PIPE; seq 3000000 >log; rxgrep 1 log | head -1"), "1\n")
        self.expect(self.shell("echo a | rxgrep a >/dev/full"), "", 2, "No space left")

    def test_an_input_that_is_also_the_output_is_refused(self):
        self.expect(self.shell("echo a >log; rxgrep a log >>log"), "", 2, "input file is also the output")

    def test_max_count_leaves_standard_input_after_the_match(self):
        self.expect(self.shell("seq 4 >log; { rxgrep -m1 2; cat; } <log"), "2\n3\n4\n")

    def test_a_terminal_gets_colour_and_no_control_bytes(self):
        self.write("a\33]0;x\a", b"hit \33[2J\xc2\x9b\x9b\r!\r\n")
        self.assertEqual(self.at_terminal("-r", "hit", env={"NO_COLOR": "1"}),
                         rb"a\x1B]0;x\x07:hit \x1B[2J\xC2\x9B\x9B\x0D!" + b"\r\n")
        self.assertIn(b"\33[01;31m\33[Khit", self.at_terminal("-r", "hit"))

    def test_a_terminal_gets_hints(self):
        self.write("log", "a\n")
        self.write("patterns", "x\n\n")
        self.assertIn(b"use -G", self.at_terminal(r"a\|b", "log"))
        self.assertIn(b"patterns:2: this line is empty", self.at_terminal("-f", "patterns", "log"))
        self.expect(self.rxgrep(r"a \| b", "log"), "", 1)

    def test_bash_completes_flags_and_their_values(self):
        for words, expected in [("--line-b", "--line-buffered"), ("--engine = t", "table")]:
            script = f"COMP_WORDS=(rxgrep {words}); COMP_CWORD={len(words.split())}; _rxgrep rxgrep; echo $COMPREPLY"
            self.expect(self.shell(f"source {ROOT}/tools/rxgrep/shell/rxgrep.bash; {script}"), expected + "\n")

    def test_the_manual_page_and_the_completions_have_every_flag(self):
        table = (ROOT / "tools/rxgrep/command/flags.cpp").read_text()
        flags = {f"--{name}" for name in re.findall(r"^  \{\S+, \"([a-z-]+)\"", table, re.M)} - {"--colour", "--silent"}
        self.assertIn("--summarize", flags)
        shell = ROOT / "tools/rxgrep/shell"
        bash = f". {shell}/rxgrep.bash; COMP_WORDS=(rxgrep --); COMP_CWORD=1; _rxgrep rxgrep; echo ${{COMPREPLY[*]}}"
        page = f"python3 {shell}/write_manual.py {RXGREP} /dev/stdout | tr -d '\\\\'"
        for script in [bash, page]:
            self.assertEqual(flags - set(re.findall(r"--[a-z-]+", self.shell(script).stdout.decode())), set())

    def test_a_terminal_gets_the_line_feeds_inside_a_line(self):
        self.assertEqual(self.at_terminal("-z", "a", self.write("log", "a\nb\n\0c\0"), env={"NO_COLOR": "1"}),
                         b"a\nb\n\0")

    def test_pipes_that_carry_little_are_not_widened(self):
        with subprocess.Popen([RXGREP, "a"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
            process.stdin.write(b"a\n")
            self.assertEqual(process.stdout.readline(), b"a\n")
            for pipe in [process.stdin, process.stdout]:
                self.assertLessEqual(fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ), 16 * os.sysconf("SC_PAGESIZE"))


if __name__ == "__main__":
    unittest.main()
