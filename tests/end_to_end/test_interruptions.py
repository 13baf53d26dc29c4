"""Whatever befalls a run, the same command finishes it with the result of an unbroken one."""

import os
import random
import resource
import signal
import subprocess
import time

import numpy as np
import pytest

from campaign import (contents, kill_and_resume, ranks_at_work, rectangles, running, status,
                      wait_for)
from harness import command, table, torsamp

ENDLESS = dict(sampling__time=1e9, ensemble__replicas=2)
ROOM = 40_000  # bytes: less than two blocks of 1,000 bins, so that no checkpoint fits


def finish_and_compare(directory, tmp_path, **changes):
    """Takes an endless run to just past where it stopped, beside an unbroken run that long."""
    end = int(status(directory)["sampling_time"].max()) + 3
    study = rectangles(**{**ENDLESS, **changes, "sampling__time": end})
    torsamp(*study, "-o", directory)
    torsamp(*study, "-o", tmp_path / "unbroken")
    assert contents(directory) == contents(tmp_path / "unbroken")


@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGTERM, signal.SIGINT])
def test_a_signal_saves_and_exits_75(tmp_path, number):
    with running(rectangles(**ENDLESS), tmp_path / "run") as process:
        time.sleep(0.2)
        process.send_signal(number)
        process.send_signal(number)
        assert process.wait(timeout=60) == 75
    assert status(tmp_path / "run")["progress"][0] > 0
    finish_and_compare(tmp_path / "run", tmp_path)


def test_a_signal_to_one_rank_stops_its_group(tmp_path):
    with running(rectangles(**ENDLESS), tmp_path / "run", ranks=2) as process:
        time.sleep(0.2)
        os.kill(ranks_at_work(tmp_path / "run")[-1], signal.SIGUSR1)
        assert process.wait(timeout=60) == 75
    finish_and_compare(tmp_path / "run", tmp_path)


def test_the_wall_time_ends_a_run_during_equilibration(tmp_path):
    changes = dict(sampling__equilibration=1000, ensemble__replicas=1)

    def has_begun():
        torsamp(*rectangles(**{**ENDLESS, **changes}), "-o", tmp_path / "run",
                "--max-wall-time=0.1", status=75)
        return status(tmp_path / "run")["progress"][0] > 0

    wait_for(has_begun)
    assert status(tmp_path / "run")["sampling_time"][0] == 0
    assert "no samples yet" in torsamp("profile", tmp_path / "run", status=1).stderr
    finish_and_compare(tmp_path / "run", tmp_path, **changes)


def test_random_kills(tmp_path):
    seeded = random.Random(7)
    for _ in range(6):
        assert kill_and_resume(rectangles(**ENDLESS), tmp_path / "run", seeded, 0.3)
    finish_and_compare(tmp_path / "run", tmp_path)
    assert not list((tmp_path / "run" / "claims").iterdir())


def test_a_running_study_can_be_read(tmp_path):
    run = tmp_path / "run"
    with running([*rectangles(**ENDLESS), "--checkpoint-every=0.02"], run) as process:
        wait_for(lambda: status(run)["sampling_time"][0] > 20)
        assert list(status(run)["state"]) == ["running", "missing"]
        for _ in range(5):
            assert table("profile", run)["counting"].mean() == pytest.approx(1 / np.pi)
        assert len(table("error", run)["delta"]) > 0
        process.kill()
        process.wait()
        assert "died" in torsamp("status", run).stderr
    finish_and_compare(run, tmp_path)


def test_runs_that_start_together_share_the_replicas(tmp_path):
    study = rectangles(ensemble__replicas=12, sampling__time=10)
    runs = [subprocess.Popen(command(*study, "-o", tmp_path / "run")) for _ in range(4)]
    assert [run.wait(timeout=120) for run in runs] == [0, 0, 0, 0]
    torsamp(*study, "-o", tmp_path / "unbroken")
    assert contents(tmp_path / "run") == contents(tmp_path / "unbroken")


def test_a_second_run_leaves_a_live_runs_replica_alone(tmp_path):
    study = rectangles(sampling__time=1e9, ensemble__replicas=1)
    with running(study, tmp_path) as first:
        wait_for(lambda: list((tmp_path / "claims").glob("0/*")))
        second = torsamp(*study, "-o", tmp_path, status=75)
        assert f"left replica 0 to process {first.pid}" in second.stderr
        assert first.poll() is None


def fails_to_write_and_recovers(run, tmp_path, reason, spoil=lambda: None, mend=lambda: None,
                                **options):
    torsamp(*rectangles(sampling__time=2, sampling__bins=1000), "-o", run)
    before = contents(run)
    study = rectangles(sampling__bins=1000)
    spoil()
    message = torsamp(*study, "-o", run, status=1, **options).stderr
    assert "cannot write" in message and reason in message and "HDF5" not in message
    assert contents(run) == before
    mend()
    torsamp(*study, "-o", run)
    torsamp(*study, "-o", tmp_path / "unbroken")
    assert contents(run) == contents(tmp_path / "unbroken")


def test_a_limit_on_file_size(tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_FSIZE, (ROOM, ROOM))

    fails_to_write_and_recovers(tmp_path / "run", tmp_path, "File too large", preexec_fn=cap)


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=4m", "tmpfs", disk]).returncode != 0:
        pytest.skip("mounting a small disk needs root")
    yield disk
    subprocess.run(["umount", disk], check=True)


def test_a_full_disk(small_disk, tmp_path):
    def fill():
        space = os.statvfs(small_disk)
        (small_disk / "ballast").write_bytes(bytes(space.f_bavail * space.f_frsize - ROOM))

    fails_to_write_and_recovers(small_disk / "run", tmp_path, "No space left", fill,
                                (small_disk / "ballast").unlink, ranks=2)


def test_an_unwritable_directory(small_disk, tmp_path):
    def remount(mode):
        return lambda: subprocess.run(["mount", "-o", f"remount,{mode}", small_disk], check=True)

    fails_to_write_and_recovers(small_disk / "run", tmp_path, "Read-only", remount("ro"),
                                remount("rw"))
