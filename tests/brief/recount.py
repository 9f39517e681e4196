"""Works out every figure of a sentence again, from its words alone and a data frame."""

import re

import numpy as np
import pandas as pd
import pytest

from orangecontrib.catviz.wording import compact, percent

_N = r"([\d,]+)"
_SHARE = rf"(\S+%) (?:of the rows |of them |of the others |elsewhere )?\({_N} of {_N}\)"
_MEAN = rf"(\S+) \({_N} rows\)"
_BOUNDS = {
    r"is (\S+) or more": np.greater_equal,
    r"is over (\S+)": np.greater,
    r"is under (\S+)": np.less,
    r"is at most (\S+)": np.less_equal,
}


#: What is said of the answers to a question, and the same as it is said of any other column.
_PLAINER = {
    r"[“”]": "",
    r"Among those who answered (.*?) to (\S+),": r"Where \2 is \1,",
    r"Among those who chose (.*?) under (\S+),": r"Where \2 includes \1,",
    r"(\S+% \([^)]*\)) answered (.*?) to (\S+),": r"\3 is \2 in \1,",
    r"(\S+% \([^)]*\)) chose (.*?) under (\S+),": r"\3 includes \2 in \1,",
    r"(\S+% \([^)]*\)) did not choose (.*?) under (\S+),": r"\3 does not include \2 in \1,",
    r": (\S+% .*?) of them answered (.*?) to (\S+),": r": \3 is \2 in \1 of their rows,",
    r"share who answered (.*?) to (\S+)": r"share of rows in which \2 is \1",
    r"The mean answer to": "Mean",
    r"the answer to ": "",
    r"with rising ": "with ",
}


def plainer(text):
    for pattern, plain in _PLAINER.items():
        text = re.sub(pattern, plain, text)
    x = re.search(r"(?:rises|falls) with (\S+),", text)
    return text.replace("among those who answered", f"where {x[1]} is") if x else text


def whole(text):
    return int(text.replace(",", ""))


def holds(frame, clause):
    """Give 1 where a clause is true, 0 where it is false, and NaN where its column is blank."""
    name, rest = clause.split(" ", 1)
    cells, (verb, value) = frame[name], rest.split(" ", 1)
    if pd.api.types.is_numeric_dtype(cells):
        rows = _numbers(cells, rest)
    elif verb == "is":
        rows = cells.isin(re.split(", | or ", value.removeprefix("not "))) != value.startswith(
            "not "
        )
    else:
        has, lacks = re.fullmatch(
            r"(?:includes (.*?))?(?:(?: but not|does not include) (.*))?", rest
        ).groups("")
        has, lacks = ({*re.split(", | and | or ", own)} - {""} for own in (has, lacks))
        members = cells.fillna("").str.split(";").map(set)
        rows = members.map(lambda own: has <= own and not lacks & own)
    return rows.astype(float).where(cells.notna())


def _numbers(cells, predicate):
    if found := re.fullmatch(r"is (from|over) (\S+) to (under )?(\S+)", predicate):
        above = np.greater_equal if found[1] == "from" else np.greater
        below = np.less if found[3] else np.less_equal
        return above(cells, float(found[2])) & below(cells, float(found[4]))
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
        for own in re.split(r"(?:, | and )(?=\S+ (?:is|includes|does) )", found[1])
    ]
    premise, outcome = pd.concat(premises, axis=1).min(axis=1, skipna=False), holds(frame, found[2])
    _check_share(outcome, premise == 1, found.groups()[2:5])
    _check_share(outcome, premise == 0, found.groups()[5:])
    return (premise == 1) & (outcome == 1)


def _alike(frame, text):
    found = re.fullmatch(
        rf"Of the groups of (\S+), (.*) and (.*) are the most alike: (.*) in {_SHARE} and {_SHARE} "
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
        r"(?:Small groups aside, )?(?:[Mm]ean (\S+)|[Tt]he share of rows in which (.*?)) "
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
    if but := re.search(r"with (\S+),.* it (rises|falls) within every group of (\S+)", text):
        for _, own in frame.assign(y=y).groupby(but[3]):
            assert (own.y.corr(own[but[1]]) > 0) == (but[2] == "rises")
        return y.notna()
    return (first | last) & y.notna()


def recount(frame, statement):
    """Fail unless the sentence is true of the frame, and the statement has its rows."""
    text = plainer(str(statement))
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
