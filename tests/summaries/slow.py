"""Summaries and discrepancies, one row and one point at a time. A chart is {line: {x: y}}."""

from itertools import combinations, pairwise
from statistics import fmean, median

AGGREGATES = {"mean": fmean, "median": median, "min": min, "max": max, "sum": sum, "count": len}


def passing(rows, constraints):
    return [
        row
        for row in rows
        if all(not labels or row[name] & set(labels) for name, labels in constraints.items())
    ]


def chart(rows, aggregate):
    groups = {}
    for row in rows:
        groups.setdefault(row["line"], {}).setdefault(row["x"], []).append(row["y"])
    return {
        line: {x: AGGREGATES[aggregate](ys) for x, ys in points.items()}
        for line, points in groups.items()
    }


def compare(a, b):
    a, b = round(a, 9), round(b, 9)
    return 2 if a * b < 0 else int((a == 0) != (b == 0))


def discrepancy(name, first, second):
    lines = [
        {x: (first[line][x], second[line][x]) for x in sorted(first[line]) if x in second[line]}
        for line in sorted(first.keys() & second.keys())
    ]
    if name in ("order", "crossings"):
        lines = [
            {x: (a[x][0] - b[x][0], a[x][1] - b[x][1]) for x in a if x in b}
            for a, b in combinations(lines, 2)
        ]
    scores = [score for points in lines if points for score in _scores(name, points)]
    return fmean(scores) if scores else None


def _scores(name, points):
    pairs = list(points.values())
    if name == "value":
        return [abs(a - b) for a, b in pairs]
    if name == "trend":
        return [compare(q[0] - p[0], q[1] - p[1]) for p, q in pairwise(pairs)]
    if name == "order":
        return [compare(a, b) for a, b in pairs]
    sides = [[round(y, 9) for y in side] for side in zip(*pairs, strict=True)]
    if name == "crossings":
        a, b = (sum(p * q < 0 for p, q in pairwise(filter(None, side))) for side in sides)
        return [abs(a - b)] if len(pairs) > 1 else []
    one, other = (
        [x for x, y in zip(points, side, strict=True) if y == AGGREGATES[name](side)]
        for side in sides
    )
    return [min(a != b if isinstance(a, str) else abs(a - b) for a in one for b in other)]


def shading(rows, buttons, constraints, aggregate, name, by_size):
    present, scores, sizes = chart(passing(rows, constraints), aggregate), {}, {}
    for column, label in buttons:
        toggled = set(constraints.get(column, ())) ^ {label}
        kept = passing(rows, {**constraints, column: toggled})
        scores[column, label] = discrepancy(name, present, chart(kept, aggregate))
        sizes[column, label] = len(kept) if by_size else 1
    least = min((score for score in scores.values() if score is not None), default=0)
    weights = {
        key: 0 if own is None else round(own - least, 9) * sizes[key] for key, own in scores.items()
    }
    return {key: weight / (sum(weights.values()) or 1) for key, weight in weights.items()}
