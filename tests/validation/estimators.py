"""Sets the delta of spectral against that of the best other estimator, at every sampling time.

Usage: estimators.py [SOURCE...]

With sources, compares on each. Without, runs free rotors in hard fields against the exact answer.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import STUDIES, keys, table, torsamp  # noqa: E402

HARD_FIELDS = [("ideal-2d", "-50*cos(phi)^2"), ("ideal-2d", "1.5*cos(12*phi)"),
               ("ideal-3d", "-50*cos(theta)^2"), ("ideal-3d", "1.5*cos(12*theta)")]


def compare(title, source, reference, others):
    """Prints a row for each time, and gives the largest ratio."""
    found = table("error", source, "--reference", reference)
    delta = {name: found["delta"][found["estimator"] == name] for name in [*others, "spectral"]}
    ratios = delta["spectral"] / np.fmin.reduce([delta[name] for name in others])
    print(f"{title}\n{'time':>8} {'windows':>8}", *(f"{name:>16}" for name in delta), "   ratio")
    for k, ratio in enumerate(ratios):
        print(f"{found['time'][k]:8g} {found['windows'][k]:8g}",
              *(f"{values[k]:16.3e}" for values in delta.values()), f"{ratio:8.2f}")
    told = ratios[np.isfinite(ratios)]
    if 2 * len(told) < len(ratios):
        sys.exit(f"{title}: delta cannot be told at most times, so nothing was compared")
    return told.max()


def main(sources):
    worst = [compare(source, source, "self", ["counting", "torque", "torque_internal"])
             for source in sources]
    for study, field in [] if sources else HARD_FIELDS:
        with tempfile.TemporaryDirectory() as scratch:
            run = Path(scratch) / "run"
            torsamp("run", STUDIES / f"{study}.ini", "-o", run,
                    *keys(system__field=field, dynamics__method="monte-carlo", sampling__time=1e5,
                          sampling__equilibration=1000, sampling__interval=5,
                          sampling__shortest=10, system__particles=16))
            worst.append(compare(f"{study}, V = {field}", run, "exact", ["counting", "torque"]))
    sys.exit(0 if max(worst) <= 1.1 else f"spectral reaches {max(worst):.2f} times the best other")


if __name__ == "__main__":
    main(sys.argv[1:])
