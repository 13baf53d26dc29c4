"""The paper's three systems: their reference values, and independent runs from equilibrium."""

from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np

from harness import ROOT, STUDIES, keys, summary, table, torsamp

REFERENCE = ROOT / "tests" / "reference"


@dataclass(frozen=True)
class System:
    name: str
    values: dict[str, tuple[float, float]]  # mean and standard error, from tests/reference
    settling: float                         # time for the fast study to reach equilibrium
    has_profile: bool = True

    def reference_profile(self) -> np.ndarray:
        return np.genfromtxt(REFERENCE / f"{self.name}-profile.csv", delimiter=",", names=True)


DILUTE = System("dilute-rectangles", {"energy": (0.02496, 2e-5), "cos2": (0.14101, 12e-5),
                                      "cos4": (0.01060, 10e-5)}, 1000)
TETRATIC = System("tetratic-rectangles", {"energy": (0.656, 1e-3), "sin2": (-0.27, 0.01),
                                          "cos4": (-0.52, 0.02)}, 1600, has_profile=False)
GAY_BERNE = System("gay-berne", {"energy": (-2.4735, 15e-4), "p2": (0.4548, 14e-4),
                                 "p4": (0.1454, 11e-4)}, 120)


@dataclass(frozen=True)
class Protocol:
    system: System
    dynamics: str    # the method, then KEY=VALUE for other keys of [dynamics]
    interval: float
    window: float    # over which Δ is measured
    windows: int     # in each replica
    replicas: int = 1  # in each run; spectral needs a few where the profile is precise

    def runs(self, folder: Path, count: int = 8) -> list[Path]:
        """A run from each of `count` equilibrium states. What the folder holds is reused."""
        method, *others = self.dynamics.split()
        outputs = [folder / self.system.name / self.dynamics / str(k) for k in range(count)]
        for k, output in enumerate(outputs):
            torsamp("run", STUDIES / f"{self.system.name}.ini", "-o", output,
                    f"--dynamics.method={method}", *(f"--dynamics.{key}" for key in others),
                    *keys(system__start=equilibrium_state(self.system, folder, k),
                          sampling__equilibration=f"{self.window / 10:g}",
                          sampling__interval=self.interval, sampling__shortest=self.window,
                          sampling__time=self.window * self.windows,
                          ensemble__replicas=self.replicas, ensemble__seed=100 + k))
        return outputs


# The paper's protocol comes first for each system.
LM = "brownian scheme=leimkuhler-matthews"
EVERY_METHOD = [
    Protocol(DILUTE, "langevin time-step=1e-3", 0.01, 100, 12),
    Protocol(DILUTE, "md time-step=8e-3 thermostat-time=0.1", 0.2, 200, 12),
    Protocol(DILUTE, "brownian time-step=1e-4 rotational-friction=25", 0.01, 60, 1),
    Protocol(DILUTE, f"{LM} time-step=2e-4 rotational-friction=25", 0.02, 120, 1),
    Protocol(DILUTE, "monte-carlo", 4, 2000, 5, 8),
    Protocol(TETRATIC, "langevin time-step=1e-3", 0.01, 2500, 2),
    Protocol(TETRATIC, "md time-step=8e-3 thermostat-time=0.1", 0.2, 2500, 4),
    Protocol(TETRATIC, "brownian time-step=5e-5 rotational-friction=5", 0.01, 5, 1),
    Protocol(TETRATIC, f"{LM} time-step=1e-4 rotational-friction=5", 0.01, 10, 1),
    Protocol(TETRATIC, "monte-carlo", 10, 20000, 1),
    Protocol(GAY_BERNE, "brownian time-step=1e-4", 0.01, 10, 1),
    Protocol(GAY_BERNE, f"{LM} time-step=2e-4", 0.01, 3, 1),
    Protocol(GAY_BERNE, "langevin time-step=1e-2", 0.05, 50, 2),
    Protocol(GAY_BERNE, "md time-step=1e-2 thermostat-time=0.1", 0.05, 50, 4),
    Protocol(GAY_BERNE, "monte-carlo", 5, 4000, 1),
]


def equilibrium_state(system: System, folder: Path, number: int) -> Path:
    run, state = folder / system.name / f"start{number}", folder / system.name / f"{number}.csv"
    if not state.exists():
        torsamp("run", STUDIES / f"{system.name}-fast.ini", "-o", run,
                *keys(sampling__equilibration=system.settling, sampling__time=4,
                      sampling__shortest=4, ensemble__replicas=1, ensemble__seed=number))
        torsamp("snapshot", run, "-o", state)
    return state


def cpu_seconds(run: Path) -> float:
    total = 0.0
    for path in (run / "replicas").glob("*.h5"):
        with h5py.File(path) as file:
            total += sum(replica.attrs["cpu_seconds"] for replica in file["replicas"].values())
    return total


def all_below(values, limit: float) -> bool:
    """False if there are no values, or if one is not a number."""
    values = list(values)
    return bool(values) and all(value < limit for value in values)


def mean_and_error(values: list) -> tuple[np.ndarray, np.ndarray]:
    return np.mean(values, axis=0), np.std(values, axis=0, ddof=1) / np.sqrt(len(values))


def averages(runs: list[Path]) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Each row of the summary, with its error from the spread between the runs."""
    rows = [summary(run) for run in runs]
    return {name: mean_and_error([row[name][0] for row in rows]) for name in rows[0]}


def mean_table(command: str, runs: list[Path], column: str,
               bins: int) -> tuple[np.ndarray, np.ndarray]:
    return mean_and_error([table(command, run, "--bins", bins)[column] for run in runs])


def profile_misfit(system: System, runs: list[Path], estimator: str) -> float:
    """The root mean square over bins of the distance from the reference, in standard errors."""
    expected = system.reference_profile()
    mean, error = mean_table("profile", runs, estimator, len(expected))
    return np.sqrt(np.mean((mean - expected["f"]) ** 2 / (error ** 2 + expected["f_se"] ** 2)))


def imbalance(runs: list[Path]) -> float:
    """The same for the distance from zero of the three torque densities' sum, on 10 bins."""
    mean, error = mean_table("balance", runs, "total", 10)
    return np.sqrt(np.mean((mean / error) ** 2))


# Changes to the ideal studies, by dimensions, for a field that couples height and tilt.
GAS_BETWEEN_WALLS = {dimensions: dict(
    system__box=8, walls__potential="lj93", walls__cutoff=3,
    system__field=f"0.3*{z} + 2*exp(-{z}/2)*u{z}^2", dynamics__method="monte-carlo",
    sampling__layers=160, sampling__bins=40, sampling__equilibration=500, sampling__interval=10,
    sampling__shortest=500, sampling__time=5000, ensemble__replicas=16)
    for dimensions, z in ((2, "y"), (3, "z"))}


def exact_gas_between_walls(dimensions):
    """Its density on 80 by 10 cells, by quadrature."""
    height = (np.arange(1600)[:, None] + 0.5) / 200
    angle = (np.arange(200) + 0.5) / 200 * (np.pi if dimensions == 2 else np.pi / 2)
    along = np.sin(angle) if dimensions == 2 else np.cos(angle)
    measure = np.full(200, np.pi / 200) if dimensions == 2 else np.sin(angle) * np.pi ** 2 / 100
    energy = 0.3 * height + 2 * np.exp(-height / 2) * along ** 2
    for gap in np.minimum(height, 3), np.minimum(8 - height, 3):
        energy = energy + 2 / 15 * gap ** -9 - gap ** -3
    mass = (np.exp(-energy) * measure).reshape(80, 20, 10, 20).sum(axis=(1, 3))
    return (64 / 8 ** dimensions * 80 * mass / mass.sum() / measure.reshape(10, 20).sum(1)).ravel()
