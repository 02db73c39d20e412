"""Gives `Pattern` the members that need no speed."""

from __future__ import annotations

import copyreg
import re
from types import MappingProxyType
from typing import Any

from ._compiling import compiled
from ._rxjit import Pattern


def _arguments(self: Pattern[Any]) -> tuple[Any, int, object]:
    return self.pattern, self.flags, self._grok_fields


def _group_index(self: Pattern[Any]) -> MappingProxyType[str, int]:
    return MappingProxyType({name: numbers[0] for name, numbers in self._groups_by_name.items()})


def _repr(self: Pattern[Any]) -> str:
    flags = self.flags & ~re.UNICODE.value
    known = {flag.value: flag.name for flag in re.RegexFlag.__members__.values() if flags & flag.value}
    names = [f"re.{known[value]}" for value in sorted(known)] + [hex(rest) for rest in [flags - sum(known)] if rest]
    return f"re.compile({self.pattern!r:.200}" + (f", {'|'.join(names)})" if names else ")")


def _by_name(method: Any) -> Any:
    return getattr, (method.__self__, method.__name__)


def add_all() -> None:
    members = dict(
        groupindex=property(_group_index),
        __module__="rxjit",
        __repr__=_repr,
        __copy__=lambda self: self,
        __deepcopy__=lambda self, _: self,
        __reduce__=lambda self: (compiled, _arguments(self)),
        __hash__=lambda self: hash((self.pattern, self.flags)),
        __eq__=lambda self, other: NotImplemented if not isinstance(other, Pattern)
        else isinstance(self.pattern, str) == isinstance(other.pattern, str) and _arguments(self) == _arguments(other))
    for name, member in members.items():
        setattr(Pattern, name, member)
    # As for `Pool.map(pattern.findall, lines)`.
    bound_method: Any = type(compiled("").findall)
    copyreg.pickle(bound_method, _by_name)
