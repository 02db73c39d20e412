"""Rule files."""

import json
import unittest

from harness import SHARED, ToolTest

RULES = "# Comments and blank lines are skipped.\n\ndisk\tdisk (?<unit>\\w+)\nerror\t(?i)error\nnever\tzzz\n"
LOG = b"ERROR disk sda\nfine\nerror\n"


class Rules(ToolTest):
    def test_lines_come_with_their_rules(self):
        for content in [RULES.encode(), ("\ufeff" + RULES.replace("\n", "\r\n")).encode(), RULES.encode("utf-16")]:
            self.write("rules", content)
            self.expect(self.rxgrep("--rules=rules", "-n", stdin=LOG), "1:disk,error:ERROR disk sda\n3:error:error\n")
        self.expect(self.rxgrep("--rules=rules", "-v", stdin=LOG), "fine\n")
        self.expect(self.rxgrep("--rules=rules", "--count-rules", stdin=LOG), "1\tdisk\n2\terror\n0\tnever\n")
        record = json.loads(self.rxgrep("--rules=rules", "--json", "-m1", stdin=LOG).stdout)
        self.assertEqual(record["rules"], ["disk", "error"])
        self.assertEqual(record["fields"], {"disk": {"unit": "sda"}, "error": {}})

    def test_each_match_has_its_own_fields(self):
        self.write("rules", "never\t(z)\nid\tid=(\\d)\nuser\tuser=(\\w)\n")
        lines = self.rxgrep("--rules=rules", "--json", "-o", stdin=b"id=1 user=a id=2\n").stdout.splitlines()
        self.assertEqual([(each["fields"]["id"]["1"], each["fields"]["user"]["1"]) for each in map(json.loads, lines)],
                         [("1", None), (None, "a"), ("2", None)])

    def test_all_errors_are_reported_together(self):
        self.write("rules", "a\t(\nno tab\nb\tfine\nb\tagain\nc\t[\n")
        done = self.rxgrep("--rules=rules")
        self.expect(done, "", 2, "errors")
        self.assertRegex(done.stderr.decode(), r"(?s)rules:1: .*rules:2: .*rules:4: .*rules:3.*rules:5: ")

    @unittest.skipUnless((SHARED / "data/rules").is_dir(), "the reference data is absent")
    def test_the_reference_templates(self):
        rules = SHARED / "data/rules"
        logs = sorted((SHARED / "data/logs").glob("*.log"))
        self.expect(self.rxgrep("--rules", rules / "templates.tsv", "--count-rules", *logs),
                    (rules / "templates.counts.tsv").read_bytes())
        counts = self.rxgrep("-ch", "-f", rules / "words.txt", *logs).stdout.split()
        self.assertEqual(sum(map(int, counts)), 5066)

    def test_a_rule_that_ends_in_a_blank_is_pointed_out(self):
        for blank, name in [(" ", "ends in a space"), ("\u00a0", "has a no-break")]:
            self.write("rules", f"meant\tx[ ]\nslip\tfine{blank}\n")
            self.expect(self.rxgrep("--rules=rules", stdin=LOG), "", 1, f"rules:2: warning: the rule {name}")


if __name__ == "__main__":
    unittest.main()
