"""Which columns of the rule grid fit, how wide they are, and the words in their cells."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...rules import Condition, Rule
from ...rules.conditions import Between, OneOf, Within, thresholds
from ...rules.tracks import Track
from ...wording.ranges import VALUE, value_words
from ..labels.text import wrap
from ..style.face import Face
from ..style.theme import Theme

GAP = 14
_LEAST, _MOST_FOR_A_WORD, _AMPLE, _WIDEST, _REST = 48, 112, 170, 230, 170
_MOST_LINES = 4


def by_column(rule: Rule) -> dict[str, list[Condition]]:
    found: dict[str, list[Condition]] = {}
    for condition in rule.conditions:
        found.setdefault(condition.heading, []).append(condition)
    return found


class Columns:
    """The columns that the rules ask about, with those that decide the most rows first."""

    def __init__(self, rules: Sequence[Rule], tracks: Mapping[str, Track], theme: Theme) -> None:
        use: dict[str, float] = {}
        phrases: dict[str, set[str]] = {}
        for rule in rules:
            for place, (name, conditions) in enumerate(by_column(rule).items()):
                use[name] = use.get(name, 0) + np.sqrt(rule.coverage) * (1 + 0.01 / (place + 1))
                phrases.setdefault(name, set()).update(_words(own, "") for own in conditions)
        self.names = sorted(use, key=lambda name: -use[name])
        self._use = np.array([use[name] for name in self.names])
        self._least, self._ample = np.zeros((2, len(self.names)))
        for at, name in enumerate(self.names):
            texts = [
                (tracks[name].title, theme.strong),
                *((own, theme.small_text) for own in phrases[name]),
            ]
            whole = max(face.width(text[:100]) for text, face in texts)
            word = max(_longest_word(text, face) for text, face in texts)
            extent = min(theme.small.width(tracks[name].extent) - GAP / 2, 1.5 * _LEAST)
            self._least[at] = np.clip(max(word + 2, whole / 3, extent), _LEAST, _MOST_FOR_A_WORD)
            self._ample[at] = np.clip(
                max(whole, theme.small.width(tracks[name].extent)) + 2, _LEAST, _AMPLE
            )
        self._ample = np.maximum(self._ample, self._least)

    def ample_room(self, most: int) -> float:
        """Give the width at which the first `most` columns are at their ease."""
        rest = _WIDEST + GAP if len(self.names) > most else 0
        return float((self._ample[:most] + GAP).sum() + rest)

    def widths(self, room: float) -> list[float]:
        """Give the widths of the first columns, and of one for the rest if not all of them fit."""
        least, ample, widest = self._least, self._ample, np.full(len(self.names), float(_WIDEST))
        if not self.all_fit(room):
            ends = (least + GAP).cumsum()
            # The more of the conditions that have no column, the more room they get.
            beyond = self._use[ends > room - _REST - GAP].sum() / self._use.sum()
            rest = max(_REST, min(1.3 * beyond, 0.62) * room)
            count = int(np.searchsorted(ends, room - rest - GAP))
            least = np.append(least[:count], min(rest, max(room - GAP, _LEAST)))
            ample = np.append(ample[:count], max(_WIDEST, rest))
            widest = np.append(widest[:count], 2 * ample[-1])
        spare, wanted = max(room - (least + GAP).sum(), 0), (ample - least).sum()
        widths = least + (ample - least) * min(spare / (wanted or 1), 1)
        widths += max(spare - wanted, 0) / max(len(widths), 1)
        return list(np.minimum(widths, widest if len(widths) > 1 else 2 * widest).tolist())

    def all_fit(self, room: float) -> bool:
        return bool((self._least + GAP).sum() <= room)


def _longest_word(text: str, face: Face) -> float:
    """A sign stays with its number, and a name may break after a hyphen or an underscore."""
    return max(map(face.width, re.findall(r"(?:[<≤>≥] )?-?[^ _-]+[_-]?", text[:100])), default=0)


def _words(condition: Condition, name: str) -> str:
    """Give a condition with its numbers and dates as people say them."""
    if not isinstance(condition, Within):
        return condition.words(name)
    variable = condition.variable
    words = re.sub(
        VALUE, lambda found: value_words(variable, found[0]), condition.words(name and "\0")
    )
    return words.replace("\0", name)


def lines_of(condition: Condition, name: str, face: Face, width: float) -> list[str]:
    """Wrap a condition. Of too many values it names the first ones, and counts the others."""
    lines = wrap(_words(condition, name), face, width, _MOST_LINES)
    is_list = isinstance(condition, OneOf) and not isinstance(condition, Between)
    if not (lines[-1].endswith("…") and is_list) or thresholds(condition.variable):
        return lines
    assert isinstance(condition, OneOf)
    labels = [
        condition.variable.values[at] for at in np.flatnonzero(condition.mask != condition.negated)
    ]
    lead = f"{name} is " if name else ""
    lead += "not " if condition.negated else ""
    for count in range(min(len(labels) - 1, 8), 0, -1):
        text = f"{lead}{', '.join(labels[:count])} + {len(labels) - count} more"
        if not (lines := wrap(text, face, width, _MOST_LINES))[-1].endswith("…"):
            break
    return lines
