"""The base of the widgets that describe the categories of one column."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from AnyQt.QtWidgets import QInputDialog, QMenu
from Orange.data import Table
from Orange.data.sql.table import SqlTable
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg

from ...categories import CategoryModel
from ...categories.shares import has_shares
from ...columns.advice import advice
from ...columns.members import separators_of
from ...columns.renames import renames
from ...columns.roles import default_category
from ...progress import Progress, stage
from ...wording import counted, listed
from .controls import Choice, check_box, form, named
from .pictorial import prompt
from .selecting import OWSelectingWidget
from .sets import OWSetsWidget

NO_DATA = prompt("Connect a table with groups: a class, clusters or any categorical column.")
FEWEST_ROWS = 3

#: The widget's own share of a job, which gets the model.
Study = Callable[[CategoryModel, Progress], Any]


class OWCategoryWidget(OWSelectingWidget, OWSetsWidget, openclass=True):
    """Builds the model off the GUI thread, runs `plan()` on it, and hands that to `present`."""

    class Warning(OWSelectingWidget.Warning):
        unlabelled = Msg("Left out {} with no value in '{}'.")
        too_few = Msg(f"Too few rows to describe (under {FEWEST_ROWS}): {{}}.")
        no_attributes = Msg(
            "No feature varies, so nothing can tell the groups apart. "
            "Make some columns features in Select Columns."
        )

    class Information(OWSetsWidget.Information):
        smoothing = Msg("Smoothing is lowered to {:g}, as a column has many rare values.")

    uses_smoothing = True

    # By name and without contexts, so that a choice outlives any upstream edit that allows it.
    chosen_column: str | None = Setting(None, schema_only=True)  # None until the user picks one
    smoothing: float | None = Setting(None)  # None leaves it to the data
    soft: bool = Setting(False, schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.model: CategoryModel | None = None
        self._model_arguments: dict[str, Any] = {}
        self._former: Table | None = None  # the data before the present
        self.category_box = form(self.controlArea, "Categories")
        self.category_choice = Choice(self._choose_category)
        self.category_choice.setToolTip("The column whose values are the groups")
        self.category_box.addRow(self.category_choice)
        tip = "Count each row for every category by its probability, not wholly for the likeliest"
        check = check_box(self, "soft", "Soft membership", self.refresh, tip)
        self.category_box.addRow(check)
        check.hide()

    def plan(self) -> Study:
        """Read the settings now; the study runs in another thread."""
        raise NotImplementedError

    def present(self, result: Any) -> None:
        raise NotImplementedError

    def relabel(self, names: Mapping[str, str]) -> None:
        """The categories were renamed upstream: bring the settings that name them up to date."""

    def model_arguments(self) -> dict[str, Any]:
        return {
            "category": self.column,
            "alpha": self.smoothing,
            "soft": self.is_soft,
            "separators": self.usable_separators,
        }

    @property
    def _has_shares(self) -> bool:
        data, column = self.data, self.column
        if data is None or column is None or isinstance(data, SqlTable):
            return False
        return has_shares(data.domain, column)

    @property
    def is_soft(self) -> bool:
        return self.soft and self._has_shares

    def soft_notes(self) -> list[str]:
        return ["soft membership"] * (self.model is not None and self.model.shares is not None)

    def lacks(self) -> str:
        """What must be supplied before there is anything to show."""
        if self.column is not None:
            return ""
        if self.label_columns():
            return "The table has no categorical column. Choose a text column that holds groups."
        return "The table has no categorical column. Make one with k-Means or Discretize."

    @property
    def column(self) -> str | None:
        """The name of the category column."""
        if self.data is None or self.chosen_column in self.label_columns():
            return self.chosen_column
        default = default_category(self.data.domain)
        return None if default is None else default.name

    def clear(self, message: str) -> None:
        self.model = None

    def begin(self) -> None:
        former, self._former = self._former, self.data
        if (
            former
            and self.data
            and self.column
            and (new := renames(former, self.data, self.column))
        ):
            self.relabel(new)
        names = self.label_columns()
        self.category_choice.offer(named(names), self.column)
        for at, name in enumerate(names):
            assert self.data is not None
            self.category_choice.setItemIcon(at, gui.attributeIconDict[self.data.domain[name]])
        super().begin()

    def refresh(self) -> None:
        data = self.data
        self.controls.soft.setVisible(self._has_shares)
        if data is None:
            self.give_up(NO_DATA)
            return
        lack, arguments, study = self.lacks(), self.model_arguments(), self.plan()
        kept = self.model if arguments == self._model_arguments else None

        def job(progress: Progress) -> tuple[Any, ...]:
            if lack:
                raise ValueError(lack)
            if kept is not None:
                return arguments, kept, [], study(kept, progress)
            model = CategoryModel(data, **arguments, progress_callback=stage(progress, 0, 0.7))
            columns = [*filter(None, [model.column]), *model.attributes.columns]
            notes = advice(model.source, columns)
            return arguments, model, notes, study(model, stage(progress, 0.7))

        self.run(job)

    def on_done(self, result: tuple[Any, ...]) -> None:
        self._model_arguments, model, notes, own = result
        if model is not self.model:
            self.model = model
            self._announce(model, notes)
        self.present(own)
        self.publish()

    def _announce(self, model: CategoryModel, notes: list[str]) -> None:
        self.clear_messages()
        small = [model.names[at] for at in np.flatnonzero(model.sizes < FEWEST_ROWS)]
        unlabelled = counted(model.unlabelled, "row")
        self.Warning.unlabelled(unlabelled, self.column, shown=model.unlabelled > 0)
        self.Warning.too_few(listed(small), shown=bool(small))
        self.Warning.no_attributes(shown=not len(model.attributes))
        self.announce(notes, model.left_out)
        self.announce_sets(separators_of(model.attributes.columns))
        is_lowered = self.uses_smoothing and self.smoothing is None and model.alpha < 1
        self.Information.smoothing(model.alpha, shown=is_lowered)

    def add_rare_options(self, menu: QMenu) -> None:
        super().add_rare_options(menu)
        if self.uses_smoothing:
            menu.addAction("Smoothing…", self._edit_smoothing)

    def report_settings(self) -> list[tuple[str, str]]:
        category = self._model_arguments["category"] or ""
        assert self.model is not None
        smoothing = f"{self.model.alpha:g}" * self.uses_smoothing
        return [("Categories", ", ".join([category, *self.soft_notes()])), ("Smoothing", smoothing)]

    def _choose_category(self, name: str) -> None:
        is_new = name != self.column
        self.chosen_column = name
        if is_new:
            self.clear("Working…")
            self.refresh()

    def _edit_smoothing(self) -> None:
        question = "Add this to every count, so that rare values weigh less (0 for automatic):"
        value, accepted = QInputDialog.getDouble(
            self, "Smoothing", question, self.smoothing or 0, 0, 1000, 3
        )
        if accepted and (value or None) != self.smoothing:
            self.smoothing = value or None
            self.refresh()
