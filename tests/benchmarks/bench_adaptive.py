"""Adaptive Brownian steps against Euler's on the paper's Gay-Berne system: speed and bias.

    python3 tests/benchmarks/bench_adaptive.py [TOLERANCE...]

A step's bias is in the stiff motions, which settle within 0.02 tau. So many short runs from the
same equilibrium states show it, where one long run would be lost in slow fluctuations. The
reference is Leimkuhler and Matthews' scheme at 1e-4. Takes about a core-minute.
"""

import resource
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

import numpy as np  # noqa: E402

from harness import STUDIES, keys, summary, torsamp  # noqa: E402
from systems import GAY_BERNE, equilibrium_state  # noqa: E402

STATES, REPLICAS = 4, 64


def run(dynamics: str, start: Path, output: Path, time: float, replicas: int) -> float:
    """The CPU time that the run takes."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    torsamp("run", STUDIES / "gay-berne.ini", "-o", output,
            *(f"--dynamics.{key}" for key in dynamics.split()),
            *keys(system__start=start, sampling__equilibration=0.02, sampling__time=time,
                  sampling__shortest=time, ensemble__replicas=replicas))
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def main(folder: Path, tolerances: list[str]) -> None:
    reference, euler = "scheme=leimkuhler-matthews", "scheme=euler"
    schemes = [euler, *(f"scheme=adaptive tolerance={value}" for value in tolerances)]
    seconds = dict.fromkeys(schemes, 0.0)
    energies: dict[str, list[tuple[float, float]]] = {name: [] for name in [reference, *schemes]}
    for k in range(STATES):
        start = equilibrium_state(GAY_BERNE, folder, k)
        for name, found in energies.items():
            run(name, start, folder / f"{name} {k}", 0.08, REPLICAS)
            found.append(summary(folder / f"{name} {k}")["energy"])
        for name in schemes:
            seconds[name] += run(name, start, folder / f"{name} {k} timed", 2, 1)
    exact = np.array(energies[reference])
    for name in schemes:
        values, errors = np.array(energies[name]).T
        error = np.sqrt(np.sum(errors**2 + exact[:, 1]**2)) / STATES
        print(f"{name}: {seconds[euler] / seconds[name]:.2f} times Euler's speed; "
              f"bias in the energy {np.mean(values - exact[:, 0]):+.4f} ± {error:.4f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:] or [""])
