"""Runs the binary that $WINDROW_BIN names."""

import json
import os
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests/fixtures/files"
HOSTILE = '=SUM(A1) <b a="&">Côte'


def case(name):
    return json.loads((ROOT / f"cases/{name}.json").read_text(encoding="utf-8"))


def windrow(command, scenario, *flags, file=None):
    """Standard output of `solve`, or of `import` with `file`'s bytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "scenario.json"
        path.write_text(json.dumps(scenario))
        arguments = [path] if file is None else ["-", "--into", path]
        done = subprocess.run(
            [os.environ["WINDROW_BIN"], command, *arguments, *flags], input=file, capture_output=True, check=False
        )
    if done.returncode:
        raise ValueError(done.stderr.decode())
    return done.stdout


def imported(scenario, file, *flags):
    return json.loads(windrow("import", scenario, *flags, file=file))
