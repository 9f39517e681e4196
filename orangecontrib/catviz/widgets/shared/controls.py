"""Controls that store a plain value, not a position, in a widget's setting."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from AnyQt.QtCore import Qt
from AnyQt.QtWidgets import (
    QAction,
    QActionGroup,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QMenu,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QWidget,
)
from Orange.widgets import gui


class Choice(QComboBox):
    """A combo box of (value, label) or (value, label, tooltip) options."""

    def __init__(self, chosen: Callable[[Any], object]) -> None:
        super().__init__(minimumContentsLength=12)
        self.setSizeAdjustPolicy(QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.setStyleSheet("combobox-popup: 0")  # a list that scrolls, however long it is
        self.setMaxVisibleItems(20)
        self.values: list[Any] = []
        self.activated.connect(lambda at: chosen(self.values[at]))

    def offer(self, options: Iterable[tuple[Any, ...]], current: Any) -> None:
        self.clear()
        self.values = []
        for value, label, *tip in options:
            self.values.append(value)
            self.addItem(label)
            if tip:
                self.setItemData(self.count() - 1, tip[0], Qt.ToolTipRole)
        self.setCurrentIndex(self.values.index(current) if current in self.values else -1)


def named(names: Iterable[str], none: str = "") -> list[tuple[str | None, str]]:
    """Options that are their own labels. With a label for `none`, None comes first."""
    return [*[(None, none)] * bool(none), *((name, name) for name in names)]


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
    return choice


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
