"""Searches the rows of a column from pyarrow, Polars, pandas, DuckDB, or any other with Arrow's PyCapsule interface.

A pattern is compiled, or else a text in `re`'s syntax, in which the built-in grok names are expanded. A result has a
row for each of the column's, and `pyarrow.array` and `polars.Series` take it as it is. A null gives a null.
"""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Mapping
from typing import Any

from . import _rxjit, _template
from ._column import Column
from ._compiling import compiled
from ._rxjit import Pattern
from ._sets import Grok, RegexSet

__all__ = ["Column", "classify", "contains", "count", "extract", "extract_all", "replace", "split"]


@functools.lru_cache(maxsize=128)
def _with_grok(pattern: str) -> Pattern[str]:
    return Grok().compile(pattern)


def _has_grok_name(pattern: str) -> bool:
    return "%{" in pattern and bool(re.search(r"(?<!\\)(?:\\\\)*%\{[A-Za-z_]", pattern))


def _pattern_of(pattern: str | bytes | Pattern[Any]) -> Pattern[Any]:
    return _with_grok(pattern) if isinstance(pattern, str) and _has_grok_name(pattern) else compiled(pattern)


def _set_of(rules: RegexSet | Iterable[str] | Mapping[str, str]) -> RegexSet:
    def expanded(rule: str) -> str:
        return _with_grok(rule).pattern if isinstance(rule, str) and _has_grok_name(rule) else rule

    if isinstance(rules, Mapping):
        return RegexSet({name: expanded(rule) for name, rule in rules.items()})
    return rules if isinstance(rules, RegexSet) else RegexSet(rules if isinstance(rules, str) else map(expanded, rules))


def contains(column: object, pattern: str | bytes | Pattern[Any]) -> Column:
    """Whether the pattern matches anywhere in each row."""
    return Column(_rxjit.contains(column, _pattern_of(pattern)))


def count(column: object, pattern: str | bytes | Pattern[Any]) -> Column:
    """The matches in each row, as `findall` counts them."""
    return Column(_rxjit.count(column, _pattern_of(pattern)))


def extract(column: object, pattern: str | bytes | Pattern[Any]) -> Column:
    """A struct of the first match's groups, by name or else by number, and null where there is no match.

    Grok's `:int` and `:float` make a field an int64 or a float64, which is null for what is no such number. An int
    loses its fraction.
    """
    return Column(_rxjit.extract(column, _pattern_of(pattern)))


def extract_all(column: object, pattern: str | bytes | Pattern[Any]) -> Column:
    """A list of the whole text of each match in a row, whatever groups the pattern has."""
    return Column(_rxjit.extract_all(column, _pattern_of(pattern)))


def split(column: object, pattern: str | bytes | Pattern[Any]) -> Column:
    """A list of the texts before, between and after the matches in each row. Unlike `re.split`, it has no groups."""
    return Column(_rxjit.split(column, _pattern_of(pattern)))


def replace(column: object, pattern: str | bytes | Pattern[Any], replacement: str | bytes) -> Column:
    """Each row with every match replaced, as by `sub`."""
    regex = _pattern_of(pattern)
    if not isinstance(replacement, str if isinstance(regex.pattern, str) else bytes):
        raise TypeError("the replacement must be a str, or bytes for a pattern of bytes")
    template = b""
    for text, groups in _template.parse(regex, replacement):
        template += (text.encode() if isinstance(text, str) else text).replace(b"$", b"$$")
        if groups:
            shared_by = (name for name, numbers in regex._groups_by_name.items() if numbers == groups)
            template += b"${%s}" % (next(shared_by) if len(groups) > 1 else str(groups[0])).encode()
    return Column(_rxjit.replace(column, regex, template))


def classify(column: object, rules: RegexSet | Iterable[str] | Mapping[str, str], *, all: bool = False) -> Column:
    """The first rule that matches each row, or null; with `all`, a list of every one that does.

    A rule is given by its name if `rules` has names, and else by its index.
    """
    rule_set = _set_of(rules)
    return Column(_rxjit.classify(column, rule_set._set.for_columns(), rule_set.names or (), all))
