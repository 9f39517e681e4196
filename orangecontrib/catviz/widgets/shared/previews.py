"""What Parallel Bargrams counts while the mouse only points, so that a click has less to do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from AnyQt.QtCore import QObject, Signal

from ...bargrams.board import Tally
from ...bargrams.choices import Choices, Line, Trail
from ...bargrams.scene import Options, Scene
from ...progress import Progress
from .tasks import Job, Worker, after


class Previews(QObject):
    counted = Signal(object)  # the tally of a preview
    failed = Signal(Exception)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.previewer, self._prefetcher = Worker(self), Worker(self)
        self.column: str | None = None  # the one that was last chosen in
        self._choices: Choices | None = None
        self._composed: partial[Scene] | None = None
        self._ready: list[Scene] = []  # its result, once there is one
        self.previewer.advanced.connect(self.counted)
        for worker in (self.previewer, self._prefetcher):
            worker.failed.connect(self.failed)

    def cancel(self) -> None:
        self.previewer.cancel()
        self._prefetcher.cancel()
        self._composed, self._ready = None, []

    def start(
        self,
        scene: Scene,
        choices: Choices,
        column: str,
        lines: Sequence[Line],
        compose: partial[Scene] | None,
    ) -> None:
        """Count the `lines` in view, and then `compose` the scene that the click would give."""
        ready: list[Scene] = []
        self._choices, self._composed, self._ready = choices, compose, ready
        if column != self.column:
            self._prefetcher.cancel()
        earlier = self._prefetcher.task and self._prefetcher.task.future

        def job(progress: Progress) -> Iterator[Tally]:
            yield after(earlier, partial(scene.preview, choices, lines), progress)
            if compose is not None:
                ready.append(compose(progress))

        self.previewer.stream(job)

    def make_way(self, choices: Choices) -> None:
        """Stop all but a preview of these choices, which is counting just what is needed."""
        self._prefetcher.cancel()
        if choices != self._choices:
            self.previewer.cancel()

    def reusing(self, compose: partial[Scene]) -> Job:
        """Give a job that waits for the preview, and takes its scene if that is the one wanted."""
        is_same = self._composed is not None and all(
            one is other or (isinstance(one, Options | Trail) and one == other)
            for one, other in zip(self._composed.args, compose.args, strict=True)
        )
        ready, preview = (
            self._ready if is_same else [],
            self.previewer.task and self.previewer.task.future,
        )
        return partial(after, preview, lambda progress: ready[0] if ready else compose(progress))

    def count_ahead(self, scene: Scene) -> None:
        """Have a database count for every other choice in the column that was last chosen in."""
        if self.column is not None:
            self._prefetcher.run(partial(scene.count_ahead, self.column))
