"""Runs each `$ command` of the docs' console samples, which must print what the sample shows."""

import re
import unittest

from harness import ROOT, ToolTest


class Commands(ToolTest):
    def test_each_prints_what_the_docs_show(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "sample.log").symlink_to(ROOT / "examples/sample.log")
        count = 0
        for doc in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            for sample in re.findall(r"^```console\n(.*?)^```", doc.read_text(), re.MULTILINE | re.DOTALL):
                commands = re.findall(r"^\$ ((?:.*[\\|]\n)*.*)\n((?:(?!\$ ).*\n)*)", sample, re.MULTILINE)
                self.assertTrue(commands, f"a console sample of {doc.name} has no command")
                count += len(commands)
                for command, output in commands:
                    with self.subTest(doc=doc.name, command=command):
                        self.assertEqual(self.shell(f"exec 2>&1; {command}").stdout.decode(), output)
        self.assertGreater(count, 0, "the docs have no console sample")


if __name__ == "__main__":
    unittest.main()
