"""What ranks, streaming, checkpoints and merging cost. Needs two idle cores and 10 GB of disk."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from campaign import ranks_at_work, rectangles, rotors, running, wait_for  # noqa: E402
from harness import command, torsamp  # noqa: E402
from systems import cpu_seconds  # noqa: E402


def row(name, value):
    print(f"{name:<64}{value}", flush=True)


def measure(*arguments, ranks=None):
    """Wall seconds, and the peak memory in MB of the largest process."""
    began = time.monotonic()
    done = subprocess.run(["/usr/bin/time", "--format=%M", *command(*arguments, ranks=ranks)],
                          check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    return time.monotonic() - began, int(done.stderr.split()[-1]) * 1.024e-3


def fig1(**changes):
    return rectangles(**{"sampling__bins": 10000, "sampling__equilibration": 0, **changes})


def scaling(folder):
    """Two unconnected processes show how much of a factor of 2 the machine itself can give."""
    def seconds(output, ranks=None):
        study = fig1(sampling__time=2e4, ensemble__replicas=4 * (ranks or 1))
        return measure(*study, "-o", output, ranks=ranks)[0]

    def turn(here):
        one, two = seconds(here / "one"), seconds(here / "two", ranks=2)
        with ThreadPoolExecutor() as pool:
            apart = sum(one / took for took in pool.map(seconds, [here / "a", here / "b"]))
        return one, 2 * one / two, apart, 1 - cpu_seconds(here / "one") / one

    one, two, apart, outside = map(median, zip(*(turn(folder / str(k)) for k in range(3))))
    row(f"throughput of 2 ranks over 1, in runs of {one:.0f} s", f"{two:.2f}")
    row("the same for two unconnected processes", f"{apart:.2f}")
    row("time outside the simulation loop: streaming and checkpoints", f"{100 * outside:.1f} %")


def memory(folder):
    for samples in 1e3, 1e5, 1e7:
        study = rotors(sampling__bins=10000, system__particles=8, sampling__interval=0.01,
                       sampling__shortest=0.01, sampling__time=samples / 100, ensemble__replicas=1)
        row(f"memory of a rank after {samples:.0e} samples",
            f"{measure(*study, '-o', folder / str(samples))[1]:.0f} MB")


def merging(folder):
    """Replicas of 19 blocks and next to no simulation, so that the reducer sets the pace."""
    for replicas in 100, 1000:
        run, merged = folder / f"run{replicas}", folder / f"{replicas}.h5"
        study = rotors(sampling__bins=10000, sampling__time=100, sampling__interval=0.5,
                       dynamics__time_step=0.1, ensemble__replicas=replicas)
        took, _ = measure(*study, "-o", run, ranks=2)
        row(f"{replicas} replicas: blocks that one reducer takes and writes",
            f"{19 * replicas / took:.0f} a second, {1e3 * took / replicas:.0f} ms a checkpoint")
        took, megabytes = measure("merge", run, "-o", merged)
        merged.unlink()
        began = time.monotonic()
        shutil.copytree(run, folder / "copy")
        subprocess.run(["sync", "--file-system", folder], check=True)
        ratio = took / (time.monotonic() - began)
        row(f"{replicas} replicas: merge",
            f"{took:.1f} s, {megabytes:.0f} MB, {ratio:.1f} times a copy and sync")
        shutil.rmtree(folder / "copy")
        shutil.rmtree(run)


def stopping(folder):
    """One reducer saves all its ranks' replicas, each of about 40 blocks."""
    for ranks in 1, 16, 32:
        run = folder / str(ranks)
        study = fig1(sampling__time=1e9, sampling__shortest=0.01, ensemble__replicas=ranks)
        with running([*study, f"--group-size={ranks}"], run, ranks if ranks > 1 else None):
            time.sleep(4 + ranks / 2)
            pids, began = ranks_at_work(run), time.monotonic()
            for pid in pids:
                os.kill(pid, signal.SIGUSR1)
            wait_for(lambda: not list((run / "tasks").iterdir()))
            row(f"from SIGUSR1 until a group of {ranks} has saved",
                f"{time.monotonic() - began:.2f} s")


PARTS = {part.__name__: part for part in (scaling, memory, merging, stopping)}

if __name__ == "__main__":
    torsamp("--version")
    for chosen in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[chosen](Path(scratch))
