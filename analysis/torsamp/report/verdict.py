"""The library's findings in a few sentences. Every judgement is the library's own."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..plot.deltas import exact_estimators
from ..result import Measured, Result
from .numbers import ROWS, counted, duration, number, with_error

UNTOLD = Measured(math.nan, math.nan)


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def _tests(point: Result) -> dict[str, bool]:
    """The library's tests, and whether the data were enough for each."""
    # Hard bodies imply no temperature. Their test needs error bars, as effective_samples does.
    balance = ({"the balance of counting and cages": "effective_samples"} if point.description.cages
               else {"the torque balance": "implied_temperature"})
    rows = {**balance, "the agreement of replicas": "rhat", "drift": "drift"}
    summary = point.summary()
    return {what: not math.isnan(summary.get(row, UNTOLD).value) for what, row in rows.items()}


def headline(points: Sequence[Result], warnings: int) -> tuple[str, str]:
    """A grade, which is warned, untested or sound, and the sentence that goes with it."""
    if warnings:
        which = "this warning" if warnings == 1 else "these " + counted(warnings, "warning")
        return "warned", f"Read {which} before you use the results."
    tests: dict[str, bool] = {}
    for point in points:
        tests.update({what: made and tests.get(what, True) for what, made in _tests(point).items()})
    untested = [what for what, made in tests.items() if not made]
    if len(untested) == len(tests) and len(points) == 1:
        return "untested", "These data are too few to be tested. The notes say why."
    if untested:
        return "untested", (f"No fault was found, but these data cannot test {listed(untested)}. "
                            "The notes say why.")
    return "sound", f"No fault was found in the tests of {listed(list(tests))}."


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
    lacks = result.progress.shortfalls
    return [f"The study is not complete ({'; '.join(lacks)})."] if lacks else []


def symmetry(result: Result) -> list[str]:
    return ["With --symmetrize, f and its Δ leave out the modes that are odd about the mirror. "
            "All else is as sampled."] if result.symmetrize else []


def _state(result: Result) -> list[str]:
    """What is usually quoted of a liquid crystal."""
    summary, fold = result.summary(), result.description.director_fold
    known = [f"{ROWS[name]} = {with_error(summary[name])}"
             for name in ("p2", "p4", "cos2", "cos4", "cos6")
             if fold and math.isfinite(summary.get(name, UNTOLD).value)]
    lines = [f"About the director, {listed(known)}."] if known else []
    return lines + [f"The {name} is {with_error(summary[name])}."
                    for name in ("pressure", "density") if summary.get(name, UNTOLD).se > 0]


def _temperature(result: Result) -> list[str]:
    description, summary = result.description, result.summary()
    lines = []
    for row, what in (("implied_temperature", "torques"), ("implied_temperature_force", "forces")):
        value, se = summary.get(row, UNTOLD)
        if math.isfinite(se):
            unit = description.boltzmann or 1
            symbol, kelvin = ("T", " K") if description.boltzmann else ("kT", "")
            implied = with_error(Measured(value / unit, se / unit))
            lines.append(f"The {what} imply {symbol} = {implied}{kelvin}; the stated {symbol} is "
                         f"{number(description.temperature / unit, 6)}{kelvin}.")
    return lines


def findings(result: Result) -> list[str]:
    description = result.description
    data = (f"{counted(result.replicas, 'replica')} sampled {duration(result.time, description)}"
            + " in all" * (result.replicas > 1))
    if result.discarded:
        data += f", after the first {duration(result.discarded, description)} of each was discarded"
    return [data + ".", *shortfall(result), *symmetry(result), *_state(result), *_gain(result),
            *_temperature(result)]
