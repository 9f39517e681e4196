"""A throwaway Trino of a coordinator and one worker, which listen on loopback only."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import trino

HOST = "127.0.0.1"
_PLUGINS = "memory", "tpch"
_JVM = "-server -Xmx2G -XX:+UseG1GC -XX:TieredStopAtLevel=1 -Djdk.attach.allowAttachSelf=true"
_STEADY = 6  # a coordinator goes on doubting a worker for a while after it is back
_PATIENCE = 240  # seconds


def installed() -> Path | None:
    """Give the conda environment that `make test-trino` names."""
    folder = os.environ.get("CATVIZ_TRINO")
    return Path(folder).resolve() if folder else None


def _free_port() -> int:
    with closing(socket.socket()) as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, environment: Path, folder: Path) -> None:
        self._environment, self._folder, self.port = environment, folder, _free_port()
        self.url = f"trino://tester@{HOST}:{self.port}/memory/default"
        self._processes: dict[str, subprocess.Popen] = {}
        self._ports = {"coordinator": self.port, "worker": _free_port()}
        (folder / "plugins").mkdir()
        plugins = next(environment.glob("**/plugin/tpch")).parent
        for name in _PLUGINS:
            (folder / "plugins" / name).symlink_to(plugins / name)

    def start(self, name: str) -> None:
        settings = {
            "config.properties": {
                "coordinator": str(name == "coordinator").lower(),
                "node-scheduler.include-coordinator": "false",
                "http-server.http.port": self._ports[name],
                "discovery.uri": f"http://{HOST}:{self.port}",
                "plugin.dir": self._folder / "plugins",
                "task.concurrency": 1,
                "query.remote-task.max-error-duration": "5s",
            },
            "node.properties": {
                "node.environment": "test",
                "node.id": name,
                "node.bind-ip": HOST,
                "node.internal-address": HOST,
                "node.data-dir": self._folder / name / "data",
            },
            **{f"catalog/{own}.properties": {"connector.name": own} for own in _PLUGINS},
        }
        if name != "coordinator":
            del settings["config.properties"]["node-scheduler.include-coordinator"]
        etc = self._folder / name / "etc"
        (etc / "catalog").mkdir(parents=True, exist_ok=True)
        (etc / "jvm.config").write_text(_JVM.replace(" ", "\n"))
        for file, values in settings.items():
            (etc / file).write_text("".join(f"{key}={own}\n" for key, own in values.items()))
        programs = self._environment / "bin"
        with (self._folder / f"{name}.log").open("w") as log:
            self._processes[name] = subprocess.Popen(
                ["sh", programs / "trino-server", "run", "--etc-dir", etc],
                env={**os.environ, "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"},
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    def kill(self, name: str) -> None:
        process = self._processes.pop(name)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, 9)
        process.wait()

    def stop(self) -> None:
        for name in list(self._processes):
            self.kill(name)

    def run(self, statement: str) -> list[list]:
        options = {"user": "owner", "catalog": "memory", "schema": "default", "timezone": "UTC"}
        with closing(trino.dbapi.connect(HOST, self.port, **options)) as connection:
            return connection.cursor().execute(statement).fetchall()

    def wait(self) -> None:
        """Wait until the worker has answered several times in a row."""
        deadline, answers = time.monotonic() + _PATIENCE, 0
        while answers < _STEADY:
            try:
                self.run("SELECT count(DISTINCT shipmode) FROM tpch.tiny.lineitem")
                answers += 1
            except (trino.exceptions.Error, trino.exceptions.HttpError) as error:
                has_ended = any(own.poll() is not None for own in self._processes.values())
                if has_ended or time.monotonic() > deadline:
                    logs = (own.read_text()[-2000:] for own in self._folder.glob("*.log"))
                    raise RuntimeError("Trino did not start:\n" + "\n".join(logs)) from error
                answers = 0
            time.sleep(1)


@contextmanager
def cluster(environment: Path) -> Iterator[Cluster]:
    folder = Path(tempfile.mkdtemp(prefix="catviz-"))
    running = Cluster(environment, folder)
    try:
        for name in ("coordinator", "worker"):
            running.start(name)
        running.wait()
        yield running
    finally:
        running.stop()
        shutil.rmtree(folder)
