"""Conditions in standard SQL."""

from Orange.data.sql.table import SqlTable

TRUE, FALSE = "TRUE", "FALSE"


class Conjunction(str):
    """A condition that remembers the ones that it joins."""

    terms: tuple[str, ...]


def terms_of(condition: str) -> tuple[str, ...]:
    if isinstance(condition, Conjunction):
        return condition.terms
    return () if condition == TRUE else (condition,)


def all_of(*conditions: str) -> str:
    terms = tuple(dict.fromkeys(term for own in conditions for term in terms_of(own)))
    if FALSE in terms or len(terms) < 2:
        return FALSE if FALSE in terms else next(iter(terms), TRUE)
    joined = Conjunction(" AND ".join(terms))
    joined.terms = terms
    return joined


def any_of(*conditions: str) -> str:
    kept = [own for own in dict.fromkeys(conditions) if own != FALSE]
    if TRUE in kept or len(kept) < 2:
        return TRUE if TRUE in kept else next(iter(kept), FALSE)
    return f"({' OR '.join(kept)})"


def negation(condition: str) -> str:
    """True also where `condition` is NULL."""
    return {TRUE: FALSE, FALSE: TRUE}.get(condition) or f"(NOT COALESCE({condition}, FALSE))"


def as_flag(condition: str) -> str:
    """Spell 1 where the condition holds, and else 0."""
    return f"CASE WHEN {condition} THEN 1 ELSE 0 END"


def own_filter(table: SqlTable) -> str:
    """The filters of upstream widgets, joined as Orange joins them."""
    conditions = [own.to_sql() for own in table.row_filters]
    return f"({' AND '.join(conditions)})" if conditions else TRUE
