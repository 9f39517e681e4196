"""Numbers, ranges, names and lists as people say them. Outputs and settings keep the full forms."""

from .lists import (
    each,
    either,
    folding,
    joined,
    listed,
    narrowed,
    omissions,
    source_notes,
    weights_in_words,
)
from .names import file_stem, short_names
from .numbers import compact, counted, number, out_of, percent, quantity, spoken
from .phrasing import Phrasing, label_words

__all__ = [
    "Phrasing",
    "compact",
    "counted",
    "each",
    "either",
    "file_stem",
    "folding",
    "joined",
    "label_words",
    "listed",
    "narrowed",
    "number",
    "omissions",
    "out_of",
    "percent",
    "quantity",
    "short_names",
    "source_notes",
    "spoken",
    "weights_in_words",
]
