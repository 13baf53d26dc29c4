"""The paper's three runs, and the parts of them that its panels show."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..result import Result
from ..table import Table

# By directory: the paper's longest sampling time.
SYSTEMS = {"dilute-rectangles": 1e7, "tetratic-rectangles": 1e5, "gay-berne": 1e5}


class Runs(NamedTuple):
    dilute: Result
    tetratic: Result
    gay_berne: Result


class Stretch(NamedTuple):
    time: float  # of all its replicas together
    replicas: int
    profile: Table


def stretch(result: Result, time: float) -> Stretch:
    """About so much sampling: from the first replica if that is long enough, or else from all."""
    description, count = result.description, result.replicas
    if time >= result.time:
        return Stretch(result.time, count, result.profile())
    if time <= result.time / count:
        end = description.block_end_below(time)
        return Stretch(end, 1, result.profile(time=end, replica=0))
    end = description.block_end_below(time / count)
    return Stretch(end * count, count, result.profile(time=end))


def stretches(result: Result, wanted: Sequence[float]) -> list[Stretch]:
    """At the paper's times, shortened where the run is, such that they stay a decade apart."""
    times = [min(wanted[-1], result.time)]
    for time in reversed(wanted[:-1]):
        times.insert(0, min(time, times[0] / 10))
    return [stretch(result, time) for time in times]


def time_near(table: Table, wanted: float) -> float:
    """The longest of an error table's times that is no longer than this, or else its shortest."""
    return float(max(table["time"][table["time"] <= wanted], default=table["time"].min()))
