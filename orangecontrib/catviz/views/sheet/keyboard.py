"""Where an arrow key leads in a picture."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from AnyQt.QtCore import QPointF, Qt

ARROWS = {Qt.Key_Left: (-1, 0), Qt.Key_Right: (1, 0), Qt.Key_Up: (0, -1), Qt.Key_Down: (0, 1)}
_ASIDE = 40  # pixels along a line that weigh as much as one pixel off it


class Stops:
    """The parts of a drawing with their places."""

    def __init__(self, keys: Sequence[Any], centre_of: Callable[[Any], QPointF]) -> None:
        self._keys = list(keys)
        self._places = {key: at for at, key in enumerate(self._keys)}
        points = map(centre_of, self._keys)
        self._points = np.array([(point.x(), point.y()) for point in points]).reshape(-1, 2)

    def after(self, starts: Sequence[Any], across: int, down: int) -> Any:
        """Go from the last of `starts` that is a part, or else to the first part. None is an edge.

        Sideways it keeps to its line, and up or down it takes the next line.
        """
        known = [self._places[key] for key in starts if key in self._places]
        if not known:
            return next(iter(self._keys), None)
        x, y = (self._points - self._points[known[-1]]).T
        ahead = x * across + y * down
        costs = np.where(ahead > 1.5, np.abs(x) + _ASIDE * np.abs(y), np.inf)
        return self._keys[costs.argmin()] if np.isfinite(costs.min()) else None
