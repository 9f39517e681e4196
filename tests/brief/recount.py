"""Works out every figure of a sentence again, from its words alone and a data frame."""

import re

import numpy as np
import pandas as pd
import pytest

from orangecontrib.catviz.wording import compact, percent

_N = r"([\d,]+)"
_SHARE = rf"(\S+%) (?:of the rows |of them |elsewhere )?\({_N} of {_N}\)"
_MEAN = rf"(\S+) \({_N} rows\)"
_BOUNDS = {
    r"is (\S+) or more": np.greater_equal,
    r"is over (\S+)": np.greater,
    r"is under (\S+)": np.less,
    r"is at most (\S+)": np.less_equal,
}


def whole(text):
    return int(text.replace(",", ""))


def holds(frame, clause):
    """Give 1 where a clause is true, 0 where it is false, and NaN where its column is blank."""
    if found := re.fullmatch(r"(\S+) ([<≤]) (\w+) ([<≤]) (\S+)", clause):
        low, first, name, second, high = found.groups()
        cells, signs = frame[name], {"<": np.less, "≤": np.less_equal}
        rows = signs[first](float(low), cells) & signs[second](cells, float(high))
        return rows.astype(float).where(cells.notna())
    name, rest = clause.split(" ", 1)
    cells, (verb, value) = frame[name], rest.split(" ", 1)
    if pd.api.types.is_numeric_dtype(cells):
        rows = _numbers(cells, rest)
    elif verb == "is":
        rows = cells.isin(re.split(", | or ", value.removeprefix("not "))) != value.startswith(
            "not "
        )
    else:
        rows = cells.fillna("").str.split(";").map(lambda own: value in own) == (verb == "has")
    return rows.astype(float).where(cells.notna())


def _numbers(cells, predicate):
    for pattern, compare in _BOUNDS.items():
        if found := re.fullmatch(pattern, predicate):
            return compare(cells, float(found[1]))
    low, *high = map(float, predicate.removeprefix("is ").split("–"))
    is_whole = (cells.dropna() % 1 == 0).all()
    return cells.between(low, *high, "both" if is_whole else "left") if high else cells == low


def _check_share(outcome, among, said):
    known = outcome[among].dropna()
    assert (percent(known.mean()), known.sum(), len(known)) == (said[0], *map(whole, said[1:]))


def _check_mean(y, among, is_share, said):
    known = y[among].dropna()
    assert ((percent if is_share else compact)(known.mean()), len(known)) == (
        said[0],
        whole(said[1]),
    )


def _contrast(frame, text):
    found = re.fullmatch(rf"Where (.*), (.*?) in {_SHARE}, against {_SHARE}\.", text)
    premises = [
        holds(frame, own)
        for own in re.split(r"(?:, | and )(?=\S+ (?:is|has|lacks|[<≤]) )", found[1])
    ]
    premise, outcome = pd.concat(premises, axis=1).min(axis=1, skipna=False), holds(frame, found[2])
    _check_share(outcome, premise == 1, found.groups()[2:5])
    _check_share(outcome, premise == 0, found.groups()[5:])
    return (premise == 1) & (outcome == 1)


def _alike(frame, text):
    found = re.fullmatch(
        rf"Of the groups of (\w+), (.*) and (.*) are the most alike: (.*) in {_SHARE} and {_SHARE} "
        rf"of their rows, against {_SHARE}\.",
        text,
    )
    groups, outcome = frame[found[1]], holds(frame, found[4])
    both = groups.isin(found.groups()[1:3])
    for at, among in enumerate((groups == found[2], groups == found[3], groups.notna() & ~both)):
        _check_share(outcome, among, found.groups()[4 + 3 * at : 7 + 3 * at])
    return both & (outcome == 1)


def _chart(frame, text):
    found = re.match(
        r"(?:Small groups aside, )?(?:[Mm]ean (\w+)|[Tt]he share of rows in which (.*?)) "
        r"(is highest|rises|falls) (.*)",
        text,
    )
    y, is_share = frame[found[1]] if found[1] else holds(frame, found[2]), not found[1]
    if found[3] == "is highest":
        ends = re.findall(rf"where (.*?), at {_MEAN}", found[4])
    else:
        ends = re.findall(rf"(?:from|to) (\S+) where (.*?) \({_N} rows\)", found[4])
        ends = [(clause, mean, rows) for mean, clause, rows in ends]
    first, last = places = [holds(frame, own[0]) == 1 for own in ends]
    for rows, own in zip(places, ends, strict=True):
        _check_mean(y, rows, is_share, own[1:])
    assert (y[first].mean() < y[last].mean()) == (found[3] == "rises")
    if but := re.search(rf"but where (.*) it goes from {_MEAN} to {_MEAN}\.", text):
        group = holds(frame, but[1]) == 1
        _check_mean(y, first & group, is_share, but.groups()[1:3])
        _check_mean(y, last & group, is_share, but.groups()[3:])
        return group & y.notna()
    if but := re.search(r"with (\w+),.* it (rises|falls) within every group of (\w+)", text):
        for _, own in frame.assign(y=y).groupby(but[3]):
            assert (own.y.corr(own[but[1]]) > 0) == (but[2] == "rises")
        return y.notna()
    return (first | last) & y.notna()


def recount(frame, statement):
    """Fail unless the sentence is true of the frame, and the statement has its rows."""
    text = str(statement)
    if statement.kind == "segments":
        share, count, base = re.search(_SHARE, text).groups()
        _check_share(pd.Series(statement.rows), slice(None), (share, count, base))
        assert sum(own.value for own in statement.picture.bars) == pytest.approx(1)
        assert f"into {len(statement.picture.bars)} segments" in text
        return
    check = {"difference": _contrast, "rule": _contrast, "alike": _alike}.get(
        statement.kind, _chart
    )
    assert check(frame, text).tolist() == statement.rows.tolist()
    assert all(name in text for name in statement.columns)
