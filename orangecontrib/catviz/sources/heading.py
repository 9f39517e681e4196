"""Telling titles, headings and data apart in the first rows of a file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ..columns.reading.numerals import is_symbol, numeral
from ..columns.reading.strays import says_nothing

Row = Sequence[str]
NUMBER, DATE, WORDS = "number", "date", "words"
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b|\d\d?:\d\d")
_MOST_TITLES, _MOST_HEADINGS, _JUDGED = 60, 3, 200  # rows
_PLACEHOLDERS = {"response", "open-ended response"}  # SurveyMonkey's, under a single answer
_IMPORT_ID = re.compile(r"\{['\"]ImportId")  # the third heading of Qualtrics
_ORANGE_TYPES = {"continuous", "discrete", "string", "time", "c", "d", "s", "t"}
_ORANGE_FLAG = re.compile(r"(?:(?:class|meta|weight|ignore|[cmwi]|\S+=.*)\s*)*")


def shape(cell: str) -> str | None:
    """Tell what a cell looks like, unless it says nothing."""
    if not cell or says_nothing(cell):
        return None
    if _DATE.match(cell):
        return DATE
    found = numeral(cell)
    return NUMBER if found and (not found.unit or is_symbol(found.unit)) else WORDS


def filled(row: Row) -> int:
    return sum(map(bool, row))


@dataclass(frozen=True)
class Body:
    """The cells of one column in rows that are surely data."""

    cells: Sequence[str]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(filter(None, self.cells))

    @cached_property
    def shape(self) -> str | None:
        """Numbers or dates if nearly all cells are such, and else words."""
        shapes = Counter[str | None]()
        for cell, count in self.counts.most_common(30):
            shapes[shape(cell)] += count
        del shapes[None]
        usual, count = shapes.most_common(1)[0] if shapes else (None, 0)
        return usual if count >= 0.8 * shapes.total() else WORDS

    @cached_property
    def is_closed(self) -> bool:
        """Whether its words repeat so much that a new one would be a surprise."""
        once = sum(count == 1 for count in self.counts.values())
        return self.shape == WORDS and self.counts.total() >= 5 and once < self.counts.total() / 10

    def vote(self, cell: str) -> int:
        """Give 1 if the cell is unlike the column, -1 if it is like it, and 0 if it is unclear."""
        if shape(cell) is None or self.shape is None:
            return 0
        if self.shape != WORDS:
            return -1 if shape(cell) == self.shape else 1
        if cell in self.counts:
            return -(len(self.counts) > 1)  # a tick repeats the heading of its box
        return int(self.is_closed)


def bodies(rows: Sequence[Row], width: int) -> list[Body]:
    return [Body([row[at] if at < len(row) else "" for row in rows]) for at in range(width)]


def count_titles(rows: Sequence[Row]) -> int:
    """Count the rows above the table: blank ones, titles, comments and pairs such as Date: 2024."""
    uses = Counter(at for row in rows[: 2 * _MOST_TITLES] for at, cell in enumerate(row) if cell)
    width = max(sum(count > 1 for count in uses.values()), *map(filled, rows[:_MOST_TITLES]), 0)
    length = Counter(len(row) for row in rows if any(row)).most_common(1)[0][0] if uses else 0
    start = 0
    for at, row in enumerate(rows[:_MOST_TITLES]):
        if filled(row) >= min(width, max(3, width // 2 + 1)) and not _is_pair(row):
            break
        start = start if any(row) else at + 1
    for row, below in pairwise(rows[start : start + _MOST_TITLES]):
        is_lone = filled(row) == 1 < width and not (width == 2 == filled(below) and not row[0])
        is_short = len(row) < length and (filled(row) < width - 1 or "".join(row).startswith("#"))
        is_pair = filled(row) == 2 and all(row[:2]) and width > 3 and bool(below and below[0])
        if any(row) and not (is_lone or is_short or is_pair or (_is_pair(row) and width > 2)):
            break
        start += 1
    return start


def _is_pair(row: Row) -> bool:
    cells = [*filter(None, row)]
    return len(cells) == 2 and cells[0].endswith(":")


def count_headings(rows: Sequence[Row]) -> int:
    """Count the rows, from 0 to 3, that name the columns. The titles are gone."""
    for at in (2, 1):
        if at < len(rows) and any(_IMPORT_ID.match(cell) for cell in rows[at]):
            return at + 1
    first, width = rows[0], max(map(len, rows[:_MOST_HEADINGS]))
    below = [row for row in rows[1:_JUDGED] if row != first and any(row)]
    if _is_data(first, bodies(below, width)):
        return 0
    count = 1
    while count < min(_MOST_HEADINGS, len(rows) - 2):
        below = [row for row in rows[count + 1 : _JUDGED] if any(row) and row != first]
        if not _goes_on(rows[count - 1], rows[count], bodies(below[len(below) > 5 :], width)):
            break
        count += 1
    return count


def _is_data(row: Row, columns: Sequence[Body]) -> bool:
    pairs = list(zip(row, columns, strict=False))
    votes = [column.vote(cell) for cell, column in pairs]
    numbers = [(cell, own) for cell, own in pairs if own.shape in (NUMBER, DATE) and shape(cell)]
    if 1 in votes or not numbers:
        return 1 not in votes and votes.count(-1) >= 2
    whole = [int(cell) for cell, _ in numbers if cell.isdecimal()]
    is_numbering = len(whole) == len(numbers) > 2 and all(b == a + 1 for a, b in pairwise(whole))
    are_years = all(
        _is_year(cell) and sum(map(_is_year, own.counts)) < len(own.counts) / 2
        for cell, own in numbers
    )
    return not (is_numbering or are_years)


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(?:19|20)\d\d", cell))


def _goes_on(above: Row, row: Row, columns: Sequence[Body]) -> bool:
    """Tell whether a row is one more heading: of answers under their question, or of units."""
    triples = list(zip([*above, *[""] * len(row)], row, columns, strict=False))
    votes = [column.vote(cell) for _, cell, column in triples]
    gaps = [cell for top, cell, own in triples[1:] if not top and own.counts]
    fills_gaps = bool(gaps) and all(gaps)
    for (top, cell, own), vote in zip(triples, votes, strict=True):
        if own.shape != WORDS and vote < 0 and not (fills_gaps and _is_year(cell)):
            return False
        if own.shape != WORDS and vote < 0 and top and own.counts[cell]:
            return False
    unlike = votes.count(1) + any(cell.casefold() in _PLACEHOLDERS for cell in row)
    like = sum(
        vote < 0 for vote, (*_, own) in zip(votes, triples, strict=True) if own.shape == WORDS
    )
    if fills_gaps and not like:
        return True
    # Beside units, a column without one is blank, or repeats a name that spans both rows.
    vacant = sum((not cell and all(own.cells)) or cell == top != "" for top, cell, own in triples)
    return unlike + min(vacant, unlike) >= 2 and unlike > 2 * like


def is_from_orange(rows: Sequence[Row]) -> bool:
    """Tell whether the headings give types and roles in one of the ways that Orange writes."""
    if rows and any(re.match(r"[cmiw]?[CDTS]#\S|[cmi]#\S", cell) for cell in rows[0]):
        return True
    if len(rows) < 3 or not all(_ORANGE_FLAG.fullmatch(cell[:200]) for cell in rows[2]):
        return False
    has_role = bool({"class", "meta", "weight"} & {*" ".join(rows[2]).split()})
    return (
        has_role
        or any(len(cell) > 1 and cell in _ORANGE_TYPES for cell in rows[1])
        or (
            not any(rows[2])
            and all(cell in _ORANGE_TYPES or " " in cell for cell in rows[1] or [""])
        )
    )


def names_of(headings: Sequence[Row], width: int) -> list[str]:
    """Give each column one name. An answer's is "question - answer", and a blank one is ""."""
    rows = [[" ".join(cell.split()) for cell in (*row, *[""] * width)[:width]] for row in headings]
    rows = [row for row in rows if not any(map(_IMPORT_ID.match, row))]
    if not rows:
        return [""] * width
    names = rows[0]
    for row in rows[1:]:
        is_wording = all(names) and all(row) and len("".join(row)) > len("".join(names))
        if (
            is_wording
            and len(set(names)) == width
            and not _PLACEHOLDERS & {c.casefold() for c in row}
        ):
            uses = Counter(row)  # the codes above only tell equal questions apart
            names = [
                own if uses[own] == 1 else f"{own} ({code})"
                for code, own in zip(names, row, strict=True)
            ]
        else:
            names = _joined(names, row)
    return names


def _joined(tops: Row, row: Row) -> list[str]:
    spread, last = [], ""
    for top, cell in zip(tops, row, strict=True):
        last = top or (last if cell else "")
        spread.append(last)
    spans, names = Counter(spread), []
    for top, cell in zip(spread, row, strict=True):
        if not top or not cell.strip("-–()[]") or cell == top or cell.casefold() in _PLACEHOLDERS:
            names.append(top or cell)
        else:
            names.append(f"{top} - {cell}" if spans[top] > 1 else f"{top} ({cell.strip('()[]')})")
    return names
