"""The program's findings in a few sentences. Every judgement is the program's own."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..plot.deltas import exact_estimators
from ..result import Measured, Result
from .numbers import counted, duration, number, with_error

TESTS = {"implied_temperature": "the torque balance", "rhat": "the agreement of replicas",
         "drift": "drift"}


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def headline(points: Sequence[Result], warnings: int) -> tuple[str, str]:
    """A grade, which is warned, untested or sound, and the sentence that goes with it."""
    if warnings:
        which = "warning" if warnings == 1 else counted(warnings, "warning")
        return "warned", f"Read the {which} below before you use these results."
    untested = [what for row, what in TESTS.items()
                if any(math.isnan(point.summary()[row].value) for point in points)]
    if len(untested) == len(TESTS) and len(points) == 1:
        return "untested", "These data are too few to be tested. The notes say why."
    if untested:
        return "untested", (f"No fault was found, but these data cannot test {listed(untested)}. "
                            "The notes say why.")
    return "sound", f"No fault was found in the tests of {listed(list(TESTS.values()))}."


def _gain(result: Result) -> list[str]:
    plan = result.plan()
    if plan.rows < 2:
        return []
    exact = exact_estimators(plan, "a")
    # Without an error bar, or with one that reaches zero, a ratio of two laws means nothing.
    firm = plan.select(plan["a"] > 2 * plan["a_se"])
    gains = [f"{number(gain, 2)} times as long as {name}"
             for name, gain in zip(firm["estimator"], firm["gain"])
             if name in ("torque", "spectral") and name not in exact and "counting" in
             firm.estimators]
    lines = [f"On {result.description.bins:,} bins, counting must sample about {listed(gains)} "
             "for the same error."] if gains else []
    if exact:
        lines.append(f"Exact here, to rounding: {listed(exact)}.")
    return lines or ["The data are too few to compare the estimators' errors."]


def shortfall(result: Result) -> list[str]:
    lacks = [note for note in result.notes
             if note.startswith(("missing:", "unfinished:", "blown"))]
    return [f"The study is not complete ({'; '.join(lacks)})."] if lacks else []


def findings(result: Result) -> list[str]:
    description, summary = result.description, result.summary()
    data = (f"{counted(result.replicas, 'replica')} sampled {duration(result.time, description)}"
            + " in all" * (result.replicas > 1))
    if result.discard:
        data += f", after the first {duration(result.discard, description)} of each was discarded"
    lines = [data + ".", *shortfall(result), *_gain(result)]
    implied: Measured = summary["implied_temperature"]
    if math.isfinite(implied.se):
        lines.append(f"The torques imply kT = {with_error(implied)}; the stated kT is "
                     f"{number(description.temperature, 6)}.")
    return lines
