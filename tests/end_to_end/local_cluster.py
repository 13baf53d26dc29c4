"""A real SLURM of three nodes, which live in network namespaces of their own (see local-slurm)."""

import os
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from campaign import wait_for
from harness import ROOT, TORSAMP, UNSANITIZED

LOCAL_SLURM = Path(__file__).with_name("local-slurm")
NODES = ["node1", "node2", "node3"]
MPIRUN = "--launcher=mpirun --allow-run-as-root --oversubscribe --bind-to none"


def submit(study, *arguments, env=None, expect=0, launcher=()):
    """Goes through jobs/submit, which calls `torsamp submit`."""
    words = [*launcher, ROOT / "jobs" / "submit", *study[1:], *arguments]
    done = subprocess.run(list(map(str, words)), env={**(env or os.environ), "TORSAMP": TORSAMP},
                          stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300)
    assert done.returncode == expect, done.stderr
    return done


def age_heartbeats(run, chosen):
    """Makes it seem that the chosen tasks have been silent for an hour."""
    for heartbeat in run.glob("tasks/[!.]*"):
        with suppress(FileNotFoundError):
            if chosen(heartbeat):
                os.utime(heartbeat, 2 * (time.time() - 3600,))


class Cluster:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.env = {**os.environ, "PATH": f"{folder}/bin:{os.environ['PATH']}",
                    "OMPI_MCA_mpi_yield_when_idle": "1"}

    def ask(self, *words):
        return subprocess.run(words, env=self.env, check=True, capture_output=True,
                              text=True).stdout

    def submit(self, study, *arguments, **variables):
        """Returns the id of the first job, and what was printed."""
        printed = submit(study, *arguments, env={**self.env, **variables}).stdout
        return printed.partition(": job ")[2].partition(" ")[0], printed

    def queue(self, fields, *options):
        return self.ask("squeue", "--noheader", f"--format={fields}", *options).splitlines()

    def drain(self):
        wait_for(lambda: not self.queue("%i") or time.sleep(0.3), 600)

    def cancel_all(self):
        self.ask("scancel", "--partition=local")
        self.drain()

    def do(self, verb, *words):
        subprocess.run([*UNSANITIZED, LOCAL_SLURM, verb, self.folder, *words], check=True,
                       stdout=subprocess.DEVNULL)

    def give_up_on(self, node, run):
        """Skips the minutes in which SLURM and the other tasks find that the node is silent."""
        self.ask("scontrol", "update", f"node={node}", "state=down", "reason=silent")
        age_heartbeats(run, lambda path: f"on {node}" in path.read_text())

    def take_back(self, node):
        """The node may have registered by itself, and then there is nothing to resume."""
        with suppress(subprocess.CalledProcessError):
            self.ask("scontrol", "update", f"node={node}", "state=resume")


@contextmanager
def local_cluster():
    if os.geteuid() != 0:
        assert not os.environ.get("CI"), "CI must be root, to test with SLURM"
        pytest.skip("a SLURM of the tests' own needs root")
    with tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp") as folder:
        cluster = Cluster(folder)
        cluster.do("start")
        try:
            yield cluster
        finally:
            cluster.do("stop")
