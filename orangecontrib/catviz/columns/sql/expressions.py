"""Variables and values as SQL. Whatever a user's data says passes through `literal` or `quoted`."""

from __future__ import annotations

from collections.abc import Iterable

from Orange.data import Variable
from Orange.data.sql.table import SqlTable
from Orange.preprocess.discretize import Discretizer
from Orange.preprocess.transformation import Identity

from ..regroup import Regroup

TRUE, FALSE = "TRUE", "FALSE"


def literal(text: str) -> str:
    """In the form that means the same whatever the server makes of backslashes."""
    escaped = text.replace("\\", "\\\\").replace("'", "''")
    return f"E'{escaped}'" if "\\" in text else f"'{escaped}'"


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def real(number: float) -> str:
    return f"'{float(number)!r}'::float8"


def bucket(expression: str, cuts: Iterable[float]) -> str:
    """How many of the rising `cuts` the number has reached."""
    array = ",".join(repr(float(cut)) for cut in cuts)
    return f"width_bucket({expression}, '{{{array}}}'::float8[])"


def all_of(*conditions: str) -> str:
    kept = [own for own in dict.fromkeys(conditions) if own != TRUE]
    return FALSE if FALSE in kept else " AND ".join(kept) or TRUE


def any_of(*conditions: str) -> str:
    kept = [own for own in dict.fromkeys(conditions) if own != FALSE]
    if TRUE in kept or len(kept) < 2:
        return TRUE if TRUE in kept else next(iter(kept), FALSE)
    return f"({' OR '.join(kept)})"


def negation(condition: str) -> str:
    """True also where `condition` is NULL."""
    return {TRUE: FALSE, FALSE: TRUE}.get(condition) or f"(({condition}) IS NOT TRUE)"


def own_filter(table: SqlTable) -> str:
    """The filters of upstream widgets, joined as Orange joins them."""
    conditions = [own.to_sql() for own in table.row_filters]
    return f"({' AND '.join(conditions)})" if conditions else TRUE


def cell(variable: Variable) -> str:
    """A number with NULL for NaN, or else something whose text is the cell's label."""
    expression = _stored(variable) or _derived(variable)
    return f"NULLIF({expression}, 'NaN')" if variable.is_continuous else expression


def _stored(variable: Variable) -> str | None:
    """Orange's own expression for a stored column does not escape its name, so ours replaces it."""
    if not hasattr(variable, "to_sql") or isinstance(variable.compute_value, Discretizer | Regroup):
        return None
    name, given = quoted(variable.name), variable.to_sql()
    naive = f'"{variable.name}"'
    ours = {
        f"extract(epoch from {naive})": f"date_part('epoch', {name})",
        f"({naive})::double precision": f"{name}::float8",
        f"({naive})::text": name if variable.is_discrete else f"{name}::text",
    }
    return ours.get(given, f"({given})::{'float8' if variable.is_continuous else 'text'}")


def _derived(variable: Variable) -> str:
    origin = variable.compute_value
    if isinstance(origin, Discretizer):
        labels = ", ".join(map(literal, variable.values))
        return f"(ARRAY[{labels}])[1 + {bucket(cell(origin.variable), origin.points)}]"
    if isinstance(origin, Regroup):
        text = f"({cell(origin.variable)})::text"
        pairs = [(label, variable.values[code]) for label, code in origin.groups.items()]
        is_complete = len(pairs) >= len(_labels(origin.variable))
        if is_complete and len(pairs) == len(variable.values) and all(a == b for a, b in pairs):
            return text
        cases = " ".join(f"WHEN {literal(old)} THEN {literal(new)}" for old, new in pairs)
        return f"CASE {text} {cases} END"
    if isinstance(origin, Identity) and _labels(variable) == _labels(origin.variable):
        return cell(origin.variable)
    raise ValueError(
        f"The database cannot compute the column '{variable.name}'. "
        "Remove it in Select Columns, or tick 'Download data' in the SQL Table widget."
    )


def _labels(variable: Variable) -> tuple[str, ...]:
    return tuple(getattr(variable, "values", ()))
