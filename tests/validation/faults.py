"""Breaks job arrays on three nodes at random, and compares each study with an unbroken run.

Usage: faults.py [FAULTS [SEED]]    (as root)

The links between the nodes are slow throughout. Every fault hits a task that has begun its work.
A task counts as dead after one second of silence, which saves waiting, and is harder on the claims.
"""

import random
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))

from campaign import contents, ranks_at_work, rectangles, send  # noqa: E402
from harness import torsamp  # noqa: E402
from local_cluster import NODES, age_heartbeats, local_cluster  # noqa: E402

STUDY = rectangles(sampling__equilibration=10, sampling__time=100, ensemble__replicas=18)

# How the replicas are shared: one rank to a task, or two ranks on different nodes.
LAYOUTS = 4 * [["--tasks=9", "--"]] + [["--tasks=4", "--ranks=2", "--", "--nodes=2"]]


def is_alive(pid):
    with suppress(OSError):
        return bool(Path(f"/proc/{pid}/cmdline").read_bytes())
    return False


class Campaign:
    def __init__(self, cluster, run, seeded):
        self.cluster, self.run, self.seeded = cluster, run, seeded
        self.stalled = set()  # nodes that have been given up, and will wake later
        self.last_event = time.monotonic()

    def victims(self):
        """The node of each rank that is awake, and whose task has claimed a replica."""
        claimed, found = "", {}
        for claim in self.run.glob("claims/*/*"):
            with suppress(OSError):
                claimed += (self.run / "tasks" / claim.name).read_text()
        for pid in ranks_at_work(self.run):
            with suppress(OSError, KeyError):
                entries = Path(f"/proc/{pid}/environ").read_text(errors="replace").split("\0")
                env = dict(entry.partition("=")[::2] for entry in entries)
                task = f"job {env['SLURM_ARRAY_JOB_ID']}_{env['SLURM_ARRAY_TASK_ID']} "
                if task in claimed and env["SLURMD_NODENAME"] not in self.stalled:
                    found[pid] = env["SLURMD_NODENAME"]
        return found

    def kill_rank(self, pid, node):
        send(pid, signal.SIGKILL)

    def kill_node(self, pid, node):
        self.cluster.do("kill", node)
        self.cluster.give_up_on(node, self.run)
        self.cluster.do("boot", node)
        self.cluster.take_back(node)

    def suspend_node(self, pid, node):
        self.cluster.do("freeze", node)
        time.sleep(self.seeded.uniform(0, 0.1))
        self.cluster.do("thaw", node)

    def suspend_node_until_it_is_given_up(self, pid, node):
        self.wake()
        self.cluster.do("freeze", node)
        self.cluster.give_up_on(node, self.run)
        self.stalled.add(node)

    def wake(self):
        while self.stalled:
            node = self.stalled.pop()
            self.cluster.do("thaw", node)
            self.cluster.take_back(node)

    def keep_going(self):
        """Does what a user would when nothing runs. Returns whether there is work left."""
        age_heartbeats(self.run, lambda path: path.stat().st_mtime < time.time() - 1)
        tasks = self.cluster.queue("%T %F", "--name=torsamp")
        quiet = time.monotonic() - self.last_event
        if self.stalled and (not tasks or quiet > 2):
            self.wake()
        for job in {task.split()[1] for task in tasks if task.startswith("PENDING")}:
            with suppress(subprocess.CalledProcessError):  # a requeued task would wait for seconds
                self.cluster.ask("scontrol", "update", f"job={job}", "starttime=now")

        # Restarting so soon can leave srun waiting for a step that SLURM has lost.
        if tasks and quiet > 15 and not ranks_at_work(self.run):
            self.cluster.ask("scancel", "--name=torsamp")
            for node in NODES:
                self.cluster.take_back(node)
            self.last_event = time.monotonic()
        if tasks:
            time.sleep(0.2)
            return True
        self.last_event = time.monotonic()
        _, printed = self.cluster.submit(STUDY, "-o", self.run, "--checkpoint-every=0.04",
                                         *self.seeded.choice(LAYOUTS))
        if "runs tasks" not in printed:
            self.cluster.drain()
        return "it is done" not in printed

    def suffer(self, counts, wanted):
        """Runs the study to its end, with faults until `counts` add up to the number wanted."""
        faults = {self.kill_rank: 12, self.suspend_node: 5, self.kill_node: 2,
                  self.suspend_node_until_it_is_given_up: 1}
        while True:
            time.sleep(self.seeded.uniform(0, 0.05))
            ranks = self.victims() if counts.total() < wanted else {}
            for pid, node in self.seeded.sample(sorted(ranks.items()), len(ranks)):
                if counts.total() < wanted and node not in self.stalled and is_alive(pid):
                    (fault,) = self.seeded.choices(list(faults), faults.values())
                    fault(pid, node)
                    self.last_event = time.monotonic()
                    counts[fault.__name__.replace("_", " ")] += 1
            if not ranks and not self.keep_going():
                return


def main(wanted=1000, seed=1):
    seeded, counts, studies = random.Random(seed), Counter(), 0
    with tempfile.TemporaryDirectory() as scratch, local_cluster() as cluster:
        cluster.env["SLURM_WAIT"] = "1"  # seconds until srun ends a task that has lost a rank
        for node in NODES:
            cluster.do("slow", node, "3+2")
        unbroken, run = Path(scratch) / "unbroken", Path(scratch) / "run"
        torsamp(*STUDY, "-o", unbroken)
        while counts.total() < wanted:
            Campaign(cluster, run, seeded).suffer(counts, wanted)
            if contents(run / "result.h5") != contents(unbroken):
                kept = shutil.move(run, tempfile.mkdtemp())
                sys.exit(f"after {counts.total()} faults {kept} differs from the unbroken run")
            studies += 1
            print(f"{counts.total()} faults in {studies} studies: {dict(counts)}", flush=True)
            shutil.rmtree(run)
    print("Each study equals the unbroken run, bit for bit.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
