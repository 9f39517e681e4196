"""Redraws the help pages' pictures from the example workflows."""

from pathlib import Path

from AnyQt.QtWidgets import QWidget

from orangecontrib.catviz.launcher.runner import run_workflow
from orangecontrib.catviz.workflows import DEFAULT_EXAMPLE

IMAGES = Path(__file__).parent / "widgets" / "images"
#: For each example, the titles of the widgets that are pictured, and the files' names.
PICTURED = {
    "brief": {"Brief": "brief"},
    "tidy-survey": {"Tidy Columns": "tidy-columns"},
    "animal-groups": {
        "Category Similarity Graph": "category-similarity-graph",
        "Hierarchical Map": "hierarchical-map",
        "Discriminator": "discriminator",
    },
    "five-steps-iris": {
        "See and Reduce": "parallel-coordinates",
        "Discretize": "discretize-eda-db",
    },
    "compare-rule-learners": {"ELEM2 Rules": "elem2-rules"},
    "filter-breaches": {"Parallel Bargrams": "parallel-bargrams"},
    "guided-cars": {"Guided Summary": "guided-summary"},
    "find-segments": {
        "Latent Classes": "latent-classes",
        "Category Profiles": "category-profiles",
        "Category Tree": "category-tree",
    },
    "order-states": {"Order Values": "order-values"},
    "five-steps-concept": {"See the Rules": "parallel-coordinates-rules"},
}


def save(widget: QWidget, name: str) -> None:
    path = IMAGES / f"{name}.png"
    if not widget.grab().save(str(path), quality=0):  # for PNG, the smallest file
        raise OSError(f"{path} cannot be written.")


for example, files in PICTURED.items():
    with run_workflow(DEFAULT_EXAMPLE.with_stem(example)) as run:
        for node in run.our_nodes():
            if node.title in files:
                widget = run.widget(node)
                widget.show()
                widget.resize(widget.sizeHint())
                run.wait()
                save(widget, files[node.title])

with run_workflow(DEFAULT_EXAMPLE.with_stem("large-trips")) as run:
    widget = run.widget(run.our_nodes()[0])
    widget.open_file(str(Path(__file__).parents[1] / "tests/cases/semicolon_decimal_comma.csv"))
    widget.show()
    widget.resize(widget.sizeHint())
    run.wait()
    widget.tabs.setCurrentIndex(1)
    save(widget, "open-data")
