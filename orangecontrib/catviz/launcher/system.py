"""What Qt needs from the machine. Run as a module, it checks for what the tests need."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from .errors import LaunchError

# Debian's packages are named after the library and its version, but for these.
_PACKAGES = {
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libz.so.1": "zlib1g",
}


def has_display() -> bool:
    if os.environ.get("QT_QPA_PLATFORM") == "offscreen":
        return False
    is_set = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    return sys.platform in ("win32", "darwin") or bool(is_set)


def check_qt(window: bool) -> None:
    """Raise if Qt would fail to start, or would draw no text. Qt itself aborts without a hint."""
    spec = find_spec("PyQt6") or find_spec("PyQt5")
    if spec is None:
        raise LaunchError("Qt is not installed. Run: pip install PyQt6 PyQt6-WebEngine")
    if sys.platform != "linux" or not shutil.which("ldd") or spec.origin is None:
        return
    plugins = ["offscreen", "xcb"] if window and os.environ.get("DISPLAY") else ["offscreen"]
    root = Path(spec.origin).parent
    files = [str(f) for name in plugins for f in root.glob(f"Qt?/plugins/platforms/libq{name}.so")]
    if not files:  # a distribution's own Qt comes with its libraries
        return
    linked = subprocess.run(["ldd", *files], capture_output=True, text=True, check=False).stdout
    packages = missing_packages(linked) + ([] if _has_font() else ["fonts-dejavu-core"])
    if packages:
        raise LaunchError(
            "Qt needs system packages that are missing. On Debian or Ubuntu, run:\n"
            f"  sudo apt-get install {' '.join(packages)}"
        )


def missing_packages(ldd_output: str) -> list[str]:
    libraries = re.findall(r"(\S+)\.so\.(\d+) => not found", ldd_output)
    usual = {
        f"{stem}.so.{version}": f"{stem.lower()}{'-' * stem[-1].isdigit()}{version}"
        for stem, version in libraries
    }
    return sorted({_PACKAGES.get(library, package) for library, package in usual.items()})


def _has_font() -> bool:
    if shutil.which("fc-list"):
        return bool(subprocess.run(["fc-list"], capture_output=True, check=False).stdout)
    folders = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
    return any(any(Path(folder).expanduser().rglob("*.?t[fc]")) for folder in folders)


if __name__ == "__main__":
    try:
        check_qt(window=False)
    except LaunchError as error:
        sys.exit(str(error))
