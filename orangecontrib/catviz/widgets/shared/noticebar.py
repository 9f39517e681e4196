"""A line of text beside the picture, with buttons that act on it."""

from collections.abc import Callable, Sequence

from AnyQt.QtCore import Qt
from AnyQt.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QSizePolicy

from ...views.style.colors import WARM


class NoticeBar(QFrame):
    """One that asks a question is tinted, and any other is quiet."""

    def __init__(self, is_question: bool) -> None:
        super().__init__(objectName="notice", visible=False)
        rgb = f"{WARM.red()}, {WARM.green()}, {WARM.blue()}"
        if is_question:
            self.setStyleSheet(
                f"#notice {{ background: rgba({rgb}, 36); border-left: 3px solid rgb({rgb}) }}"
            )
        self.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Maximum)
        self.label = QLabel(wordWrap=True, textFormat=Qt.PlainText)
        self._buttons: list[QPushButton] = []
        layout = QHBoxLayout(self)
        layout.setContentsMargins(*((12, 6, 6, 6) if is_question else (12, 0, 0, 0)))
        layout.addWidget(self.label, stretch=1)

    def ask(self, text: str, answers: Sequence[tuple[str, Callable[[], object]]]) -> None:
        """Show the text in place of the last one, or hide the bar if there is no text."""
        for button in self._buttons:
            button.hide()
            button.deleteLater()
        self._buttons = [QPushButton(label, autoDefault=False) for label, _ in answers]
        for button, (_, answer) in zip(self._buttons, answers, strict=True):
            button.clicked.connect(lambda _=False, answer=answer: answer())
            self.layout().addWidget(button)
        self.label.setText(text)
        self.setVisible(bool(text))
