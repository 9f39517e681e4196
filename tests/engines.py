"""One table as each engine holds it, with the same variables and roles."""

from itertools import count

import duckdb
import numpy as np
import pandas as pd
from Orange.data import Domain

from benchmarks.trino import installed
from orangecontrib.catviz.sources import open_table

#: "orange" is PostgreSQL through Orange's own SqlTable. Trino has a run of its own.
ENGINES = ["trino"] if installed() else ["duckdb", "postgresql", "orange"]
_numbers = count()


def frame_of(data):
    def column(variable):
        values = data.get_column(variable)
        if variable.is_time:
            # Given floats with NaN, pandas 2.3 rounds memory that it never set, and may overflow.
            moments = pd.to_datetime(np.round(np.nan_to_num(values) * 1e6).astype(int), unit="us")
            return moments.where(~np.isnan(values))
        if variable.is_continuous:
            return values.astype(float)
        if variable.is_discrete:
            values = np.array([*variable.values, ""], object)[
                np.fmin(values.astype(float), len(variable.values)).astype(int)
            ]
        return pd.Series(np.where(values == "", None, values), dtype="string")

    return pd.DataFrame({variable.name: column(variable) for variable in data.domain})


def write_parquet(frame, path):
    with duckdb.connect() as connection:
        connection.from_df(frame).write_parquet(str(path))
    return path


def in_domain(opened, domain):
    def twin(variable):
        own = variable.copy(None)
        own.to_sql = opened.domain[variable.name].to_sql
        return own

    roles = domain.attributes, domain.class_vars, domain.metas
    opened.domain = Domain(*([*map(twin, role)] for role in roles))
    return opened


def in_duckdb(folder, data):
    path = write_parquet(frame_of(data), folder / f"table{next(_numbers)}.parquet")
    return in_domain(open_table(path, in_memory=False), data.domain)


def in_postgresql(database, data):
    name = database.store(data).table_name.strip('"')
    return in_domain(open_table(database.url, table=name), data.domain)


def in_trino(cluster, data):
    name, frame = f"table{next(_numbers)}", frame_of(data)
    kinds = [
        "timestamp(6)" if v.is_time else "double" if v.is_continuous else "varchar"
        for v in data.domain
    ]
    names = ['"' + own.replace('"', '""') + '"' for own in frame]
    rows = [
        [None if pd.isna(cell) else _text(cell) for cell in row] for row in frame.to_numpy(object)
    ]
    listed = pd.Series(rows).to_json(orient="values", force_ascii=False).replace("'", "''")
    cells = ", ".join(
        f"CAST(r[{at + 1}] AS {kind}) AS {names[at]}" for at, kind in enumerate(kinds)
    )
    cluster.run(
        f"CREATE TABLE {name} AS SELECT {cells}, place "
        f"FROM UNNEST(CAST(JSON '{listed}' AS ARRAY(ARRAY(VARCHAR)))) "
        "WITH ORDINALITY AS listed (r, place)"
    )
    in_order = f"SELECT {', '.join(names)} FROM {name} ORDER BY place LIMIT {len(data)}"
    opened = open_table(cluster.url, query=in_order)
    by_name = {own.name.lower(): own for own in opened.domain}  # Trino ignores their case
    opened.domain = Domain(
        [], metas=[_renamed(by_name[v.name.lower()], v.name) for v in data.domain]
    )
    return in_domain(opened, data.domain)


def _text(cell):
    return str(cell).replace("inf", "Infinity") if isinstance(cell, float) else str(cell)


def _renamed(variable, name):
    own = variable.copy(name=name)
    own.to_sql = variable.to_sql
    return own
