"""JSON, CSV, replacement and tallies."""

import csv
import io
import json
import unittest

from harness import ToolTest


class Fields(ToolTest):
    def records(self, *arguments, stdin):
        return [json.loads(line) for line in self.rxgrep("--json", *arguments, stdin=stdin).stdout.splitlines()]

    def test_json_has_groups_by_name_or_number(self):
        self.assertEqual(self.records(r"(?<key>\w)=(\d)?", stdin=b"none\r\na= b=2\r\n"),
                         [{"file": "(standard input)", "line": 2, "text": "a= b=2", "fields": {"key": "a", "2": None}}])
        records = self.records("-o", r"(\d)", stdin=b"1 2")
        self.assertEqual([each["fields"] for each in records], [{"1": "1"}, {"1": "2"}])

    def test_json_is_valid_for_any_bytes(self):
        line = bytes(byte for byte in range(1, 256) if byte != 10) + "é😀\x85".encode() + b"\xed\xa0\x80"
        [record] = self.records("(.*)", stdin=line + b"\n")
        self.assertEqual(record["text"], line.decode(errors="replace"))

    def test_grok_fields_have_types(self):
        self.write("names", "\ufeffANY \\S+\r\n")
        [record] = self.records("--grok-patterns=names", "%{ANY:a:int} %{ANY:b:float} %{ANY:c:int} %{ANY:d}",
                                stdin=b"+007 -.5 . 1\n")
        self.assertEqual(record["fields"], {"a": 7, "b": -0.5, "c": ".", "d": "1"})
        self.assertIn(b"ANY\t\\S+\n", self.rxgrep("--grok-patterns=names", "--list-grok").stdout)
        self.expect(self.rxgrep("--grok", "%{NOPE}"), "", 2, "unknown grok name NOPE")

    def test_csv_keeps_every_cell_text(self):
        cells = ['a,"b"', "=1+1", "@x", "-", "-1.5", "+3", "-2+3", "\tx", ""]
        for flags, guarded in [([], ["=1+1", "@x", "-2+3", "\tx"]), (["--no-formula-guard"], [])]:
            output = self.rxgrep("--csv", *flags, "<(?<cell>.*)>", stdin="".join(f"<{c}>\n" for c in cells).encode())
            self.assertEqual(list(csv.reader(io.StringIO(output.stdout.decode(), newline=""))),
                             [["cell"]] + [["'" * (cell in guarded) + cell] for cell in cells])
        self.expect(self.rxgrep("--csv", "-Hn", "--label=in", "b", stdin=b"a\nb\n"), "file,line,text\r\nin,2,b\r\n")

    def test_replace(self):
        arguments = ["--replace", "${v}:$1", r"(\w)=(?<v>\d)"]
        self.expect(self.rxgrep(*arguments, stdin=b"a=1 and b=2\nx\n"), "1:a and 2:b\n")
        self.expect(self.rxgrep("-on", *arguments, stdin=b"a=1 and b=2\nx\n"), "1:1:a\n1:2:b\n")
        for flag in ["--replace", "--count-by"]:
            self.expect(self.rxgrep(flag, "$name", "(a)"), "", 2, "no group $name")

    def test_threads_keep_the_order_and_the_counts(self):
        self.write("log", "".join(f"n={number} d={number % 3 * (number % 2)}\n" for number in range(6000)))
        threads = ["-j4", "--chunk-bytes=200"]
        self.expect(self.rxgrep(*threads, "--count-by=d$1", r"d=(\d)", "log"), "4000\td0\n1000\td1\n1000\td2\n")
        self.expect(self.rxgrep(*threads, "--count-by=$1", "--top=1", "-m3", r"d=(\d)", "log"), "2\t0\n")
        lines = self.rxgrep(*threads, "--json", r"n=(\d+)", "log").stdout.splitlines()
        self.assertEqual([(each["line"], each["fields"]["1"]) for each in map(json.loads, lines)],
                         [(number + 1, str(number)) for number in range(6000)])
        self.assertIn("█".encode(), self.at_terminal("--count-by=$1", r"d=(\d)", "log"))

    def test_a_folder_of_grok_files_gives_only_named_fields(self):
        self.write("names/base", "HEX (0x)?(?>\\h+)\n")
        self.write("names/more", "PAIR %{HEX:[a][b]}=%{INT:c.d:long}\n")
        [record] = self.records("--grok-patterns=names", "%{PAIR} (x)", stdin=b"0xfe=12 x\n")
        self.assertEqual(record["fields"], {"[a][b]": "0xfe", "c.d": 12, "4": "x"})

    def test_a_bad_grok_definition_is_named(self):
        self.write("names", "OUTER x%{INNER:y}\nINNER (*PRUNE)a\nUNUSED %{NOTHING}\n")
        self.expect(self.rxgrep("--grok-patterns=names", "%{OUTER}"), "", 2, "definition INNER (*PRUNE)a")

    def test_a_number_that_does_not_fit_its_type_stays_text(self):
        [record] = self.records("--grok", "%{NOTSPACE:a:int} %{NOTSPACE:b:int} %{NOTSPACE:c:float} %{NOTSPACE:d:float}",
                                stdin=b"1.5e-3 1e999 1e999 1.5e-3\n")
        self.assertEqual(record["fields"], {"a": "1.5e-3", "b": "1e999", "c": "1e999", "d": 0.0015})

    def test_names_are_distinct(self):
        self.assertEqual(self.records("(?<2>a)(b)", stdin=b"ab")[0]["fields"], {"2": "a", "2_": "b"})
        self.expect(self.rxgrep("--csv", "-n", "(?<line>a)(?<line_>b)", stdin=b"ab"), "line,line__,line_\r\n1,a,b\r\n")


if __name__ == "__main__":
    unittest.main()
