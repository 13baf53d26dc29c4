"""Turns paths into results: pooled where they can be, and otherwise the points of a sweep."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path

from .description import describe
from .program import FAILED, TorsampError, TorsampWarning
from .result import Result, open_sources
from .table import PathLike

_POINT_NAME = re.compile(r"[A-Za-z][\w-]*\.[\w.-]*=")  # SECTION.KEY=, as --vary begins it


def load(*sources: PathLike, discard: float | str = 0, reference: PathLike | None = None,
         skip_damaged: bool = False, symmetrize: bool = False) -> Result:
    """Pools run directories and .h5 files. A running study is seen as it is at this call.

    `reference` is that of Δ. It defaults to exact for free rotors, and otherwise to self.
    """
    points = load_sweep(*sources, discard=discard, reference=reference, skip_damaged=skip_damaged,
                        symmetrize=symmetrize)
    if len(points) > 1:
        raise TorsampError(f"the sources differ in {', '.join(varied_keys(points))}, so they "
                           "cannot be pooled; torsamp.load_sweep keeps them apart")
    return points[0]


def load_sweep(*sources: PathLike, discard: float | str = 0, reference: PathLike | None = None,
               skip_damaged: bool = False, symmetrize: bool = False) -> list[Result]:
    """One result for each physics among the sources, in the order of what differs.

    A directory that holds runs, as `--vary` makes it, stands for those runs.
    """
    points: list[Result] = []
    paths, waiting = runs_in([Path(os.path.abspath(source)) for source in sources])
    if waiting and not paths:
        raise TorsampError("no point of the sweep has begun", FAILED)
    for path in waiting:
        warnings.warn(f"{path} is left out, since it has not begun", TorsampWarning, stacklevel=2)
    for path in paths:
        try:
            opened = open_sources([path], skip_damaged)
        except TorsampError as error:
            if not (skip_damaged and path.is_file()):
                raise
            cause = str(error).removeprefix("no source can be read: ")
            warnings.warn(cause, TorsampWarning, stacklevel=2)
            continue
        description = describe(opened)
        same = next((point for point in points if point.description == description), None)
        if same:
            same.sources.append(path)
        else:
            points.append(Result([path], description, discard=discard, reference=reference,
                                 skip_damaged=skip_damaged, symmetrize=symmetrize, opened=opened))
    if not points:
        raise TorsampError("there is no source that can be read")
    for point in points:
        point.open()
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


def _holds_run(path: Path) -> bool:
    return (path / "study.h5").exists() or any(path.glob("replicas/*.h5"))


def runs_in(sources: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """What can be opened, and the points that have a directory but have not begun.

    A sweep's directory stands for its points, and any other source for itself.
    """
    runs: list[Path] = []
    waiting: list[Path] = []
    for source in sources:
        inside = sorted(source.iterdir()) if source.is_dir() and not _holds_run(source) else []
        # Each is looked at once, since a point may begin at any moment.
        begun = {path: _holds_run(path) for path in inside if path.is_dir()}
        queued = [path for path in begun if not begun[path] and _POINT_NAME.match(path.name)]
        runs += [path for path in begun if begun[path]] or ([] if queued else [source])
        waiting += queued
    return runs, waiting
