"""The patent's formulas as plain loops over labels, to check the real ones against."""

from itertools import combinations, product
from math import log, prod

from tests.tables import cells


class SlowModel:
    def __init__(self, data, alpha=1.0):
        names = [variable.name for variable in data.domain.attributes]
        columns = {name: cells(data, name) for name in [*names, "g"]}
        rows = [{name: columns[name][at] for name in columns} for at in range(len(data))]
        self.rows = [row for row in rows if row["g"] != "?"]
        self.names = sorted({row["g"] for row in self.rows})
        self.values = {name: sorted({row[name] for row in self.rows} - {"?"}) for name in names}
        self.pairs = [(name, value) for name in names for value in self.values[name]]
        self.priors, self.table = {}, {}
        for h in self.names:
            own = [row for row in self.rows if row["g"] == h]
            self.priors[h] = (len(own) + alpha) / (len(self.rows) + alpha * len(self.names))
            for name, value in self.pairs:
                known = [row[name] for row in own if row[name] != "?"]
                total = len(known) + alpha * len(self.values[name])
                self.table[h, name, value] = (known.count(value) + alpha) / total

    def prior(self, group):
        return sum(self.priors[h] for h in group)

    def p(self, group, name, value):
        return sum(self.priors[h] * self.table[h, name, value] for h in group) / self.prior(group)

    def likelihood(self, group, row):
        known = [name for name in self.values if row[name] != "?"]
        return sum(
            self.priors[h] * prod(self.table[h, name, row[name]] for name in known) for h in group
        ) / self.prior(group)

    def pooled(self, first, second, distance):
        ps = [(self.p(first, *pair), self.p(second, *pair)) for pair in self.pairs]
        if distance == "hamming":
            return len(self.values) - sum(p * q for p, q in ps)
        return sum((p - q) * log(p / q) for p, q in ps)

    def mixture(self, first, second, distance):
        """By full enumeration of the possible rows."""
        rows = [dict(zip(self.values, row, strict=True)) for row in product(*self.values.values())]
        ps, qs = ([self.likelihood(group, row) for row in rows] for group in (first, second))
        if distance == "divergence":
            return sum((p - q) * log(p / q) for p, q in zip(ps, qs, strict=True))
        return sum(
            p * q * sum(one[name] != other[name] for name in one)
            for p, one in zip(ps, rows, strict=True)
            for q, other in zip(qs, rows, strict=True)
        )

    def distance(self, first, second, distance, linkage):
        if linkage in ("pooled", "mixture"):
            return getattr(self, linkage)(first, second, distance)
        singles = {(a, b): self.pooled([a], [b], distance) for a in first for b in second}
        weighted = sum(self.priors[a] * self.priors[b] * d for (a, b), d in singles.items())
        return {
            "size-weighted": weighted,
            "average": weighted / self.prior(first) / self.prior(second),
            "minimum": min(singles.values()),
            "maximum": max(singles.values()),
        }[linkage]

    def closest(self, groups, distance, linkage):
        return min(self.distance(*pair, distance, linkage) for pair in combinations(groups, 2))

    def score(self, first, second, name, value):
        p, q = self.p(first, name, value), self.p(second, name, value)
        unsigned = (p - q) * log(p / q) + (q - p) * log((1 - p) / (1 - q))
        return unsigned if p > q else -unsigned

    def homogeneity(self, group):
        """Equation 7, and the expected number of rows."""
        total = expected = 0
        for row in self.rows:
            own = self.likelihood(group, row)
            posterior = self.prior(group) * own / self.likelihood(self.names, row)
            total += posterior * log(own)
            expected += posterior
        return total, expected
