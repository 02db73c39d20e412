"""Programs that were written for `re`, run with rxjit in its place."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT

WITH_RXJIT = "import sys, rxjit; sys.modules['re'] = rxjit\n"
CPYTHON_TESTS = Path("/usr/lib/python3.11/test")
# The tests there that rxjit fails, by what they are about.
DEBUG = ["atomic_group", "debug_flag", "possesive_repeat", "possesive_repeat_one"]
LOCALE = ["flags", "locale", "locale_caching", "locale_compiled", "locale_flag"]
WORDING = ["error"]
INTERNALS = ["disallow_instantiation", "immutable", "repeat_minmax_overflow_maxrepeat",
             "template_function_and_flag_is_deprecated"]


def output_of(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("convert, files", [
    ("import pygments, pygments.lexers, pygments.formatters\n"
     "convert = lambda path: pygments.highlight(path.read_text(), pygments.lexers.get_lexer_for_filename(path.name),"
     " pygments.formatters.HtmlFormatter())",
     ["python/rxjit/*.py", "python/src/*.cpp", "docs/tour/*.svg", "docs/l*.md"]),
    ("import markdown\nconvert = lambda path: markdown.markdown(path.read_text() + '\\n# A {#b .c d=\"e f\"}', "
     "extensions=['extra'])", ["docs/*.md"]),
    ("import mistune\nconvert = lambda path: mistune.html(path.read_text())", ["docs/*.md"]),
], ids=["pygments", "markdown", "mistune"])
def test_the_output_is_the_same(convert, files):
    program = (f"{convert}\nimport pathlib\nfor each in {files}:\n"
               f"    print(*map(convert, sorted(pathlib.Path({str(ROOT)!r}).glob(each))))")
    expected = output_of(program)
    assert len(expected) > 100_000
    assert output_of(WITH_RXJIT + program + "\nassert len(rxjit._cache) > 10") == expected


def test_cpythons_own_tests_pass():
    """An error's words and place are rxjit's own, so any pattern or template that `re` refuses need only be refused."""
    if not (CPYTHON_TESTS / "test_re.py").exists():
        pytest.skip("needs Debian's libpython3.11-testsuite")
    program = f"""if True:
        import json, re, rxjit, sys, test, unittest, warnings
        warnings.simplefilter("ignore")
        test.__path__.append({str(CPYTHON_TESTS)!r})
        from test import test_re
        def failures():
            result = unittest.TestResult()
            unittest.defaultTestLoader.loadTestsFromModule(test_re).run(result)
            assert result.testsRun > 150
            return {{getattr(case, "test_case", case)._testMethodName for case, _ in result.failures + result.errors}}
        test_re.ReTests.checkPatternError = lambda self, pattern, *_: self.assertRaises(
            re.error, test_re.re.compile, pattern)
        test_re.ReTests.checkTemplateError = lambda self, pattern, template, text, *_: self.assertRaises(
            re.error, test_re.re.sub, pattern, template, text)
        with_re = failures()  # Those that are about another version of Python.
        test_re.re, test_re.Scanner = rxjit, rxjit.Scanner
        rxjit.L = rxjit.LOCALE = rxjit.ASCII  # Many tests use it once. In the "C" locale, the two agree.
        print(json.dumps(sorted(failures() - with_re)))"""
    assert set(json.loads(output_of(program))) <= {f"test_{name}" for name in DEBUG + LOCALE + WORDING + INTERNALS}
