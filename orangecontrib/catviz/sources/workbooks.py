"""The cells of one sheet of a workbook, as texts."""

from __future__ import annotations

import re
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ..progress import check_in
from ..wording import listed
from . import limits
from .options import Log

_COVER = 0.1  # of the largest sheet's cells; a smaller one before it is passed over
_FAR_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{2,3})\d+"[^>/]*>')
_CELL = re.compile(rb'<(?:\w+:)?c r="[A-Z]+(\d+)"[^>/]*>')
_BLOCK = 1 << 22  # bytes


def read_sheet(path: Path, wanted: str | int | None, log: Log) -> np.ndarray:
    """Give rows by columns from the cell A1 on, with "" for a blank."""
    _check_size(path)
    try:
        with path.open("rb") as file:  # by its name, the reader would trust the file's ending
            sheet = _choose(CalamineWorkbook.from_filelike(file), wanted, log)
    except CalamineError as error:
        raise ValueError(f"'{path.name}' cannot be read as a workbook: {error}.") from error
    limits.check_columns(sheet.width)
    cells = np.array(sheet.to_python(skip_empty_area=False), dtype=object, ndmin=2)
    for at in range(cells.shape[1]):
        check_in()
        codes, distinct = pd.factorize(cells[:, at])
        if any(isinstance(own, bool) or own in (0, 1) for own in distinct):
            cells[:, at] = np.frompyfunc(_text, 1, 1)(cells[:, at])  # True equals 1, but is no 1
        else:
            cells[:, at] = np.array([*map(_text, distinct), ""], dtype=object)[codes]
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(cells) and left < cells.shape[1]:  # what spans several rows holds for each
            cells[top : bottom + 1, left] = cells[top, left]
    return cells


def _choose(book: CalamineWorkbook, wanted: str | int | None, log: Log) -> CalamineSheet:
    sheets = [own for own in book.sheets_metadata if own.typ == SheetTypeEnum.WorkSheet]
    names = log.sheets = [own.name for own in sheets]
    if isinstance(wanted, int) and wanted in range(len(names)):
        wanted = names[wanted]
    if wanted is not None and wanted not in names:
        offered = listed(f"'{name}'" for name in names)
        raise ValueError(f"The workbook has no sheet {wanted!r}, only {offered}.")
    if wanted is not None:
        log.guesses["sheet"] = wanted
        return book.get_sheet_by_name(str(wanted))
    shown = [own.name for own in sheets if own.visible == SheetVisibleEnum.Visible] or names
    read = [book.get_sheet_by_name(name) for name in shown]
    if not read:
        raise ValueError("The workbook has no sheet with cells.")
    most = max(own.width * own.height for own in read)
    sheet = next(own for own in read if own.width * own.height >= _COVER * most)
    log.guesses["sheet"] = sheet.name
    if len(names) > 1:
        log.notes.append(f"Read the sheet '{sheet.name}', one of {len(names)}.")
    return sheet


def _text(cell: object) -> str:
    """Write a number with the 15 digits that a spreadsheet shows, or a whole one in full."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e21 else f"{cell:.15g}"
    if isinstance(cell, timedelta):
        seconds = round(cell.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(cell, datetime) and cell == datetime(cell.year, cell.month, cell.day):
        return str(cell.date())
    return str(cell)


def _check_size(path: Path) -> None:
    """Refuse what the reader could not hold, as it makes room for every cell between the values."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        if (size := sum(own.file_size for own in archive.infolist())) > limits.WORKBOOK:
            raise ValueError(
                f"The workbook unpacks to {size / 1e6:,.0f} MB, and the limit is "
                f"{limits.WORKBOOK / 1e6:,.0f} MB. Save its table as CSV."
            )
        for name in archive.namelist():
            if re.search(r"worksheets/[^/]+\.xml$", name):
                _check_extent(archive, name)


def _check_extent(archive: zipfile.ZipFile, name: str) -> None:
    rows, letters, rest = 0, {b"Z"}, b""
    with archive.open(name) as sheet:
        while block := sheet.read(_BLOCK):
            check_in()
            text, rest = rest + block, block[-200:]
            letters.update(_FAR_CELL.findall(text))
            rows = max([rows, *map(int, _CELL.findall(text[-5000:]) or _CELL.findall(text))])
    widest = max(letters, key=lambda own: (len(own), own))
    columns = sum((letter - 64) * 26**at for at, letter in enumerate(reversed(widest)))
    if rows * columns > limits.SHEET_CELLS:
        raise ValueError(
            f"A sheet has values out to column {widest.decode()} and row {rows:,}. The limit is "
            f"{limits.SHEET_CELLS:,} cells. Delete any stray ones, or save its table as CSV."
        )
