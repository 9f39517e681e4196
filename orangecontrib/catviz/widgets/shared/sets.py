"""The base of the widgets that read multi-valued cells."""

from collections.abc import Mapping

from AnyQt.QtWidgets import QDialog, QMenu
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg

from ...columns.cells import SEPARATORS
from ...columns.members import usable_separators
from ...wording import listed
from .pictorial import OWPictureWidget
from .setsdialog import SetsDialog


class OWSetsWidget(OWPictureWidget, openclass=True):
    """Says which columns are read as sets, and lets the user overrule that."""

    class Information(OWPictureWidget.Information):
        sets = Msg("Read as multi-valued: {}. Right-click the picture to change that.")

    #: A column's separator, or None for "not a set".
    separators: dict[str, str | None] = Setting({}, schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.sets_in_use: Mapping[str, str] = {}

    def forget_reading(self) -> None:
        """Drop whatever was read with the former separators."""

    def begin(self) -> None:
        self.sets_in_use = {}
        super().begin()

    @property
    def usable_separators(self) -> dict[str, str | None]:
        if self.data is None:
            return self.separators
        return usable_separators(self.separators, self.data.domain)

    def label_columns(self) -> list[str]:
        """The categorical columns, and then those of text."""
        if self.data is None:
            return []
        domain = self.data.domain
        variables = domain.class_vars + domain.metas + domain.attributes
        return [v.name for v in sorted(variables, key=lambda v: v.is_string) if not v.is_continuous]

    def announce_sets(self, in_use: Mapping[str, str]) -> None:
        self.sets_in_use = in_use
        named = (f"'{name}' ({SEPARATORS[mark]})" for name, mark in in_use.items())
        self.Information.sets(listed(named, 3), shown=bool(in_use))

    def add_rare_options(self, menu: QMenu) -> None:
        entry = menu.addAction("Multi-valued Columns…", self._edit_sets)
        entry.setEnabled(bool(self.label_columns()))

    def _edit_sets(self) -> None:
        dialog = SetsDialog(self, self.label_columns(), self.sets_in_use, self.separators)
        if dialog.exec() == QDialog.Accepted and dialog.overruled != self.separators:
            self.separators = dialog.overruled
            self.forget_reading()
            self.refresh()
        dialog.deleteLater()
