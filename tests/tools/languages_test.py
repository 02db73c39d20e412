"""The commands of rxjit whose operands are languages, and lint."""

import json
import os
import re
import shutil
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import BIN, ToolTest

SHARED = Path(os.environ.get("RXJIT_SHARED_DATA", "missing"))


class Languages(ToolTest):
    def rxjit(self, *arguments, **options):
        return self.run_command(str(BIN / "rxjit"), *arguments, **options)

    def test_decisions_have_exit_codes_and_counterexamples(self):
        self.expect(self.rxjit("equiv", "a+", "a*"),
                    'not equivalent: only the second matches "" (the empty string)\n', 1)
        self.expect(self.rxjit("equiv", "--boolean", "a*&~a", "(aaa*)?"), "equivalent\n")
        self.expect(self.rxjit("subset", "a+", "a*"), "subset\n")
        self.expect(self.rxjit("subset", r"a\e?", "a"), 'not a subset: only the first matches "a\\x1B"\n', 1)
        self.assertIn(b'"a\\x{200B}"', self.rxjit("subset", "a\u200b?", "a").stdout)
        self.expect(self.rxjit("overlap", "a+", "b+"), "no overlap\n", 1)
        self.expect(self.rxjit("equiv", "a(", "a"), "", 2, "never closed")

    def test_operands_may_be_files_as_people_save_them(self):
        automaton = self.rxjit("show", "--stage", "nfa", "--format", "json", "(é|b)*").stdout.decode()
        self.assertEqual(json.loads(automaton)["version"], 1)
        grammar = self.rxjit("to-grammar", "(é|b)*").stdout.decode()
        for encoding, line_end in [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]:
            self.write("one", automaton.replace("\n", line_end).encode(encoding))
            self.write("two", grammar.replace("\n", line_end).encode(encoding))
            self.expect(self.rxjit("equiv", "one", "two"), "equivalent\n")
        self.expect(self.rxjit("examples", "--patterns", "one"), "one\n")
        self.expect(self.rxjit("examples", self.write("plain", "text\n> quoted")), "plain\n", 0, "taken as a pattern")
        self.write("g.txt", "S -> a\naS -> aSb\nb S -> b\n")
        self.expect(self.rxjit("info", "g.txt"), "", 2, "g.txt:3: the production b S -> b")
        self.assertIn(b"there is no file", self.rxjit("info", "gone.json").stderr)

    def test_the_state_limit_names_its_flag(self):
        self.expect(self.rxjit("info", "--max-states", "100", "[ab]*a[ab]{7}"), "", 2, "--max-states")
        self.assertIn(b"live states: 256", self.rxjit("info", "--max-states", "300", "[ab]*a[ab]{7}").stdout)

    def test_every_route_shows_its_working_and_ends_alike(self):
        table = self.rxjit("show", "(a|b)*abb").stdout
        for route, word in [("hopcroft", b"splits"), ("derivatives", b"bb|"), ("moore", b"round 2:"),
                            ("table-filling", b"marks"), ("double-reversal", b"reversed")]:
            working = self.rxjit("show", "--steps", "--route", route, "(a|b)*abb").stdout
            self.assertTrue(working.endswith(table) and word in working, working)

    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_svg_has_the_labels_as_text(self):
        picture = ElementTree.fromstring(self.rxjit("show", "--format", "svg", r'"<&\\').stdout)
        self.assertLessEqual({'"', "<", "&", "\\\\"}, {each.text for each in picture.iter()})

    def test_svg_without_graphviz_says_so(self):
        self.expect(self.rxjit("show", "--format", "svg", "a", env={"PATH": "/nowhere"}), "", 2, "install graphviz")

    def test_a_books_signs_get_a_note_unless_they_are_read_as_such(self):
        for pattern, same in [("x(y|ε)", "xy?"), ("x|∅", "x"), ("x·y", "xy")]:
            done = self.rxjit("equiv", pattern, same)
            self.assertTrue(done.returncode == 1 and b"--textbook" in done.stderr, done)
            self.expect(self.rxjit("equiv", "--textbook", pattern, same), "equivalent\n")
        self.expect(self.rxjit("accepts", "(0+1)*", "1"), "no\n", 1)
        self.expect(self.rxjit("accepts", "--textbook", "(0 + 1)*", "1 0"), "yes\n")
        self.expect(self.rxjit("examples", "--textbook", "-n2", "a*"), "ε\na\n")
        self.expect(self.rxjit("to-regex", "-"), "-\n", 0, "/dev/stdin")

    def test_accepts_takes_every_kind_of_operand_from_a_pipe(self):
        for command in ["show", "show --textbook", "show --format json", "to-grammar", "to-grammar --left-linear",
                        "show --stage cnf", "to-pda", "to-pda --accept-by final-state"]:
            for word, answer, code in [("abab", "yes\n", 0), ("aba", "no\n", 1)]:
                self.expect(self.shell(f"rxjit {command} '(ab)*' | rxjit accepts /dev/stdin {word}"), answer, code)
        self.expect(self.rxjit("accepts", "[ab]*a[ab]{40}", "a" * 41), "yes\n")

    def test_undecidable_questions_are_called_so(self):
        self.write("g", "S -> aSb | ε")
        for question in ["equiv g g", "equiv a*b* g", "subset g g", "subset a* g", "overlap g g", "to-regex g",
                         "show --stage dfa g"]:
            self.expect(self.rxjit(*question.split()), "", 2, "undecidable")
        self.expect(self.rxjit("subset", "ab|aabb", "g"), "subset\n")
        self.expect(self.rxjit("equiv", "a*", "g"), 'not equivalent: only the second matches "ab"\n', 1, "in general")
        self.write("finite", "S -> AB\nA -> a | aa\nB -> b")
        self.expect(self.rxjit("equiv", "finite", "aa?b"), "equivalent\n")
        self.expect(self.rxjit("overlap", "finite", "g"), 'overlap: both match "ab"\n')
        self.expect(self.rxjit("subset", "finite", "g"), 'not a subset: only the first matches "aab"\n', 1)

    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_each_construction_draws_its_steps_and_names_stay_text(self):
        name = '<b>&"\\\x1b]'
        self.write("n.json", json.dumps({"version": 1, "start": name, "accepting": "q", "transitions": [
            {"from": name, "on": "<", "to": "q"}, {"from": "q", "on": "b", "to": name}]}))
        self.write("g", "S -> aS | b")
        self.write("t.l", "%%\na return A;\n")
        for command in ["show --stage thompson a", "show --stage epsilon-free n.json", "show n.json", "show t.l",
                        "show --route table-filling n.json", "show --stage nfa g", "to-regex --method arden n.json",
                        "to-grammar --stage nfa n.json", "product n.json a", "equiv n.json n.json"]:
            done = self.rxjit(*command.split(), "--steps", "--pictures", "steps")
            self.assertTrue(done.returncode == 0 and not done.stderr and b"\x1b" not in done.stdout, done)
            pictures = sorted((self.folder / "steps").iterdir())
            texts = [each.text or "" for path in pictures for each in ElementTree.parse(path).iter()]
            self.assertTrue(pictures and ("n.json" in command) == any('<b>&"' in text for text in texts), command)

    def test_rxgrep_takes_boolean_patterns(self):
        self.expect(self.rxgrep("--boolean", "-ow", r"\w+&~(root|the)", stdin=b"the root user\nroot\n"), "user\n")

    def test_lint_finds_each_kind(self):
        rules = ["dead\ta^b", "split\ta\\nb", "all\tx*", "err\terror", "again\t.*error+", "disk\t^disk error",
                 "hard\ta(?=.*b)", "fine\twarn", "copy\ta(?=.*b)", "cr\twarn\\r$"]
        done = self.rxjit("lint", self.write("rules", "\n".join(rules)))
        self.assertEqual(done.returncode, 1)
        self.assertEqual([line for line in done.stdout.decode().splitlines() if line[0] != " "], [
            "rules:1: dead can never match", "rules:2: split can never match", "rules:3: all matches every line",
            "rules:5: again repeats err (rules:4)", "rules:6: disk is covered by err (rules:4)",
            "rules:7: hard was not checked: no DFA can run a lookaround of more than one character",
            "rules:9: copy repeats hard (rules:7)", "rules:10: cr can never match"])
        self.expect(self.rxjit("lint", self.write("clean", "a\tone\nb\ttwo\n")), "")
        self.expect(self.rxjit("lint", self.write("bad", "a\t(\nb\n")), "", 2, "bad:2")

    @unittest.skipUnless((SHARED / "data").is_dir(), "needs the reference data")
    def test_lint_findings_hold_in_real_logs(self):
        rules = str(SHARED / "data/rules/templates.tsv")
        findings = re.findall(r": (\S+) (repeats|is covered by) (\S+) \(", self.rxjit("lint", rules).stdout.decode())
        lines = self.rxgrep("--rules", rules, "--json", *map(str, (SHARED / "data/logs").glob("*.log"))).stdout
        matched = {frozenset(json.loads(line)["rules"]) for line in lines.splitlines()}
        self.assertGreater(len(findings), 10)
        for rule, relation, other in findings:
            self.assertTrue(any(rule in names for names in matched), rule)
            for names in matched:
                self.assertTrue(other in names if rule in names else relation != "repeats" or other not in names)


if __name__ == "__main__":
    unittest.main()
