"""Runs the built program as a user would, and reads its tables."""

import csv
import io
import os
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
STUDIES = ROOT / "jobs" / "studies"
BUILD = Path(os.environ.get("TORSAMP_BUILD", ROOT / "build"))
TORSAMP = os.environ.get("TORSAMP", str(BUILD / "bin" / "torsamp"))
# A sanitized build preloads its runtime for Python's sake. These words start a program without it.
UNSANITIZED = ["env", "-u", "LD_PRELOAD"]


def command(*arguments, ranks=None):
    """The words that start torsamp, under mpirun if ranks is given."""
    launcher = []
    if ranks:
        launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks),
                    "--mca", "mpi_yield_when_idle", "1"]
        if os.geteuid() == 0:
            launcher.append("--allow-run-as-root")
    return [*launcher, TORSAMP, *map(str, arguments)]


def torsamp(*arguments, ranks=None, status=0, timeout=600, **options):
    """Runs torsamp to its end and checks the exit status."""
    done = subprocess.run(command(*arguments, ranks=ranks), capture_output=True, text=True,
                          stdin=subprocess.DEVNULL, timeout=timeout, **options)
    assert done.returncode == status, f"exit {done.returncode}: {done.stderr}"
    return done


def run(*words, **options):
    """The output of any other program, which must succeed."""
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def keys(**values):
    """keys(sampling__time=10) gives ["--sampling.time=10"]."""
    return [f"--{key.replace('__', '.').replace('_', '-')}={value}"
            for key, value in values.items()]


def columns(text):
    """A CSV table as arrays by column name: of floats where the column allows."""
    header, *rows = csv.reader(io.StringIO(text))
    found = {}
    for k, name in enumerate(header):
        cells = np.array([row[k] for row in rows])
        try:
            found[name] = cells.astype(float)
        except ValueError:
            found[name] = cells
    return found


def table(*arguments):
    return columns(torsamp(*arguments).stdout)


def summary(*arguments):
    """The summary as {name: (value, se)}."""
    found = table("summary", *arguments)
    return dict(zip(found["name"], zip(found["value"], found["se"])))
