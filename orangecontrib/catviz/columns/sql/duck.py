"""The dialect of DuckDB, which runs within this process and reads Parquet files where they lie."""

from __future__ import annotations

import atexit
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .dialect import DATE, LONG, MOMENT, NUMBER, Address, DatabaseError, Dialect, Session

MEMORY = "1GB"  # beyond it, a query works in temporary files
_FEW = 12  # texts, which are tried one after another
_BLOCKS = 64
_PARTS = {"weekday": "isodow"}


@cache
def scratch() -> Path:
    """Give a private folder, which is removed when the program ends."""
    folder = tempfile.mkdtemp(prefix="catviz-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


class Duck(Dialect):
    title, driver_names = "DuckDB", ("duckdb", "duckdb")
    types = (
        ("tinyint smallint integer utinyint usmallint uinteger float double", NUMBER),
        ("bigint ubigint hugeint uhugeint decimal", LONG),
        ("date", DATE),
        ("timestamp timestamp_s timestamp_ms timestamp_ns timestamptz_ns", MOMENT),
    )

    def connect(self, address: Address) -> Any:
        config = {
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
            "memory_limit": MEMORY,
            "temp_directory": tempfile.mkdtemp(dir=scratch()),
        }
        connection = self.driver.connect(config=config)
        connection.execute("SET enable_progress_bar = false; SET parquet_metadata_cache = true")
        return connection

    @property
    def errors(self) -> tuple[type[Exception], ...]:
        return (self.driver.Error,)

    def failure(self, error: Exception, password: str | None) -> DatabaseError:
        cause = str(error).strip().splitlines()[0].rstrip(".")
        return DatabaseError(f"The file could not be read: {cause[:300]}.")

    @contextmanager
    def session(self, backend: Any) -> Iterator[Session]:
        with closing(backend.connection.cursor()) as cursor:
            cursor.execute("SET enable_progress_bar = false")
            yield Session(cursor.execute, cursor.interrupt)

    def columns(self, cursor: Any, types: Sequence[type]) -> list[np.ndarray]:
        def converted(cells: pd.Series, kind: type) -> np.ndarray:
            if isinstance(cells.dtype, pd.CategoricalDtype):
                return np.array([*cells.cat.categories, None], dtype=object)[cells.cat.codes]
            return cells.to_numpy(kind, na_value=np.nan if kind is float else None)

        frame = cursor.df()
        return [converted(frame.iloc[:, at], kind) for at, kind in enumerate(types)]

    def fields(self, backend: Any, table: str) -> list[tuple[str, str]]:
        query = f"SELECT column_name, lower(column_type) FROM (DESCRIBE SELECT * FROM {table})"
        return list(zip(*self.fetch(backend, query, "tt"), strict=True))

    def read(self, name: str, kind: str, type_name: str) -> str:
        if type_name.endswith("[]"):  # a list is written as multiple answers are
            return self.as_text(f"to_json({self.quoted(name)})")
        cell = super().read(name, kind, type_name)
        return f"NULLIF({cell}, 'NaN'::DOUBLE)" if type_name in ("float", "double") else cell

    def literal(self, text: str) -> str:
        quoted = super().literal(text)
        return "(" + quoted.replace("\0", "' || chr(0) || '") + ")" if "\0" in text else quoted

    def seconds(self, expression: str) -> str:
        return f"epoch({expression})"

    def bucket(self, expression: str, cuts: Iterable[float]) -> str:
        """Search by halves. Only the first test needs to look out for NaN."""
        stored = re.fullmatch(r"NULLIF\((.*), 'NaN'::DOUBLE\)", expression, re.DOTALL)
        number = stored[1] if stored else expression

        def within(low: int, own: Sequence[float]) -> str:
            if not own:
                return str(low)
            half, cut = len(own) // 2, self.real(own[len(own) // 2])
            below, above = within(low, own[:half]), within(low + half + 1, own[half + 1 :])
            return f"CASE WHEN {number} < {cut} THEN {below} ELSE {above} END"

        return f"CASE WHEN {expression} IS NOT NULL THEN {within(0, list(cuts))} END"

    def element(self, items: Sequence[str], position: str) -> str:
        return f"([{', '.join(items)}])[1 + ({position})::BIGINT]"

    def lookup(self, expression: str, numbers: Mapping[str, float]) -> str:
        if not numbers:
            return self.as_number("NULL")
        texts = ", ".join(map(self.literal, numbers))
        if len(numbers) <= _FEW or any("\0" in text for text in numbers):
            position = f"list_position([{texts}], {expression}) - 1"
        else:  # an enumeration is a hash table
            position = f"enum_code(TRY_CAST({expression} AS ENUM({texts})))"
        values = self.literal(str(list(map(float, numbers.values()))))
        return f"({values}::DOUBLE[])[1 + ({position})::BIGINT]"

    def date_part(self, part: str, seconds: str) -> str:
        moment = f"make_timestamp(TRY_CAST(floor({seconds}) * 1e6 AS BIGINT))"
        return self.as_number(f"date_part('{_PARTS.get(part, part)}', {moment})")

    def pairs(self, first: Sequence[int], second: Sequence[int]) -> str:
        return f"(SELECT unnest('{list(first)}'::INT[]), unnest('{list(second)}'::INT[]))"

    def by_chance(self, share: float) -> str:
        """Go by the row's place, as random() would depend on which thread reads it."""
        place = "hash(hash(file_row_number + (file_index::BIGINT << 40)))"
        return f"{place} < {min(int(share * 2**64), 2**64 - 1)}::UBIGINT"

    def blocks(self, backend: Any, table: str, share: float) -> tuple[str, str] | None:
        """Take evenly spaced runs of rows, as the reader skips the row groups between them."""
        listed = table[table.index("[") : table.rindex("]") + 1]
        (sizes,) = self.fetch(backend, f"SELECT num_rows FROM parquet_file_metadata({listed})", "n")
        random = np.random.default_rng(0)
        files = np.sort(random.permutation(len(sizes))[:_BLOCKS])
        step = sizes.max() / (count := _BLOCKS // len(files))
        length = int(step * share * len(sizes) / len(files)) + 1
        starts = (np.arange(count) * step + random.random(count) * max(step - length, 0)).astype(
            int
        )
        runs = " OR ".join(f"file_row_number BETWEEN {at} AND {at + length - 1}" for at in starts)
        return table, f"file_index IN ({', '.join(map(str, files))}) AND ({runs})"
