"""A task that is suspended, or whose file system stumbles, is neither dead nor damaged."""

import errno
import os
import re
import signal
import time
from collections import Counter
from pathlib import Path

import pytest

from campaign import contents, rotors, running, status, wait_for
from harness import run, torsamp

ENDLESS = dict(sampling__time=1e9, ensemble__replicas=2)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    """Gives the environment of a program whose calls on files go wrong: see file_faults.c."""
    if "ASAN_OPTIONS" in os.environ:
        pytest.skip("the sanitizer must be the first library to be loaded")
    library = tmp_path_factory.mktemp("faults") / "faults.so"
    run("cc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("file_faults.c"), "-ldl")

    def environment(**settings):
        named = {f"FAULT_{name.upper()}": str(value) for name, value in settings.items()}
        return {**os.environ, "LD_PRELOAD": str(library), **named}

    return environment


def heartbeats(directory):
    return list((directory / "tasks").glob("[!.]*"))


def suspend_for_long(process, directory):
    """Stops the process, and makes its heartbeat as old as if that had been 31 s ago."""
    wait_for(lambda: status(directory)["state"][0] == "running")
    process.send_signal(signal.SIGSTOP)
    os.waitid(os.P_PID, process.pid, os.WSTOPPED)
    for path in heartbeats(directory):
        os.utime(path, (time.time() - 31,) * 2)


def test_a_suspended_task_keeps_its_replica_from_a_task_on_others(tmp_path):
    with running([*rotors(**ENDLESS), "--replica-range=0-0"], tmp_path) as first:
        suspend_for_long(first, tmp_path)
        assert "it died, or is suspended" in torsamp("status", tmp_path).stderr
        torsamp(*rotors(sampling__time=5, ensemble__replicas=2), "-o", tmp_path,
                "--replica-range=1-1")
        first.send_signal(signal.SIGCONT)
        first.send_signal(signal.SIGUSR1)
        assert first.wait(timeout=60) == 75
        assert "took" not in first.stderr.read()
    assert status(tmp_path)["progress"][0] > 0


def test_a_task_that_has_lost_its_claim_exits_75_and_overwrites_nothing(tmp_path):
    directory = tmp_path / "run"
    with running([*rotors(**ENDLESS), "--replica-range=0-0"], directory) as first:
        suspend_for_long(first, directory)
        study = rotors(sampling__time=int(status(directory)["sampling_time"][0]) + 5,
                       ensemble__replicas=2)
        torsamp(*study, "-o", directory)
        first.send_signal(signal.SIGCONT)
        assert first.wait(timeout=60) == 75
        assert "another run took replica 0 over" in first.stderr.read()
    torsamp(*study, "-o", tmp_path / "unbroken")
    assert contents(directory) == contents(tmp_path / "unbroken")


def test_a_stale_heartbeat_gets_no_claim_stolen(faulty, tmp_path):
    study = rotors(sampling__time=1e9, ensemble__replicas=1)
    with running(study, tmp_path / "run"):
        wait_for(lambda: status(tmp_path / "run")["state"][0] == "running")
        name, log = heartbeats(tmp_path / "run")[0].name, tmp_path / "log"
        stale = faulty(path=f"tasks/{name}", errno=errno.ESTALE, first=2, log=log)
        with running(study, tmp_path / "run", env=stale):
            wait_for(lambda: log.exists() and log.read_text().count("open") > 3)
            assert [path.name for path in (tmp_path / "run" / "claims").glob("0/*")] == [name]


@pytest.mark.parametrize("error", [errno.ESTALE, errno.EIO], ids=errno.errorcode.get)
def test_errors_that_pass_change_nothing(faulty, tmp_path, error):
    directory, log = tmp_path / "run", tmp_path / "log"
    stumbling = faulty(path=f"{directory}/", errno=error, percent=5, log=log)
    for length in 5, 20:
        study = rotors(sampling__time=length, ensemble__replicas=12)
        assert "damaged" not in torsamp(*study, "-o", directory, env=stumbling).stderr
    assert len(log.read_text().splitlines()) > 200
    assert "done: 12 of 12" in torsamp("status", directory, env=stumbling).stderr
    torsamp(*study, "-o", tmp_path / "unbroken")
    assert contents(directory) == contents(tmp_path / "unbroken")


def test_a_fault_that_lasts_is_not_called_damage(faulty, tmp_path):
    study = [*rotors(sampling__time=5, ensemble__replicas=2), "-o", tmp_path]
    torsamp(*study, "--replica-range=1-1")
    stale = faulty(path="replicas/000001.h5", call="open", errno=errno.ESTALE, percent=100)
    for done in (torsamp(*study, env=stale, status=1),
                 torsamp(*study, "--replica-range=0-0", "--target-error=1e-15", env=stale)):
        assert "Stale file handle" in done.stderr and "damaged" not in done.stderr


def test_a_file_that_hangs_holds_up_neither_heartbeats_nor_saving(faulty, tmp_path):
    directory, log, gate = tmp_path / "run", tmp_path / "log", tmp_path / "gate"
    torsamp(*rotors(sampling__time=5, ensemble__replicas=2), "-o", directory, "--replica-range=1-1")
    gate.touch()
    hanging = faulty(path="replicas/000001.h5", gate=gate, log=log, call="open")
    study = [*rotors(**ENDLESS), "--replica-range=0-0", "--target-error=1e-15"]
    with running(study, directory, env=hanging) as process:
        wait_for(log.exists)
        beat = {path: path.read_text() for path in heartbeats(directory)}
        wait_for(lambda: all(path.read_text() != text for path, text in beat.items()))
        process.send_signal(signal.SIGUSR1)
        wait_for(lambda: not (directory / "claims" / "0").exists())
        assert status(directory)["sampling_time"][0] > 0
        gate.unlink()
        assert process.wait(timeout=60) == 75


def test_the_tasks_of_an_array_together_read_each_finished_replica_once(faulty, tmp_path):
    """Each task in turn watches the whole study, as in an array that runs one task at a time."""
    directory, log = tmp_path / "run", tmp_path / "log"
    study = [*rotors(sampling__time=1, sampling__equilibration=0, ensemble__replicas=75,
                     system__particles=4), "-o", directory]
    torsamp(*study, "--replica-range=0-69")

    def stated_error(k, **options):
        done = torsamp(*study, f"--replica-range={k}-{k}", "--target-error=1e-15", **options)
        return re.search(r"Δ is about ([\d.e-]+)", done.stderr)[1]

    errors = [stated_error(k, env=faulty(path="replicas/0000", log=log)) for k in range(70, 75)]
    calls = Counter(line.split("/")[-1] for line in log.read_text().splitlines())
    assert len(calls) == 75 and max(calls[f"{k:06}.h5"] for k in range(70)) == 2
    assert f"Δ = {errors[-1]}" in torsamp("status", directory).stderr

    cache = bytearray((directory / "error-cache").read_bytes())
    cache[1006] ^= 0x70
    (directory / "error-cache").write_bytes(cache)
    assert stated_error(74) == errors[-1]
