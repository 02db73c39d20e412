"""`re.Scanner`, which `re` does not document, but which Markdown and mistune use."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from typing import Any

from ._compiling import checked_flags, compiled, encoded
from ._rxjit import Pattern


class Scanner:
    """Cuts a text into tokens by a `lexicon` of phrases, each a pattern and an action. The first that matches wins.

    An action is None to skip the token, a value, or a function of the scanner and the token's text.
    """

    __module__ = "rxjit"

    def __init__(self, lexicon: Sequence[tuple[Any, Any]], flags: int = 0) -> None:
        self.lexicon = lexicon
        phrases = [phrase for phrase, _ in lexicon]
        is_text = not phrases or isinstance(phrases[0], str)
        # As in `re`, classes and case are Unicode's only if that is asked for.
        flags = checked_flags(int(flags if flags & re.UNICODE else flags | re.ASCII), is_text)
        # An empty group at the end of each phrase shows which one matched.
        ending = b"\n)()" if flags & re.VERBOSE else b")()"
        sources = [b"(*python:" + encoded(phrase) + ending for phrase in phrases]
        marks = itertools.accumulate(compiled(phrase, flags & re.VERBOSE).groups + 1 for phrase in phrases)
        self.scanner: Pattern[Any] = Pattern("" if is_text else b"", sources, flags, None, list(marks))

    def scan(self, string: Any) -> tuple[list[Any], Any]:
        """What the actions give, and the rest of the text from where no phrase matches."""
        results, at = [], 0
        for match in iter(self.scanner.scanner(string).match, None):
            if match.end() == at:
                break
            at, result = match.end(), self.lexicon[(match.lastindex or 0) - 1][1]
            if callable(result):
                self.match = match
                result = result(self, match[0])
            if result is not None:
                results.append(result)
        return results, string[at:]
