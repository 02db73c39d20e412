"""rxjit lex gives the tokens of the scanner that flex generates from the same file."""

import json
import random
import re
import shutil
import unittest
from pathlib import Path

from harness import BIN, ROOT, ToolTest, rounds

# It prints as rxjit does, and stops where flex would echo.
DRIVER = r"""
int main(void) {
  for (int kind; (kind = yylex()) != 0; putchar('\n')) {
    printf("%s\t", names[kind - 258]);
    for (int i = 0; i < yyleng; ++i) printf("%02x", (unsigned char)yytext[i]);
  }
  return 0;
}
"""
ESCAPES = {b"n": b"\n", b"t": b"\t", b"r": b"\r", b"\\": b"\\"}


def random_pattern(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "c", "A", "0", '" "', '"ab"', '"a*"', ".", "[ab]", "[^a\\n]", "[[:digit:]-]",

                           "\\n", "{WORD}", "{PAIR}", "\\x62", "\\141", "[a-c]{-}[b]", "(?i:a)", "(?s:.)",
                           "(?x: a b )", "é"])
    parts = [random_pattern(rng, rng.randrange(depth)) for _ in range(rng.randint(1, 3))]
    count = rng.choice(["", "*", "+", "?", "{2}", "{1,3}"])
    return "".join(parts) if rng.random() < .4 else f"({'|'.join(parts)}){count}"


def random_specification(rng):
    text = "%option noyywrap stack 8bit\n%s SOME\n%x OTHER\nWORD [a-c]+\nPAIR a|{WORD}0\n"
    text += "%option case-insensitive\n" * (rng.random() < .3) + "%{\nenum { T0 = 258, T1, T2, T3 };\n%}\n%%\n"
    for _ in range(rng.randint(2, 8)):
        pattern = rng.choice(["", "", "", "^"]) + random_pattern(rng, 2) + rng.choice("abc0")
        pattern += rng.choice(["", "", "", "", "$", "/-", '/" "+-', "/-[^\\n]*0"]) if "." not in pattern else ""
        pattern = re.sub(r"\[\^a\\n\]|\[\[:digit:\]-\]", "b", pattern) if "/" in pattern else pattern
        change = rng.choice(["", "", "BEGIN(SOME);", "BEGIN OTHER;", "BEGIN(INITIAL);", "yy_push_state(OTHER);"])
        action = "|" if rng.random() < .15 and not re.search("[/$]", pattern) else \
            f"{{ {change} {rng.choice(['', 'return T1;', 'return T2;', 'return T3;'])} }}"
        text += f"{rng.choice(['', '', '<*>', '<OTHER>', '<INITIAL,OTHER>'])}{pattern} {action}\n"
        text += "z return T0;\n" * (action == "|")
    return text + "<*>.|\\n return T0;\n"


class Lex(ToolTest):
    def lex(self, *arguments, **options):
        return self.run_command(str(BIN / "rxjit"), "lex", *arguments, **options)

    def check_against_flex(self, specification, texts):
        names = re.findall(r"[A-Z]\w*", re.search(r"enum \{(.*?)\}", specification, re.DOTALL)[1])
        self.write("spec.l", specification)
        self.write("flex.l", f"{specification}%%\nconst char* names[] = {{{json.dumps(names)[1:-1]}}};{DRIVER}")
        built = self.shell("flex -w -o flex.c flex.l && cc -w -o scanner flex.c")
        self.assertEqual(built.returncode, 0, specification + built.stderr.decode())
        self.assertTrue(texts and all(texts), "there is no text to scan")
        for text in texts:
            expected = self.run_command("./scanner", stdin=text).stdout.splitlines()
            for engine in ["table", "jit"]:
                done = self.lex("-U", "--engine", engine, "spec.l", stdin=text)
                if engine == "jit" and b"no JIT" in done.stderr:
                    continue
                actual = [name + b"\t" + re.sub(rb"\\(x..|.)", lambda found: ESCAPES.get(found[1]) or bytes.fromhex(
                    found[1][1:].decode()), token).hex().encode() for name, token in
                    (line.split(b"\t") for line in done.stdout.split(b"\n")[:-1])]
                difference = next((pair for pair in zip(actual, expected) if pair[0] != pair[1]), None)
                self.assertEqual((difference, len(actual)), (None, len(expected)), specification + done.stderr.decode())

    @unittest.skipUnless(shutil.which("flex"), "needs flex")
    def test_examples_on_real_files(self):
        documents = [ROOT / "CMakePresets.json", *Path("/usr/share/iso-codes/json").glob("iso_3166*")]
        for name, files in [("c99", Path("/usr/include").glob("s*.h")), ("json", documents)]:
            text = b"".join(file.read_bytes() for file in sorted(files))
            self.check_against_flex((ROOT / f"examples/{name}.l").read_text(), [text])
            self.assertEqual(self.lex(str(ROOT / f"examples/{name}.l")).stderr, b"")

    @unittest.skipUnless(shutil.which("flex"), "needs flex")
    def test_generated_specifications(self):
        for seed in range(rounds(25)):
            rng = random.Random(seed)
            pieces = ["a", "a", "b", "c", "ab", "A", "0", " ", "-", "\n", "é", "*"]
            self.check_against_flex(random_specification(rng), ["".join(rng.choices(pieces, k=1500)).encode()])

    def test_output_stays_text_and_errors_have_places(self):
        self.write("spec.l", "\ufeff%%\r\n[^?]+ return TEXT;\r\nx return HIDDEN;\r\n")
        done = self.lex("spec.l", stdin="a\t\x1b\\\né?".encode("utf-16"))
        self.expect(done, "TEXT\ta\\t\\x1B\\\\\\né\n", 1, "line 2, column 2: no rule matches")
        self.assertIn(b"spec.l:3: warning: the rule x can never win: it is hidden by [^?]+ (line 2)", done.stderr)
        self.assertEqual(json.loads(self.lex("--json", "spec.l", stdin=b'"\xff').stdout),
                         {"name": "TEXT", "text": '"\ufffd', "line": 1, "column": 1})
        self.expect(self.lex(self.write("byte.l", "%%\n. return yytext[0];\n"), stdin=b"+"), "'+'\t+\n")
        self.expect(self.lex(self.write("bad.l", "%%\n\na REJECT;\n")), "", 2, "bad.l:3: REJECT cannot be honoured")


if __name__ == "__main__":
    unittest.main()
