"""Regular expressions compiled to machine code, with the interface of `re`: `import rxjit as re` is the port."""

from __future__ import annotations

import os
import re as _re
from collections.abc import Callable, Iterator
from re import (ASCII, DEBUG, DOTALL, IGNORECASE, LOCALE, MULTILINE, UNICODE, VERBOSE, A, I, L, M, RegexFlag, S, U, X,
                escape)
from typing import TYPE_CHECKING, Any, AnyStr

from . import _methods, arrow
from ._compiling import cache as _cache
from ._compiling import compiled as _compiled
from ._error import error
from ._rxjit import Match, Pattern, __version__
from ._scanner import Scanner
from ._sets import Grok, RegexSet
from ._sets import compiled_set as _compiled_set

if TYPE_CHECKING:
    from ._rxjit import Text

__all__ = ["A", "ASCII", "DEBUG", "DOTALL", "Grok", "I", "IGNORECASE", "L", "LOCALE", "M", "MULTILINE", "Match",
           "NOFLAG", "Pattern", "PatternError", "RegexFlag", "RegexSet", "S", "Scanner", "U", "UNICODE", "VERBOSE", "X",
           "__version__", "arrow", "compile", "error", "escape", "findall", "finditer", "fullmatch", "match", "purge",
           "search", "split", "sub", "subn"]

NOFLAG = RegexFlag(0)
PatternError = error

_methods.add_all()

if not TYPE_CHECKING:
    def __getattr__(name: str) -> Any:
        """With `sys.modules["re"] = rxjit`, the patterns that `re` has compiled look for its private functions here."""
        if name.startswith("_") and not name.startswith("__"):
            return getattr(_re, name)
        raise AttributeError(f"module 'rxjit' has no attribute {name!r}")


def compile(pattern: AnyStr | Pattern[AnyStr], flags: int = 0) -> Pattern[AnyStr]:
    # The functions below come here on every call, so the usual case is first.
    if type(pattern) is Pattern and not flags:
        return pattern
    return _cache.get((type(pattern), pattern, flags, None)) or _compiled(pattern, flags)


def purge() -> None:
    """Empties the caches of patterns."""
    _cache.clear()
    _compiled_set.cache_clear()
    arrow._with_grok.cache_clear()


# Another thread may have been in the middle of a search with one of them.
os.register_at_fork(after_in_child=purge)


def search(pattern: AnyStr | Pattern[AnyStr], string: Text, flags: int = 0) -> Match[AnyStr] | None:
    return compile(pattern, flags).search(string)


def match(pattern: AnyStr | Pattern[AnyStr], string: Text, flags: int = 0) -> Match[AnyStr] | None:
    return compile(pattern, flags).match(string)


def fullmatch(pattern: AnyStr | Pattern[AnyStr], string: Text, flags: int = 0) -> Match[AnyStr] | None:
    return compile(pattern, flags).fullmatch(string)


def findall(pattern: AnyStr | Pattern[AnyStr], string: Text, flags: int = 0) -> list[Any]:
    return compile(pattern, flags).findall(string)


def finditer(pattern: AnyStr | Pattern[AnyStr], string: Text, flags: int = 0) -> Iterator[Match[AnyStr]]:
    return compile(pattern, flags).finditer(string)


def split(pattern: AnyStr | Pattern[AnyStr], string: Text, maxsplit: int = 0, flags: int = 0) -> list[AnyStr | Any]:
    return compile(pattern, flags).split(string, maxsplit)


def sub(pattern: AnyStr | Pattern[AnyStr], repl: AnyStr | Callable[[Match[AnyStr]], AnyStr], string: Text,
        count: int = 0, flags: int = 0) -> AnyStr:
    return compile(pattern, flags).sub(repl, string, count)


def subn(pattern: AnyStr | Pattern[AnyStr], repl: AnyStr | Callable[[Match[AnyStr]], AnyStr], string: Text,
         count: int = 0, flags: int = 0) -> tuple[AnyStr, int]:
    return compile(pattern, flags).subn(repl, string, count)
