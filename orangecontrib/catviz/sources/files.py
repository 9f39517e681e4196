"""A file, a folder or a pattern of files as one table."""

from __future__ import annotations

import glob
import os
import tempfile
import weakref
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from Orange.data import Table
from Orange.data.io import CSVReader, ExcelReader, TabReader

from ..columns.reading.hints import Hint
from ..columns.sql.backend import Backend
from ..columns.sql.duck import scratch
from ..wording import counted
from . import formats, limits, typed
from .delimited import SEPARATORS, Delimited, open_delimited
from .encodings import ENCODINGS, as_utf8, find_encoding
from .grid import embedded, escaped
from .heading import is_from_orange
from .layout import Sheet, head_of, lay_out
from .options import Log, Options
from .plain import plain_columns
from .stored import StoredColumn, described, stored_table
from .workbooks import read_sheet

#: The endings of the files that a folder or a dialog offers. The content decides how one is read.
ENDINGS = (
    ".csv .tsv .tab .txt .xlsx .xlsm .xlsb .xls .ods .parquet .pq .pkl .pickle .basket".split()
)
PACKED = ".gz .bz2 .xz .zip".split()
_MANY = 50_000  # rows


def open_files(place: Path, options: Options, log: Log) -> Table:
    paths = files_at(place)
    kinds = {formats.format_of(path) for path in paths}
    if len(kinds) > 1 or (len(paths) > 1 and formats.ORANGE in kinds):
        raise ValueError(f"The files in '{place.name}' are of different kinds. Open one of them.")
    if len(paths) > 1:
        log.notes.append(f"Read {len(paths):,} files as one table.")
    if formats.ORANGE in kinds:
        return _by_orange(paths[0], None, options)
    backend = embedded()
    if formats.PARQUET in kinds:
        origin = _parquet(backend, paths)
        return opened(backend, origin, *described(backend, origin), options, options.decimal, log)
    sheets, may_be_comma = [], False
    for at, path in enumerate(paths):
        own = log if not at else Log()
        with tempfile.TemporaryDirectory(dir=scratch()) as folder:
            content = _content(path, Path(folder), options, own)
            is_free = options.header_rows is None and options.skip_rows is None and len(paths) == 1
            if is_free and is_from_orange([line.cells for line in head_of(content)[:3]]):
                log.guesses = {name: log.guesses[name] for name in log.guesses.keys() & {"sheet"}}
                return _by_orange(path, content, options)
            sheets.append(lay_out(content, backend, f"file{at}", options, own))
        may_be_comma |= isinstance(content, Delimited) and content.separator == ";"
        if len(paths) > 1:
            _merge(log, own, path, sheets)
    return _from_sheet(sheets[0], may_be_comma, options, log)


def files_at(place: Path) -> list[Path]:
    if place.is_file():
        return [place]
    if place.is_dir():
        found = [own for own in place.rglob("*") if is_table_file(own)]
        found = [
            own for own in found if not any(n[0] in "._~" for n in own.relative_to(place).parts)
        ]
    elif set("*?[") & set(str(place)):
        found = [Path(own) for own in glob.glob(str(place), recursive=True)]  # noqa: PTH207
    else:
        raise ValueError(f"There is no file '{place}'.")
    if not (found := sorted(own for own in found if own.is_file())):
        raise ValueError(f"There is no file with a table in '{place}'.")
    return found


def is_table_file(path: Path) -> bool:
    ending = path.suffix.lower()
    return (
        ending == ".zip"
        or (Path(path.stem).suffix.lower() if ending in PACKED else ending) in ENDINGS
    )


def opened(
    backend: Backend,
    origin: str,
    columns: Sequence[StoredColumn],
    size: int,
    options: Options,
    decimal: str | None,
    log: Log,
) -> Table:
    """Fetch a table or leave it where it is, by its size unless that is settled."""
    if not columns:
        raise ValueError("The table has no columns.")
    fits = log.guesses["in_memory"] = _fits(len(columns) * size, options)
    stored, order = stored_table(backend, origin, columns, size), [own.name for own in columns]
    settled = Hint(decimal=decimal, day_first=options.day_first)
    return (
        typed.in_memory(stored, order, settled, log)
        if fits
        else typed.in_place(stored, order, settled)
    )


def _fits(cells: int, options: Options) -> bool:
    return cells <= limits.IN_MEMORY if options.in_memory is None else options.in_memory


def _parquet(backend: Backend, paths: Sequence[Path]) -> str:
    """The names of folders such as year=2024 give a column, but only within a folder of files."""
    files = ", ".join(backend.dialect.literal(escaped(path)) for path in paths)
    several = str(len(paths) > 1).lower()
    hive = "" if len(paths) > 1 else ", hive_partitioning = false"
    return f"read_parquet([{files}], union_by_name = {several}{hive})"


def _content(path: Path, folder: Path, options: Options, log: Log) -> Delimited | np.ndarray:
    path = formats.unpacked(path, folder)
    if formats.format_of(path) == formats.WORKBOOK:
        return read_sheet(path, options.sheet, log)
    encoding = log.guesses["encoding"] = options.encoding or find_encoding(path)
    if options.encoding is None and not encoding.startswith("utf"):
        log.notes.append(
            f"Guessed the encoding of the text: {ENCODINGS.get(encoding, encoding)}, {encoding}."
        )
    path, damaged = as_utf8(path, encoding, folder)
    if damaged is not None:
        name = ENCODINGS.get(encoding, encoding)
        log.warnings.append(f"Line {damaged} has bytes that are not {name}. They show as \ufffd.")
    content = open_delimited(path, options.separator)
    log.guesses["separator"] = content.separator
    if options.separator is None and content.separator in (";", "|"):
        log.notes.append(f"Split the cells at each {SEPARATORS[content.separator].lower()}.")
    return content


def _merge(log: Log, own: Log, path: Path, sheets: list[Sheet]) -> None:
    """Add the last of the `sheets` to the first."""
    warnings = [f"{path.name}: {text}" for text in own.warnings]
    if own is log:
        log.warnings = warnings
        return
    first, last = sheets[0], sheets.pop()
    if last.names != first.names:
        raise ValueError(f"'{path.name}' has other columns than the files before it.")
    first.grid.execute(f"INSERT INTO {first.grid.table} SELECT * FROM {last.grid.table}")
    first.grid.execute(f"DROP TABLE {last.grid.table}")
    log.warnings += warnings
    log.notes += [f"{path.name}: {text}" for text in own.notes if text not in log.notes]


def _from_sheet(sheet: Sheet, may_be_comma: bool, options: Options, log: Log) -> Table:
    grid, size = sheet.grid, len(sheet.grid)
    columns, decimal = plain_columns(sheet, options.decimal, may_be_comma, log)
    log.guesses |= {"decimal": decimal, "day_first": options.day_first}
    numbered = [own._replace(sql=f"c{at}") for at, own in enumerate(columns)]
    if _fits(len(columns) * size, options):
        repeating = {at for at, own in enumerate(columns) if own.repeats and size > _MANY}
        origin = grid.converted([own.sql for own in columns], repeating)
        return opened(grid.backend, origin, numbered, size, options, decimal, log)
    # Text would have to be parsed anew for every count.
    handle, name = tempfile.mkstemp(".parquet", dir=scratch())
    os.close(handle)
    cells = ", ".join(f"{own.sql} AS c{at}" for at, own in enumerate(columns))
    grid.execute(
        f"COPY (SELECT {cells} FROM {grid.table}) TO {grid.literal(name)} (FORMAT parquet)"
    )
    backend = embedded()
    weakref.finalize(backend, Path(name).unlink, missing_ok=True)
    log.notes.append(f"Keeps the {counted(size, 'row')} in a temporary Parquet file.")
    return opened(backend, _parquet(backend, [Path(name)]), numbered, size, options, decimal, log)


def _by_orange(path: Path, content: Delimited | np.ndarray | None, options: Options) -> Table:
    """Let Orange read a file that gives types and roles in its way."""
    if options.in_memory is False:
        raise ValueError("A file in one of Orange's formats is always read into memory.")
    try:
        if content is None:
            return Table.from_file(str(path))
        if not isinstance(content, Delimited):
            return ExcelReader.data_table(content.tolist())
        reader = TabReader if content.separator == "\t" else CSVReader
        table = reader.data_table([list(own.cells) for own in content.lines()])
        reader.set_table_metadata(str(path), table)
    except (OSError, ValueError, EOFError, ImportError, AttributeError) as error:
        raise ValueError(f"Orange cannot read '{path.name}': {error}") from error
    return table
