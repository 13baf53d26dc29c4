"""Megabytes of text that `torsamp import` reads in a second, and its memory against the length."""

import gzip
import io
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))
from harness import command  # noqa: E402

ATOMS = 5000
ORIENTATIONS = {"dipoles": "mux muy muz", "ellipsoids": "quatw quati quatj quatk"}
OPTIONS = {"dipoles": [], "ellipsoids": ["--body-axis=z"], "water": ["--from=1", "--to=2,3"]}


def water(random):
    atom = np.arange(ATOMS // 3 * 3)
    centres = random.uniform(0, 40, (ATOMS // 3, 3)).repeat(3, axis=0)
    columns = [atom + 1, atom // 3 + 1, 1 + (atom % 3 > 0), np.where(atom % 3, 1.008, 15.9994),
               (centres + random.uniform(-1, 1, centres.shape)) % 40,
               random.normal(size=centres.shape)]
    return "id mol type mass x y z fx fy fz", random.permutation(np.column_stack(columns))


def particles(kind, random):
    orientations = random.normal(size=(ATOMS, len(ORIENTATIONS[kind].split())))
    orientations /= np.linalg.norm(orientations, axis=1, keepdims=True)
    columns = [np.arange(1, ATOMS + 1), np.ones(ATOMS), random.uniform(0, 20, (ATOMS, 3)),
               orientations, random.normal(size=(ATOMS, 3))]
    return f"id type x y z {ORIENTATIONS[kind]} tqx tqy tqz", np.column_stack(columns)


def frame(kind, seed):
    """A frame without its step, in LAMMPS's six digits."""
    random = np.random.default_rng(seed)
    names, rows = water(random) if kind == "water" else particles(kind, random)
    text = io.StringIO()
    np.savetxt(text, rows, fmt="%g")
    return (f"ITEM: NUMBER OF ATOMS\n{len(rows)}\nITEM: BOX BOUNDS pp pp pp\n0 40\n0 40\n0 40\n"
            f"ITEM: ATOMS {names}\n{text.getvalue()}")


def measure(folder, kind, frames, zipped=False, options=()):
    """MB of text, and MB per second of processor time: the best of three."""
    pack = (lambda data: gzip.compress(data, 6)) if zipped else bytes
    texts = [frame(kind, seed).encode() for seed in (1, 2)]
    bodies = [pack(text) for text in texts]
    with open(folder / "dump", "wb") as file:
        for step in range(frames):
            file.write(pack(f"ITEM: TIMESTEP\n{step}\n".encode()) + bodies[step % 2])
    words = command("import", folder / "dump", "-o", folder / "result.h5", "--force",
                    "--temperature=1", *options, *OPTIONS[kind])
    usages = []
    for _ in range(3):
        _, status, usage = os.wait4(subprocess.Popen(words, stderr=subprocess.DEVNULL).pid, 0)
        assert status == 0, words
        usages.append(usage)
    size = frames * len(texts[0]) / 1e6
    return size, size / min(usage.ru_utime + usage.ru_stime for usage in usages)


def peak_memory(folder):
    """In MB, of importing the last dump. A child's own record would include this process."""
    words = command("import", folder / "dump", "-o", folder / "result.h5", "--force",
                    "--temperature=1")
    peak = 0
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text().split()
            if "VmHWM:" in status:
                peak = int(status[status.index("VmHWM:") + 1]) / 1000
            time.sleep(0.002)
    return peak


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def row(label, *arguments, **keywords):
            size, rate = measure(folder, *arguments, **keywords)
            print(f"import, {label:<22}{size:6.0f} MB of text {rate:6.0f} MB/s", flush=True)

        row("water", "water", 400)
        row("ellipsoids", "ellipsoids", 400)
        row("dipoles, gzip", "dipoles", 200, zipped=True)
        row("dipoles, --degree 8", "dipoles", 200, options=["--degree=8"])
        row("dipoles", "dipoles", 500)
        long = peak_memory(folder)
        measure(folder, "dipoles", 50)
        print(f"import, peak memory: {long:.0f} MB, {long / peak_memory(folder):.2f} times that "
              "for a tenth of the frames")


if __name__ == "__main__":
    main()
