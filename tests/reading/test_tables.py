"""What each column of the public tables is read as, and what must make no difference to that."""

from pathlib import Path

import numpy as np
import Orange
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Orange.data import Domain, Table

from tests.reading.read import schema_of, summary
from tests.tables import CASES, Text, case, reference, reference_path, table

SURVEY_SETS = """Employment|CodingActivities|LearnCode|LearnCodeOnline|LearnCodeCoursesCert
|NEWSOSites|AIAcc|OpSysPersonal use|OpSysProfessional use|ProfessionalTech|AIToolCurrently Using
|BuyNewTool
|AIToolInterested in Using|AIToolNot interested in Using|AINextVery different|AINextVery similar
|AINextSomewhat different|AINextSomewhat similar|AINextNeither different nor similar"""
SURVEY_TOOLS = """Language Database Platform Webframe MiscTech ToolsTech NEWCollabTools
OfficeStackAsync OfficeStackSync AISearch AIDev"""

#: Every column that is not listed is a number, a date or categories, as it is stored.
READ_AS = {
    "zoo.tab": {"identifier": ["name"]},
    "brown-selected.tab": {"identifier": ["gene"]},
    "auto-mpg.tab": {"categories": ["name"]},
    "breast-w.tab": {"identifier": ["id"]},
    "glass.tab": {"identifier": ["id"]},
    **{
        f"monks-{n}-{part}.tab": {"identifier": ["id"]} for n in "123" for part in ("train", "test")
    },
    "movielens-movies.csv": {"identifier": ["movieId", "title"], "set": ["genres"]},
    "movies.csv": {
        "identifier": ["Title"],
        "date": ["Release Date"],
        "categories": ["Distributor", "Source", "Creative Type", "Director"],
    },
    "msweb-vroots.tab": {"identifier": ["id", "name", "url"]},
    "msweb-wide.tab.gz": {"identifier": ["user"]},
    "msweb.tab.gz": {"set": ["pages"]},
    "netflix-titles.csv": {
        "identifier": ["show_id", "title"],
        "set": ["director", "casts", "country", "listed_in"],
        "date": ["date_added"],
        "categories": ["duration"],
        "text": ["descriptions"],
    },
    "stackoverflow-survey-2023.csv": {
        "identifier": ["ResponseId"],
        "number": ["YearsCode", "YearsCodePro"],
        "text": ["SOAI"],
        "set": [
            *SURVEY_SETS.replace("\n", "").split("|"),
            *(
                f"{t}{end}"
                for t in SURVEY_TOOLS.split()
                for end in ("HaveWorkedWith", "WantToWorkWith")
            ),
        ],
    },
    "star-wars-survey.csv": {
        "identifier": ["RespondentID"],
        "set": [
            "Which of the following Star Wars films have you seen? Please select all that apply."
        ],
    },
    "adult.tab.gz": {"possible weight": ["fnlwgt"]},
    "taxis.csv": {"categories": ["pickup_zone", "dropoff_zone"]},
    **{
        name: {}
        for name in """car.tab credit-a.tab diamonds.csv.gz flights-20k.tab.gz
        lanl-failures.tab.gz letter.tab.gz mushroom.tab.gz nursery.tab.gz segment.tab.gz soybean.tab
        tic-tac-toe.tab vote.tab wine.tab heart_disease.tab housing.tab iris.tab
        titanic.tab""".split()
    },
}
ORANGE = {path.name for path in (Path(Orange.__file__).parent / "datasets").glob("*.tab")}
FOR_OPEN_DATA = "three_header_rows", "semicolon_decimal_comma"  # which Orange misreads
#: Whether a likely weight is asked about depends on the table's weights, and on where it lies.
CASE_NAMES = sorted(
    {path.stem for path in CASES.glob("*.csv")} - {"survey_weights", *FOR_OPEN_DATA}
)


def stored_kind(variable):
    if variable.is_continuous:
        return "date" if variable.is_time else "number"
    return "categories" if variable.is_discrete else None


@pytest.mark.filterwarnings("ignore:Skipped invalid byte")
@pytest.mark.parametrize("name", READ_AS)
def test_what_each_column_is_read_as(name):
    fields = schema_of(Table(name) if name in ORANGE else reference(name)).fields
    found = {own: f.kind for own, f in fields.items() if f.kind != stored_kind(f.stored[0])}
    assert found == {own: kind for kind, names in READ_AS[name].items() for own in names}
    assert [own for own, field in fields.items() if field.hint.missing] == []
    doubted = [own for own, field in fields.items() if field.doubt]
    assert doubted == (["fnlwgt", "capital-gain"] if name == "adult.tab.gz" else [])


def test_no_table_is_missing_from_the_list():
    names = {path.name for path in reference_path("").iterdir()} - {"README.md"}
    assert names | ORANGE <= set(READ_AS)


def assert_same_however_arranged(data, seed):
    random, expected = np.random.default_rng(seed), summary(data)
    assert summary(data[random.permutation(len(data))]) == expected
    assert summary(data[np.tile(np.arange(len(data)), 10)]) == expected
    weighted = data.copy()
    with weighted.unlocked():
        weighted.set_weights(10)
    assert summary(weighted) == expected
    roles = data.domain.attributes, data.domain.class_vars, data.domain.metas
    shuffled = Domain(*([role[at] for at in random.permutation(len(role))] for role in roles))
    assert summary(data.transform(shuffled)) == expected


@pytest.mark.parametrize("name", CASE_NAMES)
def test_order_and_copies_make_no_difference_to_the_cases(name):
    assert_same_however_arranged(case(name), 0)


@pytest.mark.parametrize("name", ["movies.csv", "stackoverflow-survey-2023.csv", "breast-w.tab"])
def test_order_and_copies_make_no_difference_to_real_tables(name):
    assert_same_however_arranged(reference(name), 0)


POOLS = [
    (list, ["p", "q", "P ", None]),
    (list, ["x", None]),
    (list, [0, 1]),
    (list, [*range(18, 60), -999, 99, None]),
    (list, list(range(10_000))),
    (list, [2134, 10001, 30301, 60614, 94107, 73301]),
    (Text, ["a;b", "b", "c;a", "c", "a;b;c", ""]),
    (Text, ["a b", "b", "c a", "c", "a b c", "b c d", "d"]),
    (Text, [f"Name {at}, The" for at in range(300)]),
    (Text, [*(f"${at},000" for at in range(1, 40)), "n/a", "refused"]),
    (Text, [f"{day}/0{1 + day % 9}/2024" for day in range(1, 15)]),
    (Text, ["never", "Never", "often", "always", "?"]),
]


@st.composite
def mixed_tables(draw):
    random, size = np.random.default_rng(draw(st.integers(0, 10**6))), draw(st.integers(1, 150))
    names = draw(st.sets(st.sampled_from(["a", "id", "zip", "q/1", "q/2", "q/3"]), min_size=1))
    columns = {}
    for name in sorted(names):
        kind, pool = draw(st.sampled_from(POOLS))
        columns[name] = kind(pool[at] for at in random.integers(len(pool), size=size))
    return table(**columns)


@given(mixed_tables(), st.integers(0, 100))
def test_order_and_copies_make_no_difference_to_any_table(data, seed):
    assert_same_however_arranged(data, seed)


# PostgreSQL cuts a name off after 63 bytes.
@pytest.mark.parametrize("name", [name for name in CASE_NAMES if name != "long_questions"])
def test_a_database_is_read_as_memory_is(name, database):
    assert summary(database.store(case(name))) == summary(case(name))
