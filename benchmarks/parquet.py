"""A generated Parquet file of any length: eight categorical columns, a number and a date."""

from pathlib import Path

import duckdb

TEXTS = [f"c{at}" for at in range(8)]


def write_parquet(path: Path, rows: int) -> Path:
    """The amount depends on the first column, so that there is something to find."""
    letters = [
        f"chr((97 + hash(i, {at}, hash(i + {at})) % 10)::INT) AS {name}"
        for at, name in enumerate(TEXTS)
    ]
    amount = "(hash(i * 7 + 1) % 1000000) / 10000 + 5 * (ascii(c0) - 97) AS amount"
    day = "DATE '2020-01-01' + (hash(i * 11 + 2) % 1800)::INT AS day"
    query = f"SELECT {', '.join(letters)}, {amount}, {day} FROM range({rows}) AS numbers (i)"
    with duckdb.connect(config={"preserve_insertion_order": False}) as connection:
        connection.execute("SET enable_progress_bar = false")
        connection.sql(query).write_parquet(str(path))
    return path
