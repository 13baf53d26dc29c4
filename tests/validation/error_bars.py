"""How often two standard errors cover the truth, for free rotors with correlated samples.

Usage: error_bars.py [SEEDS]
"""

import shutil
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import STUDIES, columns, keys, table, torsamp  # noqa: E402

ESTIMATORS = ["counting", "torque", "spectral"]
# Samples are far closer together than the time a rotor takes to turn.
SETTINGS = keys(system__particles=16, dynamics__time_step=0.025, sampling__interval=0.05,
                sampling__shortest=0.5, sampling__time=200, sampling__bins=40)


def true_order(dimensions):
    """Of the field -cos²/2, with x = φ or cos θ."""
    x = (np.arange(100000) + 0.5) / 100000
    z = np.cos(np.pi * x) if dimensions == 2 else x
    order = 2 * z ** 2 - 1 if dimensions == 2 else 1.5 * z ** 2 - 0.5
    return np.average(order, weights=np.exp(z ** 2 / 2))


def measure(run, dimensions, replicas, seeds):
    """Percentages by name."""
    hits, deltas = defaultdict(list), defaultdict(list)
    order = "cos2" if dimensions == 2 else "p2"
    for seed in range(1, seeds + 1):
        torsamp("run", STUDIES / f"ideal-{dimensions}d.ini", "-o", run, *SETTINGS,
                *keys(ensemble__replicas=replicas, ensemble__seed=seed))
        f = table("profile", run)
        for name in ESTIMATORS:
            hits[name].extend(np.abs(f[name] - f["torque_internal"]) < 2 * f[name + "_se"])
        done = torsamp("summary", run)
        rows = columns(done.stdout)
        wanted = np.isin(rows["name"], [order, order + "_torque"])
        hits["order"].extend((np.abs(rows["value"] - true_order(dimensions))
                              < 2 * rows["se"])[wanted])
        hits["warned"].append("warning" in done.stderr)
        for reference in "exact", "self":
            found = table("error", run, "--time", "5,10", "--reference", reference)
            wanted = np.isin(found["estimator"], ESTIMATORS)
            deltas[reference].append([found["delta"][wanted], found["delta_se"][wanted]])
        shutil.rmtree(run)
    expected = np.mean(deltas["exact"], axis=0)[0]
    for reference, found in deltas.items():
        value, se = np.moveaxis(found, 1, 0)
        hits[f"delta, {reference}"] = (np.abs(value - expected) < 2 * se)[np.isfinite(se)]
    return {name: 100 * np.mean(covered) for name, covered in hits.items()}


def main(seeds):
    within = True
    with tempfile.TemporaryDirectory() as scratch:
        for dimensions, replicas in (2, 1), (3, 1), (2, 2), (3, 4), (2, 16):
            found = measure(Path(scratch) / "run", dimensions, replicas, seeds)
            print(f"{dimensions}D, {replicas:2} replicas:",
                  "  ".join(f"{name} {share:.1f} %" for name, share in found.items()), flush=True)
            within &= all(90 <= share <= 98 for name, share in found.items() if name != "warned")
            within &= found["warned"] <= 3
    sys.exit(0 if within else "some coverage is outside 90 to 98 %, or over 3 % of runs warn")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
