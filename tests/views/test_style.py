from itertools import pairwise

import pytest
from AnyQt.QtGui import QColor, QFont
from hypothesis import given
from hypothesis import strategies as st

from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.reading.hints import FULL
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.views.labels.shortening import elide_all
from orangecontrib.catviz.views.style.colors import label_colors
from orangecontrib.catviz.views.style.face import Face
from tests.tables import table


def colors_of(*labels):
    column = open_source(table(v=list(labels) * 5), FULL).plain("v")
    return {label: QColor(*own) for label, own in label_colors(column).items()}


def test_green_cabs_are_green_here_and_in_orange(tmp_path):
    colors = colors_of("yellow", "green")
    assert 90 < colors["green"].hue() < 150
    assert 40 < colors["yellow"].hue() < 65
    (tmp_path / "cabs.csv").write_text("cab,fare\n" + "green,1\nyellow,2\n" * 9 + "green,3\n")
    stored = open_table(tmp_path / "cabs.csv").domain["cab"]
    assert QColor(stored.attributes["colors"]["green"]) == colors["green"]


@pytest.mark.parametrize("labels", [("Black", "White"), ("Brown", "Green", "Smith", "Jones")])
def test_words_that_only_look_like_colours_are_none(labels):
    assert list(colors_of(*labels).values()) == list(colors_of(*"abcd"[: len(labels)]).values())


def test_a_rating_is_centred_on_its_neutral_answer():
    steps = "Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"
    colors = colors_of(*sorted(steps), "Don't know")
    lightness = [colors[step].lightness() for step in steps]
    assert lightness[0] < lightness[1] < lightness[2] > lightness[3] > lightness[4]
    assert [colors[step].red() > colors[step].blue() + 30 for step in steps] == [
        True,
        True,
        False,
        False,
        False,
    ]
    assert colors["Don't know"].saturation() == 0


def test_a_scale_without_a_middle_runs_from_pale_to_dark():
    colors = colors_of("Often", "Never", "Always", "Sometimes")
    steps = (colors[own].lightness() for own in ("Never", "Sometimes", "Often", "Always"))
    assert all(one > other for one, other in pairwise(steps))


def test_no_default_colour_is_neon():
    assert all(own.saturationF() < 0.8 for own in colors_of(*"abcdefghijklmnopq").values())


WORDS = st.lists(
    st.sampled_from(["Based on", "a", "Book", "Comic", "Story", "x"]), min_size=1, max_size=6
)


@given(st.sets(WORDS.map(" ".join), max_size=12), st.integers(10, 150))
def test_different_labels_never_look_the_same(application, texts, width):
    face = Face(QFont(), QColor())
    shown = [own for own in elide_all(sorted(texts), face, width) if own]
    assert len(set(shown)) == len(shown)
    assert all(face.width(own) <= width + 1 for own in shown)


def test_labels_lose_the_start_that_would_make_them_alike(application):
    face = Face(QFont(), QColor())
    texts = ["Based on a Book", "Based on a Comic", "Remake"]
    assert elide_all(texts, face, face.width("Based o…")) == ["…Book", "…Comic", "Remake"]
