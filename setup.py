"""Adds one step to the build: the help pages' HTML. All metadata is in setup.cfg."""

import runpy
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).parent


class BuildWithHelp(build_py):
    def run(self) -> None:
        super().run()
        # An editable install serves the package from the checkout.
        packages = ROOT if self.editable_mode else Path(self.build_lib)
        build_help = runpy.run_path(str(ROOT / "doc" / "build_help.py"))["build_help"]
        build_help(ROOT / "doc" / "widgets", packages / "orangecontrib" / "catviz" / "help")


setup(cmdclass={"build_py": BuildWithHelp})
