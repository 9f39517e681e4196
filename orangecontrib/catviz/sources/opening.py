"""The one function that opens any table."""

from __future__ import annotations

import os
import re
from dataclasses import replace
from pathlib import Path

from Orange.data import Table

from ..columns.sql.backend import Backend
from .databases import address_of, open_database
from .files import open_files
from .options import Log, Options


def open_table(
    place: str | os.PathLike[str],
    sheet: str | int | None = None,
    *,
    in_memory: bool | None = None,
    table: str | None = None,
    query: str | None = None,
    password: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
    skip_rows: int | None = None,
    header_rows: int | None = None,
    footer_rows: int | None = None,
) -> Table:
    """Open a file as it was saved, or a table in a database. Whatever is None is found out.

    What was skipped or guessed is listed in the table's `attributes["notes"]`. What cannot be
    decided raises ValueError, which names the argument to give.

    Parameters
    ----------
    place
        A file, a folder or a pattern of files, or a postgresql:// or trino:// address.
    sheet
        The name of a workbook's sheet, or its position from 0.
    in_memory
        Whether to fetch the rows. None fetches a file of up to 30 million cells, and no database.
    table, query, password
        What to read from a database, and the password if the address has none.
    encoding, separator, decimal
        Those of a text file. The separator "" reads each line as one cell.
    day_first
        Whether 01/02/2024 is in February.
    skip_rows, header_rows, footer_rows
        The rows above the table, those that name its columns, and the filled ones below it.
    """
    layout = skip_rows, header_rows, footer_rows
    options = Options(sheet, encoding, separator, decimal, day_first, *layout, in_memory)
    log = Log()
    if isinstance(place, str) and re.match(r"[a-z][\w+]+://", place):
        address = address_of(place)
        backend = Backend(replace(address, password=password or address.password))
        data = log.attach(open_database(backend, table, query, options, log), table or "query")
    elif table is not None or query is not None:
        raise ValueError("table and query are for a database. For a workbook, give sheet.")
    else:
        data = open_path(Path(place).expanduser(), options, log)
    if log.questions:
        text, option, answers = log.questions[0]
        choices = " or ".join(f"{option}={value!r}" for _, value in answers)
        raise ValueError(f"{text} Give {choices}.")
    return data


def open_path(path: Path, options: Options, log: Log) -> Table:
    """Open files. A column about which `log` has a question stays text."""
    try:
        data = log.attach(open_files(path, options, log), path.name.partition(".")[0] or path.name)
    except OSError as error:
        raise ValueError(f"'{path.name}' cannot be read: {error.strerror or error}.") from error
    data.__file__ = str(path)  # as Orange's own readers note it
    return data
