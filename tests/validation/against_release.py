"""Checks that this build gives the tables of an earlier release, and goes on with its studies.

Usage: against_release.py CHECKOUT, a checkout of that release with its program in build/bin.
Each study that the release shipped is run briefly by both, and one LAMMPS dump is imported by both.
Rows and columns that the release did not have are not compared.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from harness import TORSAMP, columns, run  # noqa: E402

TOLERANCE = 1e-12  # of the largest value in a column, or in a summary of the value itself
TABLES = [["profile"], ["profile", "--bins=10", "--derivative"], ["balance", "--bins=20"],
          ["summary"], ["error", "--bins=10,100"], ["plan", "--target-error=1e-6"]]


def tables(program, source):
    found = {}
    for words in TABLES:
        table = columns(run(program, *words, source))
        table.pop("core_hours", None)  # it comes from a clock
        if words == ["summary"]:
            table = {name: np.array(row) for name, *row in zip(*table.values())}
            if "p1" in table and np.isnan(table["p1"]).all():
                table.update(p1=None, p1_torque=None)  # of head-tail bodies, it means nothing
        found.update({f"{' '.join(words)}: {name}": values for name, values in table.items()})
    return found


def largest_difference(old, new):
    """The difference, and where it is."""
    worst = 0.0, "nowhere"
    for name, before in old.items():
        after = new[name]
        if after is None:
            continue
        if before.dtype.kind == "U" or not np.isfinite(before).any():
            size = 0 if list(map(str, before)) == list(map(str, after)) else np.inf
        elif not np.array_equal(known := np.isfinite(before), np.isfinite(after)):
            size = np.inf
        else:
            size = np.abs(before[known] - after[known]).max() / (np.abs(before[known]).max() or 1)
        worst = max(worst, (size, name)) if size > 0 else worst
    return worst


def run_study(program, study, output, samples):
    text = study.read_text()
    (interval,) = (float(line.split("=")[1].split("#")[0]) for line in text.splitlines()
                   if line.startswith("interval"))
    run(program, "run", study, "-o", output, "--ensemble.replicas=4", "--sampling.bins=100",
        *(f"--sampling.{key}={count * interval:.12g}"
          for key, count in {"equilibration": 4, "shortest": 1, "time": samples}.items()))
    return output


def write_dump(path):
    random = np.random.default_rng(1)
    with path.open("w") as dump:
        for step in range(200):
            dump.write(f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n50\nITEM: BOX BOUNDS pp pp "
                       "pp\n0 9\n0 9\n0 9\nITEM: ATOMS id mux muy muz tqx tqy tqz\n")
            axes = random.normal(size=(50, 3)) + [0, 0, 0.5]
            np.savetxt(dump, np.c_[1:51, axes, np.cross(axes, [0, 0, 0.5])], fmt="%.8g")


def comparisons(release, folder):
    old = release / "build" / "bin" / "torsamp"
    for study in sorted((release / "jobs" / "studies").glob("*.ini")):
        here = folder / study.stem
        before = tables(old, run_study(old, study, here / "old", 30))
        yield study.stem, before, tables(TORSAMP, run_study(TORSAMP, study, here / "new", 30))
        run_study(old, study, here / "resumed", 13)
        yield "  begun by the release", before, tables(
            TORSAMP, run_study(TORSAMP, study, here / "resumed", 30))
    write_dump(folder / "dipoles.dump")
    for program, name in (old, "old.h5"), (TORSAMP, "new.h5"):
        run(program, "import", folder / "dipoles.dump", "-o", folder / name, "--temperature=1")
    before = tables(old, folder / "old.h5")
    yield "an import", before, tables(TORSAMP, folder / "new.h5")
    run(TORSAMP, "merge", folder / "old.h5", folder / "new.h5", "-o", folder / "both.h5")
    yield "  merged with the release's", before, tables(TORSAMP, folder / "both.h5")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    passed = True
    with tempfile.TemporaryDirectory() as scratch:
        for case, *pair in comparisons(Path(sys.argv[1]), Path(scratch)):
            difference, place = largest_difference(*pair)
            print(f"{case:<30}{difference:<10.2g}{place}", flush=True)
            passed &= difference <= TOLERANCE
    sys.exit(0 if passed else 1)
