"""Position and angle together: whether error bars cover, and a slit against LAMMPS.

Usage: layers.py [coverage] [slit]. Each takes about three core-minutes.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import ROOT, STUDIES, keys, run, summary, table, torsamp  # noqa: E402
from systems import GAS_BETWEEN_WALLS, exact_gas_between_walls  # noqa: E402

ESTIMATORS = "counting", "force_torque", "spectral"


def coverage(folder):
    """How often two error bars cover exp(-V/kT), in the cells that are not inside a wall."""
    passed = True
    for dimensions in 2, 3:
        truth = exact_gas_between_walls(dimensions)
        inside, covered = truth > 0.01 * truth.mean(), []
        for seed in range(1, 101):
            output = folder / f"{dimensions}-{seed}"
            torsamp("run", STUDIES / f"ideal-{dimensions}d.ini", "-o", output,
                    *keys(**GAS_BETWEEN_WALLS[dimensions], ensemble__seed=seed))
            found = table("profile", output, "--joint=80,10")
            covered.append([(abs(found[name] - truth) < 2 * found[name + "_se"])[inside].mean()
                            for name in ESTIMATORS])
        for name, shares in zip(ESTIMATORS, 100 * np.transpose(covered)):
            se = shares.std(ddof=1) / len(shares) ** 0.5
            print(f"{dimensions}D {name:<14}{shares.mean():.1f} +- {se:.1f} %", flush=True)
            passed &= 92 <= shares.mean() <= 98
    return passed


def slit(folder):
    """The density and the order of eighteen layers, from the study and from an imported dump."""
    run("lmp", "-in", ROOT / "tests" / "lammps" / "in.slit", "-var", "frames", 700, cwd=folder)
    torsamp("import", folder / "slit.dump", "-o", folder / "peer.h5", "--temperature=1.25",
            "--body-axis=z", "--layers=360", "--bins=50", "--forces=f_clean[*]", "--skip=100")
    torsamp("run", STUDIES / "gay-berne-slit.ini", "-o", folder / "own",
            *keys(sampling__time=60, ensemble__replicas=6))
    own, peer = (table("layers", folder / name, "--layers=18") for name in ("own", "peer.h5"))
    worst = 0
    for name in "density_spectral", "order_spectral":
        gaps = (own[name] - peer[name]) / np.hypot(own[name + "_se"], peer[name + "_se"])
        worst = np.max([worst, *abs(gaps)])
        print(f"{name}\n  study  {own[name].round(3)}\n  import {peer[name].round(3)}\n"
              f"  gap in standard errors: {np.mean(gaps ** 2) ** 0.5:.1f} rms, "
              f"{abs(gaps).max():.1f} at most")
    print("kT from the dump's forces: {:.3f} +- {:.3f}".format(
        *summary(folder / "peer.h5")["implied_temperature_force"]))
    return worst < 4


if __name__ == "__main__":
    parts = {"coverage": coverage, "slit": slit}
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if all([parts[name](Path(scratch)) for name in sys.argv[1:] or parts]) else 1)
