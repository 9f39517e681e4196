import csv
import html
import os
import pickle
import subprocess
import sys
from ast import literal_eval
from pkgutil import resolve_name
from xml.etree import ElementTree

import pytest
from AnyQt.QtGui import QImage
from AnyQt.QtSvg import QSvgRenderer
from Orange.data import Table
from Orange.evaluation import CA
from orangecanvas.scheme import Scheme

from orangecontrib.catviz.launcher.cli import main
from orangecontrib.catviz.launcher.runner import _orange, run_workflow
from orangecontrib.catviz.launcher.system import missing_packages
from orangecontrib.catviz.spreadsheet import write_table
from orangecontrib.catviz.workflows import DEFAULT_EXAMPLE
from tests.launcher.workflows import FILE, GRAPH, file_settings, save
from tests.sweeps import sweep
from tests.tables import Dates, Text, table

EXAMPLES = sorted(DEFAULT_EXAMPLE.parent.glob("*.ows"))


class MakesFolder:
    """Unpickling it leaves a trace."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return os.mkdir, (str(self.path),)


@pytest.fixture
def export(qt, tmp_path, capsys):
    """Exports a File widget and further nodes; gives the exit code and what went to stderr."""

    def run(settings, *nodes, flags=()):
        workflow = save(tmp_path / "mine.ows", (FILE, "My file", settings), *nodes)
        code = main(["--export", str(tmp_path / "out"), *flags, str(workflow)])
        return code, capsys.readouterr().err

    return run


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize(
    "path", sweep(EXAMPLES, quick=[DEFAULT_EXAMPLE]), ids=lambda path: path.stem
)
def test_every_example_shows_its_pictures(qt, path):
    with run_workflow(path) as run:
        assert run.errors() == []
        assert run.our_nodes()
        for node in run.our_nodes():
            assert all(own.content is not None for own in run.widget(node).pictures()[:1])


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_example_inherits_the_users_last_settings(path):
    root = ElementTree.parse(path).getroot()
    stored = {own.get("node_id"): own.text for own in root.iter("properties")}
    for node in root.iter("node"):
        if "catviz" in node.get("qualified_name"):
            settings = resolve_name(node.get("qualified_name")).settingsHandler.provider.settings
            remembered = {name for name, own in settings.items() if not own.schema_only}
            missing = remembered - literal_eval(stored[node.get("id")]).keys()
            assert missing <= {"savedWidgetGeometry", "controlAreaVisible"}


@pytest.mark.parametrize("learner", ["ELEM2 Rules", "Category Tree"])
@pytest.mark.parametrize(
    ("sink", "signal"), [("Test and Score", "Learner"), ("Predictions", "Model")]
)
def test_a_plain_link_from_a_learner_carries_what_fits(qt, learner, sink, signal):
    by_name = {own.name: own for own in _orange()[2].widgets()}
    scheme = Scheme()
    best, *others = scheme.propose_links(*(scheme.new_node(by_name[n]) for n in (learner, sink)))
    assert best[0].name == signal
    assert all(weight < best[2] for *_, weight in others)


def test_the_clusters_example_explains_the_clusters(qt):
    with run_workflow(DEFAULT_EXAMPLE.with_name("explain-clusters.ows")) as run:
        for node in run.our_nodes():
            widget = run.widget(node)
            assert widget.data.name == "heart_disease"
            assert widget.column in ("Cluster", "Category")
            assert "Silhouette" not in [c.name for c in widget.model.attributes.columns]


@pytest.mark.parametrize(("name", "count"), [("concept", 2), ("iris", 3)])
def test_the_five_steps_end_in_drawn_rules(qt, name, count):
    with run_workflow(DEFAULT_EXAMPLE.with_stem(f"five-steps-{name}")) as run:
        assert len(run.widget(run.our_nodes()[-1]).picture.content.paths) >= count
        assert run.warnings() == []


@pytest.mark.long
def test_elem2_is_scored_beside_cn2_and_tree(qt):
    with run_workflow(DEFAULT_EXAMPLE.with_stem("compare-rule-learners")) as run:
        (scorer,) = (node for node in run.scheme.nodes if node.title == "Test and Score")
        results = run.outputs(scorer)["Evaluation Results"]
        scores = dict(zip(results.learner_names, CA(results), strict=True))
        assert len(scores) == 3
        assert scores["ELEM2"] == max(scores.values())


def test_with_no_display_it_says_so_and_exports_the_example(qt, tmp_path):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in unset}
    if sys.platform != "linux":
        environment["QT_QPA_PLATFORM"] = "offscreen"
    command = [sys.executable, "-m", "orangecontrib.catviz.launcher"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert (done.returncode, "no display" in done.stdout) == (0, True), done.stderr
    folder = tmp_path / "catviz-export"
    assert (folder / "brief.pdf").read_bytes().startswith(b"%PDF")
    told = rows(folder / "brief.statements.csv")[1:]
    assert len(told) >= 5
    assert all(html.escape(own[1]) in (folder / "brief.html").read_text("utf-8") for own in told)


def test_an_export_has_pictures_and_tables(qt, tmp_path):
    folder = tmp_path / "out"
    assert main(["--export", str(folder), str(DEFAULT_EXAMPLE.with_stem("animal-groups"))]) == 0
    for stem in ("category-similarity-graph", "hierarchical-map", "discriminator"):
        assert QImage(str(folder / f"{stem}.png")).width() > 1000
        assert QSvgRenderer(str(folder / f"{stem}.svg")).isValid()
        assert len(rows(folder / f"{stem}.data.csv")) == 102
    assert rows(folder / "discriminator.scores.csv")[1][:2] == ["milk", "1"]
    assert len(rows(folder / "category-similarity-graph.distances.csv")) == 8


def test_a_users_own_file_is_exported_with_formulas_as_text(export, tmp_path):
    (tmp_path / "own.csv").write_text("g,x\n" + "=1+1,p\n@a,q\n-2,p\n" * 9)
    twins = [(GRAPH, "../A graph", {})] * 2
    assert export(file_settings(tmp_path / "own.csv"), *twins) == (0, "")
    assert [row[0] for row in rows(tmp_path / "out/a-graph.data.csv")[1:4]] == [
        "'=1+1",
        "'@a",
        "-2",
    ]
    assert rows(tmp_path / "out/a-graph-2.distances.csv")[0] == ["", "-2", "'=1+1", "'@a"]


def test_an_error_names_the_widget(export, tmp_path):
    (tmp_path / "own.csv").write_text("x,y\n1.5,2.5\n3.5,4.5\n")
    code, printed = export(file_settings(tmp_path / "own.csv"), (GRAPH, "Segments", {}))
    assert code == 1
    assert "error in 'Segments': The table has no categorical column" in printed


def test_a_missing_data_file_is_an_error(export, tmp_path):
    code, printed = export(file_settings(tmp_path / "gone.csv"), (GRAPH, "Graph", {}))
    assert (code, "error in 'My file'" in printed) == (1, True)


def test_unlisted_settings_are_unpickled_only_with_trust(export, tmp_path):
    trace = tmp_path / "trace"
    settings = file_settings(Table("zoo").__file__) | {"extra": MakesFolder(trace)}
    code, printed = export(settings, (GRAPH, "Graph", {}))
    assert (code, trace.exists()) == (1, False)
    assert all(words in printed for words in ("'My file'", "mkdir", "--trust"))
    assert export(settings, (GRAPH, "Graph", {}), flags=["--trust"]) == (0, "")
    assert trace.exists()


def test_a_pickled_data_file_needs_trust(export, tmp_path):
    (tmp_path / "own.pkl").write_bytes(pickle.dumps(MakesFolder(tmp_path / "trace")))
    code, printed = export(file_settings(tmp_path / "own.pkl"))
    assert (code, "--trust" in printed, (tmp_path / "trace").exists()) == (1, True, False)


def test_a_python_script_needs_trust(export):
    script = ("Orange.widgets.data.owpythonscript.OWPythonScript", "Tidy up", {})
    code, printed = export(file_settings(Table("zoo").__file__), script)
    assert (code, "'Tidy up'" in printed, "--trust" in printed) == (1, True, True)


def test_an_unknown_widget_is_named(export):
    code, printed = export({}, ("elsewhere.OWThing", "Thing", {}))
    assert (code, "elsewhere.OWThing" in printed, "not installed" in printed) == (1, True, True)


@pytest.mark.parametrize(
    ("content", "words"),
    [(None, "no workflow at"), ("a,b", "not an Orange workflow"), ("<svg/>", "not a workflow")],
)
def test_a_file_that_is_no_workflow(qt, tmp_path, capsys, content, words):
    path = tmp_path / "other.ows"
    if content:
        path.write_text(content)
    assert main(["--export", str(tmp_path), str(path)]) == 1
    assert words in capsys.readouterr().err


def test_every_kind_of_column_is_written(tmp_path):
    columns = {
        "=head": [-1.5, None],
        "day": Dates(["2024-02-29", None]),
        "c": ["+a", None],
        "t": Text([' =x,"y"\nz', "東京"]),
    }
    write_table(table(weights=[1, 2], **columns), tmp_path / "all.csv")
    assert rows(tmp_path / "all.csv") == [
        ["t", "'=head", "day", "c", "Weight"],
        ['\' =x,"y"\nz', "-1.5", "2024-02-29", "'+a", "1"],
        ["東京", "", "", "", "2"],
    ]


def test_missing_libraries_are_named_as_packages():
    lines = ["libEGL.so.1", "libdbus-1.so.3", "libglib-2.0.so.0", "libxcb-cursor.so.0"]
    output = "".join(f"\t{line} => not found\n" for line in lines) + "\tlibc.so.6 => libc.so.6\n"
    assert missing_packages(output) == ["libdbus-1-3", "libegl1", "libglib2.0-0", "libxcb-cursor0"]
