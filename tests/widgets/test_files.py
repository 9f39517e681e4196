"""One table, saved as people save it: the same result, or a message that names the cause."""

import re

import numpy as np
import pandas as pd
import pytest
from Orange.data import Domain, Table

from tests.widgets.test_contract import every_widget, sent

pytestmark = [every_widget, pytest.mark.long]

_RANDOM = np.random.default_rng(0)
_GROUPS = _RANDOM.integers(3, size=150)
_CITIES, _TAGS = ["Köln", "Zürich", "Málaga", "Lyon"], ["tea|café", "café", "jam|tea|milk", "milk"]
SHOP = pd.DataFrame(
    {
        "amount": _RANDOM.normal(900 + 400 * _GROUPS, 200).round(2),
        "city": np.take(_CITIES, _GROUPS + _RANDOM.integers(2, size=150)),
        "day": pd.Timestamp("2024") + pd.to_timedelta(_RANDOM.integers(360, size=150), "D"),
        "tags": np.take(_TAGS, _GROUPS + _RANDOM.integers(2, size=150)),
        "segment": np.take(["retail", "trade", "online"], _GROUPS),
    }
)
CSV = SHOP.to_csv(index=False, lineterminator="\n")

SAME = {
    "UTF-16": CSV.encode("utf-16"),
    "Windows-1252": CSV.replace("\n", "\r\n").encode("cp1252"),
    "semicolons": CSV.replace(",", ";").encode(),
    "stray spaces": re.sub(r"(?<=\d),|\|", r" \g<0> ", CSV).replace("Lyon", "Lyon  ").encode(),
    "empty rows": CSV.replace("trade\n", "trade\n\n,,,,\n", 3).encode(),
}
#: Orange holds a column of these as text, or one value as two.
MENDED = {
    "decimal commas": (SHOP.to_csv(index=False, sep=";", decimal=","), "'amount' as numbers"),
    "day first": (SHOP.to_csv(index=False, date_format="%d/%m/%Y"), "'day' as dates"),
    "month names": (SHOP.to_csv(index=False, date_format="%b %d, %Y"), "'day' as dates"),
    "prices": (
        SHOP.assign(amount=SHOP.amount.map("${:,}".format)).to_csv(index=False),
        "'amount' as numbers",
    ),
    "mixed case": (CSV.replace("Köln", "KÖLN", 9), "'KÖLN', 'Köln' in 'city' as one value"),
}
TOLD = {
    "n/a": (CSV + "n/a,Lyon,2024-01-01,tea,trade\n", "'n/a' in 'amount' as missing (1 row)"),
    "a title": ("Sales,,,,\n" + CSV, "a title or notes"),
    "notes": ("# Source: the till\n" + CSV, "a title or notes"),
}


def read(path):
    """With the roles that one would set in the File widget."""
    data = Table.from_file(str(path))
    if "segment" not in data.domain:
        return data
    features = [own for own in data.domain.attributes if own.name != "segment"]
    return data.transform(Domain(features, data.domain["segment"], data.domain.metas))


def test_another_form_gives_the_same(cls, place, tmp_path):
    def result(name):
        driver = place(cls).send(read(tmp_path / name))
        found = repr((sent(driver, summaries_only=True), driver.picture.caption.notes))
        return re.sub(r"\\ufeff| \d\d:\d\d:[\d.]+", "", found)  # Orange keeps a BOM, and adds times

    (tmp_path / "plain.csv").write_bytes(CSV.encode())
    SHOP.to_excel(tmp_path / "sheet.xlsx", index=False)
    expected = result("plain.csv")
    assert result("sheet.xlsx") == expected
    for form, content in SAME.items():
        (tmp_path / "other.csv").write_bytes(content)
        assert result("other.csv") == expected, form


def test_what_orange_misreads_is_mended(cls, place, tmp_path):
    def result(text):
        (tmp_path / "other.csv").write_text(text, encoding="utf-8")
        driver = place(cls).send(read(tmp_path / "other.csv"))
        source = driver.widget.source
        values = {name: source.values(source.variable(name)).tolist() for name in SHOP}
        return values, driver.picture.caption.notes[:1], driver.messages()

    *expected, _ = result(CSV)
    for form, (text, words) in MENDED.items():
        *found, messages = result(text)
        assert (found, words in messages) == (expected, True), form


def test_what_is_lost_or_beyond_mending_is_named(cls, place, tmp_path):
    for form, (text, words) in TOLD.items():
        (tmp_path / "other.csv").write_text(text, encoding="utf-8")
        assert words in place(cls).send(read(tmp_path / "other.csv")).messages(), form
