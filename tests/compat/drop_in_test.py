"""The drop-in beside <regex>, and the headers under the flags that people build with."""

import os
import shutil
import unittest

from harness import BIN, ROOT, ToolTest, rounds

LIBRARY = next(BIN.parent.glob("lib*/**/librxjit.so")).parent
LINK = [f"-I{ROOT}/lib/include", f"-L{LIBRARY}", f"-Wl,-rpath,{LIBRARY}", "-lrxjit"]
WARNINGS = ["-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-pedantic", "-Werror"]


@unittest.skipIf(os.environ.get("RXJIT_IS_SANITIZED"), "a plain program cannot link a sanitized library")
class DropIn(ToolTest):
    def build(self, compiler, source, *flags):
        return self.run_command(compiler, str(source), "-o", "program", *flags, *LINK)

    def transcript(self, compiler, *flags):
        self.expect(self.build(compiler, ROOT / "tests/compat/transcript.cpp", *WARNINGS, *flags), "")
        done = self.run_command("./program", str(rounds(2000)))
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.split(b"case ")

    def test_it_prints_what_std_regex_does(self):
        expected = self.transcript("g++", "-std=c++17", "-DUSE_STD")
        self.assertGreater(next(index for index, case in enumerate(expected) if case.endswith(b"seeded\n")), 300)
        clang = shutil.which("clang++-19") or shutil.which("clang++")
        self.write("probe.cpp", "#include <string>\nint main() {}")
        for compiler, flags in [("g++", ["-std=c++17"]), (clang, ["-std=c++20", "-stdlib=libc++"])]:
            with self.subTest(flags=flags):
                if not compiler or self.build(compiler, "probe.cpp", *flags).returncode != 0:
                    self.skipTest("there is no Clang with libc++")
                actual = self.transcript(compiler, *flags)
                self.assertEqual([pair for pair in zip(actual, expected) if pair[0] != pair[1]][:3], [])
                self.assertEqual(len(actual), len(expected))

    def test_the_declarations_of_the_standard(self):
        self.write("a.cpp", """#include <rxjit/compat/regex.h>
            #include <cassert>
            #include <ranges>
            using namespace rxjit::compat;
            int main() {
              const std::string text = "b a b";
              const basic_regex pattern(text.begin(), text.begin() + 1);
              smatch m;
              assert(regex_match(text, m, regex("(.) (.) (.)")));
              assert(m[1] <=> m[2] > 0 && m[1] <=> m[3] == 0 && m[2] <=> m[1] < 0 && m[2] < m[1]);
              assert(m[1] <=> "a" > 0 && 'c' <=> m[1] > 0 && std::string("b") <=> m[1] == 0);
              assert(std::pair(m[1], 1) < std::pair(m[3], 2) && std::ranges::min(m.begin()[1], m[2]) == "a");
              assert(*&regex_constants::icase == regex::icase && *&regex_constants::match_any != 0);
              switch (regex_error(*&regex_constants::error_brack).code()) {
                case regex_constants::error_brack: break;
                default: return 1;
              }
              pmr::cmatch own;
              assert(regex_search("ab", own, pattern) && pmr::cmatch(own, {}).prefix() == "a");
              const sregex_iterator first(text.begin(), text.end(), pattern);
              assert(std::ranges::distance(first, std::default_sentinel) == 2);
              assert(first != sregex_iterator(text.begin(), text.end(), pattern, regex_constants::match_not_eol));
            }""")
        self.expect(self.build("g++", "a.cpp", "-std=c++20", *WARNINGS), "")
        self.expect(self.run_command("./program"), "")

    def test_what_it_cannot_do_does_not_compile(self):
        for statement in ["basic_regex<wchar_t> r;", 'smatch m; regex_search(std::string("a"), m, regex("a"));']:
            self.write("a.cpp",
                       f"#include <rxjit/compat/regex.h>\nusing namespace rxjit::compat;\nint main() {{ {statement} }}")
            self.assertRegex(self.build("g++", "a.cpp", "-fsyntax-only").stderr,
                             b"only regexes of char|deleted function")

    def test_without_exceptions(self):
        self.write("a.cpp", """#include <rxjit/rxjit.h>
            #include <rxjit/compat/regex.h>
            int main() {
              const auto regex = rxjit::Regex::compile("a(b)");
              return !rxjit::Regex::compile("(") && (*regex->captures("ab"))[1] &&
                     regex_match("a", rxjit::compat::regex("a")) ? 0 : 1;
            }""")
        self.expect(self.build("g++", "a.cpp", "-std=c++20", "-fno-exceptions"), "")
        self.expect(self.run_command("./program"), "")

    def test_debug_containers_cannot_cross_into_the_library(self):
        self.write("a.cpp", """#include <rxjit/rxjit.h>
            int main() {
              const rxjit::Regex regex("(a)");
              return regex.is_match("a") + regex.captures("a").has_value() + rxjit::Grok().definitions().size() +
                     rxjit::Automaton("a").examples(1).size() + rxjit::Lexer::from_flex("").rules().size() +
                     (rxjit::Template("", regex), 0);
            }""")
        missing = [line
                   for line in self.build("g++", "a.cpp", "-std=c++20", "-D_GLIBCXX_DEBUG").stderr.decode().splitlines()
                   if "undefined reference" in line]
        self.assertEqual(len(missing), 5, missing)
        self.assertTrue(all("GLIBCXX_DEBUG" in line for line in missing), missing)


if __name__ == "__main__":
    unittest.main()
