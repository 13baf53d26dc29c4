"""Ranks samplers by Δ times CPU time, bias included. Takes about 10 minutes.

Give a folder to keep the runs in; tests/validation/equilibrium.py can use the same one.
"""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

import numpy as np  # noqa: E402

from harness import summary, table  # noqa: E402
from systems import (DILUTE, EVERY_METHOD, GAY_BERNE, TETRATIC, Protocol, averages,  # noqa: E402
                     cpu_seconds, mean_and_error)

OTHER_SETTINGS = [
    Protocol(DILUTE, "langevin time-step=8e-3", 0.2, 200, 8),
    Protocol(DILUTE, "langevin time-step=8e-3 friction=0.2 rotational-friction=3", 0.2, 200, 8),
    Protocol(TETRATIC, "langevin time-step=8e-3", 0.2, 2500, 2),
    Protocol(TETRATIC, "langevin time-step=8e-3 friction=0.05 rotational-friction=0.05",
             0.2, 600, 1),
    Protocol(GAY_BERNE, "langevin time-step=1e-2 friction=0.1 rotational-friction=0.1",
             0.05, 50, 2),
]

# A root mean square error in f of about 0.2 %, and 2 % for the slow tetratic system.
WANTED_DELTA = {DILUTE.name: 1e-6, TETRATIC.name: 1e-4, GAY_BERNE.name: 1e-6}

# What an error of 1 in an order parameter adds to Δ.
WEIGHTS = {"cos2": 2 / np.pi, "sin2": 2 / np.pi, "cos4": 2 / np.pi,
           "p2": 5 / (4 * np.pi), "p4": 9 / (4 * np.pi)}


@dataclass
class Score:
    protocol: Protocol
    cost: dict[str, tuple[float, float]]  # Δ times CPU seconds and its error, by estimator
    bias: float                           # the Δ that no run is long enough to remove
    heating: tuple[float, float]          # implied over stated temperature, less 1

    @property
    def best(self) -> tuple[float, float]:
        """A run of one window has no spectral estimate, but then its error is in the slow modes."""
        return self.cost.get("spectral", self.cost["torque"])

    def seconds(self) -> float:
        """To reach the wanted Δ. A sampler that heats by over 1 % never does."""
        room = WANTED_DELTA[self.protocol.system.name] - self.bias
        too_hot = self.heating[0] - 2 * self.heating[1] > 0.01
        return np.inf if room <= 0 or too_hot else self.best[0] / room


def scatter(protocol: Protocol, runs: list[Path], folder: Path) -> dict[str, tuple[float, float]]:
    """Δ of a window about the mean of all windows, by estimator."""
    profiles = [table("profile", run) for run in runs]
    mean = folder / "mean.csv"
    rows = [profiles[0]["angle"], np.mean([profile["torque"] for profile in profiles], axis=0)]
    np.savetxt(mean, np.transpose(rows), delimiter=",", header="angle,f", comments="")
    errors = [table("error", run, "--reference", mean, "--time", protocol.window) for run in runs]
    windows = len(runs) * protocol.replicas * protocol.windows
    return {name: mean_and_error([found["delta"][found["estimator"] == name][0]
                                  * windows / (windows - 1) for found in errors])
            for name in ("torque", "spectral") if name in errors[0]["estimator"]}


def heating(protocol: Protocol, runs: list[Path]) -> tuple[float, float]:
    """An order parameter from torques is too large by the share by which the run is too hot."""
    values = protocol.system.values
    name = max(values.keys() & WEIGHTS.keys(), key=lambda key: abs(values[key][0]))
    return mean_and_error([(row[f"{name}_torque"][0] - row[name][0]) / values[name][0]
                           for row in map(summary, runs)])


def score(protocol: Protocol, folder: Path) -> Score:
    runs = protocol.runs(folder)
    per_window = sum(map(cpu_seconds, runs)) / (len(runs) * protocol.replicas * protocol.windows)
    found = averages(runs)
    bias = 0.0
    for name, (expected, error) in protocol.system.values.items():
        offset, noise = found[name][0] - expected, np.hypot(found[name][1], error)
        if name in WEIGHTS and abs(offset) > 3.5 * noise:
            bias += WEIGHTS[name] * (offset ** 2 - noise ** 2)
    cost = {name: (delta * per_window, error * per_window)
            for name, (delta, error) in scatter(protocol, runs, folder).items()}
    return Score(protocol, cost, bias, heating(protocol, runs))


def rank(folder: Path) -> None:
    for system in DILUTE, TETRATIC, GAY_BERNE:
        scores = [score(protocol, folder) for protocol in EVERY_METHOD + OTHER_SETTINGS
                  if protocol.system is system]
        paper = scores[0].cost["torque"][0] / WANTED_DELTA[system.name]  # any bias forgiven
        print(f"\n{system.name}: gain in CPU time to Δ = {WANTED_DELTA[system.name]:g}, "
              f"over {scores[0].protocol.dynamics} with torque")
        print(f"{'Δ·s torque':>85}{'Δ·s best':>18}{'bias':>7}{'heating, %':>14}{'gain':>8}")
        for one in sorted(scores, key=Score.seconds):
            cost, error = one.best
            name = one.protocol.dynamics + (" *" if one.protocol.windows == 1 else "")
            print(f"{name:<75}{one.cost['torque'][0]:10.1e}{cost:11.1e} ±"
                  f"{100 * error / cost:3.0f} %{one.bias:7.1g}{100 * one.heating[0]:7.1f} ±"
                  f"{100 * one.heating[1]:5.1f}{paper / one.seconds():8.2f}", flush=True)
    print("\n* The window is short beside the correlation time, so Δ·s is a lower bound: "
          "such a row ranks too high.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        rank(Path(sys.argv[1] if len(sys.argv) > 1 else scratch).resolve())
