"""Small studies, and ways to interrupt and compare their runs."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import h5py

from harness import STUDIES, TORSAMP, columns, command, keys, torsamp


def rectangles(**changes):
    """The arguments of a short run of the paper's Fig. 1 system."""
    values = dict(sampling__equilibration=2, sampling__time=25, sampling__bins=100,
                  ensemble__replicas=5)
    return ["run", STUDIES / "dilute-rectangles.ini", *keys(**{**values, **changes})]


def rotors(**changes):
    return ["run", STUDIES / "ideal-2d.ini", *keys(**{"sampling__bins": 100, **changes})]


def contents(source):
    """Every stored bit of every replica, samples and state, but for the time that it took."""
    found = {}

    def collect(name, item):
        if isinstance(item, h5py.Dataset):
            found[name] = item[()].tobytes()

    source = Path(source)
    for path in sorted((source / "replicas").glob("*.h5")) if source.is_dir() else [source]:
        with h5py.File(path, "r") as file:
            file["replicas"].visititems(collect)
    assert found
    return found


def tables(*sources):
    return [torsamp(name, *sources).stdout for name in ("profile", "error", "balance", "summary")]


def status(source):
    return columns(torsamp("status", source).stdout)


def wait_for(condition, seconds=120):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "it did not happen"
        time.sleep(0.02)


def ranks_at_work(directory):
    """The process numbers of the torsamp ranks that write to the directory."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            words = (process / "cmdline").read_bytes().split(b"\0")
        except OSError:
            continue
        if words[0] == os.fsencode(TORSAMP) and b"run" in words and bytes(directory) in words:
            found.append(int(process.name))
    return sorted(found)


def send(pid, number):
    try:
        os.kill(pid, number)
    except ProcessLookupError:
        pass


@contextmanager
def running(arguments, directory, ranks=None, env=None):
    """A run in the background that has begun its work. None of it outlives the block."""
    tasks = directory / "tasks"
    earlier = set(tasks.glob("[!.]*"))
    with subprocess.Popen(command(*arguments, "-o", directory, ranks=ranks), text=True, env=env,
                          stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            wait_for(lambda: set(tasks.glob("[!.]*")) - earlier or process.poll() is not None)
            yield process
        finally:
            if process.poll() is None:
                for pid in ranks_at_work(directory):
                    send(pid, signal.SIGKILL)
            process.wait(timeout=60)


def kill_and_resume(arguments, directory, random, longest_wait):
    """Kills a random rank at a random time. Returns whether the run was still at work."""
    ranks = random.choice([None, None, 2, 3])
    with running([*arguments, "--checkpoint-every=0.02"], directory, ranks) as process:
        time.sleep(random.uniform(0, longest_wait))
        for pid in random.sample(found := ranks_at_work(directory), min(1, len(found))):
            send(pid, signal.SIGKILL)
        return process.wait(timeout=60) != 0
