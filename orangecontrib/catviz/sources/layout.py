"""From a text file or a sheet to its data rows and the names of their columns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..columns.reading.field import quoted
from ..columns.sql.backend import Backend
from ..wording import counted, listed
from . import limits
from .delimited import Delimited
from .footer import LAST_ROWS, find_footer
from .grid import Grid
from .heading import Row, count_headings, count_titles, names_of
from .options import DATA, HEADING, SKIPPED, Line, Log, Options
from .parsing import parse_into

HEAD, _HEAD_CELLS = 1_000, 300_000  # the rows that are judged, and their cells at most
_SHOWN = 100  # rows of each kind


@dataclass(frozen=True)
class Sheet:
    """The data rows, without titles, headings, empty rows and footer."""

    grid: Grid
    names: list[str]  # "" for a column that has none
    head: list[Row]  # the first rows


def head_of(content: Delimited | np.ndarray, skipped: int = 0) -> list[Line]:
    """Give the first rows, with their cells trimmed."""
    lines = (
        content.lines() if isinstance(content, Delimited) else map(Line, range(1, 2**31), content)
    )
    head, cells = [], 0
    for line in islice(lines, HEAD + skipped):
        limits.check_columns(len(line.cells))
        head.append(line._replace(cells=[cell.strip() for cell in line.cells]))
        if (cells := cells + len(line.cells)) > _HEAD_CELLS and len(head) > skipped + 20:
            break
    return head


def lay_out(
    content: Delimited | np.ndarray, backend: Backend, table: str, options: Options, log: Log
) -> Sheet:
    lines = head_of(content, options.skip_rows or 0)
    rows = [own.cells for own in lines]
    skipped = count_titles(rows) if options.skip_rows is None else options.skip_rows
    log.guesses["skip_rows"] = skipped
    if not any(map(any, rows[skipped:])):
        below = f" below the {counted(skipped, 'skipped row')}" if any(map(any, rows)) else ""
        raise ValueError(f"The file has no values{below}.")
    headings = (
        count_headings(rows[skipped:]) if options.header_rows is None else options.header_rows
    )
    log.guesses["header_rows"], start = headings, skipped + headings
    roles = [SKIPPED] * skipped + [HEADING] * headings + [DATA] * _SHOWN
    log.lines = [line._replace(role=role) for line, role in zip(lines, roles, strict=False)]
    _note_heading(rows[:skipped], headings, log)

    head = [row for row in rows[start:] if any(row)]
    usual = Counter(map(len, head)).most_common(1)[0][0] if head else 0
    width = max([usual, *map(len, rows[skipped:start])])
    names = names_of(rows[skipped:start], width)
    if headings == 1 and len(rows[skipped]) == usual - 1 and all(row[-1] for row in head):
        names = ["", *names[:-1]]  # R leaves out the heading of the rows' names
    grid = Grid(backend, table, width)
    if isinstance(content, Delimited):
        parse_into(grid, content, start, lines)
    else:
        grid.add_cells(content[start:])
    _cut_footer(grid, head, options.footer_rows, log)
    if empty := grid.delete_rows_like([]):
        log.notes.append(f"Skipped {counted(empty, 'empty row')}.")
    again = [row for row in rows[skipped:start] if any(row)] if headings == 1 < width else []
    if repeated := sum(map(grid.delete_rows_like, again)):
        log.notes.append(f"Skipped {counted(repeated, 'row')} that only repeated the heading.")
    _report_damage(grid, content, log)
    return Sheet(
        grid, names, list(grid.rows(f"LIMIT {min(HEAD, _HEAD_CELLS // width + 20)}").values())
    )


def _note_heading(titles: Sequence[Row], headings: int, log: Log) -> None:
    if titles:
        texts = [next(filter(None, row)) for row in titles if any(row)]
        what = f": {quoted(texts)}" if texts else ""
        log.notes.append(f"Skipped {counted(len(titles), 'row')} above the table{what}.")
    if headings > 1:
        log.notes.append(f"Named the columns by {headings} rows of headings.")
    elif not headings:
        log.notes.append("Took the first row for data, and numbered the columns.")


def _cut_footer(grid: Grid, head: Sequence[Row], count: int | None, log: Log) -> None:
    """A count that is given is of rows that are not empty."""
    any_cell = f"COALESCE({', '.join(grid.columns)}, NULL)"
    ends = grid.execute(
        f"SELECT rowid FROM {grid.table} WHERE {any_cell} IS NOT NULL "
        f"ORDER BY 1 DESC LIMIT {max(count or 0, LAST_ROWS)}"
    )
    last = grid.rows(f"WHERE rowid BETWEEN {ends[-1][0]} AND {ends[0][0]}") if ends else {}
    found = find_footer(grid, last, head) if count is None else sorted(at for (at,) in ends[:count])
    log.guesses["footer_rows"] = len(found)
    if not found:
        return
    grid.delete(f"rowid >= {found[0]}")
    grid.short = {at: line for at, line in grid.short.items() if at < found[0]}
    texts = [next(filter(None, last[at])) for at in found]
    log.notes.append(f"Skipped {counted(len(found), 'row')} below the table: {quoted(texts, 3)}.")
    footer = [last[at] for at in found[:_SHOWN]]
    shown = {tuple(filter(None, row)) for row in footer}
    log.lines = [
        own for own in log.lines if own.role != DATA or tuple(filter(None, own.cells)) not in shown
    ]
    log.lines += [Line(None, row, SKIPPED) for row in footer]


def _report_damage(grid: Grid, content: Delimited | np.ndarray, log: Log) -> None:
    width, short = len(grid.columns), list(grid.short.values())
    mended = sorted(content.mended) if isinstance(content, Delimited) else []
    reports: list[tuple[Sequence[int | None], Callable[[str], str]]] = [
        (
            [own.number for own in grid.long],
            lambda at: f"Left out {at}, with more than {width} cells.",
        ),
        (
            [own.number for own in short],
            lambda at: f"Filled up {at}, with fewer than {width} cells. Is the file cut off?",
        ),
        (mended, lambda at: f"Kept as text a quote that is never closed, in {at}."),
    ]
    for numbers, words in reports:
        if numbers:
            log.warnings.append(
                words(f"line{'s' * (len(numbers) > 1)} {listed(map(str, numbers), 20)}")
            )
    ragged = {own.number: own for own in (*grid.long[:_SHOWN], *short[:_SHOWN])}
    numbered = {own.number: own for own in log.lines if own.number} | ragged
    footer = [own for own in log.lines if not own.number]
    log.lines = [*sorted(numbered.values(), key=lambda own: own.number or 0), *footer]
