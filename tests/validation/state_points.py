"""Holds the nematic and the discotic study against LAMMPS, and against constant pressure.

    python3 tests/validation/state_points.py [LENGTH]

Takes about 4 minutes, times LENGTH. Exits with 1 if a figure is out of bounds.
"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

import numpy as np  # noqa: E402

from harness import STUDIES, keys, summary, torsamp  # noqa: E402
from peer import run_lammps  # noqa: E402
from systems import all_below, mean_and_error  # noqa: E402

STEPS = {"nematic": 4e-3, "discotic": 1e-3}
BLOCKS, EVERY = 8, 20


def sampled(name, folder, length, **more):
    step = STEPS[name]
    torsamp("run", STUDIES / f"{name}.ini", "-o", folder,
            *keys(dynamics__time_step=step, sampling__interval=EVERY * step,
                  sampling__equilibration=15000 * step, sampling__time=20000 * length * step,
                  ensemble__replicas=6, **more))
    return summary(folder)


def by_lammps(run, step, steps):
    """Its bath acts on translations alone, which the rotations then follow."""
    run_lammps(run, f"""
        fix move all nve/asphere
        fix bath all langevin ${{kt}} ${{kt}} {25 * step} 7
        velocity all create $(5*v_kt/3) 1
        timestep {step}
        run 800
        fix out all ave/time {EVERY} 1 {EVERY} v_energy v_pressure file peer.out
        dump axes all custom {EVERY} peer.dump c_q[*]
        run {steps}""")
    _, energy, pressure = np.loadtxt(run / "peer.out").T
    lines = [line.split() for line in (run / "peer.dump").read_text().splitlines()]
    quaternions = np.array([line for line in lines if len(line) == 4 and line[0] != "ITEM:"], float)
    w, x, y, z = quaternions.reshape(len(energy), -1, 4).transpose(2, 0, 1)
    u = np.stack([2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)], axis=-1)
    order = np.linalg.eigvalsh(1.5 * np.einsum("fia,fib->fab", u, u) / u.shape[1])[:, -1] - 0.5
    series = {"instant_order": order, "energy": energy, "pressure": pressure}
    return {name: mean_and_error([part.mean() for part in np.array_split(values, BLOCKS)])
            for name, values in series.items()}


def distance(label, ours, theirs):
    off = abs(ours[0] - theirs[0]) / np.hypot(ours[1], theirs[1])
    print(f"    {label}: {ours[0]:.4f} ± {ours[1]:.4f} against {theirs[0]:.4f} ± {theirs[1]:.4f}, "
          f"{off:.1f} standard errors off", flush=True)
    return off


def agrees(name, folder, length):
    print(name)
    ours = sampled(name, folder / "unshifted", length, gay_berne__shift="false")
    theirs = by_lammps(folder / "unshifted", STEPS[name], 6400 * length)
    distances = [distance(f"{row}, LAMMPS", ours[row], theirs[row]) for row in theirs]
    fixed = sampled(name, folder / "fixed", length)
    free = sampled(name, folder / "free", length, system__pressure=f"{fixed['pressure'][0]:.5g}")
    # The pressure that was set has an error too. At most it moves the density as in an ideal gas.
    blurred = fixed["density"][0], fixed["density"][0] * fixed["pressure"][1] / fixed["pressure"][0]
    distances.append(distance("density, constant pressure", free["density"], blurred))
    distances.append(distance("pressure, constant pressure", free["pressure"],
                              (fixed["pressure"][0], 0)))
    return all_below(distances, 4.5)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        factor = int(sys.argv[1]) if len(sys.argv) > 1 else 1
        sys.exit(0 if all([agrees(name, Path(scratch) / name, factor) for name in STEPS]) else 1)
