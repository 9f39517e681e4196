"""The syntax of a set-valued cell. Every pattern here takes time linear in the cell's length."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
import pandas as pd

from ..arrays import Ints, Mask

LIST = "[]"
#: The ways to write a set, each with its name in plain words.
SEPARATORS = {
    LIST: "lists in brackets",
    "|": "vertical bars",
    ";": "semicolons",
    "\n": "line breaks",
    ",": "commas",
    "；": "full-width semicolons",
    "、": "ideographic commas",
    "，": "full-width commas",
    "،": "Arabic commas",
    "\t": "tabs",
    " / ": "spaced slashes",
    "/": "slashes",
    "+": "plus signs",
    " ": "spaces",
}

_FLAT = r"\([^()]*+\)"
_SHIELDED = re.compile(rf"\((?:[^()]++|{_FLAT})*+\)|\[[^\[\]]*+\]|&#?\w{{2,8}};")
_LIST_ITEM = re.compile(
    r"""\s*+(?:"((?:[^"\\]|\\.)*+)"\s*+|'((?:[^'\\]|\\.)*+)'\s*+"""
    rf"""|((?:{_FLAT}|[^,])*+))(?:,|\Z)""",
    re.DOTALL,
)
#: Invisible characters are dropped, and the punctuation that a word processor curls is made plain.
_PLAIN = str.maketrans("’‘“”–", "''\"\"-", "\0\u200b\u200e\u200f\u2060\ufeff")
_ESCAPE = re.compile(r"((?:\\u[0-9a-fA-F]{4})++)|\\(.)", re.DOTALL)


def fold(text: str) -> str:
    """The form that spellings share when they differ only in case, spaces or Unicode form."""
    if not text.isascii() or "\0" in text:
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    return " ".join(text.casefold().split())


def is_list(cell: str) -> bool:
    cell = cell.strip()
    return cell[:1] + cell[-1:] in ("[]", "{}")


def split(cell: str, separator: str) -> list[str]:
    """The pieces of a cell, untrimmed. A separator within brackets or quotes divides nothing."""
    if separator == LIST:
        return _list_items(cell.strip()[1:-1]) if is_list(cell) else [cell]
    if cell == LIST:
        return []
    if separator not in cell or not ("(" in cell or "[" in cell or "&" in cell):
        return cell.split(separator)
    blanked = _SHIELDED.sub(lambda match: "_" * len(match[0]), cell)
    pieces, start = [], 0
    for piece in blanked.split(separator):
        pieces.append(cell[start : start + len(piece)])
        start += len(piece) + len(separator)
    return pieces


def _list_items(text: str) -> list[str]:
    return [
        bare or _ESCAPE.sub(_unescape, double or single)
        for double, single, bare in _LIST_ITEM.findall(text)
    ]


def _unescape(match: re.Match[str]) -> str:
    if match[1]:  # a lone surrogate could be neither drawn nor saved
        return str(json.loads(f'"{match[1]}"')).encode(errors="replace").decode()
    return " " if match[2] in "nrt" else match[2]


@dataclass(frozen=True)
class Pieces:
    """The non-empty pieces of many cells, in reading order."""

    cell: Ints  # the cell that each piece came from
    spelling: Ints  # its position in `spellings`
    spellings: np.ndarray  # the distinct trimmed texts
    item: Ints  # a number that it shares with the other spellings of the same item

    @classmethod
    def of(cls, cells: Sequence[str] | np.ndarray, separator: str) -> Pieces:
        parts = [split(cell, separator) for cell in cells]
        cell = np.repeat(np.arange(len(parts)), np.fromiter(map(len, parts), np.intp, len(parts)))
        return cls.from_texts(cell, np.fromiter(chain.from_iterable(parts), object, len(cell)))

    @classmethod
    def from_texts(cls, cell: Ints, texts: np.ndarray) -> Pieces:
        raw, distinct = pd.factorize(texts)
        trimmed, spellings = pd.factorize(np.array([t.strip() for t in distinct], dtype=object))
        items, _ = pd.factorize(np.array([fold(text) for text in spellings], dtype=object))
        kept = (spellings != "")[trimmed[raw]]
        spelling = trimmed[raw[kept]]
        return cls(cell[kept], spelling, spellings, items[spelling])

    def cells_with(self, texts: Sequence[str]) -> Ints:
        """The cells in which these pieces stand one after another, in any spelling."""
        starts = np.arange(max(len(self.item) - len(texts) + 1, 0))
        for offset, text in enumerate(texts):
            at = starts + offset
            is_same = self.item[at] == self._items.get(fold(text), -1)
            starts = starts[is_same & (self.cell[at] == self.cell[starts])]
        return self.cell[starts]

    def places_among(self, texts: Sequence[str]) -> Ints:
        """For each piece, which of `texts` it is in any spelling, or -1."""
        places = {fold(text): at for at, text in enumerate(texts)}
        found = [places.get(fold(spelling), -1) for spelling in self.spellings]
        return np.array(found, dtype=np.intp)[self.spelling]

    @cached_property
    def _items(self) -> dict[str, int]:
        spellings, first = np.unique(self.spelling, return_index=True)
        return dict(zip(map(fold, self.spellings[spellings]), self.item[first], strict=True))

    @property
    def opens(self) -> Mask:
        """Which pieces are the first of their cell."""
        return np.diff(self.cell, prepend=-1) != 0

    @property
    def closes(self) -> Mask:
        """Which pieces are the last of their cell."""
        return np.diff(self.cell, append=-1) != 0
