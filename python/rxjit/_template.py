"""Reads a replacement in `re`'s notation."""

from __future__ import annotations

import functools
import re
from typing import Any

from ._error import error
from ._rxjit import Pattern

_ESCAPE = re.compile(r"\\(?:g<(?P<name>[^>]*)>|(?P<octal>0[0-7]{0,2}|[0-7]{3})|(?P<number>[0-9]{1,2})|(?P<other>.?))",
                     re.DOTALL)
_CONTROLS = dict(zip("abfnrtv\\", "\a\b\f\n\r\t\v\\"))


def _groups(pattern: Pattern[Any], escape: re.Match[str]) -> list[int]:
    name = escape["number"] or escape["name"]
    if name.isascii() and name.isdigit():
        if int(name) > pattern.groups:
            raise error(f"invalid group reference {int(name)}", escape.string, escape.start() + 1)
        return [int(name)]
    if groups := pattern._groups_by_name.get(name):
        return groups
    if name.isidentifier():
        raise IndexError(f"unknown group name {name!r}")
    raise error(f"bad character in group name {name!r}", escape.string, escape.start() + 3)


def _literal(escape: re.Match[str]) -> str:
    if escape["octal"]:
        if int(escape["octal"], 8) > 0o377:
            raise error(f"octal escape value {escape[0]} outside of range 0-0o377", escape.string, escape.start())
        return chr(int(escape["octal"], 8))
    letter = escape["other"]
    if letter not in _CONTROLS and (not letter or letter.isascii() and letter.isalpha()):
        raise error(f"bad escape {escape[0]}", escape.string, escape.start())
    return _CONTROLS.get(letter, escape[0])


@functools.lru_cache(maxsize=512)
def parse(pattern: Pattern[Any], template: str | bytes) -> list[tuple[str | bytes, list[int]]]:
    """Each piece is a text, and then the groups of which the first that is set follows it."""
    text = template if isinstance(template, str) else template.decode("latin-1")
    pieces: list[tuple[str, list[int]]] = []
    copied = 0
    for escape in _ESCAPE.finditer(text):
        before, copied = text[copied:escape.start()], escape.end()
        refers = escape.lastgroup in ("name", "number")
        pieces.append((before, _groups(pattern, escape)) if refers else (before + _literal(escape), []))
    pieces.append((text[copied:], []))
    return [(each if isinstance(template, str) else each.encode("latin-1"), groups) for each, groups in pieces]
