"""A scanner from rxjit compile --actions prints what flex's does, however its input is cut into pieces."""

import os
import random
import shutil
import subprocess
import unittest
from pathlib import Path

from flex_files import random_specification
from harness import ToolTest, rounds

SCANNERS = Path(__file__).parent / "scanners"
STRICT = "-g -Wall -Wextra -Wshadow -Wconversion -Werror"
CHECKED = "-fsanitize=address,undefined -fno-sanitize-recover=all"
# What each scanner's texts are made of.
FRAGMENTS = {
    "words": ["ab", "c", " ", "  ", "\n", "\n", "#", "12", ".", "(", "!", "~", "~~", "?", "@", ";\n",
              "%", "\0", "\\\n", "é"],
    "pushback": ["ab", "z", " ", "\n", "/*", "*/", "*/", "=-", "<", "<\n\n>", '"', '"x\\"\n"',
                 "$0", "$9", "&", "mega-", "."],
    "includes": ["ab", "c", " ", "\n", "$s", "$b", "$p", "$e", "$"],
    "nesting": ["ab", "c'", " ", "\n", "(*", "*)", "*)", '"', "${", "}", "$", "("],
    "calculator": ["1+2\n", "3.5e1 * (2 - 4)\n", "2**3**2\n", "7", "+", "1.", "e", " ", "\n", "// note", "*"],
}
ENDINGS = {"pushback": ["", "/* open", '"open', "STOP more"], "includes": ["#self", "#self x"]}

PRINTING_DRIVER = r"""%%
int main(void) {
  for (int kind; (kind = yylex()) != 0;) printf("%d %d %d %s\n", kind, YY_START, yylineno, yytext);
  return 0;
}
"""


@unittest.skipUnless(shutil.which("flex") and shutil.which("bison"), "needs flex and Bison")
class Scanners(ToolTest):
    def setUp(self):
        super().setUp()
        if b"no JIT" in self.shell("rxjit compile a -o probe.o").stderr:
            self.skipTest("needs the JIT")

    def build(self, script):
        done = self.shell(f"set -e; {script}")
        self.assertEqual(done.returncode, 0, done.stderr.decode())

    def build_both(self, specification, flags="", others=""):
        self.build(f"flex -w -o theirs.c {specification}; cc -w -o theirs theirs.c {others};"
                   f"rxjit compile --lexer {specification} --actions -o scanner.o;"
                   f"cc {flags} -o ours scanner.c scanner.o {others}")

    def output(self, program, piece, **options):
        done = self.run_command(program, "text", env={"PIECE": str(piece)}, **options)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        return done.stdout

    def assert_same(self, actual, expected, message):
        start = max(0, len(os.path.commonprefix([actual, expected])) - 30)
        self.assertEqual(actual[start:start + 60], expected[start:start + 60], message)

    def check(self, name, others=""):
        self.build_both(SCANNERS / f"{name}.l", f"{STRICT} {CHECKED}", others)
        for seed in range(rounds(8)):
            rng = random.Random(seed)
            text = "".join(rng.choices(FRAGMENTS[name], k=25 if seed > 0 else 20_000 // (1 + (name == "nesting"))))
            self.write("text", text := (text + rng.choice(ENDINGS.get(name, [""]))).encode())
            expected = self.output("./theirs", 8192)
            for piece in range(1, len(text) + 2) if seed > 0 else [1, 7, 1000, 8192]:
                self.assert_same(self.output("./ours", piece), expected, f"{text[:200]} in pieces of {piece}")
        self.build(f"c++ -x c++ {STRICT} -Dinput=yyinput -fsyntax-only scanner.c")

    def test_words(self):
        self.check("words")

    def test_pushback(self):
        self.check("pushback")

    def test_includes(self):
        self.check("includes")

    def test_nesting(self):
        self.check("nesting")

    def test_calculator_under_bison(self):
        self.build(f"bison -d {SCANNERS}/calculator.y")
        self.check("calculator", "-I. calculator.tab.c")

    def test_generated_specifications(self):
        head = '%option yylineno\n%top{\n#define YY_READ_BUF_SIZE atoi(getenv("PIECE"))\n}\n'
        for seed in range(rounds(16)):
            rng = random.Random(seed)
            rules = random_specification(rng).replace("<*>.|\\n return T0;", "")
            rules = rules.replace("(?s:.)", "(.|\\n)")  # flex forgets to count the lines that this matches.
            rules = rules.replace("return T3;", "if (yyleng > 2) yyless(2); if (yyleng % 2) BEGIN(INITIAL);")
            rules = rules.replace("return T2;", "if (yyleng > 3) unput('0'); else if (*yytext == 'b') input();")
            rules = rules.replace("BEGIN(INITIAL); return T1;", "BEGIN(yyleng % 3); return T1;")
            self.build_both(self.write("spec.l", head + rules + PRINTING_DRIVER))
            text = "".join(rng.choices(["a", "a", "b", "c", "ab", "A", "0", " ", "-", "\n", "é", "*"], k=6000)).encode()
            expected = self.output("./theirs", 8192, stdin=text)
            for piece in [1, 2, 5, 8192]:
                self.assert_same(self.output("./ours", piece, stdin=text), expected, rules)

    def test_a_long_token_in_small_pieces_and_a_long_search_for_one(self):
        """With flex, each takes time in the square of the text."""
        self.write("spec.l", "%option main\n%{\n#define YY_READ_BUF_SIZE 1\n%}\n%%\n"
                             'x+ printf("%d ", yyleng);\na ;\na*b ECHO;\n')
        self.build("rxjit compile --lexer spec.l --actions -o scanner.o; cc -o ours scanner.c scanner.o")
        self.expect(self.run_command("./ours", stdin=b"x" * 3_000_000 + b"a" * 3_000_000 + b".ab"), "3000000 .ab")

    def test_a_line_is_answered_before_the_next_is_typed(self):
        self.write("spec.l", '%option main always-interactive\n%%\n[a-z]+ ECHO;\n\\n puts("!"); fflush(stdout);\n')
        self.build("rxjit compile --lexer spec.l --actions -o scanner.o; cc -o ours scanner.c scanner.o")
        with subprocess.Popen([self.folder / "ours"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            for word in [b"one", b"two"]:
                os.write(process.stdin.fileno(), word + b"\n")
                self.assertEqual(process.stdout.readline(), word + b"!\n")

    def test_what_is_refused_is_named(self):
        for text, cause in [("%%\na {\n REJECT; }\n", "bad.l:3: REJECT is not supported"),
                            ("%option c++\n%%\n", "bad.l:1: the option c++ is not supported"),
                            ('%option prefix="a b"\n%%\n', "is not a C identifier")]:
            self.write("bad.l", text)
            self.expect(self.shell("rxjit compile --lexer bad.l --actions -o bad.o"), "", 2, cause)

    def test_files_that_people_wrote_are_kept(self):
        self.write("spec.l", "%option main\n%%\n")
        self.write("one.c", "int mine;\n")
        self.write("two.h", "int mine;\n")
        self.expect(self.shell("rxjit compile --lexer spec.l --actions -o one.o"), "", 2, "one.c was not generated")
        self.build("mkdir out; for o in two out/two out/three; do rxjit compile --lexer spec.l --actions -o $o.o; done")
        self.expect(self.shell("cat one.c two.h; echo out/*.h"), "int mine;\n" * 2 + "out/three.h\n")

    def test_idioms_that_lean_on_the_details_of_flex(self):
        show = 'printf("[%s %d]", yytext, yyleng);'
        reentrant = "%option reentrant noyywrap\n"
        own_main = ("%%\nint main(void) { yyscan_t s; yylex_init(&s);\n"
                    'printf("%d", yyget_lineno(s)); yylex(s); return 0; }\n')
        for text in [
            f"%option main\n%%\nxa {{ yytext++; yyleng--; yymore(); }}\nb {show}\n",
            f"%option main array\n%%\nxa {{ yytext[--yyleng] = 0; unput('a'); yymore(); }}\n"
            f"ab {{ yyless(2); {show} }}\n",
            f"%option main\n%{{\n#define byte char\n#define string 1\n#define end 2\n%}}\n%%\nb {show}\n",
            '%option main\n%%\n%{\n#undef YY_USER_ACTION\n#define YY_USER_ACTION putchar(*yytext);\n%}\na ;\n',
            '%option main\n%{\n#define YY_USER_ACTION putchar(33);\n%}\n%%\nz |\n<<EOF>> return 0;\n',
            "%option noyywrap\n%{\ntypedef struct { int kind; } token;\ntoken none;\n"
            "#define YY_DECL token yylex(void)\n%}\n"
            "%%\n<<EOF>> return none;\n%%\nint main(void) { return yylex().kind; }\n",
            reentrant + '%%\n<<EOF>> { yypop_buffer_state(yyscanner); printf("%d", yyget_lineno(yyscanner));'
            " if (!YY_CURRENT_BUFFER) yyterminate(); }\n" + own_main,
            "%option main noyyget_lineno\n%%\n%%\nflex_int32_t yyget_lineno(void) { return yy_init; }\n",
            '%option main\n%x S\n%%\n" " BEGIN(S);\n<*><<EOF>> { printf("%d %d %d", yy_act, YY_STATE_EOF(S),'
            " YY_END_OF_BUFFER); return 0; }\n",
            "%option main\n%%\nb { yy_act = YY_STATE_EOF(YY_START); goto do_action; }\n",
            "%option main\n%{\n#define YY_USER_ACTION putchar(*yytext_ptr);\n%}\n%%\na ;\n",
        ]:
            self.build_both(self.write("spec.l", text), "-std=c89 -pedantic-errors")
            self.assertEqual(self.output("./ours", 1, stdin=b"xab a"), self.output("./theirs", 1, stdin=b"xab a"), text)

    def test_stdinit_sets_the_files_before_the_first_scan(self):
        """flex's own scanner does not compile as C, where stdin is no constant."""
        self.write("spec.l", "%option stdinit noyywrap\n%%\n%%\nint main(void) { fputc(fgetc(yyin) + 1, yyout);\n"
                             "yylex(); yylex_destroy(); return yyin != stdin || yyout != stdout; }\n")
        self.build(f"rxjit compile --lexer spec.l --actions -o scanner.o; cc {STRICT} -o ours scanner.c scanner.o")
        self.expect(self.run_command("./ours", stdin=b"abc"), "bbc")

    def test_classes_where_case_is_ignored(self):
        classes = ["[@-C]", "[a-t]", "[A-t]", "[_-{]", "[X-_]", "[^@-C]", "[0[:^lower:]]", "[0[:^upper:]]", "[b-b]",
                   "[[:upper:]]", "[^[:lower:]]", "[[:^alpha:]]", "[a-c]{-}[B]", r"[\x41]", "(?-i:[[:^lower:]])"]
        rules = "".join(f'"<{index}>"{each} ECHO;\n' for index, each in enumerate(classes))
        self.build_both(self.write("spec.l", f"%option main caseless\n%%\n{rules}.|\\n ;\n"))
        text = "".join(f"<{index}>{chr(code)}\n" for index in range(len(classes)) for code in range(32, 127)).encode()
        self.assertEqual(self.output("./ours", 1, stdin=text), self.output("./theirs", 1, stdin=text))
        self.assertIn(b"<0>@<0>A<0>B<0>C<1>", self.output("./ours", 1, stdin=text))
        self.assertIn(b"spec.l:3: warning: @-C is ambiguous", self.shell("rxjit compile --lexer spec.l -o a.o").stderr)

    def test_a_compiler_points_into_the_flex_file(self):
        self.write('a "b".l', "%%\n\na  undeclared++;\n")
        done = self.shell("""rxjit compile --lexer 'a "b".l' --actions -o lex.yy.o && cc -fsyntax-only lex.yy.c""")
        self.assertIn(b'a "b".l:3:', done.stderr)


if __name__ == "__main__":
    unittest.main()
