"""A generated table that is too large to be worth loading, to try the widgets on."""

from __future__ import annotations

from pathlib import Path

from ..columns.sql.duck import scratch
from .grid import embedded

ROWS = 5_000_000
#: Each of u0 to u7 is a seeded random number from 0 to 1.
_TRIPS = """
SELECT start, district, bike, rider, weather, payment, km, minutes,
    round(CASE rider WHEN 'member' THEN 0.04 ELSE 0.15 END * minutes
        + CASE bike WHEN 'electric' THEN 1.5 ELSE 0.5 END + u1, 1) AS price
FROM (SELECT *,
    TIMESTAMP '2024-01-01' + to_minutes(1440 * floor(366 * u6)::INT
        + (CASE WHEN rider = 'member' AND u7 < 0.6 THEN 400 + 540 * (u7 < 0.3)::INT + 200 * u1
            ELSE 480 + 420 * (u1 + u2) END)::INT) AS start,
    round(km * (CASE bike WHEN 'electric' THEN 3 ELSE 4.5 END)
        * (CASE WHEN rider = 'visitor' AND weather = 'dry' THEN 2 ELSE 1 END) + 6 * u7) AS minutes
FROM (SELECT *,
    round((0.4 - 1.6 * ln(1 - u5)) * CASE WHEN district = 'Hills' THEN 1.8 ELSE 1 END, 1) AS km,
    CASE WHEN u3 < CASE WHEN district = 'Hills' THEN 0.85 ELSE 0.3 END
        THEN 'electric' ELSE 'pedal' END AS bike,
    CASE WHEN u4 < CASE rider WHEN 'member' THEN 0.3 ELSE 0.1 END
        THEN 'rain' ELSE 'dry' END AS weather,
    CASE WHEN u1 < CASE rider WHEN 'member' THEN 0.8 ELSE 0.35 END
        THEN 'app' ELSE 'card' END AS payment
FROM (SELECT *,
    CASE WHEN u2 < CASE WHEN district IN ('Old Town', 'Harbour') THEN 0.55 ELSE 0.15 END
        THEN 'visitor' ELSE 'member' END AS rider
FROM (SELECT *,
    ['Old Town', 'Station', 'Harbour', 'Campus', 'Market', 'Hills'][1 + floor(6 * u0 ** 1.5)::INT]
        AS district
FROM (SELECT {randoms} FROM range({rows}) AS numbers (i))))))
"""


def example_file() -> Path:
    """Write imaginary bicycle trips, once for each run of the program."""
    path = scratch() / f"{ROWS}" / "Bicycle trips.parquet"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        randoms = (f"(hash(hash(8 * i + {at})) >> 11) / 2.0 ** 53 AS u{at}" for at in range(8))
        backend, draft = embedded(), path.with_suffix(".part")
        query = _TRIPS.format(randoms=", ".join(randoms), rows=ROWS)
        backend.fetch(
            f"COPY ({query}) TO {backend.dialect.literal(str(draft))} (FORMAT parquet)", "n"
        )
        draft.replace(path)
    return path
