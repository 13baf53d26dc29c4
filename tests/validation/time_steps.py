"""Holds `time-step = auto` against twenty seeded state points. Takes about 5 core-minutes.

    python3 tests/validation/time_steps.py [SEED]

The seed moves each point's density and temperature by a few per cent. A point passes if no replica
blows up, if its heating is within errors of under 1 %, and if three times its step blows up or
heats by more. Exits with 1 if a point does not pass, which includes errors too wide to tell.
"""

import random
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import command, keys, summary, torsamp  # noqa: E402

MD = "method=md thermostat-time=0.1"
LANGEVIN = "method=langevin"
EULER = "method=brownian"
LM = "method=brownian scheme=leimkuhler-matthews"

RODS = "gay-berne"
SMECTOGEN = "gay-berne elongation=4.4 depth-ratio=20 mu=1 cutoff=5.5"
DISCS = "gay-berne elongation=0.345 depth-ratio=0.2 mu=1 nu=2 well-width=0.345 cutoff=1.6"


@dataclass(frozen=True)
class Point:
    name: str
    model: str  # its name, then KEY=VALUE for its keys
    particles: int
    density: float
    temperature: float
    dynamics: str
    steps: int  # of each replica; about 10 s for all
    others: str = ""

    def keys(self, chance: random.Random) -> list[str]:
        model, *parameters = self.model.split()
        kt = self.temperature * chance.uniform(0.95, 1.05)
        # The implied temperature needs some order, which a field gives to every phase.
        axis = "ux" if model == "rectangles" else "uz"
        return [*keys(system__model=model, system__particles=self.particles, system__temperature=kt,
                      system__density=self.density * chance.uniform(0.98, 1.02),
                      system__field=f"-{3 * kt}*{axis}^2"),
                *(f"--{model}.{key}" for key in parameters),
                *(f"--dynamics.{key}" for key in self.dynamics.split()),
                *(f"--{key}" for key in self.others.split())]


ALIGNED = "system.start=aligned"
POINTS = [
    Point("hot gas", RODS, 100, 0.02, 5, LANGEVIN, 400_000),
    Point("condensing gas", RODS, 100, 0.05, 0.4, MD, 200_000),
    Point("isotropic liquid", RODS, 150, 0.25, 1.5, LANGEVIN, 100_000),
    Point("the paper's fluid", RODS, 120, 0.2, 0.5, EULER, 250_000),
    Point("the paper's fluid", RODS, 120, 0.2, 0.5, LM, 250_000),
    Point("nematic", RODS, 190, 0.35, 1.25, MD, 50_000),
    Point("nematic", RODS, 190, 0.35, 1.25, EULER, 100_000),
    Point("nematic at constant pressure", RODS, 240, 0.3, 1.25, MD, 40_000, "system.pressure=6"),
    Point("smectic B", RODS, 192, 0.35, 0.6, LANGEVIN, 50_000, ALIGNED),
    Point("rods between walls", RODS, 160, 0.25, 1, MD, 80_000, "walls.potential=contact"),
    Point("smectic A, 4.4 long", SMECTOGEN, 280, 0.19, 1.3, MD, 25_000, ALIGNED),
    Point("rods, 6 long", "gay-berne elongation=6 mu=1 cutoff=7", 190, 0.06, 2, LANGEVIN, 50_000),
    Point("rods, 10 long", "gay-berne elongation=10 mu=1 cutoff=11", 170, 0.015, 3, MD, 50_000),
    Point("gas of discs", DISCS, 100, 0.5, 6, LM, 400_000),
    Point("nematic discs", DISCS, 120, 2.4, 6, MD, 100_000),
    Point("columnar discs", DISCS, 144, 2.8, 2.5, LANGEVIN, 80_000, ALIGNED),
    Point("dilute rectangles", "rectangles length=10 width=2", 64, 0.0064, 1, LANGEVIN, 1_500_000),
    Point("tetratic rectangles", "rectangles length=4 width=2", 100, 0.05, 1, "method=md", 600_000),
    Point("tetratic rectangles", "rectangles length=4 width=2", 100, 0.05, 1, LM, 900_000),
    Point("long rectangles, weak friction", "rectangles length=16 width=1", 100, 0.012, 1,
          f"{LANGEVIN} friction=0.1 rotational-friction=1", 500_000),
]


def heating(point: Point, words: list[str], step: float, steps: int,
            folder: Path) -> tuple[float, float] | None:
    """Of four replicas, with its standard error; None if one blows up."""
    interval = 10 * step
    done = subprocess.run(
        command("run", *words, "-o", folder,
                *keys(dynamics__time_step=step, sampling__interval=interval,
                      sampling__equilibration=steps // 50 * interval,
                      sampling__time=steps // 12 * interval, ensemble__replicas=4)),
        capture_output=True, text=True)
    if "dynamics.time-step" in done.stderr:
        return None
    assert done.returncode == 0, f"{point.name}: {done.stderr}"
    kt = float(next(word for word in words if "system.temperature" in word).split("=")[1])
    implied, error = summary(folder)["implied_temperature"]
    return implied / kt - 1, error / kt


def in_words(found: tuple[float, float] | None) -> str:
    return "blows up" if found is None else f"{100 * found[0]:+.2f} ± {100 * found[1]:.2f} %"


def judged(chosen: tuple[float, float] | None, triple: tuple[float, float] | None) -> str:
    if chosen is None or abs(chosen[0]) > 0.01 + 3 * chosen[1]:
        return "TOO LONG"
    if triple is not None and not abs(triple[0]) > 0.01 + triple[1]:
        return "may be too short"
    return "passes" if abs(chosen[0]) < 0.01 and chosen[1] < 0.015 else "heating unresolved"


def passes(point: Point, chance: random.Random, folder: Path) -> bool:
    folder.mkdir()
    (folder / "study.ini").write_text("[sampling]\ntime = 1\nbins = 100\n")
    words = [str(folder / "study.ini"), *point.keys(chance),
             f"--ensemble.seed={chance.randrange(1, 10**6)}"]
    resolved = torsamp("run", *words, "--dynamics.time-step=auto", "--dry-run").stdout
    step = float(re.findall(r"# decided time-step: (\S+)", resolved)[0])
    chosen = heating(point, words, step, point.steps, folder / "auto")
    triple = heating(point, words, 3 * step, point.steps // 2, folder / "triple")
    verdict = judged(chosen, triple)
    print(f"| {point.name} | {point.dynamics} | {step:.2g} | {in_words(chosen)} "
          f"| {in_words(triple)} | {verdict} |", flush=True)
    return verdict == "passes"


if __name__ == "__main__":
    seeded = random.Random(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
    print("| State point | Dynamics | Step | Heating | At three times the step | Verdict |")
    with tempfile.TemporaryDirectory() as scratch:
        verdicts = [passes(point, seeded, Path(scratch) / str(k)) for k, point in enumerate(POINTS)]
    sys.exit(0 if all(verdicts) else 1)
