"""The gain of each -fast study over the paper's protocol and estimator, in CPU time to a given Δ.

It takes about 90 minutes of one core. Give a folder to keep the runs in, or to reuse them from.
"""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

import numpy as np  # noqa: E402
from numpy.polynomial import Legendre  # noqa: E402

from bench_samplers import WANTED_DELTA, WEIGHTS, scatter  # noqa: E402
from bench_steps import fastest, step  # noqa: E402
from harness import STUDIES, keys, summary, table, torsamp  # noqa: E402
from systems import (DILUTE, GAY_BERNE, TETRATIC, Protocol, averages,  # noqa: E402
                     equilibrium_state)


@dataclass
class Contest:
    paper: Protocol
    runs: int      # of the paper's protocol
    window: float  # of the fast study; like the paper's, it is many correlation times long
    fast: dict     # keys that say how much of it to run
    unbiased: Callable[[list[Path], Path], dict]  # order parameters, given the paper's runs


def fast_run(name: str, output: Path, changes: dict) -> Path:
    torsamp("run", STUDIES / f"{name}-fast.ini", "-o", output, *keys(**changes), timeout=None)
    return output


def by_plain_short_steps(_: list[Path], folder: Path) -> dict:
    return summary(fast_run(GAY_BERNE.name, folder / "plain", dict(
        dynamics__time_step=1e-2, dynamics__substeps=1, dynamics__soft_core="none",
        sampling__time=8e3, ensemble__seed=2)))


CONTESTS = [
    Contest(Protocol(DILUTE, "langevin time-step=1e-3", 0.01, 200, 10, 2), 16, 1e4,
            dict(sampling__time=1e5, ensemble__replicas=48), lambda *_: DILUTE.values),
    Contest(Protocol(TETRATIC, "langevin time-step=1e-3", 0.01, 2500, 10), 12, 1e4,
            dict(sampling__time=1e5, ensemble__replicas=32), lambda runs, _: averages(runs)),
    Contest(Protocol(GAY_BERNE, "brownian time-step=1e-4", 0.01, 30, 10), 8, 1e3,
            dict(sampling__time=1e4), by_plain_short_steps)]


def seconds_per_time(study: str, start: Path) -> float:
    """For one particle."""
    lines = (STUDIES / f"{study}.ini").read_text().splitlines()
    steps = [float(line.split("=")[1]) for line in lines if line.startswith("time-step")]
    return 1e-9 * step(study, f"system.start={start}")[0] / (steps[0] if steps else 1)


def orders_of_spectral(run: Path) -> dict[str, float]:
    profile = table("profile", run)
    angle, f = profile["angle"], profile["spectral"]
    if "p2" in summary(run):
        return {f"p{n}": np.average(Legendre.basis(n)(np.cos(angle)), weights=f * np.sin(angle))
                for n in (2, 4)}
    return {f"{wave.__name__}{k}": np.average(wave(k * angle), weights=f)
            for wave, k in ((np.cos, 2), (np.sin, 2), (np.cos, 4))}


def bias(run: Path, unbiased: dict) -> float:
    """The Δ that no run is long enough to remove, as far as the order parameters show it."""
    counted, total = summary(run), 0.0
    for name, value in orders_of_spectral(run).items():
        if name in unbiased:
            offset, noise = value - unbiased[name][0], np.hypot(counted[name][1], unbiased[name][1])
            print(f"    {name} is {value:.5f}, off by {offset:.5f} ± {noise:.5f}")
            total += WEIGHTS[name] * (offset ** 2 - noise ** 2)
    return max(total, 0)


def report(contest: Contest, folder: Path) -> None:
    paper, name = contest.paper, contest.paper.system.name
    print(f"{name}, to Δ = {WANTED_DELTA[name]:g}", flush=True)
    runs = paper.runs(folder, contest.runs)
    usual, usual_error = scatter(paper, runs, folder)["torque"]
    fast = fast_run(name, folder / name / "fast", contest.fast)
    offset = bias(fast, contest.unbiased(runs, folder / name))
    start = equilibrium_state(paper.system, folder, 0)
    price = fastest({study: lambda study=study: seconds_per_time(study, start)
                     for study in (name, f"{name}-fast")})
    ratio = price[name] / price[f"{name}-fast"]
    print(f"    the paper's Δ·t is {usual * paper.window:.3g} ± {100 * usual_error / usual:.0f} %, "
          f"and its unit of time costs {ratio:.3g} of the fast study's; the bias is {offset:.1g}")
    for options in [], ["--symmetrize"]:
        found = table("error", fast, "--time", contest.window, *options)
        row = found["estimator"] == "spectral"
        delta, error = found["delta"][row][0], found["delta_se"][row][0]
        gain = (ratio * usual * paper.window / (delta * contest.window)
                * (1 - offset / WANTED_DELTA[name]))
        print(f"    {' '.join(['spectral', *options]):<22} Δ·t is {delta * contest.window:.3g} ± "
              f"{100 * error / delta:.0f} %, a gain of {gain:.0f} ± "
              f"{gain * np.hypot(error / delta, usual_error / usual):.0f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for one in CONTESTS:
            report(one, Path(sys.argv[1] if len(sys.argv) > 1 else scratch).resolve())
