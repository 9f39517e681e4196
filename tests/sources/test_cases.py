"""Files that Orange's own reader gets wrong, and damaged ones."""

import gzip
import subprocess
import sys
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import openpyxl
import Orange
import pytest
from Orange.data import Table

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.sources import open_table, parsing
from tests.tables import CASES, cells, reference_path


@pytest.fixture
def read(tmp_path):
    def opened(text, name="table.csv", **options):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return open_table(tmp_path / name, **options)

    return opened


def names(data):
    return [variable.name for variable in data.domain]


def notes(data):
    return " ".join(data.attributes["notes"])


def test_a_second_heading_lists_the_answers_of_a_question():
    data = open_table(CASES / "second_header_row.csv")
    assert len(data) == 80
    assert Bargrams(data).counts({})["Which do you drink?"]["Tea"] == 44
    assert data.domain["Age"].is_continuous


def test_three_headings_give_the_questions():
    data = open_table(CASES / "three_header_rows.csv")
    assert len(data) == 80
    assert names(data) == ["Do you drink tea?", "Do you work nights?", "How old are you?"]


def test_the_star_wars_survey():
    data = open_table(reference_path("star-wars-survey.csv"))
    seen = next(own for name, own in Bargrams(data).counts({}).items() if "have you seen?" in name)
    assert len(data) == 1186
    assert next(count for film, count in seen.items() if "Episode V " in film) == 758
    assert len(data) - list(seen.values())[-1] == 835


def test_a_german_export_with_a_title_and_a_total():
    data = open_table(CASES / "semicolon_decimal_comma.csv")
    assert len(data) == 60
    assert "'Messwerte 2025'" in notes(data)
    assert "'Summe'" in notes(data)
    assert "Köln" in data.domain["Ort"].values
    assert data.get_column("Datum")[30] == datetime(2025, 2, 3, tzinfo=UTC).timestamp()
    assert data.get_column("Umsatz").sum() == pytest.approx(73_800)


def test_the_order_in_dates_is_asked_unless_another_column_tells(read):
    text = "day,n\n01/02/2024,1\n03/04/2024,2\n"
    with pytest.raises(ValueError, match="day_first=True or day_first=False"):
        read(text)
    assert cells(read(text, day_first=False), "day") == ["2024-01-02", "2024-03-04"]
    both = "day,end\n01/02/2024,25/02/2024\n03/04/2024,26/04/2024\n"
    assert cells(read(both), "day") == ["2024-02-01", "2024-04-03"]


def test_a_mark_before_three_digits_is_asked_unless_the_file_tells(read):
    text = "g;n\na;1.234\nb;2.500\nc;7.125\n"
    with pytest.raises(ValueError, match="decimal="):
        read(text)
    assert read(text, decimal=",").get_column("n")[0] == 1234
    assert read("x;n\n0,5;1.234\n1,25;2.500\n").get_column("n")[0] == 1234
    assert read(text.replace(";", ",")).get_column("n")[0] == 1.234


def test_leading_zeros_and_long_numbers_are_kept(read):
    data = read('zip,card,code\n02134,12345678901234567,="007"\n10115,12345678901234568,="012"\n')
    assert cells(data, "zip") == ["02134", "10115"]
    assert cells(data, "card") == ["12345678901234567", "12345678901234568"]
    assert cells(data, "code") == ["007", "012"]


@pytest.mark.parametrize("is_large", [False, True])
def test_ragged_rows_are_reported_by_their_lines(read, monkeypatch, is_large):
    monkeypatch.setattr(parsing, "_LARGE", 0 if is_large else 1e9)
    rows = ['a,"two\nlines",1', *["b,c,2"] * 10, "d,e,3,4", "f,g,5", 'h,"open,6', "i,j,7", "k,l"]
    data = read("g,text,n\n" + "\n".join(rows))
    assert "Left out line 14, with more than 3 cells" in notes(data)
    assert "never closed, in line 16" in notes(data)
    assert "Filled up line 18" in notes(data)
    assert cells(data, "g")[-4:] == ["f", "h", "i", "k"]


@pytest.mark.parametrize(
    ("text", "expected", "size"),
    [
        ("1,2.5,a\n2,3.5,b\n7,1.5,a\n", ["Column 1", "Column 2", "Column 3"], 3),
        ("land,2019,2020\nA,5,6\nB,7,8\nC,1,2\n", ["2019", "2020", "land"], 3),
        (",n\n0,5\n1,7\n2,4\n", ["Column 1", "n"], 3),
        ('"x","y"\n"1",5,6\n"2",7,8\n', ["Column 1", "x", "y"], 2),
        ("name\nSmith, J\nLee\nRoe\nPoe, E\nKim\n", ["name"], 5),
        ("n\n1,5\n2,5\n3\n", ["n"], 3),
        ("a,a\n1,2\n3,4\n", ["a (1)", "a (2)"], 2),
        ("sep=;\na;b\n1;2\n3;4\n", ["a", "b"], 2),
        ("a,b\n1,2\na,b\n3,4\n5,6\n7,8\n9,1\n", ["a", "b"], 5),
        ("g,n\na,1\nb,2\nc,4\nTotal Recall,3\n", ["n", "g"], 4),
        ("g,m,n\na,1,5\nb,2,6\nc,4,7\nYhteensä,7,18\n", ["m", "n", "g"], 3),
        ("id,q,r\nR1,a,b\nR2,a,b\nR3,b,a\nR4,,\n", ["q", "r", "id"], 4),
    ],
)
def test_layouts_that_are_easily_mistaken(read, text, expected, size):
    data = read(text)
    assert (sorted(names(data)), len(data)) == (sorted(expected), size)


def test_every_guess_can_be_overruled(read):
    text = "Title\ng,n\na,1\nb,2\nTotal,3\n"
    assert len(read(text)) == 2
    assert len(read(text, footer_rows=0)) == 3
    assert names(read(text, skip_rows=2, header_rows=0, separator="")) == ["Column 1"]
    assert cells(read("g\nä\n", encoding="cp1252"), "g") == ["Ã¤"]


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", "Köln São_Paulo Besançon"),
        ("cp1250", "Łódź Kraków Gdańsk Poznań"),
        ("cp1254", "Şanlıurfa Muğla Eskişehir"),
        ("cp1251", "Москва Новосибирск Екатеринбург Нижний_Новгород Самара"),
        ("cp932", "東京都 大阪府 北海道 ありがとうございます"),
        ("gb18030", "北京市 上海市 广东省 我们的产品质量很好"),
        ("cp950", "臺北市 高雄市 新竹縣 我們的產品品質很好"),
        ("mac_roman", "Köln Zürich Genève Málaga"),
        ("utf-16-le", "Köln 東京"),
    ],
)
def test_encodings(read, encoding, words):
    text = "town,n\n" + "".join(f"{word},{at}\n" for at, word in enumerate(words.split()))
    assert cells(read(text.encode(encoding)), "town") == words.split()


def test_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.active.title, book.active["A1"] = "Cover", "Read me"
    sheet = book.create_sheet("Sales")
    for row in [["land", "n", "ok"], *([None, at, at > 1] for at in range(6))]:
        sheet.append(row)
    sheet["A2"], sheet["A5"] = "north", "south"
    for cells_merged in ("A2:A4", "A5:A7"):
        sheet.merge_cells(cells_merged)
    book.save(path := tmp_path / "book.xlsx")
    assert cells(open_table(path), "land") == ["north"] * 3 + ["south"] * 3
    assert cells(open_table(path), "ok")[1:3] == ["FALSE", "TRUE"]
    assert names(open_table(path, sheet="Cover")) == ["Read me"]
    with pytest.raises(ValueError, match="only 'Cover', 'Sales'"):
        open_table(path, sheet="Costs")


@pytest.mark.parametrize("ending", ["tab", "csv", "pkl"])
def test_oranges_own_formats_keep_their_roles(tmp_path, ending):
    zoo = Table.from_file(str(Path(Orange.__file__).parent / "datasets" / "zoo.tab"))
    zoo.save(str(path := tmp_path / f"zoo.{ending}"))
    data = open_table(path)
    assert (data.domain.class_var.name, len(data)) == ("type", 101)
    assert cells(data, "legs") == cells(zoo, "legs")


def test_a_folder_is_one_table(tmp_path):
    for at in (1, 2):
        (tmp_path / f"part [{at}].csv").write_text(f"Part {at}\ng,n\na,{at}\nb,5\n")
    for place, in_memory in ((tmp_path, True), (f"{tmp_path}/*.csv", False)):
        assert Bargrams(open_table(place, in_memory=in_memory)).counts({})["n"]["5"] == 2
    (tmp_path / "other.csv").write_text("h,n\na,1\nb,2\n")
    with pytest.raises(ValueError, match="other columns"):
        open_table(tmp_path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "no values"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table>", "HTML"),
        (bytes(range(256)) * 8, "no text"),
        (b"PK\3\4 cut off", "cut off"),
        (b"PAR1 cut off", "could not be read"),
        (gzip.compress(b"a,b\n1,2\n" * 99)[:-12], "cannot be unpacked"),
    ],
    ids=range(7),
)
def test_what_is_no_table_is_named(read, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(content)


@pytest.mark.long
def test_what_people_bring_is_within_the_limits(read):
    wide = read("\n".join(",".join(f"{row}{at}" for at in range(2000)) for row in "q12"))
    assert wide.X.shape == (2, 2000)
    assert len(cells(read(f"n,text\n1,{'word ' * 100_000}\n2,b\n"), "text")[0]) == 499_999


REFUSING = """
import resource, sys
from orangecontrib.catviz.sources import open_table
resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
for path in sys.argv[1:]:
    try:
        open_table(path)
    except ValueError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it caps memory as Linux does")
@pytest.mark.long
def test_the_limits_are_held_under_a_cap_on_memory(tmp_path):
    (tmp_path / "1.csv").write_text(("a," * 1_000_000 + "\n") * 2)
    (tmp_path / "2.csv").write_text("a,b\n1," + "x" * 30_000_000)
    (tmp_path / "3.csv.gz").write_bytes(gzip.compress(b"a,b\n" * 5_000_000) * 100)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "far"
    book.save(tmp_path / "4.xlsx")
    with zipfile.ZipFile(
        tmp_path / "5.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("[Content_Types].xml", "")
        with archive.open("xl/sharedStrings.xml", "w") as member:
            for _ in range(101):
                member.write(bytes(10_000_000))
    command = [sys.executable, "-c", REFUSING, *sorted(tmp_path.iterdir())]
    done = subprocess.run(command, capture_output=True, text=True)
    causes = "columns", "Line 2 is too long", "unpacks to over", "column XFD", "unpacks to 1,010"
    assert len(done.stdout.splitlines()) == 5, done.stderr
    for line, cause in zip(done.stdout.splitlines(), causes, strict=True):
        assert cause in line
        assert "limit" in line
