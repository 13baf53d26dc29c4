"""What ranks, streaming, checkpoints and merging cost. Needs two idle cores and 10 GB of disk."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

import h5py  # noqa: E402

from campaign import ranks_at_work, rectangles, rotors, running, wait_for  # noqa: E402
from harness import command, torsamp  # noqa: E402


def row(name, value):
    print(f"{name:<64}{value}", flush=True)


def measure(*arguments, ranks=None):
    """Wall seconds, and the peak memory in MB of the largest process."""
    began = time.monotonic()
    done = subprocess.run(["/usr/bin/time", "--format=%M", *command(*arguments, ranks=ranks)],
                          check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    return time.monotonic() - began, int(done.stderr.split()[-1]) * 1.024e-3


def simulated_seconds(directory):
    total = 0.0
    for path in (directory / "replicas").glob("*.h5"):
        with h5py.File(path) as file:
            total += sum(replica.attrs["cpu_seconds"] for replica in file["replicas"].values())
    return total


def fig1(**changes):
    return rectangles(**{"sampling__bins": 10000, "sampling__equilibration": 0, **changes})


def scaling(folder):
    study = fig1(sampling__time=1.5e4, ensemble__replicas=2)
    one, _ = measure(*study, "-o", folder / "one")
    two, _ = measure(*study, "-o", folder / "two", ranks=2)
    row(f"throughput of 2 ranks over 1 (which takes {one:.0f} s)", f"{one / two:.2f}")
    row("time outside the simulation loop: streaming and checkpoints",
        f"{100 * (1 - simulated_seconds(folder / 'one') / one):.1f} %")


def memory(folder):
    for samples in 1e3, 1e5, 1e7:
        study = rotors(sampling__bins=10000, system__particles=8, sampling__interval=0.01,
                       sampling__shortest=0.01, sampling__time=samples / 100, ensemble__replicas=1)
        row(f"memory of a rank after {samples:.0e} samples",
            f"{measure(*study, '-o', folder / str(samples))[1]:.0f} MB")


def merging(folder):
    """Replicas of 19 blocks and next to no simulation, so that the reducer sets the pace."""
    seconds = {}
    for replicas in 100, 1000:
        run, merged = folder / f"run{replicas}", folder / f"{replicas}.h5"
        study = rotors(sampling__bins=10000, sampling__time=100, sampling__interval=0.5,
                       dynamics__time_step=0.1, ensemble__replicas=replicas)
        took, _ = measure(*study, "-o", run, ranks=2)
        row(f"{replicas} replicas: blocks that one reducer takes and writes",
            f"{19 * replicas / took:.0f} a second, {1e3 * took / replicas:.0f} ms a checkpoint")
        for name, *options in ["merge", run, "-o", merged], ["profile", merged], \
                ["summary", merged], ["error", merged]:
            took, megabytes = measure(name, *options)
            growth = f", {took / seconds[name]:.1f} times that of 100" if name in seconds else ""
            row(f"{replicas} replicas: {name}", f"{took:.1f} s{growth}, {megabytes:.0f} MB")
            seconds[name] = took
            shutil.rmtree(run, ignore_errors=True)


def stopping(folder):
    for ranks in 1, 2:
        run = folder / str(ranks)
        with running(fig1(sampling__time=1e9), run, ranks if ranks > 1 else None):
            time.sleep(5)
            pids, began = ranks_at_work(run), time.monotonic()
            for pid in pids:
                os.kill(pid, signal.SIGUSR1)
            wait_for(lambda: not list((run / "tasks").iterdir()))
            row(f"from SIGUSR1 until {ranks} rank(s) have saved",
                f"{time.monotonic() - began:.2f} s")


PARTS = {part.__name__: part for part in (scaling, memory, merging, stopping)}

if __name__ == "__main__":
    torsamp("--version")
    for chosen in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[chosen](Path(scratch))
