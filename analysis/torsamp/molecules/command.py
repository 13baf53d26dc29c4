"""`torsamp import --topology`, once the program has checked the command line."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import MDAnalysis

from ..program import FAILED, BadInput, TorsampError, find_program
from ..report.command import guarded, tell
from ..sources import load
from .distribution import OrientationDistribution

SAMPLER_OPTIONS = ("temperature", "from", "to", "normal", "units", "axis", "symmetry", "bins",
                   "degree", "dimensions", "frame", "director-fold", "layers")


@contextmanager
def _reading(what: str) -> Iterator[None]:
    """MDAnalysis reports bad input by exceptions of many kinds, and in several lines."""
    try:
        yield
    except (TorsampError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:300] or type(error).__name__
        raise BadInput(f"{what}: {cause}") from None


def _universes(options: argparse.Namespace) -> Iterator[Any]:
    """One for each independent run."""
    for path in (options.topology, *options.files):
        if not os.path.isfile(path):
            raise BadInput(f"{path}: no such file")
        if os.path.exists(options.output) and os.path.samefile(path, options.output):
            raise BadInput("--output is one of the inputs")
    with _reading(f"--topology {options.topology}"):
        universe = MDAnalysis.Universe(options.topology)
    if options.join == "time" and len(options.files) > 1:
        with _reading(", ".join(options.files)):
            universe.load_new(options.files, continuous=True)
        yield universe
        return
    starts = []
    for path in options.files if len(options.files) > 1 and options.join is None else ():
        with _reading(path):
            starts.append(universe.load_new(path).trajectory.time)
    if len(set(starts)) > 1:
        raise BadInput("the files begin at different times; give --join time if they are parts of "
                       "one run, or --join none if they are independent")
    for path in options.files:
        with _reading(path):
            universe.load_new(path)
        yield universe


def _sample(universe: Any, options: argparse.Namespace) -> OrientationDistribution:
    with _reading(f"--select {options.select!r}"):
        atoms = universe.select_atoms(options.select)
    if len(atoms) == 0:
        names = sorted(set(getattr(universe.residues, "resnames", ())))
        raise BadInput(f"--select {options.select!r} matches no atom"
                       + f"; the residues are named {', '.join(names[:12])}" * bool(names))
    if options.skip >= len(universe.trajectory):
        raise BadInput(f"--skip {options.skip} leaves none of {len(universe.trajectory)} frames")
    given = {"from_" if name == "from" else name: getattr(options, name.replace("-", "_"))
             for name in SAMPLER_OPTIONS}
    analysis = OrientationDistribution(
        atoms, dipole=options.dipole, torques=options.torque != "none",
        **{name: value for name, value in given.items() if value is not None})
    with _reading(str(universe.trajectory.filename)):
        analysis.run(start=options.skip)
    return analysis


def _import(options: argparse.Namespace) -> None:
    warnings.simplefilter("ignore")  # those of MDAnalysis are about guesses that do not matter here
    sys.unraisablehook = lambda _: None  # a reader that failed to open also fails to close
    output, notes = Path(options.output), []
    with tempfile.TemporaryDirectory(prefix=".import-", dir=output.absolute().parent) as folder:
        parts: list[str] = []
        for universe in _universes(options):
            analysis = _sample(universe, options)
            parts.append(os.path.join(folder, f"{len(parts)}.h5"))
            analysis.save(parts[-1])
            notes += [line.removeprefix("note: ") for line in
                      analysis.results.result.description.study.split("\n")
                      if line.startswith("note: ")]
        if len(parts) == 1:
            analysis.save(output, options.force)
        else:
            if load(*parts).replicas < len(parts):
                notes.append("some of the files hold the same run, which counts once")
            done = subprocess.run(
                [find_program(), "merge", *parts, f"--output={output}"]
                + ["--force"] * options.force,
                stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)
            if done.returncode != 0:
                raise TorsampError(done.stderr.strip().removeprefix("torsamp: error: "), FAILED)
    result = load(output)
    result.summary()
    tell([*dict.fromkeys(notes), f"wrote {output}"], result.warnings)


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="torsamp import", allow_abbrev=False)
    parser.add_argument("files", nargs="+")
    for name in ("output", "topology", "torque", "join", *SAMPLER_OPTIONS):
        parser.add_argument("--" + name)
    parser.add_argument("--select", default="all")
    parser.add_argument("--skip", type=lambda text: int(float(text)), default=0)
    for switch in ("--dipole", "--force"):
        parser.add_argument(switch, action="store_true")

    def work() -> None:
        options, others = parser.parse_known_args(words)
        others += [f"--{name} {getattr(options, name)}" for name, allowed in
                   (("torque", (None, "none")), ("join", (None, "none", "time")))
                   if getattr(options, name) not in allowed]
        if others:
            raise BadInput(f"{others[0].partition('=')[0]} does not go with --topology")
        _import(options)

    return guarded(work)
