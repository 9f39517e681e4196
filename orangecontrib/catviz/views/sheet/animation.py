"""The timing that all animations share."""

from collections.abc import Callable

from AnyQt.QtCore import QEasingCurve, QObject, QVariantAnimation

DURATION = 250  # milliseconds


def make_animation(parent: QObject, advance: Callable[[float], object]) -> QVariantAnimation:
    """Once started, it calls `advance` with shares from 0 to 1."""
    animation = QVariantAnimation(parent, duration=DURATION, startValue=0.0, endValue=1.0)
    animation.setEasingCurve(QEasingCurve(QEasingCurve.InOutQuad))
    animation.valueChanged.connect(advance)
    return animation
