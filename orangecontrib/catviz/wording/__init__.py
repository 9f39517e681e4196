"""Numbers, ranges, names and lists as people say them. Outputs and settings keep the full forms."""

from .lists import folding, listed, omissions, weight_notes
from .names import short_names
from .numbers import compact, counted, number, out_of, percent, quantity, spoken
from .phrasing import Phrasing, label_words

__all__ = [
    "Phrasing",
    "compact",
    "counted",
    "folding",
    "label_words",
    "listed",
    "number",
    "omissions",
    "out_of",
    "percent",
    "quantity",
    "short_names",
    "spoken",
    "weight_notes",
]
