"""What a brief says, and the files that it is saved as."""

import os
import re
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from Orange.data import Table

from benchmarks.brief import noise
from orangecontrib.catviz.brief import Brief
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.statements.ranks import place_words
from orangecontrib.catviz.tidy import Tidy
from tests.brief.planted import PLANTED, ROWS, as_table, difference, rule, segments
from tests.brief.recount import recount
from tests.tables import reference_path


@pytest.mark.parametrize("kind", PLANTED)
def test_each_kind_is_found_and_true_of_its_rows(kind):
    make, about, columns = PLANTED[kind]
    frame = make()
    told = Brief(as_table(frame), about).statements
    assert any(own.kind == kind and columns <= set(own.columns) for own in told)
    for own in told:
        recount(frame, own)
        assert about is None or about in own.columns


@pytest.mark.parametrize("kind", ["difference", "alike", "rule", "exception"])
def test_questions_are_spoken_of_as_answered(kind):
    make, about, _ = PLANTED[kind]
    frame = make().add_suffix("?")
    told = Brief(as_table(frame), f"{about}?").statements
    assert kind in {own.kind for own in told}
    for own in told:
        assert re.search("answer|chose", str(own))
        recount(frame, own)


def test_a_trend_along_a_scale_does_not_end_at_dont_know():
    steps = ["Never", "Rarely", "Sometimes", "Often", "Always", "Don't know"]
    generator = np.random.default_rng(0)
    codes = generator.integers(6, size=ROWS)
    pay = generator.normal(50 + 2 * codes, 8).round(1)
    told = Brief(as_table(pd.DataFrame({"cycles": np.take(steps, codes), "pay": pay})), "pay")
    (trend,) = (own for own in told.statements if own.kind == "trend")
    assert trend.picture.labels == tuple(steps[:-1])
    assert "Always" in str(trend)


def test_baskets_alone_are_told_as_segments_unless_they_are_random():
    def told(bought):
        baskets = (bought * (bought.columns + ";")).sum(axis=1).str.rstrip(";")
        return [own.kind for own in Brief(as_table(baskets.to_frame("tags"))).statements]

    bought = segments() == "yes"
    assert told(bought) == ["segments"]
    assert told(bought.apply(np.random.default_rng(0).permutation)) == []


def test_a_declined_payment_is_no_evasive_answer():
    generator = np.random.default_rng(0)
    codes = generator.integers(3, size=ROWS)
    amount = generator.normal(50 + 9 * (codes == 1), 8).round(1)
    frame = pd.DataFrame({"state": np.take(["Paid", "Declined", "Open"], codes), "amount": amount})
    assert "state is Declined" in str(Brief(as_table(frame), "amount").statements[0])


@pytest.mark.parametrize("are_ranks", [True, False])
def test_a_low_rank_is_spoken_of_as_a_high_place(are_ranks):
    generator, question = np.random.default_rng(0), "In which order do you like these? - "
    shop = generator.integers(3, size=ROWS)
    dislike = generator.normal(size=(ROWS, 4)) - np.outer(shop == 0, [1.5, 0, 0, 0])
    answers = dislike.argsort().argsort() + 1 if are_ranks else np.digitize(dislike, [-1, 0, 1]) + 1
    frame = pd.DataFrame(answers, columns=[question + own for own in ("tea", "milk", "rum", "gin")])
    frame["shop"] = np.take(["north", "south", "west"], shop)
    told = Brief(as_table(frame), "shop").statements[0]
    assert told.columns.count(question + "tea") == 1
    assert ("rank" in f"{told.title} {told}") == are_ranks
    if are_ranks:
        last = frame.shop[frame[question + "tea"] == 4]
        assert f"among those who ranked it 4th ({len(last):,} rows)" in str(told)
        trend = Brief(as_table(frame), question + "tea").statements
        assert "Shop “north” goes with ranking tea higher" in [own.title for own in trend]


@pytest.mark.parametrize(
    ("sign", "number", "words"),
    [
        ("<", 4, "in the top 3"),
        ("≤", 1.5, "1st"),
        ("≥", 2.5, "3rd or lower"),
        (">", 1, "2nd or lower"),
        ("is", 12, "12th"),
    ],
)
def test_a_condition_on_a_rank_names_the_places_that_meet_it(sign, number, words):
    assert place_words(sign, number) == words


def test_the_page_gives_the_sizes_of_what_it_is_about_and_doubts_a_perfect_result():
    frame = difference()
    frame["tip"] = np.where(frame.shop == "south", 0, np.resize([0, 1, 2, 3, 4, 5, 6, 7], ROWS))
    brief, counts = Brief(as_table(frame), "shop"), frame.shop.value_counts()
    assert all(f"({count:,} of {counts.sum():,})" in str(brief) for count in counts)
    doubted = [own for own in brief.statements if "single exception" in "".join(own.notes)]
    assert [own.columns for own in doubted] == [("shop", "tip")]


def test_a_total_does_not_repeat_what_is_told_of_its_part():
    generator, frame = np.random.default_rng(1), difference().dropna()
    frame["postage"] = generator.uniform(1, 9, len(frame)).round(1)
    frame["bill"] = (frame.spend + frame.postage).round(1)
    frame["points"] = (frame.spend + generator.normal(0, 4, len(frame))).round(1)
    told = [own for own in Brief(as_table(frame), "shop").statements if own.kind != "rule"]
    assert not any("postage" in own.columns for own in told)
    assert sum(bool({"spend", "bill", "points"} & {*own.columns}) for own in told) == 1


@pytest.mark.parametrize("about", [None, "payment", "color"])
def test_every_figure_on_taxis_agrees_with_pandas(about):
    path = reference_path("taxis.csv")
    told = Brief(open_table(path), about).statements
    assert 5 <= len(told) <= 8
    assert len({frozenset(own.columns) for own in told}) == len(told)
    for own in told:
        recount(pd.read_csv(path), own)
        assert not {"pickup_zone", "pickup_borough"} <= set(own.columns)


def test_the_obvious_and_repeats_are_not_told():
    frame = difference()
    frame["region"] = frame.shop.map({"north": "upper", "south": "lower", "west": "lower"})
    frame["cents"] = frame.spend * 100
    told = [set(own.columns) for own in Brief(as_table(frame), "shop").statements]
    assert not any("region" in own or {"spend", "cents"} <= own for own in told)
    assert sum(own in ({"shop", "spend"}, {"shop", "cents"}) for own in told) == 1


def test_what_holds_without_exception_gives_way_to_a_finding():
    frame = difference()
    frame["till"] = np.where(frame.shop == "south", "closed", np.resize(["open", "busy"], ROWS))
    frame.loc[frame.index % 7 == 0, "till"] = "closed"
    told = [own.columns[1] for own in Brief(as_table(frame), "shop").statements]
    assert told.index("tags") < told.index("till")


@pytest.mark.long
def test_on_noise_nothing_stands_out():
    briefs = [Brief(noise(seed, (100, 1_000))) for seed in range(20)]
    assert sum(bool(own.statements) for own in briefs) <= 1
    assert "Nothing stands out" in str(next(own for own in briefs if not own.statements))


def test_it_can_be_about_some_rows():
    frame = rule()
    data = as_table(frame.drop(columns="status"))
    told = Brief(data, data[(frame.status == "left").to_numpy()]).statements
    assert {name for own in told for name in own.columns} == {"plan", "age"}
    assert all((frame.status[own.rows] == "left").all() for own in told)
    with pytest.raises(ValueError, match="some of the rows"):
        Brief(data, data)


@pytest.mark.parametrize("about", ["spend", "tags"])
def test_it_can_be_about_a_number_or_a_set(about):
    frame = difference()
    told = Brief(as_table(frame), about).statements
    assert set(told[0].columns) == {about, "shop"}
    recount(frame, told[0])


def test_pooled_rare_values_are_not_spoken_of_as_a_group():
    generator = np.random.default_rng(0)
    codes = generator.zipf(1.2, 4 * ROWS) % 60
    pay = generator.normal(50 + 9 * (codes > 22) - 5 * (codes == 1), 5).round(1)
    frame = pd.DataFrame({"firm": [f"firm{at}" for at in codes], "pay": pay})
    for own in (told := Brief(as_table(frame), "firm").statements):
        recount(frame, own)
    assert told


def test_survey_weights_give_the_shares_and_rows_the_counts():
    frame = rule().assign(wt=np.random.default_rng(1).uniform(0.5, 2, ROWS))
    told = Brief(Tidy(weight="wt")(as_table(frame)), "plan").statements
    own = next(own for own in told if set(own.columns) == {"plan", "status"})
    plan, status, share, count = re.match(
        r"Where plan is (\w+), status is (\w+) in (\d+)% of the rows \(by weight; ([\d,]+) of",
        str(own),
    ).groups()
    group = frame[frame.plan == plan]
    assert int(share) == round(100 * np.average(group.status == status, weights=group.wt))
    assert count == f"{sum(group.status == status):,}"


@pytest.mark.parametrize(("about", "cause"), [("nope", "not in the table"), ("name", "'name'")])
def test_a_column_that_it_cannot_be_about_is_named(about, cause):
    with pytest.raises(ValueError, match=cause):
        Brief(Table("zoo"), about)


class Parsed(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, text):
        self.text += text


def test_the_web_page_is_one_file_in_which_text_stays_text(tmp_path):
    frame = rule().replace({"left": '<script>"R&D"', "stays": "<b>Žiga"})
    brief = Brief(as_table(frame.rename(columns={"plan": "<img src=x>"})), "status")
    brief.save(tmp_path / "page.html")
    page = Parsed(tmp_path / "page.html")
    assert all(str(own) in page.text for own in brief.statements)
    assert "<img src=x>" in page.text
    assert not {"script", "b", "link"} & page.tags
    assert [own[:22] for own in page.links] == ["data:image/png;base64,"] * len(brief.statements)
    with pytest.raises(ValueError, match=r"\.html or \.pdf"):
        brief.save(tmp_path / "page.docx")


def test_a_script_with_no_display_saves_a_pdf(tmp_path):
    script = (
        "from Orange.data import Table; from orangecontrib.catviz.brief import Brief;"
        "Brief(Table('titanic')).save('page.pdf')"
    )
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=bare, check=True)
    written = (tmp_path / "page.pdf").read_bytes()
    assert len(re.findall(rb"/Type /Page\b", written)) == 1
    assert b"/ToUnicode" in written  # so its text can be searched and copied
