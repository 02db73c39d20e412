"""rxjit lex gives the tokens of the scanner that flex generates from the same file."""

import json
import random
import re
import shutil
import unittest
from pathlib import Path

from flex_files import random_specification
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
