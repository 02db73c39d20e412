"""rxgrep beside GNU grep, over seeded combinations of flags, patterns and files."""

import random
import unittest

from harness import ToolTest, rounds

PATTERNS = {
    "-E": ["a", "ab|c", "^a", "b$", "a+b*", "(a|b)c?", "", "^$", "[^a ]+", "x*", r"\<ab", r"\w+ \w", "é.", "zzz",
           "a|ab|abc", "[[:upper:]]{1,2}"],
    "-G": [r"a\|c", r"\(ab\)*c", r"b\{2\}", "a+", "^b.*c$", r"a\+", "É"],
    "-F": ["a", "ab", "a b", ".", "é", "", "abc\nb"],
    "-P": ["a[a-z]*?c", r"\d+", "(?i)AB", "b|bc", "^[^ ]+$", r"([a-z])\1", "a++b", r"(?<!(a))b+"],
}
FLAGS = ["-i", "-v", "-w", "-x", "-c", "-l", "-L", "-m1", "-m3", "-m0", "-o", "-q", "-s", "-b", "-n", "-n", "-H", "-h",
         "-T", "-Z", "-z", "-a", "-U", "-I", "-A1", "-A0", "-B2", "-C1", "-2", "-12", "--after-context=3",
         "--label=in", "--color=always", "--color=always", "--line-buffered", "--group-separator=::",
         "--no-group-separator", "--include=*1", "--exclude=f2", "--count", "--invert-match"]
COLORS = ["", "", "sl=1:cx=2:mt=4", "rv:sl=1:cx=2:mc=5", "ne:fn=:se=7:ms="]
WORDS = ["a", "b", "c", "ab", "abc", "bb", "A", "AB", "12", " ", " ", ".", "é", "É", "a+", "x" * 30]


class GnuGrep(ToolTest):
    def setUp(self):
        super().setUp()
        if b"GNU grep" not in self.run_command("grep", "--version").stdout:
            self.skipTest("there is no GNU grep")

    def compare(self, arguments, ours=(), **options):
        expected = self.run_command("grep", *arguments, **options)
        actual = self.rxgrep(*ours, *arguments, **options)
        self.assertEqual((actual.stdout, actual.returncode, bool(actual.stderr)),
                         (expected.stdout, expected.returncode, bool(expected.stderr)), (ours, arguments, options))

    def test_flags_patterns_and_files(self):
        for seed in range(rounds(800)):
            rng = random.Random(seed)
            flags = rng.sample(FLAGS, rng.randrange(5))
            end = "\0" if "-z" in flags else "\n"

            def text():
                lines = ["".join(rng.choices(WORDS, k=rng.randrange(4))) for _ in range(rng.choice([0, 1, 8, 40]))]
                return (end.join(lines) + rng.choice([end, end, ""])).encode()

            for name in ["f1", "f2"]:
                self.write(name, text())
            syntax = rng.choice(list(PATTERNS))
            patterns = rng.sample(PATTERNS[syntax], 1 if syntax == "-P" else rng.choice([1, 1, 2]))
            if syntax == "-P" and "-w" in flags:
                flags.remove("-w")  # There, grep's words are ASCII.
            operands = rng.choice([[], ["f1"], ["f1"], ["f1", "f2"], ["f2", "-", "missing", "f1"]])
            arguments = [syntax, *flags, *(part for pattern in patterns for part in ["-e", pattern])]
            arguments = operands + arguments if rng.random() < 0.3 else arguments + ["--", *operands]
            ours = [f"-j{rng.choice([1, 2, 5])}", f"--chunk-bytes={rng.choice([16, 50, 4096])}"]
            with self.subTest(seed=seed):
                self.compare(arguments, ours, stdin=text(), env={"GREP_COLORS": rng.choice(COLORS)})

    def test_folders(self):
        # grep lists a folder in the file system's order, so each holds one thing that matches.
        self.write("top/in/a.log", "x\n")
        self.write("top/in/b.txt", "y\n")
        (self.folder / "top/link").symlink_to("../other")
        self.write("other/c.log", "z\n")
        for arguments in ["-r x top", "-r x top/", "-r x", "-r x top/in/a.log", "-r z top", "-R z top", "-rh x top",
                          "-r --include=*.log [xy] top", "-r --exclude=*.log [xy] top", "-r --exclude-dir=in x top",
                          "-r --exclude=* --include=b* [xy] top", "-r --exclude-dir=top/ x top", "x top",
                          "-d skip x top", "-s x top", "-c x top", "-rl y .", "--exclude=a.log x top/in/a.log"]:
            with self.subTest(arguments):
                self.compare(arguments.split())

    def test_binary_files(self):
        self.write("binary", b"a\0b\nab\n")
        self.write("text", b"ab\n")
        for mode in ["-a", "-I", "--binary-files=binary", "--binary-files=text", "--binary-files=without-match"]:
            for flags in [[], ["-c"], ["-l"], ["-L"], ["-v"], ["-q"]]:
                with self.subTest(mode=mode, flags=flags):
                    self.compare([mode, *flags, "b", "binary", "text"])

    def test_pattern_files(self):
        self.write("log", "a\nb\n\nc\n")
        for content in ["", "\n", "a\nc", "a\n\n"]:
            self.write("patterns", content)
            for flags in [[], ["-c"], ["-v"], ["-x"], ["-L"]]:
                with self.subTest(content=content, flags=flags):
                    self.compare([*flags, "-f", "patterns", "log"])

    def test_spellings_of_flags(self):
        self.write("top/café.log", "a\nb\na\n")
        for flags in ["--color=ALWAYS", "--col", "--col=Yes", "-d rec", "-d s", "-m +1", "-m -0", "-A +1", "--rec",
                      "--si",
                      "--coun", "--max=1", "--inc=caf?.log", "--include=caf[é].log", "--exclude=????.log", "--no-m"]:
            with self.subTest(flags):
                self.compare(["-r", *flags.split(), "a", "top"])
        self.compare(["a", "top/café.log", "-c"], env={"POSIXLY_CORRECT": "1"})

    def test_standard_input_is_read_from_its_offset_and_left_after_the_match(self):
        self.write("log", "".join(f"{number} {'ab'[number % 3 > 0]}\n" for number in range(20)))
        for script in ["while P -m1 -nb a; do :; done", "read; P -m2 -A1 a; cat", "read; P -c a; cat",
                       "P -m1 -I b; cat"]:
            expected = self.shell(f"({script.replace('P', 'grep')}) <log").stdout
            self.expect(self.shell(f"({script.replace('P', 'rxgrep --chunk-bytes=16')}) <log"), expected)


if __name__ == "__main__":
    unittest.main()
