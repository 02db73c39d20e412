"""Many patterns at once, and grok's named patterns."""

from __future__ import annotations

import functools
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

from . import _rxjit
from ._compiling import checked_flags, compiled, encoded
from ._error import error
from ._rxjit import Pattern


@functools.lru_cache(maxsize=16)
def compiled_set(patterns: tuple[str | bytes, ...], flags: int) -> _rxjit.RegexSet:
    is_text = not patterns or isinstance(patterns[0], str)
    if not all(isinstance(each, str if is_text else bytes) for each in patterns):
        raise TypeError("the patterns of a set must be all str, or all bytes; for a compiled one, give its .pattern")
    sources = [encoded(each) for each in patterns]
    try:
        return _rxjit.RegexSet(sources, checked_flags(int(flags), is_text), is_text)
    except error as problem:
        raise problem.placed_in(patterns[problem.pattern_index], sources[problem.pattern_index]) from None


class RegexSet:
    """Patterns that are searched for at once. A pattern's id is its index, and a mapping also gives it a name.

    A set of `str` patterns also searches bytes of UTF-8.
    """

    __module__ = "rxjit"

    def __init__(self, patterns: Iterable[str] | Iterable[bytes] | Mapping[str, str] | Mapping[str, bytes],
                 flags: int = 0) -> None:
        if isinstance(patterns, (str, bytes)):
            raise TypeError("expected several patterns, as in a list")
        self.names: tuple[str, ...] | None = tuple(patterns) if isinstance(patterns, Mapping) else None
        self.patterns: tuple[str | bytes, ...] = tuple(patterns.values() if isinstance(patterns, Mapping) else patterns)
        if not all(isinstance(name, str) for name in self.names or ()):
            raise TypeError("the name of a rule must be a str")
        self.flags = flags
        self._set = compiled_set(self.patterns, flags)

    def __len__(self) -> int:
        return len(self.patterns)

    def __reduce__(self) -> tuple[type[RegexSet], tuple[object, int]]:
        return RegexSet, (self.patterns if self.names is None else dict(zip(self.names, self.patterns)), self.flags)

    def is_match(self, string: Any) -> bool:
        return self._set.is_match(string)

    def matches(self, string: Any) -> list[int]:
        """The ids of all that match, ascending."""
        return self._set.matches(string)

    def first_match(self, string: Any) -> int | None:
        """The least id that matches."""
        return self._set.first_match(string)

    def count_lines(self, buffer: Any) -> int:
        """The lines that any pattern matches, each judged on its own."""
        return self._set.count_lines(buffer)

    def matches_by_line(self, buffer: Any) -> list[tuple[Any, list[int]]]:
        """Each of those lines, with its ids."""
        return self._set.matches_by_line(buffer)


class Grok:
    """Logstash's named patterns, with the built-in names and any that are added."""

    __module__ = "rxjit"

    def __init__(self) -> None:
        self._grok = _rxjit.Grok()

    def define(self, name: str, pattern: str) -> None:
        self._grok.define(name, f"(*python:{pattern})")

    def load(self, path: str | os.PathLike[str]) -> None:
        """Adds a file of `NAME PATTERN` lines, or a folder of them, as Logstash reads those."""
        self._grok.load(path)

    def compile(self, pattern: str, flags: int = 0) -> Pattern[str]:
        """Each `%{NAME:field}` becomes a named group. The result knows the fields' types, for `extract`."""
        expanded, fields = self._grok.expand("(?x)" * bool(flags & re.VERBOSE) + pattern)
        return compiled(expanded, flags, fields)
