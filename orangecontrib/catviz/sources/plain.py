"""Columns of text that hold plain numbers or ISO dates, which DuckDB can convert by itself."""

from __future__ import annotations

import re
from collections.abc import Sequence

from Orange.data.util import get_unique_names_duplicates

from ..columns.reading.field import quoted
from ..columns.reading.numerals import COMMA, POINT, lists_codes, numeral
from ..columns.sql.dialect import DATE, MOMENT, NUMBER, TEXT
from ..wording import counted
from .layout import Sheet
from .options import Log
from .stored import StoredColumn

#: No leading zero, and no more digits than a float keeps.
_WHOLE = r"-?(?:0|[1-9][0-9]{0,14})"
_NUMBERS = {
    mark: rf"(?:{_WHOLE}(?:[{mark}][0-9]*)?|-?[{mark}][0-9]+)(?:[eE][-+]?[0-9]{{1,3}})?|-?[iI]nf"
    for mark in (POINT, COMMA)
}
_DAY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_MOMENT = rf"{_DAY}(?:[ T][0-9]{{2}}:[0-9]{{2}}(?::[0-9]{{2}}(?:[.][0-9]+)?)?)?"
_ABSENT = r"[?.]|NA|N/A|n/a|nan|NaN|NaT|NULL|null|\\N"


def decimal_mark(cells: Sequence[str]) -> str | None:
    """Give the only mark with which the numbers of a column make sense, if there is one."""
    found = [own for own in map(numeral, cells[:200]) if own is not None]
    if len(found) < 0.8 * len(cells[:200]) or lists_codes(cells):
        return None
    values = [(own.value(POINT) is not None, own.value(COMMA) is not None) for own in found]
    only_point, only_comma = values.count((True, False)), values.count((False, True))
    return POINT if only_point > only_comma else COMMA if only_comma else None


def plain_columns(
    sheet: Sheet, decimal: str | None, may_be_comma: bool, log: Log
) -> tuple[list[StoredColumn], str | None]:
    """Give the columns that are not empty, and the file's decimal mark if it has one.

    If nothing shows the mark, 1.234 is a fraction, unless the file `may_be_comma`.
    """
    grid = sheet.grid
    heads = [
        [cell for cell in dict.fromkeys(own) if cell and not re.fullmatch(_ABSENT, cell)]
        for own in zip(*sheet.head, strict=True)
    ] or [[] for _ in grid.columns]
    marks = [decimal or decimal_mark(own) for own in heads]
    if decimal is None and len(shown := set(filter(None, marks))) == 1:
        decimal = shown.pop()
    usual = decimal or (None if may_be_comma else POINT)
    patterns = [_pattern(cells, mark or usual) for cells, mark in zip(heads, marks, strict=True)]
    checks = [_check(name, own) for name, own in zip(grid.columns, patterns, strict=True)]
    (found,) = grid.execute(f"SELECT {', '.join(checks)} FROM {grid.table}")
    columns, empty = [], []
    names = [name or f"Column {at}" for at, name in enumerate(sheet.names, 1)]
    for at, (count, fits, is_day) in enumerate(found):
        if not count and not sheet.names[at]:
            empty.append(names[at])
        else:
            column = _column(names[at], f"c{at}", patterns[at] if fits else None, is_day)
            repeats = column.kind == TEXT and 0 < len(heads[at]) < len(sheet.head) / 4
            columns.append(column._replace(repeats=repeats))
    if empty:
        log.notes.append(f"Skipped {counted(len(empty), 'empty column')}.")
    if decimal == COMMA:
        log.notes.append("Read commas in numbers as decimal marks.")
    return uniquely_named(columns, log), decimal


def uniquely_named(columns: Sequence[StoredColumn], log: Log) -> list[StoredColumn]:
    names = get_unique_names_duplicates([own.name for own in columns])
    pairs = list(zip(columns, names, strict=True))
    if repeated := list(dict.fromkeys(own.name for own, name in pairs if own.name != name)):
        log.notes.append(f"Numbered the columns that share the name {quoted(repeated)}.")
    return [own._replace(name=name) for own, name in pairs]


def _pattern(cells: Sequence[str], mark: str | None) -> str | None:
    if mark == COMMA and lists_codes(cells):
        return None
    for pattern in (_WHOLE if mark is None else _NUMBERS[mark], _MOMENT):
        if all(map(re.compile(pattern).fullmatch, cells)):
            return pattern
    return None


def _check(cell: str, pattern: str | None) -> str:
    """Spell a list: how many cells there are, whether all fit, and whether none has a time."""
    if pattern is None:
        return f"[count({cell}), 0, 0]"
    fits, is_day = f"regexp_full_match({cell}, '{pattern}|{_ABSENT}')", "0"
    if pattern == _MOMENT:
        fits += f" AND (length({cell}) < 10 OR TRY_CAST({cell} AS TIMESTAMP) IS NOT NULL)"
        is_day = f"(max(length({cell})) <= 10)::BIGINT"
    return f"[count({cell}), COALESCE(bool_and({fits}), TRUE)::BIGINT, {is_day}]"


def _column(name: str, cell: str, pattern: str | None, is_day: bool) -> StoredColumn:
    if pattern is None:  # ="007" is how a file keeps a spreadsheet from dropping zeros
        text = f"""CASE WHEN {cell} LIKE '="%"' THEN {cell}[3:-2] ELSE {cell} END"""
        return StoredColumn(name, TEXT, text)
    if pattern == _MOMENT:
        seconds = f"epoch(TRY_CAST({cell} AS TIMESTAMP))"
        return StoredColumn(name, DATE if is_day else MOMENT, seconds)
    number = f"replace({cell}, ',', '.')" if pattern == _NUMBERS[COMMA] else cell
    return StoredColumn(name, NUMBER, f"NULLIF(TRY_CAST({number} AS DOUBLE), 'NaN'::DOUBLE)")
