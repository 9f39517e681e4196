"""The order in which a person would list some labels."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from Orange.misc.collections import natural_sorted

from ..arrays import Ints
from .vocabulary import MONTHS, WEEKDAYS

# A minus sign only opens a label, and a comma in a number only parts thousands.
_NUMBER = re.compile(r"((?:^[-−])?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:(?<!\.\d)\.\d++(?!\.))?)")
_CALENDARS = WEEKDAYS[0].split(), MONTHS[0].split()
_BOUNDS = {"<": -1, "≤": -1, "under ": -1, "less than ": -1, ">": 1, "≥": 1, "more than ": 1}
_BOUND = re.compile(rf"({'|'.join(_BOUNDS)})=?\s*(?=[-−]?\d)")


def sorted_texts(texts: Iterable[str]) -> list[str]:
    """Sort as Orange does, with "a1" and "a01" in an order that does not depend on the rows."""
    return list(natural_sorted(sorted(texts)))


def natural_order(labels: Sequence[str]) -> Ints:
    """Positions in `labels`. Numbers go by value, and English weekdays and months by calendar."""
    texts = [label.strip().casefold() for label in labels]
    places = _calendar_places(texts)
    keys = [
        (places.get(text, 99), *_key(text), own) for text, own in zip(texts, labels, strict=True)
    ]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp)


def _key(text: str) -> tuple[list[Any], int]:
    """Texts and numbers by turns. "< 5" stands just before "5", and so before "5 – 9"."""
    bound = _BOUND.match(text)
    parts: list[Any] = _NUMBER.split(text[bound.end() :] if bound else text)
    for at in range(1, len(parts), 2):
        parts[at] = float(parts[at].replace(",", "").replace("−", "-"))
    side = _BOUNDS[bound[1]] if bound else 0
    if side and len(parts) > 2:
        parts[2] = "" if side < 0 else "\U0010ffff"
    return parts, side


def _calendar_places(texts: Sequence[str]) -> dict[str, int]:
    """If most of `texts` are weekdays, or months, or their abbreviations."""
    for names in _CALENDARS if len(texts) <= 50 else ():
        places = {
            text: at
            for text in texts
            for at, name in enumerate(names)
            if len(text) > 1 and name.startswith(text.removesuffix("."))
        }
        if 2 * len(places) > len(texts):
            return places
    return {}
