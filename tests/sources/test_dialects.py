"""Random tables, saved in random ways, are read back as they were."""

import bz2
import csv
import gzip
import io
import lzma
import zipfile
from datetime import UTC, date, datetime, timedelta

import numpy as np
import openpyxl
import pytest
import xlwt

from orangecontrib.catviz.sources import delimited, files, open_table, parsing
from tests.tables import cells

TOWNS = ["Köln", "São Paulo", "New York, NY", 'The "Loop"', "two\nlines", "a;b"]


def drawn(random):
    """Give columns by name, each with the kind of its cells."""
    size = int(random.integers(15, 60))
    days = [date(2024, 1, 25) + timedelta(int(own)) for own in random.integers(400, size=size)]
    made = {
        "Town": ("text", random.choice(TOWNS, size).tolist()),
        "Code": ("text", random.choice(["02134", "00501", "10115"], size).tolist()),
        "Key": ("text", [f"{12345678901234567 + at}" for at in range(size)]),
        "Size, net": ("number", (random.normal(0, 3000, size).round(2) + 0.0).tolist()),
        "Count": ("number", random.integers(0, 900, size).tolist()),
        "Day": ("date", [date(2024, 1, 25), *days[1:]]),
    }
    kept = random.permutation(list(made))[: random.integers(3, 7)].tolist()
    for name in kept[1:-1]:
        made[name][1][int(random.integers(2, size - 2))] = None
    return {name: made[name] for name in kept}


def framed(random, rows):
    """Add what people put around a table."""
    width, chance = len(rows[0]), lambda: random.random() < 0.4
    rows = [list(row) for row in rows]
    if chance():
        rows.insert(int(random.integers(3, len(rows))), [None] * width)
    if chance():
        rows.append(["Total", *[None] * (width - 2), 123456])
    if chance():
        rows += [[None] * width] * chance() + [["Source: the office of statistics, 2024"]]
    if chance():
        rows = [["Sales by town"], *[["Exported:", "today"]] * chance(), *[[]] * chance(), *rows]
    if chance():
        rows = [[*row, *[None] * (width - len(row))] for row in rows]
    if chance():
        rows = [[None, *row, None] if row else row for row in rows]
    return rows


def as_text(random, rows):
    separator = str(random.choice([",", ";", "\t", "|"]))
    has_commas, groups = random.random(2) < 0.4
    form = str(random.choice(["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%Y", "%d %b %Y"]))

    def written(cell):
        if isinstance(cell, float):
            text = f"{cell:,.2f}" if groups else f"{cell:.2f}"
            return text.translate(str.maketrans(",.", ".,")) if has_commas else text
        return cell.strftime(form) if isinstance(cell, date) else cell

    text = io.StringIO()
    quoting = int(random.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(text, delimiter=separator, quoting=quoting)
    writer.writerows([map(written, row) for row in rows])
    saved = text.getvalue().replace("\r\n", str(random.choice(["\n", "\r\n", "\r"])))
    content = saved.encode(str(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return [bytes, bytes, gzip.compress, bz2.compress, lzma.compress, zipped][random.integers(6)](
        content
    )


def zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("table.csv", content)
    return file.getvalue()


def as_xlsx(random, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def as_xls(random, rows):
    book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="YYYY-MM-DD")
    sheet = book.add_sheet("Table")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            sheet.write(down, across, cell, *[dated] * isinstance(cell, date))
    book.save(file := io.BytesIO())
    return file.getvalue()


def assert_same(data, columns):
    assert {variable.name for variable in data.domain} == set(columns)
    for name, (kind, values) in columns.items():
        if kind == "text":
            assert cells(data, name) == [own or "?" for own in values]
            continue
        if kind == "date":
            values = [
                own and datetime(*own.timetuple()[:3], tzinfo=UTC).timestamp() for own in values
            ]
        assert data.domain[name].is_time == (kind == "date")
        np.testing.assert_allclose(data.get_column(name), np.array(values, float))


@pytest.mark.long
@pytest.mark.parametrize("save", [as_text, as_xlsx, as_xls])
@pytest.mark.parametrize("batch", range(3))
def test_random_tables_are_read_back(tmp_path, monkeypatch, save, batch):
    monkeypatch.setattr(parsing, "_LARGE", 0 if batch else 1e9)  # both parsers
    monkeypatch.setattr(files, "_MANY", 0 if batch else 1e9)
    for seed in range(30 if save is as_text else 6):
        random = np.random.default_rng([batch, seed])
        columns = drawn(random)
        rows = [list(columns), *zip(*(own for _, own in columns.values()), strict=True)]
        (path := tmp_path / f"{seed}.data").write_bytes(save(random, framed(random, rows)))
        assert_same(open_table(path), columns)


@pytest.mark.parametrize("seed", range(8))
def test_a_damaged_file_is_read_in_pieces_as_it_is_whole(tmp_path, monkeypatch, seed):
    random = np.random.default_rng(seed)
    rows = [[f"K{at}", random.choice(TOWNS), at % 7] for at in range(400)]
    csv.writer(text := io.StringIO(), lineterminator=["\n", "\r\n"][seed % 2]).writerows(rows)
    lines = text.getvalue().splitlines(keepends=True)
    faults = ["K,short\n", "K,far,too,long\n", 'K,5" disk,1\n', 'K,"never closed,1\n']
    for fault in faults[: 2 + seed % 3]:
        starts = [at for at, line in enumerate(lines) if line.startswith("K") and at > 40]
        lines.insert(int(random.choice(starts)), fault)
    (path := tmp_path / "t.csv").write_bytes("".join(["Key,Town,Size\n", *lines]).encode())
    whole = open_table(path)
    monkeypatch.setattr(parsing, "_LARGE", 0)
    monkeypatch.setattr(delimited, "_PIECE", 500)
    pieced = open_table(path)
    assert any("Left out line" in note for note in whole.attributes["notes"])
    assert pieced.attributes["notes"] == whole.attributes["notes"]
    for name in ("Key", "Town", "Size"):
        assert cells(pieced, name) == cells(whole, name)
