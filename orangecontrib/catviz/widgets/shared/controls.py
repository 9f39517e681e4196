"""Controls that store a plain value, not a position, in a widget's setting."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from AnyQt.QtCore import QSignalBlocker, Qt
from AnyQt.QtWidgets import (
    QAction,
    QActionGroup,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QInputDialog,
    QLineEdit,
    QMenu,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QWidget,
)
from Orange.widgets import gui

from ...views.labels.text import tooltip
from ...wording import short_names

_WIDE = 520  # pixels, for a list or a dialog that holds a user's text


class Choice(QComboBox):
    """A combo box of (value, label) or (value, label, tooltip) options."""

    def __init__(self, chosen: Callable[[Any], object]) -> None:
        super().__init__(minimumContentsLength=12)
        self.setSizeAdjustPolicy(QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.setStyleSheet("combobox-popup: 0")  # a list that scrolls, however long it is
        self.setMaxVisibleItems(20)
        self.values: list[Any] = []
        self.activated.connect(lambda at: chosen(self.values[at]))

    def showPopup(self) -> None:
        """Some styles leave out the scroll bar, so that a long list seems to end early."""
        self.view().setVerticalScrollBarPolicy(Qt.ScrollBarAsNeeded)
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, _WIDE))
        super().showPopup()

    def offer(self, options: Iterable[tuple[Any, ...]], current: Any) -> None:
        self.clear()
        self.values = []
        for value, label, *tip in options:
            self.values.append(value)
            self.addItem(label)
            if tip:
                self.setItemData(self.count() - 1, tip[0], Qt.ToolTipRole)
        self.show_value(current)

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(self.values.index(value) if value in self.values else -1)


def ask_text(parent: QWidget, title: str, question: str, text: str) -> str | None:
    """Give what the user types in place of `text`, or None if they cancel."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(question)
    dialog.setTextValue(text)
    dialog.resize(_WIDE, dialog.sizeHint().height())
    answer = dialog.textValue() if dialog.exec() else None
    dialog.deleteLater()
    return answer


def named(names: Iterable[str], none: str = "") -> list[tuple[Any, ...]]:
    """Give options that go by their short names. With a label for `none`, None comes first."""
    options = [(name, short, tooltip(name)) for name, short in short_names(names).items()]
    return [(None, none), *options] if none else [*options]


def check_box(
    widget: QWidget, setting: str, label: str, changed: Callable[[], object], tip: str = ""
) -> QWidget:
    return gui.checkBox(None, widget, setting, label, callback=changed, tooltip=tip)


def setting_choice(
    widget: QWidget, setting: str, options: Iterable[tuple[Any, ...]], changed: Callable[[], object]
) -> Choice:
    def choose(value: Any) -> None:
        if value != getattr(widget, setting):
            setattr(widget, setting, value)
            changed()

    choice = Choice(choose)
    choice.setObjectName(setting)
    choice.offer(options, getattr(widget, setting))
    widget.connect_control(setting, choice.show_value)
    return choice


def search_field(widget: QWidget, changed: Callable[[], object]) -> QLineEdit:
    """Give a field for the widget's setting `search`."""
    field = QLineEdit(widget.search, placeholderText="Search…", clearButtonEnabled=True)

    def store(text: str) -> None:
        widget.search = text
        changed()

    def show(text: str) -> None:
        if text != field.text():
            with QSignalBlocker(field):
                field.setText(text)

    field.textChanged.connect(store)
    widget.connect_control("search", show)
    return field


def add_options(
    menu: QMenu, options: Iterable[tuple[Any, ...]], current: Any, chosen: Callable[[Any], object]
) -> None:
    """The options of a `Choice`, as entries of a menu."""
    group = QActionGroup(menu)
    for value, label, *_ in options:
        entry = group.addAction(action(menu, label, partial(chosen, value)))
        entry.setCheckable(True)
        entry.setChecked(value == current)
    menu.addActions(group.actions())


def limit_spin(
    widget: QWidget, setting: str, most: int, step: float, changed: Callable[[], object]
) -> QWidget:
    """For a limit that is off at 0. It takes whole numbers if `step` is one."""
    spin = gui.spin(None, widget, setting, 0, most, step, spinType=type(step), callback=changed)
    spin.setSpecialValueText("any")
    return spin


def form(parent: QWidget, title: str) -> QFormLayout:
    """A titled box of labelled rows."""
    layout = QFormLayout(fieldGrowthPolicy=QFormLayout.AllNonFixedFieldsGrow)
    layout.setLabelAlignment(Qt.AlignLeft)
    layout.setVerticalSpacing(4)
    gui.widgetBox(parent, title, orientation=layout)
    return layout


def beside(orientation: Any, main: QWidget, side: QWidget) -> QSplitter:
    """Both share a change in width, and `main` takes one in height. `side` can be dragged shut."""
    splitter = QSplitter(orientation)
    for at, part in enumerate((main, side)):
        splitter.addWidget(part)
        splitter.setStretchFactor(at, int(part is main or orientation == Qt.Horizontal))
    splitter.setCollapsible(0, False)
    return splitter


def button_row(*actions: QAction) -> QHBoxLayout:
    row = QHBoxLayout(spacing=4)
    for does in actions:
        row.addWidget(button(does))
    return row


def action(parent: QWidget, text: str, slot: Callable[[], object], tip: str = "") -> QAction:
    made = QAction(text, parent, toolTip=tip)
    made.setIconText(text)
    made.triggered.connect(lambda: slot())
    return made


def button(does: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(does)
    made.setSizePolicy(QSizePolicy.Expanding, QSizePolicy.Fixed)
    return made
