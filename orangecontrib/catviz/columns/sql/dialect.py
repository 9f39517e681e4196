"""What differs between database engines. All other SQL in this package is standard."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

import numpy as np
from Orange.data import Variable
from Orange.data.sql.backend.base import ToSql

from ...progress import before_waiting, check_in

Result = TypeVar("Result")
#: What a stored column holds. A long whole number may have more digits than a float keeps.
NUMBER, LONG, DATE, MOMENT, TEXT = "number", "long", "date", "moment", "text"
_POLL = 0.02  # seconds
_CHUNK = 10_000  # rows that are Python objects at a time


class DatabaseError(ValueError):
    """The engine could not be reached, or refused."""


@dataclass(frozen=True)
class Address:
    """Where a server is, and who asks. For Trino, `database` is "catalog" or "catalog/schema"."""

    engine: str
    host: str = ""
    port: int | None = None
    database: str = ""
    user: str = ""
    password: str = field(default="", repr=False)
    uses_tls: bool = False


class Session(NamedTuple):
    """The use of a connection for one query."""

    execute: Callable[[str], Any]  # gives a cursor
    cancel: Callable[[], object]  # from another thread
    restore: Callable[[np.ndarray], np.ndarray] = np.asarray  # texts, as they were meant


class Stored(ToSql):
    """The expression of a stored column, as a dialect has written it."""


class Dialect(ABC):
    """Runs a query on one engine, and spells the few things that the standard leaves open.

    Whatever a user's data says passes through `literal`, `quoted` or `lookup`.
    """

    title: str
    #: The module of its driver, and the package that has it.
    driver_names: tuple[str, str]
    #: The words of its names for types, with what such a column holds. The first match counts.
    types: Sequence[tuple[str, str]] = ()
    #: Among how many queries at a time the groupings of a large table are divided.
    connections = 1
    most_groupings = 60  # in one query; Trino takes 64 columns in a GROUPING

    # Running

    @property
    def driver(self) -> ModuleType:
        module, package = self.driver_names
        try:
            return import_module(module)
        except ImportError as error:
            raise DatabaseError(
                f"{self.title} needs the package {package}. Install it with "
                "Options > Add-ons > Add more, or with pip."
            ) from error

    @abstractmethod
    def connect(self, address: Address) -> Any:
        """Give what `session` needs. Several threads will use it."""

    @abstractmethod
    def session(self, backend: Any) -> AbstractContextManager[Session]:
        """Lend a connection that may only read."""

    @property
    @abstractmethod
    def errors(self) -> tuple[type[Exception], ...]:
        """What the driver raises if the engine is lost or refuses."""

    def failure(self, error: Exception, password: str | None) -> DatabaseError:
        text = str(getattr(error, "message", error)).strip()
        cause = (text.splitlines() or ["the connection was lost"])[0].rstrip(".")
        cause = cause.replace(password, "…") if password else cause
        return DatabaseError(f"{self.title} did not answer: {cause[:300]}.")

    def run(self, backend: Any, query: str, read: Callable[[Any, Session], Result]) -> Result:
        """Give what `read` makes of the cursor. The query is cancelled once `check_in` raises."""
        before_waiting()
        try:
            with self.session(backend) as session:
                return cancellable(lambda: read(session.execute(query), session), session.cancel)
        except self.errors as error:
            password = getattr(backend, "password", backend.connection_params.get("password"))
            raise self.failure(error, password) from None  # the cause may quote the password

    def fetch(self, backend: Any, query: str, kinds: str) -> list[np.ndarray]:
        """Give the result by columns. `kinds` has "n" for each number, and "t" for each text."""

        def read(cursor: Any, session: Session) -> list[np.ndarray]:
            columns = self.columns(cursor, [float if own == "n" else object for own in kinds])
            return [session.restore(own) if own.dtype == object else own for own in columns]

        return self.run(backend, query, read)

    def columns(self, cursor: Any, types: Sequence[type]) -> list[np.ndarray]:
        parts: list[list[np.ndarray]] = [[np.zeros(0, kind)] for kind in types]
        while rows := cursor.fetchmany(_CHUNK):
            for own, cells, kind in zip(parts, zip(*rows, strict=True), types, strict=True):
                own.append(np.array(cells, kind))
        return [np.concatenate(own) for own in parts]

    # Stored columns

    def fields(self, backend: Any, table: str) -> list[tuple[str, str]]:
        """Give the name of each column, and the name of its type."""

        def read(cursor: Any, _: Session) -> list[tuple[str, str]]:
            cursor.fetchall()
            return [(own[0], str(own[1]).lower()) for own in cursor.description]

        return self.run(backend, f"SELECT * FROM {table} LIMIT 0", read)

    def kind(self, type_name: str) -> str:
        bare = type_name if type_name.endswith("]") else type_name.partition("(")[0]
        bare = bare.removesuffix(" with time zone")
        return next((kind for names, kind in self.types if bare in names.split()), TEXT)

    def read(self, name: str, kind: str, type_name: str) -> str:
        """Spell a column as a text, or as a number that is never NaN. A date gives seconds."""
        if kind == TEXT:
            return self.as_text(self.quoted(name))
        if kind in (DATE, MOMENT):
            return self.seconds(self.quoted(name))
        return self.as_number(self.quoted(name))

    def stored(self, variable: Variable) -> str:
        """Spell a variable that has Orange's `to_sql`, as a number or as its text."""
        return str(variable.to_sql())

    # Spelling

    def quoted(self, name: str) -> str:
        return '"' + name.replace('"', '""') + '"'

    def literal(self, text: str) -> str:
        return "'" + text.replace("'", "''") + "'"

    def real(self, number: float) -> str:
        return self.as_number(f"'{float(number)!r}'".replace("inf", "Infinity"))

    def as_number(self, expression: str) -> str:
        return f"CAST({expression} AS DOUBLE PRECISION)"

    def as_text(self, expression: str) -> str:
        return f"CAST({expression} AS VARCHAR)"

    def median(self, expression: str) -> str:
        return f"percentile_cont(0.5) WITHIN GROUP (ORDER BY {expression})"

    def cells(self, query: str) -> str:
        """Spell a subquery of which several columns are to be grouped by."""
        return f"({query})"

    @abstractmethod
    def seconds(self, expression: str) -> str:
        """Spell a date or a moment as seconds since 1970. One without a time zone is in UTC."""

    @abstractmethod
    def bucket(self, expression: str, cuts: Iterable[float]) -> str:
        """Spell how many of the rising `cuts` a number has reached."""

    @abstractmethod
    def element(self, items: Sequence[str], position: str) -> str:
        """Spell the one of the `items` at a position that counts from 0."""

    @abstractmethod
    def lookup(self, expression: str, numbers: Mapping[str, float]) -> str:
        """Spell the number that belongs to a text, or NULL. There may be very many texts."""

    @abstractmethod
    def date_part(self, part: str, seconds: str) -> str:
        """Spell the "hour", "weekday" (1 for Monday), "month" or "year" of a moment in UTC."""

    @abstractmethod
    def pairs(self, first: Sequence[int], second: Sequence[int]) -> str:
        """Spell a table with these two columns."""

    # Sampling

    def by_chance(self, share: float) -> str:
        """Spell a condition that each row meets with this probability."""
        return f"random() < {self.real(share)}"

    def seeded(self, query: str) -> str:
        """Make `by_chance` keep the same rows each time, if the engine can."""
        return query

    def blocks(self, backend: Any, table: str, share: float) -> tuple[str, str] | None:
        """Spell an origin and a condition for about this share, if that spares a scan."""
        return None


def cancellable(work: Callable[[], Result], cancel: Callable[[], object]) -> Result:
    """Do the work in another thread, and `cancel` it if `check_in` raises meanwhile."""
    with ThreadPoolExecutor(1, "catviz-query") as executor:
        future = executor.submit(work)
        try:
            while not wait([future], _POLL).done:
                check_in()
        finally:
            while not future.done():  # a request that overtakes the query is ignored
                cancel()
                wait([future], 5 * _POLL)
        return future.result()
