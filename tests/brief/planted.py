"""Generated tables, each with one kind of thing to be found."""

import numpy as np
import pandas as pd
from Orange.data.pandas_compat import table_from_frame

ROWS = 2_000


def as_table(frame):
    texts = [
        name for name, cells in frame.items() if cells.dtype.kind == "O" and "tags" not in name
    ]
    return table_from_frame(frame.astype(dict.fromkeys(texts, "category")))


def _random():
    generator = np.random.default_rng(0)
    return generator, lambda chance: generator.random(ROWS) < chance


def difference():
    generator, draw = _random()
    shop = generator.choice(["north", "south", "west"], ROWS)
    tags = np.where(
        draw(np.where(shop == "west", 0.7, 0.2)),
        "gift;sale",
        generator.choice(["sale", "new;sale", "new"], ROWS),
    )
    spend = generator.normal(50 + 15 * (shop == "north"), 10).round(1)
    frame = pd.DataFrame({"shop": shop, "tags": tags, "spend": spend})
    return frame.assign(shop=frame.shop.where(draw(0.95)), spend=frame.spend.where(draw(0.9)))


def alike():
    generator, draw = _random()
    town = generator.choice(["Aston", "Bury", "Corby", "Derby"], ROWS)
    bus = draw(pd.Series(town).map({"Aston": 0.7, "Bury": 0.7, "Corby": 0.1, "Derby": 0.3}))
    owns = draw(np.where(town == "Corby", 0.8, 0.4))
    return pd.DataFrame(
        {"town": town, "way": np.where(bus, "bus", "car"), "home": np.where(owns, "own", "rent")}
    )


def rule():
    generator, draw = _random()
    plan, age = generator.choice(["basic", "plus"], ROWS), generator.integers(18, 80, ROWS)
    left = draw(np.where((plan == "basic") & (age < 40), 0.85, 0.1))
    return pd.DataFrame({"plan": plan, "age": age, "status": np.where(left, "left", "stays")})


def trend():
    generator, _ = _random()
    floor = generator.integers(1, 11, ROWS)
    return pd.DataFrame({"floor": floor, "rent": generator.normal(50 + 2 * floor, 8).round(1)})


def exception():
    frame, side = (
        trend(),
        _random()[0].choice(["park", "road", "yard", "river", "hill"], 2 * ROWS)[ROWS:],
    )
    return frame.assign(
        side=side, rent=(frame.rent - (side == "road") * 2 * (frame.floor - 5)).round(1)
    )


def reversal():
    generator, _ = _random()
    ward = generator.integers(3, size=ROWS)
    dose = 3 * ward + generator.integers(1, 7, ROWS)
    days = generator.normal(30 + 14 * ward - 2 * dose, 4).round(1)
    return pd.DataFrame(
        {"dose": dose, "days": days, "ward": np.array(["mild", "bad", "worse"])[ward]}
    )


def segments():
    generator, draw = _random()
    kind = generator.choice(3, ROWS, p=[0.5, 0.3, 0.2])
    names = "tea milk jam rice fish eggs oil salt ham".split()
    bought = (draw(np.where(kind == at % 3, 0.9, 0.1)) for at in range(len(names)))
    return pd.DataFrame(
        {n: np.where(own, "yes", "no") for n, own in zip(names, bought, strict=True)}
    )


#: For each kind of statement: its table, what the brief is about, and the columns to be named.
PLANTED = {
    "difference": (difference, "shop", {"shop", "tags"}),
    "alike": (alike, "town", {"town", "way"}),
    "rule": (rule, "status", {"status", "plan", "age"}),
    "trend": (trend, "rent", {"rent", "floor"}),
    "exception": (exception, "rent", {"rent", "floor", "side"}),
    "reversal": (reversal, "days", {"days", "dose", "ward"}),
    "segments": (segments, None, {"tea"}),
}
