"""A question above the picture, with a button for each answer."""

from collections.abc import Callable, Sequence

from AnyQt.QtCore import Qt
from AnyQt.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QSizePolicy

from ...views.ink import WARM


class DoubtBar(QFrame):
    def __init__(self) -> None:
        super().__init__(objectName="doubt", visible=False)
        rgb = f"{WARM.red()}, {WARM.green()}, {WARM.blue()}"
        self.setStyleSheet(
            f"#doubt {{ background: rgba({rgb}, 36); border-left: 3px solid rgb({rgb}) }}"
        )
        self.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Maximum)
        self.label = QLabel(wordWrap=True, textFormat=Qt.PlainText)
        self._buttons: list[QPushButton] = []
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 6, 6, 6)
        layout.addWidget(self.label, stretch=1)

    def ask(self, text: str, answers: Sequence[tuple[str, Callable[[], object]]]) -> None:
        """Show the question in place of the last one, or hide the bar if there is no text."""
        for button in self._buttons:
            button.hide()
            button.deleteLater()
        self._buttons = [QPushButton(label, autoDefault=False) for label, _ in answers]
        for button, (_, answer) in zip(self._buttons, answers, strict=True):
            button.clicked.connect(lambda _=False, answer=answer: answer())
            self.layout().addWidget(button)
        self.label.setText(text)
        self.setVisible(bool(text))
