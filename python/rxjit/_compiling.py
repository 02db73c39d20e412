"""From a pattern's text and flags to a `Pattern`, through a cache."""

from __future__ import annotations

import re
import sys
import unicodedata
import warnings
from typing import Any

from ._error import error
from ._rxjit import Pattern

_MAX_CACHED = 512
_INLINE_FLAGS = {"a": re.A, "i": re.I, "L": re.L, "m": re.M, "s": re.S, "u": re.U, "x": re.X}
# Flags may only open a pattern, but for comments and verbose space among them.
_OPENING = re.compile(rb"\(\?([aiLmsux]+)\)|\s+|#.*|\(\?#[^)]*\)")
_OPERATORS = {"-": "difference", "&": "intersection", "~": "symmetric difference", "|": "union"}

cache: dict[tuple[type, object, int, object], Pattern[Any]] = {}


def _for_library(escape: re.Match[str]) -> str:
    """The library has no names of characters, so `\\N{BULLET}` becomes `\\N{U+2022}`."""
    if escape[0] == r"\z" and sys.version_info < (3, 14):
        raise error(r"bad escape \z; before Python 3.14, write \Z", escape.string, escape.start())
    try:
        return rf"\N{{U+{ord(unicodedata.lookup(escape[1])):X}}}" if escape[1] else escape[0]
    except (KeyError, TypeError):
        raise error(f"undefined character name {escape[1]!r}", escape.string, escape.start()) from None


def _warn_of_set_operators(pattern: str, flags: int) -> None:
    """`re` reserves `[[`, and a doubled `-`, `&`, `~` or `|` in a class, for a later version."""
    comments = r"|#.*" * bool(flags & re.VERBOSE)
    for each in re.finditer(r"\\[\s\S]|\(\?#[^)]*|\[\^?((?:\\.|[\s\S])(?:\\[\s\S]|[^]\\])*)" + comments, pattern):
        if each[0].startswith("[["):
            warnings.warn(f"Possible nested set at position {each.start() + 1}", FutureWarning, 5)
        for item in re.finditer(r"(?s)(?!\A)([-&~|])\1|(?:\\.|.)(?:(-)-|-(?:\\.|.))?", each[1] or ""):
            if sign := item[1] or item[2]:
                place = each.start(1) + item.start(1 if item[1] else 2)
                warnings.warn(f"Possible set {_OPERATORS[sign]} at position {place}", FutureWarning, 5)


def encoded(pattern: str | bytes) -> bytes:
    if not isinstance(pattern, (str, bytes)):
        raise TypeError("first argument must be string or compiled pattern")
    text = pattern if isinstance(pattern, str) else pattern.decode("latin-1")
    if r"\N{" in text or r"\z" in text:
        text = re.sub(r"\\N\{([^}+]+)\}|\\.", _for_library, text)
    return text.encode(errors="surrogatepass") if isinstance(pattern, str) else pattern


def checked_flags(flags: int, is_text: bool) -> int:
    if flags & re.LOCALE.value:
        raise ValueError("rxjit has no LOCALE flag")
    if flags & re.UNICODE.value and not is_text:
        raise ValueError("cannot use UNICODE flag with a bytes pattern")
    if flags & re.UNICODE.value and flags & re.ASCII.value:
        raise ValueError("ASCII and UNICODE flags are incompatible")
    return flags | re.UNICODE.value if is_text and not flags & re.ASCII.value else flags


def _with_inline_flags(flags: int, source: bytes, is_text: bool) -> int:
    at = 0
    while (each := _OPENING.match(source, at)) and (flags & re.VERBOSE.value or each[0].startswith(b"(")):
        letters, at = (each[1] or b"").decode(), each.end()
        if len(set(letters) & set("aLu")) > 1 or ("L" if is_text else "u") in letters:
            raise error("bad inline flags: only one of a, L and u may be given, L for bytes and u for a str")
        for letter in letters:
            flags |= _INLINE_FLAGS[letter].value
    return flags


def compiled(pattern: Any, flags: int = 0, grok_fields: object = None) -> Pattern[Any]:
    if isinstance(pattern, (Pattern, re.Pattern)):
        if flags:
            raise ValueError("cannot process flags argument with a compiled pattern")
        return pattern if isinstance(pattern, Pattern) else compiled(pattern.pattern, pattern.flags)
    key = (type(pattern), pattern, flags, grok_fields)
    if (known := cache.get(key)) is not None:
        return known
    source, is_text = encoded(pattern), isinstance(pattern, str)
    try:
        flags = checked_flags(_with_inline_flags(int(flags), source, is_text), is_text)
        made: Pattern[Any] = Pattern(pattern, [source], flags, grok_fields, [])
    except error as problem:
        raise problem.placed_in(pattern, source) from None
    if grok_fields is None and any(sign in source for sign in (b"[[", b"--", b"&&", b"~~", b"||")):
        _warn_of_set_operators(pattern if is_text else pattern.decode("latin-1"), flags)
    if len(cache) >= _MAX_CACHED:
        cache.pop(next(iter(cache.copy()), key), None)
    cache[key] = made
    return made
