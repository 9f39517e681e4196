"""The base of the widgets that describe the categories of one column."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from AnyQt.QtWidgets import QInputDialog, QMenu
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg

from ...categories import CategoryModel
from ...categories.features import made_from
from ...categories.linkage import FEWEST_ROWS
from ...categories.shares import has_shares
from ...columns import Source
from ...columns.opening import is_in_memory
from ...columns.reading.schema import TARGET
from ...columns.renames import renames
from ...columns.roles import default_category
from ...progress import Progress, stage
from ...wording import counted, listed
from .controls import Choice, action, check_box, form, named
from .opened import Opened
from .picture import prompt
from .reading import OWReadingWidget
from .selection import SelectionOutputs
from .tasks import Job

NO_DATA = prompt("Connect a table with groups: a class, clusters or any categorical column.")

#: The widget's own share of a job, which gets the model.
Study = Callable[[CategoryModel, Progress], Any]


class OWCategoryWidget(OWReadingWidget, openclass=True):
    """Builds the model off the GUI thread, runs `plan()` on it, and hands that to `present`."""

    class Outputs(SelectionOutputs):
        pass

    class Warning(OWReadingWidget.Warning):
        unlabelled = Msg("Left out {} with no value in '{}'.")
        too_few = Msg("Too few rows to describe or to place: {}.")
        no_attributes = Msg(
            "No feature varies, so nothing can tell the groups apart. "
            "Make some columns features in Select Columns."
        )

    class Information(OWReadingWidget.Information):
        twins = Msg("Counted once, as they say the same: {}.")
        smoothing = Msg("Adds only {:g} to every count, as a column has many rare values.")

    uses_smoothing = True
    picking_settings = "first", "second", "picked", "arrangements"

    # By name and without contexts, so that a choice outlives any upstream edit that allows it.
    chosen_column: str | None = Setting(None, schema_only=True)  # None until the user picks one
    smoothing: float | None = Setting(None)  # None leaves it to the data
    soft: bool = Setting(False, schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.model: CategoryModel | None = None
        self._models: dict[
            Source, tuple[dict[str, Any], CategoryModel]
        ] = {}  # with their arguments
        self._former: Table | None = None  # the data before the present
        self.category_box = form(self.controlArea, "Categories")
        self.category_choice = Choice(self._choose_category)
        self.category_choice.setToolTip("The column whose values are the groups")
        self.category_box.addRow(self.category_choice)
        tip = "Soft membership: count each row for every category by its probability"
        check = check_box(self, "soft", "Count rows in part", self.refresh, tip)
        self.category_box.addRow(check)
        check.hide()

    def plan(self, opened: Opened) -> Study:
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
            "skip_obvious": self.skips_obvious,
            "small_last": self.former_picks is None,
        }

    @property
    def _has_shares(self) -> bool:
        data, column = self.data, self.column
        if data is None or column is None or not is_in_memory(data):
            return False
        return column in data.domain and has_shares(data.domain, column)

    @property
    def is_soft(self) -> bool:
        return self.soft and self._has_shares

    @property
    def skips_obvious(self) -> bool:
        """A widget that 0.1 saved keeps its tree or its merges."""
        return not self.show_obvious and self.former_picks is None

    def row_notes(self) -> list[str]:
        is_soft = self.model is not None and self.model.shares is not None
        return [*super().row_notes(), *(["soft membership"] if is_soft else [])]

    def folded(self, model: CategoryModel) -> dict[str, str]:
        """Give the columns that are folded away, each with the reason."""
        return model.restating.obvious if self.former_picks is None else {}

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
        if self.former_picks is None:
            default = default_category(
                self.schema.domain, {*self.schema.separators, *self.schema.unfit()}, items_last=True
            )
        else:
            default = default_category(self.data.domain)
        return default.name if default is not None and default.name in self.schema else None

    def label_columns(self) -> list[str]:
        """Give the columns that can be the categories, with sets and single rows' texts last."""
        if self.data is None:
            return []
        schema = self.schema
        names = [name for name, variable in schema.offered.items() if not variable.is_continuous]
        last = {*schema.separators, *schema.unfit(), *schema.date_parts}
        return sorted(names, key=lambda name: (name in last, name not in schema.date_parts))

    def former_texts(self) -> list[str]:
        data = self.inputs_given["data"]
        default = None if data is None else default_category(data.domain)
        return [*super().former_texts(), self.chosen_column or (default.name if default else "")]

    def column_of(self, attribute: str | None, label: str | None) -> str | None:
        """Give the column behind a value, which may be one member of a set."""
        attributes = self.model and self.model.attributes
        value = attributes.find(str(attribute), str(label)) if attributes else None
        return (
            None
            if not attributes or value is None
            else attributes.columns[attributes.column[value]].name
        )

    def clear(self, message: str) -> None:
        self.model = None

    def begin(self) -> None:
        former, self._former = self._former, self.data if self.is_counted else None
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
            self.category_choice.setItemIcon(at, gui.attributeIconDict[self.schema.offered[name]])
        super().begin()

    def refresh(self) -> None:
        self.category_choice.show_value(self.column)
        self.controls.soft.setVisible(self._has_shares)
        if self.source is None:
            self.give_up(NO_DATA)
        else:
            self.count(self._job)

    def _job(self, opened: Opened) -> Job:
        lack, arguments, study = self.lacks(), self.model_arguments(), self.plan(opened)
        source, models = opened.source, self._models

        def job(progress: Progress) -> tuple[CategoryModel, Any]:
            if lack:
                raise ValueError(lack)
            if source in models and models[source][0] == arguments:
                model = models[source][1]
                return model, study(model, progress)
            model = CategoryModel(source, **arguments, progress_callback=stage(progress, 0, 0.7))
            models[source] = arguments, model
            return model, study(model, stage(progress, 0.7))

        return job

    def forget_reading(self) -> None:
        super().forget_reading()
        self._models = {}

    def on_done(self, result: tuple[CategoryModel, Any]) -> None:
        model, own = result
        if model is not self.model:
            self.model = model
            self._announce(model)
        self.announce(self._left_out(model))
        self.present(own)
        self.announce_obvious(self.folded(model))
        self.publish()

    def _announce(self, model: CategoryModel) -> None:
        self.clear_messages()
        is_small = model.is_small | (model.tally.effective_size < FEWEST_ROWS - 1e-9)
        small = [model.names[at] for at in np.flatnonzero(is_small)]
        unlabelled = counted(model.unlabelled, "row")
        self.Warning.unlabelled(unlabelled, self.column, shown=model.unlabelled > 0)
        self.Warning.too_few(listed(small), shown=bool(small))
        self.Warning.no_attributes(shown=not len(model.attributes))
        firsts = dict.fromkeys(model.restating.twins.values())
        twins = listed((" and ".join([own, *model.restating.also(own)]) for own in firsts), 3, "; ")
        self.Information.twins(twins, shown=bool(twins))
        is_lowered = self.uses_smoothing and self.smoothing is None and model.alpha < 1
        self.Information.smoothing(model.alpha, shown=is_lowered)

    def _left_out(self, model: CategoryModel) -> dict[str, str]:
        """Add the metas and the targets to what the model has left out."""
        own = made_from(model.source, self.column)
        targets = {variable.name: TARGET for variable in self.schema.domain.class_vars}
        reasons = self.schema.left_out() | model.left_out | targets
        return {name: why for name, why in reasons.items() if name not in own}

    def end_menu(self, menu: QMenu, keys: list[Any]) -> None:
        super().end_menu(menu, keys)
        if self.uses_smoothing:
            menu.setToolTipsVisible(True)
            menu.addAction(action(menu, "Discount Rare Values…", self._edit_smoothing, "Smoothing"))

    def restore(self, changed: set[str]) -> None:
        if "chosen_column" in changed:
            self.clear("Working…")
        super().restore(changed)

    def _choose_category(self, name: str) -> None:
        is_new = name != self.column
        self.chosen_column = name
        if is_new:
            self.clear("Working…")
            self.refresh()

    def _edit_smoothing(self) -> None:
        question = "Add this to every count, so that rare values weigh less (0 for automatic):"
        value, accepted = QInputDialog.getDouble(
            self, "Discount Rare Values", question, self.smoothing or 0, 0, 1000, 3
        )
        if accepted and (value or None) != self.smoothing:
            self.smoothing = value or None
            self.refresh()
