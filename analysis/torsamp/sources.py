"""Turns paths into results: pooled where they can be, and otherwise the points of a sweep."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from pathlib import Path

from .description import Description, read_description
from .program import TorsampError, TorsampWarning, call
from .result import Result
from .table import PathLike


def load(*sources: PathLike, discard: float = 0, reference: PathLike | None = None,
         skip_damaged: bool = False) -> Result:
    """Pools run directories and .h5 files.

    `reference` is that of Δ. It defaults to exact for free rotors, and otherwise to self.
    """
    points = load_sweep(*sources, discard=discard, reference=reference, skip_damaged=skip_damaged)
    if len(points) > 1:
        raise TorsampError(f"the sources differ in {', '.join(varied_keys(points))}, so they "
                           "cannot be pooled; torsamp.load_sweep keeps them apart")
    return points[0]


def load_sweep(*sources: PathLike, discard: float = 0, reference: PathLike | None = None,
               skip_damaged: bool = False) -> list[Result]:
    """One result for each physics among the sources, in the order of what differs.

    A directory that holds runs, as `torsamp-submit --vary` makes it, stands for those runs.
    """
    points: list[Result] = []
    for path in (run for source in sources for run in _runs_in(Path(os.path.abspath(source)))):
        try:
            description = _describe(path, skip_damaged)
        except TorsampError as error:
            if not (skip_damaged and path.is_file()):
                raise
            cause = str(error).partition(" (--skip-damaged")[0]
            warnings.warn(f"{cause}; going on without it", TorsampWarning, stacklevel=2)
            continue
        same = next((point for point in points if point.description == description), None)
        if same:
            same.sources.append(path)
        else:
            points.append(Result([path], description, discard=discard, reference=reference,
                                 skip_damaged=skip_damaged))
    if not points:
        raise TorsampError("there is no source that can be read")
    if keys := varied_keys(points):
        points.sort(key=lambda point: [_order(_setting(point, key)) for key in keys])
        common = os.path.commonpath([point.sources[0].parent for point in points])
        for point in points:
            point.label = _label(point, keys, common)
    return points


def varied_keys(points: Sequence[Result]) -> list[str]:
    """The keys that differ. Those that only some points have follow from these."""
    shared = [key for key in points[0].description.settings
              if all(key in point.description.settings for point in points)]
    varied = [key for key in shared if len({_setting(point, key) for point in points}) > 1]
    if len({tuple(_setting(point, key) for key in varied) for point in points}) == len(points):
        return varied
    every = dict.fromkeys(key for point in points for key in point.description.settings)
    return [key for key in every if len({_setting(point, key) for point in points}) > 1]


def _setting(point: Result, key: str) -> str:
    return point.description.settings.get(key, "")


def _label(point: Result, keys: list[str], common: str) -> str:
    # Past a few keys a legend has no room, and the user's own name for the run says more.
    if len(keys) > 3:
        return os.path.relpath(point.sources[0], common)
    return ", ".join(f"{key.rpartition('.')[2]} = {_setting(point, key)}"
                     for key in keys if _setting(point, key))


def _order(value: str) -> tuple[list[float], str]:
    try:
        return [float(word) for word in value.split()], ""
    except ValueError:
        return [], value


def _files_of(run: Path) -> list[Path]:
    return [*run.glob("study.h5"), *sorted(run.glob("replicas/*.h5"))]


def _runs_in(source: Path) -> list[Path]:
    if not source.is_dir() or _files_of(source):
        return [source]
    return [run for run in sorted(source.iterdir()) if (run / "study.h5").exists()] or [source]


def _describe(source: Path, skip_damaged: bool) -> Description:
    files = _files_of(source) if source.is_dir() else [source]
    for file in filter(Path.is_file, files if skip_damaged else files[:1]):
        try:
            return read_description(file)
        except (OSError, KeyError, ValueError, TypeError, RuntimeError):
            continue
    call(["summary", str(source)])  # the program can say what is wrong
    raise TorsampError(f"{source}: h5py cannot read it")
