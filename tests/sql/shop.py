"""A table with every kind of column, and with texts that could be taken for SQL."""

import numpy as np

from tests.tables import Dates, Text, table

ODD = [
    "it's",
    "100%s",
    "a\\b\\",
    "x'); DROP TABLE table1; --",
    'say "hi"',
    "Žiga 東京",
    "%(a)s {b}",
]
ODD_NAME = "o'dd %s; \\name"


def shop(rows=3000):
    random = np.random.default_rng(0)
    group = random.integers(5, size=rows)

    def gaps(cells, blank=None):
        return [blank if random.random() < 0.04 else cell for cell in cells]

    tags = np.array(["red", "Blue", "blue ", "it's", "a\\b", "5%"])
    holds = random.random((rows, 6)) < 0.15 + 0.5 * (np.arange(6) == group[:, None])
    days = np.datetime64("2020-01-01") + random.integers(900, size=rows)
    price = (random.lognormal(group / 3, 0.5) + 3 * holds[:, 0]).round(2)
    return table(
        "kind",
        kind=gaps(np.array(list("vwxyz"))[group].tolist()),
        size=gaps((group + random.integers(3, size=rows)).tolist()),
        day=Dates(gaps(days.astype(str).tolist())),
        **{ODD_NAME: gaps([ODD[at] for at in (group + random.integers(3, size=rows))])},
        gain=[np.inf, -np.inf, *gaps((random.normal(size=rows - 2) * (group[2:] > 1)).tolist())],
        price=gaps(price.tolist()),
        tags=Text("|".join(tags[own]) for own in holds),
        shop=Text(gaps([f"shop {at}" for at in 6 * group + random.integers(9, size=rows)], "")),
        code=Text(f"n{at}" for at in range(rows)),
    )
