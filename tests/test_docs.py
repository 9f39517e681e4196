import doctest
import re
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SCRIPTING = ROOT / "doc" / "scripting.md"


def test_the_scripting_examples():
    failed, attempted = doctest.testfile(str(SCRIPTING), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


def test_every_public_name_is_documented():
    sections = re.findall(r"## `([\w.]+)`\n(.*?)(?=\n## |\Z)", SCRIPTING.read_text("utf-8"), re.S)
    assert sections
    for package, text in sections:
        assert [name for name in import_module(package).__all__ if f"`{name}" not in text] == []


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "doc").rglob("*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
