"""Holds the #include lines under lib/ and jit/ to the table of which folder may use which."""

import graphlib
import os
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

PUBLIC = "include"
PLAN = {"support", "syntax", "automata", "plan"}
ENGINES = PLAN | {"prefilter", "engine", "runtime"}
SEARCH = ENGINES | {"search"}
# Each may also use itself and the public headers.
MAY_USE = {
    PUBLIC: set(),
    "support": set(),
    "syntax": {"support"},
    "automata": {"support", "syntax"},
    "plan": {"support", "syntax", "automata"},
    "prefilter": PLAN,
    "engine": PLAN,
    "runtime": PLAN,
    "search": ENGINES,
    "sets": SEARCH,
    "lexer": SEARCH | {"language"},
    "language": SEARCH,
    "context_free": PLAN | {"language"},
    "columns": SEARCH,
    "aot": SEARCH | {"lexer"},
    "api": SEARCH | {"sets", "lexer", "language", "columns", "aot"},
    "jit": PLAN,
}
GENERATED = {"unicode_tables.inc"}


def folder_of(path):
    parts = path.relative_to(ROOT).parts
    return parts[1] if parts[0] == "lib" else parts[0]


def resolve(source, name):
    """The project's file that an #include names, if it is one."""
    paths = [Path(os.path.normpath(base / name)) for base in [source.parent, ROOT / "lib/include", ROOT / "lib"]]
    return next((path for path in paths if path.is_file()), None)


class Includes(unittest.TestCase):
    def setUp(self):
        self.sources = [path for top in ["lib", "jit"] for path in sorted((ROOT / top).rglob("*"))
                        if path.suffix in {".h", ".c", ".cpp", ".inc"}]
        self.lines = [(source, mark, name) for source in self.sources for mark, name in
                      re.findall(r'^\s*#\s*include\s*(["<])([^">]+)', source.read_text("utf-8"), re.MULTILINE)]
        self.edges = [(source, target) for source, _, name in self.lines
                      if (target := resolve(source, name)) and folder_of(target) != folder_of(source)]
        self.assertTrue(self.edges, f"found no #include between folders under {ROOT}")

    def test_the_table_lists_just_the_folders_that_have_code(self):
        self.assertEqual({folder_of(source) for source in self.sources}, set(MAY_USE))

    def test_each_quoted_include_is_found(self):
        self.assertEqual([f"{source.relative_to(ROOT)}: {name}" for source, mark, name in self.lines
                          if mark == '"' and name not in GENERATED and not resolve(source, name)], [])

    def test_a_folder_uses_only_what_it_may(self):
        self.assertEqual([f"{source.relative_to(ROOT)} includes {target.relative_to(ROOT)}"
                          for source, target in self.edges
                          if folder_of(target) not in MAY_USE.get(folder_of(source), set()) | {PUBLIC}], [])

    def test_no_folders_include_each_other(self):
        graph = graphlib.TopologicalSorter()
        for source, target in self.edges:
            graph.add(folder_of(source), folder_of(target))
        try:
            graph.prepare()
        except graphlib.CycleError as error:
            self.fail("a cycle: " + " -> ".join(reversed(error.args[1])))

    def test_only_the_jit_includes_llvm(self):
        users = {folder_of(source) for source, _, name in self.lines if re.match(r"llvm(-c)?/", name)}
        self.assertEqual(users, {"jit"})


if __name__ == "__main__":
    unittest.main()
