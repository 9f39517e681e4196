"""What an export must survive."""

import os
import subprocess
import sys
from xml.etree import ElementTree

from Orange.data import ContinuousVariable, Domain, Table

from orangecontrib.catviz.spreadsheet import write_table
from orangecontrib.catviz.workflows import DEFAULT_EXAMPLE


def test_long_numbers_stay_different(tmp_path):
    numbers = [[1234567890123456], [1234567890123457]]
    write_table(Table.from_list(Domain([ContinuousVariable("n")]), numbers), tmp_path / "n.csv")
    assert (tmp_path / "n.csv").read_text("utf-8-sig").split()[1:] == [str(n) for (n,) in numbers]


def test_an_old_console_and_a_control_character(tmp_path):
    rows = "≥ g,x\n" + "a\x07b,p\nc,q\n" * 9 + ",p\n"
    (tmp_path / "own.csv").write_text(rows, encoding="utf-8")
    workflow = DEFAULT_EXAMPLE.with_name("large-trips.ows").read_text("utf-8")
    workflow = workflow.replace("'source': 'example'", "'relative': 'own.csv'")
    workflow = workflow.replace("'rider'", "'≥ g'").replace('title="Discriminator"', 'title="Ж"')
    (tmp_path / "own.ows").write_text(workflow, encoding="utf-8")
    command = [sys.executable, "-m", "orangecontrib.catviz.launcher", "own.ows", "--export", "out"]
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert rb"\u2265 g" in done.stderr
    for name in ("parallel-bargrams", "ж"):
        assert "a\ufffdb" in "".join(
            ElementTree.parse(tmp_path / f"out/{name}.svg").getroot().itertext()
        )
