"""What the director's frame gains, and how exactly the torque balance holds in it.

Each system is run twice on the same paths, once in each frame. It takes about four core-minutes.
"""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import STUDIES, keys, summary, table, torsamp  # noqa: E402

# The study, the length of a window, the least gain, and what is changed. Replicas that start
# aligned all keep their director near z, which hides their error in the laboratory from Δ.
SYSTEMS = {
    "nematic": ("nematic.ini", 100, 100, dict(
        system__start="random", sampling__equilibration=300, sampling__time=200)),
    "tetratic": ("tetratic-rectangles-fast.ini", 1000, 15, dict(
        dynamics__time_step=6.25e-3, dynamics__inertia="solid", dynamics__soft_core="none",
        dynamics__thermostat_time=0.1, sampling__equilibration=2000, sampling__time=5000,
        sampling__director_fold=4))}


def measure(folder, study, window, frame, changes):
    if frame == "lab":
        changes = {key: value for key, value in changes.items() if "director" not in key}
    torsamp("run", STUDIES / study, "-o", folder,
            *keys(sampling__frame=frame, ensemble__replicas=8, **changes))
    error = table("error", folder, f"--time={window}")
    delta = {name: pair for name, *pair in zip(*map(error.get, ("estimator", "delta", "delta_se")))}
    return delta, summary(folder)


def check(scratch, name):
    study, window, least_gain, changes = SYSTEMS[name]
    with ThreadPoolExecutor() as pool:
        (lab, _), (director, found) = pool.map(
            lambda frame: measure(scratch / name / frame, study, window, frame, changes),
            ["lab", "director"])
    gain = lab["torque"][0] / director["torque"][0]
    stated = 1.25 if name == "nematic" else 1
    ratio, se = (number / stated for number in found["implied_temperature"])
    order = "p2" if name == "nematic" else "cos4"
    print(f"{name}, windows of {window} tau")
    for label, pair in [("torque's delta, laboratory", lab["torque"]),
                        ("torque's delta, director", director["torque"]),
                        ("counting's delta, director", director["counting"]),
                        (order, found[order]), (f"{order}_torque", found[f"{order}_torque"]),
                        ("implied over stated temperature", (ratio, se))]:
        print(f"  {label:<34}{pair[0]:.5g} +- {pair[1]:.2g}")
    print(f"  {'gain':<34}{gain:.0f}", flush=True)
    return gain >= least_gain and abs(ratio - 1) <= 0.002 + 2 * se


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if all([check(Path(folder), name) for name in sys.argv[1:] or SYSTEMS]) else 1)
