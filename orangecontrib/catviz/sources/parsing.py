"""The choice between DuckDB's parser, which is fast, and Python's, which names damaged lines."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from ..columns.sql.duck import scratch
from .delimited import Delimited
from .grid import Grid
from .options import Line

_LARGE = 1 << 20  # bytes, from which the fast parser is worth trying
_COMPARED = 200  # rows at the start of a piece, on which the two parsers must agree


def parse_into(grid: Grid, file: Delimited, start: int, head: Sequence[Line]) -> None:
    """Add the file's rows from `start` on. `head` has its first rows, those before `start` too."""
    is_plain = file.separator not in ("", " ") and not file.escapes and not file.mended
    if is_plain and start < len(head) and file.path.stat().st_size >= _LARGE:
        skipped_lines = (head[start].number or 1) - 1
        if grid.add_file(file.path, file.separator, skipped_lines):
            if _agrees(grid, 0, head[start:]):
                return
        elif _parse_pieces(grid, file, skipped_lines):
            return
        grid.reset()
    grid.add_lines(islice(file.lines(), start, None))


def _parse_pieces(grid: Grid, file: Delimited, skipped_lines: int) -> bool:
    """Leave to Python only the pieces with a damaged row. Tell whether the result can be trusted.

    It cannot if a piece has a quote that is not closed, as the cut may have gone through a cell.
    """
    with tempfile.TemporaryDirectory(dir=scratch()) as folder:
        for piece in file.pieces(skipped_lines, Path(folder, "piece")):
            before = len(grid)
            if not grid.add_file(piece.path, piece.separator, 0):
                grid.add_lines(piece.lines())
            elif not _agrees(grid, before, islice(piece.lines(), _COMPARED)):
                return False
            if piece.mended:
                return False
    return True


def _agrees(grid: Grid, first_row: int, lines: Iterable[Line]) -> bool:
    rows = [[cell.strip() for cell in own.cells] for own in lines if own.cells]
    found = grid.rows(f"WHERE rowid >= {first_row} AND rowid < {first_row + len(rows)}")
    return [[cell.strip() for cell in row] for row in found.values()] == rows
