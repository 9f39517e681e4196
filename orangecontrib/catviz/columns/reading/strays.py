"""Words among numbers or dates, which made Orange hold the whole column as text."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Mask
from .cells import fold
from .field import Change, quoted
from .profile import Profile
from .vocabulary import NO_VALUE, SPREADSHEET_ERROR

_FEW = 0.1  # of a column's distinct values, and of its rows
_GLANCE = 50  # distinct values


def says_nothing(text: str) -> bool:
    """Tell whether a cell only says that there is no value, as n/a and #DIV/0! do."""
    return fold(text) in NO_VALUE or bool(SPREADSHEET_ERROR.fullmatch(text.strip()))


def may_be(profile: Profile, parse: Callable[[str], object]) -> bool:
    """Tell from a few values, spread over all, whether `parse` makes sense of most of them."""
    texts = profile.judged[:: max(len(profile.judged) // _GLANCE, 1)]
    found = [parse(text) is not None for text in texts if not says_nothing(text)]
    return 2 * sum(found) > len(found)


@dataclass(frozen=True)
class Strays:
    """The values that are missing once a column is read as numbers or dates."""

    texts: list[str]  # the commonest first
    rows: float
    are_few: bool  # whether they leave no doubt about the column's kind
    lone: str  # a word that only one row has

    @classmethod
    def of(cls, profile: Profile, is_stray: Mask) -> Strays:
        tally = profile.tally
        counts = dict(zip(tally.values[is_stray], tally.counts[is_stray].tolist(), strict=True))
        texts = sorted(counts, key=lambda text: (-counts[text], text))
        words = [text for text in texts if not says_nothing(text)]
        rare = sum(counts[word] for word in words) <= _FEW * tally.counts.sum()
        are_few = len(words) <= _FEW * len(is_stray) and (rare or len(words) <= 2)
        once = profile.once(tally.counts)[is_stray] if len(words) == 1 else np.zeros(0)
        is_lone = len(words) == 1 and once[list(counts).index(words[0])] == 1
        return cls(texts, sum(counts.values()), are_few, words[0] if is_lone else "")

    @property
    def changes(self) -> list[Change]:
        if not self.texts:
            return []
        rows = "1 row" if self.rows == 1 else f"{self.rows:,.0f} rows"
        return [Change(f"{quoted(self.texts)} in", f"as missing ({rows})")]

    @property
    def because(self) -> str:
        return f", because of {quoted(self.texts, 1)}" if self.texts else ""
