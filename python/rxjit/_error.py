"""The exceptions of rxjit's own."""

from __future__ import annotations

import re


class error(re.error):
    """A bad pattern or template, or a search past its limit.

    Its text has the cause, carets under the place, and the `hint`. In a set, `pattern_index` says which pattern is at
    fault.
    """

    __module__ = "rxjit"

    def __init__(self, msg: str, pattern: str | bytes | None = None, pos: int | None = None, hint: str = "",
                 text: str | None = None, pattern_index: int = 0) -> None:
        super().__init__(msg, pattern, pos)
        self.hint = hint
        self.pattern_index = pattern_index
        if text is not None:
            self.args = (text,)

    def __reduce__(self) -> tuple[type[error], tuple[object, ...]]:
        return type(self), (self.msg, self.pattern, self.pos, self.hint, str(self), self.pattern_index)

    def placed_in(self, pattern: str | bytes, encoded: bytes) -> error:
        """The same with its pattern, and with `pos` in that pattern's units."""
        pos = self.pos
        if pos is not None and isinstance(pattern, str):
            pos = len(encoded[:pos].decode(errors="ignore"))
        return type(self)(self.msg, pattern, pos, self.hint, str(self), self.pattern_index)


class LimitError(error, OverflowError):
    """Past one of the limits. For a count that is too large, `re` raises an `OverflowError`."""
