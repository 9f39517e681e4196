"""Telling totals and footnotes from the last rows of data."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import numpy as np
from Orange.data import StringVariable

from ..columns.reading.cells import fold
from ..columns.reading.numbers import Numbers
from ..columns.reading.numerals import COMMA, POINT
from .grid import Grid
from .heading import NUMBER, WORDS, Body, Row, bodies, filled, shape

LAST_ROWS = 40
_SUMMARY = re.compile(
    r"(?:grand |sub-?)?(?:totals?|totale|totaal|totalt|sum|summe|suma|somme|summa|gesamt\w*"
    r"|insgesamt|average|mean|median|mittelwert|durchschnitt|moyenne|promedio"
    r"|razem|celkem|toplam|итого|всего|合計|合计|总计|総計|합계)"
    r"(?: g[eé]n[eé]ral| geral| \(.*\))? ?:?"
)
_REMARK = re.compile(r"[*#†©]|\(?\d\) |[^\W\d][\w ]{1,20}: ")


def find_footer(grid: Grid, last: Mapping[int, Row], head: Sequence[Row]) -> list[int]:
    """Give the `rowid` of each of the `last` rows that is no data. `head` has the first rows."""
    places = [at for at, row in last.items() if any(row)]
    found: list[int] = []
    while len(places) > 1:
        at = places.pop()
        above = [last[own] for own in places if filled(last[own]) > 1]
        tail = {tuple(row) for place, row in last.items() if place >= at}
        columns = bodies(
            [*(r for r in head if any(r) and tuple(r) not in tail), *above[:-3]], len(last[at])
        )
        # It is set apart if only sparse rows lie between it and a blank one.
        gap = max((own for own in last if own < at and not any(last[own])), default=None)
        is_apart = gap is not None and all(
            filled(last[own]) <= 2 for own in last if gap < own <= at
        )
        if not (
            _is_footnote(last[at], columns, is_apart) or _is_total(grid, at, last[at], columns)
        ):
            break
        found.append(at)
    return found[::-1]


def _is_footnote(row: Row, columns: Sequence[Body], is_apart: bool) -> bool:
    used = [at for at, own in enumerate(columns) if 2 * own.counts.total() > len(own.cells)]
    if len(used) < 2 or filled(row) > (2 if len(used) > 2 else 1):
        return False
    at = next(at for at, cell in enumerate(row) if cell)
    cell, column = row[at], columns[at]
    if at > used[0] or shape(cell) != WORDS or column.counts[cell] > 1:
        return False
    if (
        is_apart
        or not any(map(str.isalnum, "".join(row)))
        or (filled(row) == 2 and cell.endswith(":"))
    ):
        return True
    longest = max((len(own) for own in column.counts if not _REMARK.match(own)), default=0)
    is_remark = _REMARK.match(cell) and sum(bool(_REMARK.match(own)) for own in column.counts) < 5
    is_sentence = " " in cell and (len(cell) > 1.5 * longest or column.is_closed)
    return filled(row) == 1 and bool(column.shape != WORDS or is_remark or is_sentence)


def _is_total(grid: Grid, place: int, row: Row, columns: Sequence[Body]) -> bool:
    """It is called so and holds only numbers, or it holds the sums of the columns above it."""
    numbers = [at for at, cell in enumerate(row) if shape(cell) == NUMBER]
    words = [at for at, cell in enumerate(row) if shape(cell) not in (NUMBER, None)]
    if len(words) > 1 or any(columns[at].counts[row[at]] for at in words):
        return False
    if words and _SUMMARY.fullmatch(fold(row[words[0]])):
        return True
    is_odd = any(
        not cell and own.cells and all(own.cells) for cell, own in zip(row, columns, strict=True)
    )
    is_odd = is_odd or any(columns[at].vote(row[at]) > 0 for at in words)
    sums = sum(_is_sum(grid, at, place, row[at], columns[at]) for at in numbers[-3:])
    return sums >= (1 if is_odd else 2)


def _is_sum(grid: Grid, at: int, place: int, cell: str, column: Body) -> bool:
    texts = np.array([cell, *column.counts], dtype=object)
    for mark in (POINT, COMMA):
        read = Numbers(StringVariable("cell"), decimal=mark).from_texts
        total, *seen = read(texts)
        if len(column.cells) < 3 or not abs(total) > np.fmax.reduce(np.abs([0, *seen])):
            continue
        found = grid.backend.fetch(
            f"SELECT c{at}, count(*) FROM {grid.table} WHERE rowid < {place} AND c{at} IS NOT NULL "
            "GROUP BY 1",
            "tn",
        )
        if np.isclose(np.nansum(read(found[0]) * found[1]), total, rtol=1e-6, atol=0):
            return True
    return False
