import pytest

from orangecontrib.catviz.rules import ranking


@pytest.fixture(autouse=True)
def one_fold(monkeypatch):
    """Rules are tested on one fold, as those of a large table are. tests/rules runs all five."""
    monkeypatch.setattr(ranking, "_AMPLE", 1)
