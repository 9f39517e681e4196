"""Weka's rule learners as peers. Debian's package `weka` has them, or WEKA_JAR names the file."""

import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from Orange.data import Table


@dataclass(frozen=True)
class Outcome:
    accuracy: float  # in percent
    n_rules: int
    milliseconds: float  # of fitting, by Weka's own clock


def evaluate(learner: str, train: Table, test: Table) -> Outcome:
    jar = Path(os.environ.get("WEKA_JAR", "/usr/share/java/weka.jar"))
    if not jar.exists():
        raise SystemExit("This benchmark needs Weka: install the package weka, or set WEKA_JAR.")
    with tempfile.TemporaryDirectory() as folder:
        _write(train, Path(folder, "train.arff"))
        _write(test, Path(folder, "test.arff"))
        command = ["java", "-cp", jar, f"weka.classifiers.rules.{learner}"]
        command += ["-t", "train.arff", "-T", "test.arff"]
        text = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, check=True
        ).stdout
    accuracy, n_rules, seconds = (
        float(re.findall(pattern, text)[-1])
        for pattern in (
            r"Correctly Classified Instances\s+\d+\s+([\d.]+)",
            r"Number of Rules\s*:\s*(\d+)",
            r"build model: ([\d.]+)",
        )
    )
    return Outcome(accuracy, int(n_rules), 1000 * seconds)


def _write(data: Table, path: Path) -> None:
    """Columns and values go by their numbers, which need no quoting."""
    lines = ["@relation data"]
    for at, variable in enumerate(data.domain.variables):
        codes = ",".join(map(str, range(len(variable.values)))) if variable.is_discrete else ""
        lines.append(f"@attribute a{at} {f'{{{codes}}}' if codes else 'numeric'}")
    frame = pd.DataFrame(np.column_stack((data.X, data.Y)))
    rows = frame.to_csv(header=False, index=False, na_rep="?", float_format="%.15g")
    path.write_text("\n".join([*lines, "@data", rows]))
