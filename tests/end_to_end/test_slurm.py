"""`torsamp submit` and its job arrays, on a real SLURM."""

import shlex
import shutil

import pytest

from campaign import contents, rectangles, rotors, status, tables, wait_for
from harness import command, summary, torsamp
from local_cluster import MPIRUN, local_cluster, submit


@pytest.fixture(scope="module")
def slurm():
    with local_cluster() as cluster:
        yield cluster


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    directory = tmp_path_factory.mktemp("local")
    torsamp(*rectangles(), "-o", directory)
    return directory


def path_with(slurm, folder, **scripts):
    """A PATH on which these shell scripts stand in front of SLURM's programs."""
    for name, body in scripts.items():
        (folder / name).write_text(f"#!/bin/bash\n{body}\n")
        (folder / name).chmod(0o755)
    return f"{folder}:{slurm.env['PATH']}"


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
    filters = dict(SQUEUE_STATES="RUNNING", SQUEUE_NAMES="other", SQUEUE_PARTITION="other")
    assert "nothing to submit" in slurm.submit(*arguments, **filters)[1]
    slurm.ask("scancel", f"{job}_0", f"{job}_3")
    assert "tasks 0,3" in slurm.submit(*arguments)[1]
    slurm.ask("scontrol", "release", f"{job}_2,{job}_4")
    slurm.drain()
    assert contents(tmp_path / "result.h5") == contents(local)


def test_a_task_that_ends_during_a_submission_is_not_submitted_again(slurm, tmp_path):
    run = tmp_path / "run"
    torsamp(*rectangles(), "-o", run, "--replica-range=0-0")
    task = shlex.join(command(*rectangles(), "-o", run, "--replica-range=1-3"))
    path = path_with(slurm, tmp_path, squeue=task)  # the task ends just before the queue is read
    assert "tasks 4\n" in slurm.submit(rectangles(), "-o", run, "--tasks=5", PATH=path)[1]
    slurm.drain()


def test_an_extension_waits_for_the_tasks_that_are_queued(slurm, local, tmp_path):
    job, _ = slurm.submit(rectangles(sampling__time=7), "-o", tmp_path, "--tasks=2", "--", "-H")
    assert list(status(tmp_path)["state"]) == 5 * ["missing"]
    assert "nothing" in slurm.submit(rectangles(sampling__time=5), "-o", tmp_path, "--tasks=3")[1]
    longer, printed = slurm.submit(rectangles(), "-o", tmp_path, "--tasks=3")
    assert "tasks 0-2" in printed
    assert f"afterany:{job}_*" in slurm.queue("%E", f"--jobs={longer}")[0]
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
    job, _ = slurm.submit(rectangles(**slow, sampling__time=1e9), *arguments,
                          SQUEUE_NAMES="other", SBATCH_NO_REQUEUE="1")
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


def test_a_task_that_loses_a_rank_ends(slurm, tmp_path):
    """A script stands in for a rank that is killed, and for another that waits for it."""
    (tmp_path / "rank").write_text("[ $SLURM_PROCID = 0 ] || kill -KILL $$; exec sleep 3600\n")
    slurm.submit(rotors(), "-o", tmp_path / "run", "--tasks=1", "--ranks=2",
                 f"--launcher=srun sh {tmp_path}/rank")
    slurm.drain()
    assert "task 1: Killed" in next(tmp_path.glob("run/slurm/*/task-0.log")).read_text()


def test_options_beat_variables(slurm, tmp_path):
    first = slurm.ask("sbatch", "--parsable", "--hold", "--wrap=true").strip()
    job, _ = slurm.submit(rotors(), "-o", tmp_path, "--tasks=2", "--", "-t", "10", "-d",
                          f"afterok:{first}", SBATCH_TIMELIMIT="3", SBATCH_ARRAY_INX="7",
                          SBATCH_JOB_NAME="other")
    assert sorted(slurm.queue("%j %K %l %E", "--name=torsamp,torsamp-merge")) == [
        f"torsamp 0-1 10:00 afterok:{first}(unfulfilled)",
        f"torsamp-merge N/A 10:00 afterany:{job}_*(unfulfilled)"]
    slurm.cancel_all()


@pytest.mark.parametrize("options, array", [
    (["--throttle=2", "--"], "0,2-4%2"), (["--", "--array=%3"], "0,2-4%3"),
    (["--", "-a", "0-4%2"], "0,2-4%2"), (["--", "--arr=1-3:2"], "3")])
def test_a_throttle_or_an_array_only_narrows_the_computed_one(slurm, tmp_path, options, array):
    torsamp(*rectangles(), "-o", tmp_path, "--replica-range=1-1")
    done = submit(rectangles(), "-o", tmp_path, "--tasks=5", *options, "--hold", env=slurm.env)
    assert slurm.queue("%K", "--name=torsamp") == [array]
    assert ("--array allows only 3" in done.stderr) == (array == "3")
    slurm.cancel_all()


def test_a_throttle_holds_for_a_whole_sweep(slurm, tmp_path):
    slurm.submit(rotors(), "-o", tmp_path, "--tasks=2", "--throttle=5",
                 "--vary=system.temperature=1,2,3", "--", "--hold")
    arrays = [line.split() for line in slurm.queue("%F %E", "--name=torsamp", "--sort=i")]
    assert [waits for _, waits in arrays] == ["(null)", "(null)",
                                              f"afterany:{arrays[0][0]}_*(unfulfilled)"]
    slurm.cancel_all()


def test_jobs_on_another_cluster_are_seen(slurm, tmp_path):
    """-M needs a database, so scripts present the test cluster as "far", and another as empty."""
    far = """words=(); for word; do [[ $word == --clusters=*far ]] || words+=("$word"); done
             [[ ${#words[@]} != $# ]] || exit 0
             """
    path = path_with(
        slurm, tmp_path,
        sbatch=far + 'sed -i.given /--clusters/d "${words[-1]}"\n'
        + f'echo "$({slurm.folder}/bin/sbatch "${{words[@]}}");far"',
        squeue=far + f'echo "CLUSTER: far"; {slurm.folder}/bin/squeue "${{words[@]}}"')
    arguments = rotors(), "-o", tmp_path / "run", "--tasks=2"
    job, _ = slurm.submit(*arguments, "--", "-H", "-M", "near,far", PATH=path)
    assert "--clusters=far " in next(tmp_path.glob("run/slurm/*/merge.sh.given")).read_text()
    assert "is queued" in slurm.submit(*arguments, "--", "-Mfar", PATH=path)[1]
    assert "is queued" in slurm.submit(*arguments, PATH=path)[1]
    slurm.ask("scancel", f"{job}_1")
    assert "queued on 'far'" in submit(*arguments, env={**slurm.env, "PATH": path}, expect=2).stderr
    assert "tasks 1\n" in slurm.submit(*arguments, PATH=path, SBATCH_CLUSTERS="far")[1]
    slurm.cancel_all()


def test_no_controller_is_one_line(slurm, tmp_path):
    """squeue runs in an empty network namespace, from which it reaches nothing."""
    settings = tmp_path / "slurm.conf"
    settings.write_text((slurm.folder / "slurm.conf").read_text() + "MessageTimeout=1\n")
    squeue = f'SLURM_CONF={settings} exec unshare --net {shutil.which("squeue")} "$@"'
    done = submit(rotors(), "-o", tmp_path / "run", "--tasks=2", expect=1,
                  env={**slurm.env, "PATH": path_with(slurm, tmp_path, squeue=squeue)})
    assert done.stderr.count("\n") == 1 and "cannot reach SLURM's controller" in done.stderr
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("launcher, options", [
    (["srun", "--mpi=pmi2", "-n1"], []),
    (["srun", "-n1", "mpirun", "--allow-run-as-root", "-n", "1"], ["--ranks=2", MPIRUN])])
def test_tasks_do_not_inherit_a_launch(slurm, local, tmp_path, launcher, options):
    submit(rectangles(), "-o", tmp_path, "--tasks=1", *options, env=slurm.env, launcher=launcher)
    slurm.drain()
    assert contents(tmp_path / "result.h5") == contents(local)


@pytest.mark.parametrize("option, reason", [
    ("--vary=system.temperature=1,-1", "system.temperature"), ("--ranks=0", "--ranks"),
    ("--time=1", "behind --"), ("--vary=system.temperature", "A,B,C"),
    ("--max-wall-time=soon", "no duration"), ("-- --array=0-2", "not within 0-1"),
    ("--throttle=1 -- -a%2", "give one"), ("-- --time=1 job.sh", "not an option")])
def test_bad_input_submits_nothing(tmp_path, option, reason):
    done = submit(rectangles(), "-o", tmp_path / "run", "--tasks=2", "--print", *option.split(),
                  expect=2)
    assert reason in done.stderr and not done.stdout
    assert not (tmp_path / "run").exists()
