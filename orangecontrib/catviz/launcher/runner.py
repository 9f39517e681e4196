"""A saved workflow, run to its end with no display."""

from __future__ import annotations

import io
import os
import pickle
import sys
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from xml.etree import ElementTree

from AnyQt.QtCore import QEvent, QEventLoop, Qt, QTimer
from AnyQt.QtWidgets import QApplication
from orangecanvas import config
from orangecanvas.registry import WidgetRegistry
from orangecanvas.registry.cache import registry_cache
from orangecanvas.scheme.node import SchemeNode, UserMessage
from orangecanvas.scheme.readwrite import UnknownWidgetDefinition, scheme_load
from orangewidget.settings import set_widget_settings_dir_components
from orangewidget.utils.signals import LazyValue

from .errors import LaunchError
from .unpickling import Refused, guarded, load_settings

_OURS = "orangecontrib.catviz."
_SCRIPT = "Orange.widgets.data.owpythonscript.OWPythonScript"
_TRUST = "If you trust the workflow's author, run it again with --trust."


class Run:
    """A workflow whose widgets have all finished."""

    def __init__(self, scheme: Any, refused: list[str]) -> None:
        self.scheme = scheme
        self._refused = refused
        self._crashes: list[tuple[str, str]] = []
        self._working: SchemeNode | None = None
        scheme.signal_manager.processingStarted[SchemeNode].connect(self._note_start)

    def our_nodes(self) -> list[SchemeNode]:
        return [n for n in self.scheme.nodes if n.description.qualified_name.startswith(_OURS)]

    def widget(self, node: SchemeNode) -> Any:
        return self.scheme.widget_for_node(node)

    def outputs(self, node: SchemeNode) -> dict[str, Any]:
        """What the node sends on each of its outputs, linked or not."""
        values = {}
        for channel in node.output_channels():
            link = SimpleNamespace(source_node=node, source_channel=channel)
            sent = self.scheme.signal_manager.link_contents(link).values()
            value: Any = next(iter(sent), None)
            values[channel.name] = value.get_value() if LazyValue.is_lazy(value) else value
        return values

    def errors(self) -> list[tuple[str, str]]:
        """Each with the title of its widget."""
        return self._crashes + self._messages(UserMessage.Error)

    def warnings(self) -> list[tuple[str, str]]:
        return self._messages(UserMessage.Warning)

    def _messages(self, severity: int) -> list[tuple[str, str]]:
        return [
            (node.title, message.contents)
            for node in self.scheme.nodes
            for message in node.state_messages()
            if message.severity == severity and message.contents
        ]

    def start(self) -> None:
        for node in self.scheme.nodes:
            self._working = node
            try:
                self.widget(node)
            except Exception as error:
                raise LaunchError(f"'{node.title}' cannot be created: {error!r}") from error
            QApplication.processEvents()  # File loads its data just after it is created
            self._check_refusals()
        self.scheme.signal_manager.resume()
        self.wait()

    def wait(self) -> None:
        """Until nothing has happened for two looks in a row, as widgets hand work on by timer."""
        manager, loop, calm = self.scheme.signal_manager, QEventLoop(), 0
        while calm < 2:
            QTimer.singleShot(25, loop.quit)
            loop.exec()
            self._check_refusals()
            is_busy = (
                manager.has_pending()
                or manager.blocking_nodes()
                or manager.invalidated_nodes()
                or manager.active_nodes()
                or any(self.widget(node).busy for node in self.our_nodes())
            )
            calm = 0 if is_busy and not self._crashes else calm + 1

    def note_crash(self, *info: Any) -> None:
        """Stands in for sys.excepthook, to which Qt and Orange hand a widget's exception."""
        title = self._working.title if self._working else self.scheme.title
        self._crashes.append((title, "".join(traceback.format_exception(*info))))

    def _note_start(self, node: SchemeNode) -> None:
        self._working = node

    def _check_refusals(self) -> None:
        if self._refused and self._working:
            raise LaunchError(
                f"'{self._working.title}' opens a file that holds a pickled {self._refused[0]}, "
                f"which could run code. {_TRUST}"
            )


@contextmanager
def run_workflow(path: Path, trust: bool = False) -> Iterator[Run]:
    _, _, registry = _orange()
    scheme = config.workflow_constructor()
    scheme.set_runtime_env("basedir", str(path.resolve().parent))
    scheme.signal_manager.pause()
    with ExitStack() as stack:
        stack.callback(_close, scheme)
        _load(scheme, path, registry, trust)
        run = Run(scheme, [] if trust else stack.enter_context(guarded()))
        stack.callback(setattr, sys, "excepthook", sys.excepthook)
        sys.excepthook = run.note_crash
        run.start()
        yield run


def use_usual_font(application: QApplication) -> None:
    """With no display, Qt 5 takes a font of 17 pixels where Qt 6 and most desktops have 12."""
    font = application.font()
    font.setPointSizeF(12 * 72 / application.primaryScreen().logicalDotsPerInch())
    application.setFont(font)


@cache
def _orange() -> tuple[QApplication, tempfile.TemporaryDirectory, WidgetRegistry]:
    """Orange without its window. The first two only need to be kept alive."""
    application = QApplication.instance()
    if application is None:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        if sys.platform == "win32":  # where the offscreen platform finds no fonts by itself
            os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
        QApplication.setAttribute(Qt.AA_ShareOpenGLContexts)  # lets WebEngine be imported later
        application = QApplication(["catviz"])
        use_usual_font(application)
    from Orange.canvas.config import Config

    orange = Config()
    config.set_default(orange)
    config.init()
    # The defaults that Orange remembers for this user neither shape a run nor change by it.
    defaults = tempfile.TemporaryDirectory(prefix="catviz-")
    set_widget_settings_dir_components(defaults.name, "run")
    registry = WidgetRegistry()
    discovery = orange.widget_discovery(registry, cached_descriptions=registry_cache())
    discovery.run(orange.widgets_entry_points())
    return application, defaults, registry


def _load(scheme: Any, path: Path, registry: WidgetRegistry, trust: bool) -> None:
    """Pickled settings are taken out first, as older canvases would unpickle them unasked."""
    try:
        root = ElementTree.parse(path).getroot()
    except ElementTree.ParseError as error:
        raise LaunchError(f"{path} is not an Orange workflow: {error}.") from error
    if root.tag != "scheme" or not root.get("version", "").startswith("2."):
        raise LaunchError(f"{path} is not a workflow of Orange 3.")
    nodes = root.findall("nodes/node")
    pickled = {}
    for holder in root.findall("node_properties"):
        for element in list(holder):
            if element.get("format") not in ("literal", "json"):
                pickled[element.get("node_id")] = element.get("data") or element.text or ""
                holder.remove(element)
    try:
        with ExitStack() as stack:
            if not trust:
                stack.enter_context(guarded())
            scheme_load(scheme, io.BytesIO(ElementTree.tostring(root)), registry)
    except UnknownWidgetDefinition as error:
        raise LaunchError(f"The widget {error} is not installed.") from error
    except (ValueError, TypeError, SyntaxError, KeyError) as error:
        raise LaunchError(f"{path} is damaged: {error!r}.") from error
    for element, node in zip(nodes, scheme.nodes, strict=True):
        if node.description.qualified_name == _SCRIPT and not trust:
            raise LaunchError(f"'{node.title}' is a Python Script, which runs code. {_TRUST}")
        if element.get("id") in pickled:
            node.properties = _settings(node, pickled[element.get("id")], trust)


def _settings(node: SchemeNode, payload: str, trust: bool) -> Any:
    try:
        return load_settings(payload, trust)
    except Refused as error:
        raise LaunchError(
            f"The settings of '{node.title}' hold a pickled {error}, which could run code. {_TRUST}"
        ) from error
    except (pickle.UnpicklingError, EOFError, ImportError, AttributeError, ValueError) as error:
        raise LaunchError(f"The settings of '{node.title}' cannot be read: {error!r}.") from error


def _close(scheme: Any) -> None:
    scheme.clear()
    QApplication.sendEvent(scheme, QEvent(QEvent.Close))
    QApplication.processEvents()
