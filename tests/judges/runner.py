"""Runs the binary that $WINDROW_BIN names."""

import json
import os
import subprocess
import tempfile


class Refused(Exception):
    """The command gave an error, whose text this holds."""


def ask(scenario, *command):
    arguments = [os.environ["WINDROW_BIN"], *command, "-", "--format", "json"]
    done = subprocess.run(arguments, input=json.dumps(scenario), capture_output=True, text=True, check=False)
    if done.returncode:
        raise Refused(done.stderr)
    return json.loads(done.stdout)


def priced(scenario, plan):
    """What `windrow check` makes of a plan's loads."""
    with tempfile.NamedTemporaryFile("w", suffix=".json", encoding="utf-8") as file:
        json.dump({"loads": plan["loads"]}, file)
        file.flush()
        arguments = [os.environ["WINDROW_BIN"], "check", "-", file.name]
        done = subprocess.run(arguments, input=json.dumps(scenario), capture_output=True, text=True, check=False)
    if done.returncode:
        raise Refused(done.stderr)
    return float(done.stdout.split("objective:")[1])
