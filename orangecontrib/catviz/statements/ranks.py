"""Columns in which people have ranked some items, so that a low number is a high place."""

from collections import defaultdict
from math import ceil, floor

import numpy as np

from ..columns import MemorySource
from ..wording.names import Questions

_FEWEST_ITEMS, _COMPARED = 3, 2_000  # and the rows on which they are judged
_UNTIED = 0.9  # the share of the rows that must give each place only once


def ranked_items(source: MemorySource, questions: Questions) -> set[str]:
    """Give the items of each question whose answers in a row are different places from 1 up."""
    items = defaultdict(list)
    for name, variable in source.schema.offered.items():
        if variable.is_continuous and questions.of(name):
            items[questions.of(name)].append(variable)
    found, step = set[str](), len(source) // _COMPARED + 1
    for variables in (own for own in items.values() if len(own) >= _FEWEST_ITEMS):
        places = np.sort([source.values(own)[::step] for own in variables], axis=0)
        places = places[:, ~np.isnan(places[1])]
        are_places = np.isin(places, np.arange(len(variables)) + 1) | np.isnan(places)
        is_tied = (places[1:] == places[:-1]).any(axis=0)
        if places.size and are_places.all() and 1 - is_tied.mean() >= _UNTIED:
            found |= {own.name for own in variables}
    return found


def place_words(sign: str, number: float) -> str:
    """Say which places meet a condition, as "in the top 3" does for < 4."""
    if sign in ("<", "≤"):
        last = ceil(number) - 1 if sign == "<" else floor(number)
        return "1st" if last == 1 else f"in the top {last}"
    first = floor(number) + 1 if sign == ">" else ceil(number)
    ending = (
        "th" if first % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(first % 10, "th")
    )
    return f"{first}{ending}" if sign == "is" else f"{first}{ending} or lower"
