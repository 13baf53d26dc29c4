"""Job arrays on a real slurmctld and slurmd, which live in a network namespace of their own."""

import os
import shlex
import subprocess
import tempfile
from pathlib import Path

import pytest

from campaign import contents, rectangles, rotors, status, tables, wait_for
from harness import ROOT, TORSAMP, command, summary, torsamp

LOCAL_SLURM = Path(__file__).with_name("local-slurm")


def submit(study, *arguments, env=None, expect=0):
    done = subprocess.run([ROOT / "jobs" / "submit", *map(str, [*study[1:], *arguments])],
                          env={**(env or os.environ), "TORSAMP": TORSAMP}, capture_output=True,
                          text=True, timeout=300)
    assert done.returncode == expect, done.stderr
    return done


class Cluster:
    def __init__(self, folder):
        self.env = {**os.environ, "SLURM_CONF": f"{folder}/slurm.conf",
                    "PATH": f"{folder}/bin:{os.environ['PATH']}",
                    "OMPI_MCA_mpi_yield_when_idle": "1"}

    def ask(self, *words):
        return subprocess.run(words, env=self.env, check=True, capture_output=True,
                              text=True).stdout

    def submit(self, study, *arguments):
        """Returns the id of the first job, and what was printed."""
        printed = submit(study, *arguments, env=self.env).stdout
        return printed.partition(": job ")[2].partition(" ")[0], printed

    def drain(self):
        wait_for(lambda: not self.ask("squeue", "--noheader"), 600)


@pytest.fixture(scope="module")
def slurm():
    if os.geteuid() != 0:
        assert not os.environ.get("CI"), "CI must be root, to test with SLURM"
        pytest.skip("a SLURM of the tests' own needs root")
    with tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp") as folder:
        subprocess.run([LOCAL_SLURM, "start", folder], check=True, stdout=subprocess.DEVNULL)
        try:
            yield Cluster(folder)
        finally:
            subprocess.run([LOCAL_SLURM, "stop", folder], check=True)


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    directory = tmp_path_factory.mktemp("local")
    torsamp(*rectangles(), "-o", directory)
    return directory


MPIRUN = "--launcher=mpirun --allow-run-as-root --oversubscribe --bind-to none"


@pytest.mark.parametrize("name, options", [
    ("it's $(touch x); 100%j \"so\" #1", ["--tasks=3"]),
    ("back\\slash", ["--tasks=2", "--ranks=2"]),
    ("plain", ["--tasks=2", "--ranks=2", MPIRUN])])
def test_an_array_equals_a_local_run(slurm, local, tmp_path, name, options):
    run = tmp_path / name
    slurm.submit(rectangles(), "-o", run, *options, "--", "-t", "10", "--comment=a 'b' $c")
    slurm.drain()
    assert contents(run / "result.h5") == contents(local)
    assert tables(run / "result.h5") == tables(local)
    assert "wrote" in next(run.glob("slurm/*/merge.log")).read_text()
    assert "it is done" in slurm.submit(rectangles(), "-o", run, *options)[1]


def test_only_what_is_neither_done_nor_queued_is_submitted(slurm, local, tmp_path):
    torsamp(*rectangles(), "-o", tmp_path, "--replica-range=1-1")
    arguments = rectangles(), "-o", tmp_path, "--tasks=5"
    job, printed = slurm.submit(*arguments, "--", "--hold")
    assert "tasks 0,2-4" in printed
    assert "nothing to submit" in slurm.submit(*arguments)[1]
    slurm.ask("scancel", f"{job}_0", f"{job}_3")
    assert "tasks 0,3" in slurm.submit(*arguments)[1]
    slurm.ask("scontrol", "release", f"{job}_2,{job}_4")
    slurm.drain()
    assert contents(tmp_path / "result.h5") == contents(local)


def test_a_task_that_ends_during_a_submission_is_not_submitted_again(slurm, tmp_path):
    run, squeue = tmp_path / "run", tmp_path / "squeue"
    torsamp(*rectangles(), "-o", run, "--replica-range=0-0")
    task = shlex.join(command(*rectangles(), "-o", run, "--replica-range=1-3"))
    squeue.write_text(f"#!/bin/sh\n{task}\n")  # the task ends just before the queue is read
    squeue.chmod(0o755)
    env = {**slurm.env, "PATH": f"{tmp_path}:{slurm.env['PATH']}"}
    assert "tasks 4\n" in submit(rectangles(), "-o", run, "--tasks=5", env=env).stdout
    slurm.drain()


def test_an_extension_waits_for_the_tasks_that_are_queued(slurm, local, tmp_path):
    job, _ = slurm.submit(rectangles(sampling__time=7), "-o", tmp_path, "--tasks=2", "--", "-H")
    assert list(status(tmp_path)["state"]) == 5 * ["missing"]
    assert "tasks 0-2" in slurm.submit(rectangles(), "-o", tmp_path, "--tasks=3")[1]
    slurm.ask("scontrol", "release", job)
    slurm.drain()
    assert contents(tmp_path / "result.h5") == contents(local)


@pytest.mark.parametrize("options", [[], ["--ranks=2"], ["--ranks=2", MPIRUN]],
                         ids=["alone", "srun", "mpirun"])
def test_tasks_that_are_signalled_requeued_or_cancelled(slurm, tmp_path, options):
    """The study has no end, so that no task can finish before it is hit. It is then cut to size."""
    run = tmp_path / "run"
    slow = dict(ensemble__replicas=3, sampling__interval=1, dynamics__time_step=1e-4)
    arguments = "-o", run, "--tasks=3", *options
    job, _ = slurm.submit(rectangles(**slow, sampling__time=1e9), *arguments)
    wait_for(lambda: set(status(run)["state"]) == {"running"})
    slurm.ask("scancel", "--batch", "--signal=USR1", f"{job}_2")
    slurm.ask("scontrol", "requeue", f"{job}_0")
    slurm.ask("scancel", f"{job}_1")

    def starts(task):
        return next(run.glob(f"slurm/*/task-{task}.log")).read_text().count(" kernels, ")

    wait_for(lambda: starts(0) == 2 and starts(2) == 2)
    assert starts(1) == 1 and status(run)["state"][1] == "stopped"
    slurm.ask("scancel", job)
    slurm.drain()

    study = rectangles(**slow, sampling__time=int(status(run)["sampling_time"].max()) + 1)
    slurm.submit(study, *arguments)
    torsamp(*study, "-o", tmp_path / "unbroken")
    slurm.drain()
    assert contents(run / "result.h5") == contents(tmp_path / "unbroken")


def test_a_sweep_has_a_directory_for_each_point(slurm, tmp_path):
    slurm.submit(rotors(ensemble__replicas=2), "-o", tmp_path, "--tasks=1",
                 "--vary", "system.field=-cos(2*phi)/2,cos(2*phi)")
    slurm.drain()
    assert summary(tmp_path / "system.field=-cos(2*phi)%2F2" / "result.h5")["cos2"][0] > 0.2
    assert summary(tmp_path / "system.field=cos(2*phi)" / "result.h5")["cos2"][0] < -0.4


def test_printed_scripts_can_be_submitted_by_hand(slurm, local, tmp_path):
    run = tmp_path / "a run"
    scripts = submit(rectangles(), "-o", run, "--tasks=2", "--print").stdout.split("#!")[1:]
    assert not run.exists()
    for script in scripts:
        (tmp_path / "job.sh").write_text("#!" + script)
        slurm.ask("sbatch", "--wait", f"--chdir={tmp_path}", tmp_path / "job.sh")
    assert contents(run / "result.h5") == contents(local)


@pytest.mark.parametrize("option, reason", [
    ("--vary=system.temperature=1,-1", "system.temperature"), ("--ranks=0", "--ranks"),
    ("--time=1", "behind --"), ("--vary=system.temperature", "A,B,C")])
def test_bad_input_submits_nothing(tmp_path, option, reason):
    done = submit(rectangles(), "-o", tmp_path / "run", "--tasks=2", option, expect=2)
    assert reason in done.stderr
    assert not (tmp_path / "run").exists()
