"""Each claim of the paper, the measurement that tests it, and whether the two agree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..plot.deltas import error_grid
from ..report.numbers import duration, number, with_error
from ..report.verdict import listed
from ..result import Measured, Result
from ..table import Array, Table
from .systems import SYSTEMS, Runs, time_near

Claim = tuple[str, str, str]  # what the paper says, what was measured, and the verdict


def _verdict(holds: object, fails: object) -> str:
    return "agrees" if holds else "**differs**" if fails else "cannot tell"


def _exceeds(a: Measured, b: Measured) -> bool:
    """By two standard errors, were a and b independent. Those of one run err together."""
    return bool(a.value - b.value > 2 * np.hypot(a.se, b.se))


def _cell(table: Table, column: str, **where: object) -> Measured:
    row = table.where(**where)
    return Measured(float(row[column][0]), float(row[column + "_se"][0])) if row.rows else (
        Measured(np.nan, np.nan))


def _ratio(a: Measured, b: Measured) -> Measured:
    if not (a.value > 0 and b.value > 0):
        return Measured(np.nan, np.nan)
    value = a.value / b.value
    return Measured(value, value * float(np.hypot(a.se / a.value, b.se / b.value)))


def _gain(table: Table, column: str = "delta", name: str = "torque", **where: object) -> Measured:
    return _ratio(*(_cell(table, column, estimator=e, **where) for e in ("counting", name)))


def _rough(ratio: Measured) -> str:
    """A ratio's error takes its two parts as independent. Where it is large, that says nothing."""
    if not np.isfinite(ratio.value) or ratio.se < ratio.value / 3:
        return with_error(ratio)
    return f"about {ratio.value:.2f}" if ratio.value < 2 else f"about {number(ratio.value, 2)}"


def _all_above_one(gains: Sequence[Measured]) -> str:
    one = Measured(1, 0)
    if any(_exceeds(one, gain) for gain in gains):
        return "**differs**"
    if any(gain.value < 1.1 for gain in gains):
        return "**no gain seen**" if len(gains) == 1 else "**not always a gain**"
    return _verdict(all(_exceeds(gain, one) for gain in gains), False)


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values ** 2)))


def _by_time(result: Result, figure: str) -> Claim:
    table = error_grid(result).where(bins=result.description.bins)
    times = np.unique(table["time"][table["windows"] >= min(8, table["windows"].max())])
    decades = [time for time in times if f"{time:e}".startswith("1.000")] or times[:1]
    gains = [_gain(table, time=time) for time in decades]
    return (f"{figure}: torque has the smaller error at every sampling time.",
            "Counting's Δ over torque's: " + listed([
                f"{_rough(gain)} at {duration(time, result.description)}"
                for time, gain in zip(decades, gains)]) + ".", _all_above_one(gains))


def _dilute(result: Result) -> Iterator[Claim]:
    description, grid = result.description, error_grid(result)
    finest, time = description.bins, time_near(grid, 100)
    yield _by_time(result, "Fig. 1(e)")

    gain = _gain(grid, bins=finest, time=time)
    verdict = ("**larger**" if _exceeds(gain, Measured(10, 0)) else
               "**smaller**" if _exceeds(Measured(10, 0), gain) else _verdict(gain.se < 3, False))
    yield ("Fig. 1(e): counting must sample about 10 times longer.",
           f"On {finest:,} bins the factor is {_rough(gain)} at {duration(time, description)}, and "
           f"{_rough(_gain(result.plan(), 'a'))} from the fitted laws.", verdict)

    longest = grid["time"][grid["windows"] >= grid["windows"].max() / 5].max()
    falls = [_ratio(*(_cell(grid, "delta", estimator=name, bins=finest, time=t)
                      for t in (time, longest))) for name in ("counting", "torque")]
    span = np.log(longest / time) if longest > time else np.nan
    slopes = [Measured(-np.log(fall.value) / span, fall.se / fall.value / span) for fall in falls]
    bars = np.array([2 * slope.se for slope in slopes])
    excess = np.abs([slope.value + 1 for slope in slopes]) - bars
    yield ("Fig. 1(e): Δ falls as a power of the time, which theory puts at −1.",
           f"From {duration(time, description)} to {duration(longest, description)} the power is "
           f"{with_error(slopes[0])} for counting and {with_error(slopes[1])} for torque.",
           _verdict(np.all((excess < 0.05) & (bars < 0.3)), np.any(excess > 0.1)))

    coarse = int(grid["bins"][np.argmin(np.abs(np.log(grid["bins"] / 100)))])
    (counting, torque) = (_ratio(*(_cell(grid, "delta", estimator=name, time=time, bins=bins)
                                   for bins in (finest, coarse))).value
                          for name in ("counting", "torque"))
    yield ("Fig. 1(f): finer bins raise counting's error, and leave torque's as it is.",
           f"From {coarse:,} to {finest:,} bins, at {duration(time, description)}, Δ grows by a "
           f"factor of {number(counting)} for counting and {number(torque)} for torque.",
           _verdict(counting > 2 and abs(torque - 1) < 0.1, counting < 1 or torque > 1.1))


def _tetratic(result: Result) -> Iterator[Claim]:
    description = result.description
    profile = result.profile()
    low, high = (_cell(profile, "torque", angle=profile["angle"][profile.rows * quarters // 4])
                 for quarters in (1, 3))
    yield ("Fig. 2: f peaks on both diagonals, and more at 3π/4 than at π/4.",
           f"f is {with_error(high)} at 3π/4 and {with_error(low)} at π/4; ⟨cos 4φ⟩ is "
           f"{with_error(result.summary()['cos4'])}.",
           _verdict(_exceeds(high, low) and _exceeds(Measured(0, 0), result.summary()["cos4"]),
                    _exceeds(low, high)))

    first = description.block_end_below(1)
    least = np.array([result.profile(time=first, replica=k)["torque"].min()
                      for k in range(min(result.replicas, 16))])
    yield ("Fig. 2(b): after 1 τ, torque can give negative values.",
           f"It does in {np.sum(least < 0)} of {len(least)} replicas, after "
           f"{duration(first, description)}. The least value is {number(least.min(), 2)}.",
           _verdict(least.min() < 0, False))
    yield _by_time(result, "Fig. 2")

    slope = result.profile(derivative=True)
    counting, torque = (_rms(np.diff(slope[name])) for name in ("counting", "torque"))
    yield ("Fig. 2(c): torque gives a far smoother f′.",
           f"On {slope.rows:,} bins, the r.m.s. step of f′ from one to the next is "
           f"{number(counting, 2)} for counting and {number(torque, 2)} for torque.",
           _verdict(counting > 2 * torque, counting < torque))

    terms = result.balance(bins=description.bins_near(100))
    total, noise = _rms(terms["total"]), _rms(terms["total_se"])
    yield ("Fig. 3: the three torque densities sum to zero.",
           f"The r.m.s. of the total is {number(total, 2)}, of its standard error "
           f"{number(noise, 2)}, and of the internal term {number(_rms(terms['internal']), 2)}.",
           _verdict(total < 1.5 * noise < 0.5 * _rms(terms["internal"]), total > 2 * noise))


def _gay_berne(result: Result) -> Iterator[Claim]:
    yield _by_time(result, "Fig. 4")
    profile = result.profile()
    edge = max(profile.rows // 100, 1)
    pole, equator = (_rms(profile["counting_se"][part]) / _rms(profile["torque_se"][part])
                     for part in (slice(edge), slice(-edge, None)))
    yield ("Fig. 4: counting suffers most near the pole.",
           f"Its standard error is {number(pole, 2)} times torque's in the {edge} bins at the "
           f"pole, and {number(equator, 2)} times in the {edge} at the equator.",
           _verdict(pole > 1.5 * equator, equator > 1.5 * pole))


def _overall(runs: Runs) -> Iterator[Claim]:
    def each(values: Sequence[Measured]) -> str:
        names = ("dilute", "tetratic", "Gay-Berne")
        return listed([f"{_rough(value)} ({name})" for value, name in zip(values, names)])

    variants = [_ratio(*(_cell(run.plan(), "a", estimator=name)
                         for name in ("torque_internal", "torque"))) for run in runs]
    yield ("Appendix B: solving for the field exactly gives similar results.",
           f"The a of `torque_internal` over that of `torque`: {each(variants)}.",
           _verdict(all(0.5 < ratio.value < 2 for ratio in variants),
                    any(ratio.value - 2 * ratio.se > 2 or ratio.value + 2 * ratio.se < 0.5
                        for ratio in variants)))
    fine = [_gain(run.plan(), "a") for run in runs]
    coarse = [_gain(run.plan(bins=run.description.bins_near(100)), "a") for run in runs]
    yield ("Conclusion: torque outperforms counting in all cases.",
           f"Counting's a over torque's, on the paper's bins: {each(fine)}. On 100 bins: "
           f"{each(coarse)}.", _all_above_one(fine))


def _grid(rows: Sequence[Sequence[str]]) -> str:
    lines = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def markdown(runs: Runs) -> str:
    lengths = [[f"`{name}`", duration(longest, run.description),
                f"{run.replicas} × {duration(run.time / run.replicas, run.description)}",
                number(run.time / longest, 2),
                duration(float(run.description.physics["sampling.equilibration"]), run.description)]
               for (name, longest), run in zip(SYSTEMS.items(), runs)]
    claims = [*_dilute(runs.dilute), *_tetratic(runs.tetratic), *_gay_berne(runs.gay_berne),
              *_overall(runs)]
    warned = "".join(f"- `{name}`: {warning}\n"
                     for name, run in zip(SYSTEMS, runs) for warning in run.warnings)
    header = ["Study", "The paper's sampling time", "Run here", "Fraction", "Equilibration here"]
    return (_grid([header, *lengths])
            + "\n" + _grid([["The paper", "torsamp", "Verdict"], *claims])
            + ("\nWarnings on these runs:\n\n" + warned if warned else ""))
