"""Hard bodies against independent values; docs/hard-bodies.md quotes what this prints.

    python3 tests/validation/hard_bodies.py [rectangles] [coverage] [spherocylinders] [tetratic]

It takes about six core-minutes in all, and exits with 1 if a check fails.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import STUDIES, keys, summary, table, torsamp  # noqa: E402

failures = []


def report(text, passed):
    print(f"{'ok    ' if passed else 'FAILED'} {text}", flush=True)
    if not passed:
        failures.append(text)


def compare(what, found, expected):
    """Each is a value and its standard error."""
    apart = abs(found[0] - expected[0]) / np.hypot(found[1], expected[1])
    report(f"{what}: {found[0]:.5f} +- {found[1]:.5f} against {expected[0]} +- {expected[1]}",
           apart < 3.5)


def run(study, output, **values):
    torsamp("run", STUDIES / f"hard-{study}.ini", "--output", output, *keys(**values))
    return output


def gains(output, window):
    """Counting's Δ over that of the cages on 1,000, 100 and 20 bins, with rough errors."""
    found = table("error", output, "--time", window, "--bins", "1000,100,20")
    for bins in (1000, 100, 20):
        (a, a_se), (b, b_se) = (
            [found[column][(found["estimator"] == name) & (found["bins"] == bins)][0]
             for column in ("delta", "delta_se")] for name in ("counting", "torque"))
        yield bins, a / b, a / b * np.hypot(a_se / a, b_se / b)


def agreement(what, output):
    """The program's own test of counting against the cages, and how far apart they are."""
    found = table("profile", output, "--bins", 20)
    gap = np.abs(found["torque"] - found["counting"]).max() / found["counting"].max()
    failed = "the torque balance fails" in torsamp("summary", output).stderr
    report(f"{what}: counting and cages differ by at most {100 * gap:.2f} % of the peak",
           np.isfinite(gap) and not failed)


def rectangles(folder):
    """The values are those of plain scalar Metropolis with cages, written apart from torsamp."""
    half_packed = {"hard_rectangles__length": 4, "system__particles": 100, "system__box": 40,
                   "sampling__interval": 20, "sampling__shortest": 1000,
                   "sampling__equilibration": "1e4"}
    for name, values, window, orders, wanted in (
            ("dilute", {"sampling__time": "2e5"}, 10_000,
             {"cos2": (0.13865, 0.00018), "cos4": (0.01012, 0.0001)}, (645, 65, 16)),
            ("half-packed", {"sampling__time": "2e5", **half_packed}, 10_000,
             {"cos2": (0.1388, 0.0026), "cos4": (0.0156, 0.0019)}, (20, 3.0, 1.5))):
        output = run("dilute-rectangles", folder / name, **values)
        found = summary(output)
        for order, expected in orders.items():
            compare(f"{name} {order}", found[order + "_torque"], expected)
        agreement(name, output)
        for (bins, gain, error), least in zip(gains(output, window), wanted):
            report(f"{name} gain on {bins} bins: {gain:.1f} +- {error:.1f} against {least}",
                   gain + 2 * error > least)


def coverage(folder, runs=60):
    """How often two error bars cover the mean of all the other runs."""
    profiles = [table("profile", run("dilute-rectangles", folder / f"seed{seed}",
                                     sampling__time="5e3", ensemble__replicas=8,
                                     ensemble__seed=100 + seed), "--bins", 50)
                for seed in range(runs)]
    cages = np.array([found["torque"] for found in profiles])
    others = (cages.sum(axis=0) - cages) / (runs - 1)
    for name in ("counting", "torque", "spectral"):
        values, errors = (np.array([found[name + end] for found in profiles])
                          for end in ("", "_se"))
        share = np.mean(np.abs(values - others) < 2 * errors)
        report(f"two error bars of {name} cover {100 * share:.1f} %", 0.92 < share < 0.99)


def spherocylinders(folder):
    """The values of McGrother, Williamson and Jackson, whose densities have three decimals."""
    for pressure, density, order, start in ((0.568, (0.070, 0.0003), 0.041, "random"),
                                            (1.393, (0.101, 0.0003), 0.754, "aligned")):
        output = run("spherocylinders", folder / start, system__pressure=pressure,
                     system__density=round(density[0], 2), system__start=start,
                     sampling__equilibration="4e4", sampling__time="1e5", ensemble__replicas=4)
        found = summary(output)
        compare(f"density at P = {pressure}", found["density"], density)
        compare("the pressure from cages", found["pressure"], (pressure, 0))
        print(f"       its order is {found['instant_order'][0]:.3f} +- "
              f"{found['instant_order'][1]:.3f}, against {order} in a larger system")
        agreement(f"P = {pressure}", output)


def tetratic(folder):
    output = run("tetratic-rectangles", folder / "tetratic", sampling__equilibration="1e5",
                 sampling__time="2e5", ensemble__replicas=4)
    agreement("tetratic", output)


def main():
    checks = {check.__name__: check for check in (rectangles, coverage, spherocylinders, tetratic)}
    if not set(sys.argv[1:]) <= set(checks):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or checks:
            checks[name](Path(folder))
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
