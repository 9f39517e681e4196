"""What the two widgets that draw rules share: which to draw, and the picture's content."""

from collections.abc import Callable, Iterable, Sequence

from AnyQt.QtWidgets import QFormLayout, QWidget

from ...columns.arrays import Mask
from ...coordinates.paths import RulePath, foremost
from ...coordinates.picks import RULE, Pick
from ...coordinates.plot import Plot
from ...rules import Rule
from ...views.coordinates.drawing import Axes
from ...views.style.colors import label_qcolors
from ...wording import counted
from .controls import limit_spin

MOST_DRAWN = 50


def add_rule_limits(box: QFormLayout, widget: QWidget, changed: Callable[[], object]) -> None:
    box.addRow("Accuracy from (%):", limit_spin(widget, "min_accuracy", 100, 5, changed))
    strength = limit_spin(widget, "min_quality", 30, 0.5, changed)
    strength.setToolTip("Quality, a log odds ratio: 0 is chance, and 3 is twenty times the odds")
    box.addRow("Strength from:", strength)


def to_draw(rules: Sequence[Rule], picks: Sequence[Pick], most: int) -> list[Rule]:
    """The picked ones, and the foremost of the rest up to `most`."""
    texts = {pick[1] for pick in picks if pick[0] == RULE}
    ranked = foremost(rules)
    picked = [rule for rule in ranked if rule.text in texts][:MOST_DRAWN]
    return list(dict.fromkeys(picked + ranked[:most]))[: max(most, len(picked))]


def content(
    plot: Plot, rules: Sequence[Rule], drawn: Iterable[Rule], subset: Mask | None = None
) -> Axes:
    paths = filter(None, (RulePath.of(rule, plot) for rule in drawn))
    return Axes(plot, label_qcolors(plot.coloring), rules, list(paths), subset)


def rules_note(n_drawn: int, n_rules: int) -> str:
    rules = counted(n_rules, "rule")
    return rules if n_drawn == n_rules else f"{n_drawn} of {rules} drawn"
