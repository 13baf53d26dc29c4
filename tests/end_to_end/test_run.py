"""A result depends on the study alone: not on ranks, ranges or the steps that led to it."""

import math
import os
import pty
import re
import resource
import shlex
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest

from campaign import contents, rectangles, rotors, status, tables
from harness import ROOT, STUDIES, command, run, summary, table, torsamp


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    directory = tmp_path_factory.mktemp("unbroken")
    torsamp(*rectangles(), "-o", directory)
    return directory


@pytest.mark.parametrize("ranks, options", [(2, []), (7, []), (7, ["--group-size=3"])])
def test_ranks_do_not_matter(unbroken, tmp_path, ranks, options):
    torsamp(*rectangles(), *options, "-o", tmp_path, ranks=ranks)
    assert contents(tmp_path) == contents(unbroken)
    assert tables(tmp_path) == tables(unbroken)
    assert not [*(tmp_path / "claims").iterdir(), *(tmp_path / "tasks").iterdir()]


def test_ranges_add_up(unbroken, tmp_path):
    torsamp(*rectangles(), "-o", tmp_path, "--replica-range", "3-4")
    assert list(status(tmp_path)["state"]) == 3 * ["missing"] + 2 * ["done"]
    assert "missing: replicas 0-2" in torsamp("summary", tmp_path).stderr
    assert "# replicas to run: 0-2\n" in torsamp(*rectangles(), "-o", tmp_path, "--dry-run").stdout
    torsamp(*rectangles(), "-o", tmp_path, "--replica-range", "0-3")
    assert contents(tmp_path) == contents(unbroken)


def test_a_study_is_extended_inside_its_last_block(unbroken, tmp_path):
    torsamp(*rectangles(sampling__time=13.37, ensemble__replicas=2), "-o", tmp_path)
    torsamp(*rectangles(), "-o", tmp_path, ranks=2)
    assert contents(tmp_path) == contents(unbroken)
    torsamp(*rectangles(sampling__time=1), "-o", tmp_path)
    assert contents(tmp_path) == contents(unbroken)


def test_a_plan_never_shrinks(tmp_path):
    torsamp(*rotors(sampling__time=20, ensemble__replicas=5), "-o", tmp_path, "--replica-range=0-0")
    done = torsamp(*rotors(sampling__time=10, ensemble__replicas=2), "-o", tmp_path)
    assert "stays at 5 replicas of 20 tau" in done.stderr
    assert list(status(tmp_path)["state"]) == ["done", "stopped", *3 * ["missing"]]
    notes = torsamp("summary", tmp_path).stderr
    assert "missing: replicas 2-4" in notes and "unfinished: replica 1" in notes

    torsamp(*rotors(sampling__time=30, ensemble__replicas=1), "-o", tmp_path)
    resolved = (tmp_path / "resolved.ini").read_text()
    assert "\ntime = 30\n" in resolved and "\nreplicas = 5\n" in resolved

    (tmp_path / "study.h5").unlink()
    torsamp(*rotors(sampling__time=10, ensemble__replicas=2), "-o", tmp_path)
    assert list(status(tmp_path)["state"]) == ["done", "stopped", *3 * ["missing"]]


def test_finished_data_is_written_once(unbroken):
    before = {path: path.stat().st_mtime_ns for path in unbroken.rglob("*.h5")}
    torsamp(*rectangles(), "-o", unbroken)
    assert {path: path.stat().st_mtime_ns for path in unbroken.rglob("*.h5")} == before


def test_neighbouring_seeds_share_no_stream(unbroken, tmp_path):
    torsamp(*rectangles(ensemble__seed=2), "-o", tmp_path)
    counts = [value for one in (tmp_path, unbroken) for name, value in contents(one).items()
              if name.endswith("/count")]
    assert len(set(counts)) == 10


def test_changed_physics_is_refused(unbroken):
    changed = rectangles(system__temperature=2, rectangles__width=1, ensemble__seed=2)
    message = torsamp(*changed, "-o", unbroken, status=2).stderr
    for key in "system.temperature (1 against 2)", "rectangles.width", "ensemble.seed":
        assert key in message


def test_plain_h5py_reads_the_output(unbroken, tmp_path):
    torsamp("merge", unbroken, "-o", tmp_path / "all.h5")
    with h5py.File(tmp_path / "all.h5") as file:
        assert file.attrs["format_version"] == 2
        assert file.attrs["program_version"].decode() in torsamp("--version").stdout
        assert "length = 10\n" in file["study"][()].decode()
        count = sum(replica["count"][:].sum(axis=0) for replica in file["replicas"].values())
    assert count.sum() == 5 * 64 * 2500
    density = count / count.sum() / (np.pi / 100)
    assert np.allclose(density, table("profile", unbroken)["counting"], rtol=1e-12)


def test_the_trace_runs_from_the_first_step_and_holds_what_was_sampled(tmp_path):
    """The first block is one sample long, and an equilibration of 2.5 intervals is ragged."""
    torsamp(*rectangles(sampling__equilibration=0.25, sampling__interval=0.1, sampling__time=100,
                        sampling__shortest=0.1, ensemble__replicas=1), "-o", tmp_path)
    with h5py.File(tmp_path / "replicas" / "000000.h5") as file:
        replica = file["replicas/1-000000"]
        trace, energies = replica["state/trace"][:], replica["energy"][:10]
    times = trace[:, 0]
    assert np.allclose(times[:6], [-0.25, -0.15, -0.05, 0, 0.1, 0.2])
    assert (np.diff(times) > 0).all() and times[-1] > 99 and len(times) < 330
    assert np.allclose(trace[4:14, 1], energies / 64, rtol=1e-12)


def test_a_dry_run_prints_a_study_and_writes_nothing(unbroken, tmp_path):
    printed = torsamp(*rectangles(), "-o", tmp_path / "run", "--dry-run").stdout
    assert all(f"# {cost}: " in printed for cost in ("CPU time", "memory", "disk"))
    assert not (tmp_path / "run").exists()
    (tmp_path / "again.ini").write_text(printed)
    torsamp("run", tmp_path / "again.ini", "-o", tmp_path / "run")
    assert contents(tmp_path / "run") == contents(unbroken)


@pytest.mark.parametrize("study", sorted(STUDIES.glob("*.ini")), ids=lambda path: path.stem)
def test_every_shipped_study_is_sound(study):
    assert "# replicas to run: 0-" in torsamp("run", study, "--dry-run").stdout


def test_the_template_runs_and_the_manual_has_its_keys(tmp_path):
    text = torsamp("template").stdout
    (tmp_path / "study.ini").write_text(text)
    torsamp("run", tmp_path / "study.ini", "-o", tmp_path, "--sampling.time", 1,
            "--sampling.equilibration", 0)
    assert summary(tmp_path)["sampling_time"][0] == 8
    manual = (ROOT / "docs" / "study.md").read_text()
    for line in text.splitlines()[1:]:
        assert "=" not in line or f"`{line.lstrip('# ').split()[0]}`" in manual


@pytest.mark.parametrize("ranks", [None, 3])
def test_bad_input_is_reported_once(tmp_path, ranks):
    done = torsamp(*rectangles(system__temprature=1), "-o", tmp_path / "run", ranks=ranks, status=2)
    assert done.stderr.count("did you mean 'system.temperature'") == 1
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("option, reason", [
    ("--replica-range=3-5", "0-4"), ("--replica-range=-1", "A-B"), ("--max-wall-time=soon", "15m"),
    ("--target-error=0", "positive"), ("--dry-rum", "'--dry-run'"), ("extra", "takes STUDY"),
    ("--sampling.bins=7", "twice"), ("--system.particles=600", "system.")])
def test_bad_options_are_refused(tmp_path, option, reason):
    assert reason in torsamp(*rectangles(), "-o", tmp_path / "run", option, status=2).stderr
    assert not (tmp_path / "run").exists()


@pytest.mark.parametrize("words, option", [
    ("run", "--output"), ("submit --tasks=1", "--output"), ("submit -o run", "--tasks"),
    ("merge", "--output"), ("report", "--output"), ("import --temperature=1", "--output"),
    ("import -o out.h5", "--temperature")])
def test_the_help_marks_what_is_required(tmp_path, words, option):
    done = torsamp(*words.split(), STUDIES / "ideal-2d.ini", status=2, cwd=tmp_path)
    assert f"{option} is required" in done.stderr
    entries = torsamp(words.split()[0], "--help").stdout.split("\n  -")
    assert any(re.match(rf"(., -)?{option[1:]} .*\(required", entry, re.S) for entry in entries)


@pytest.mark.skipif("ASAN_OPTIONS" in os.environ, reason="the sanitizer needs all address space")
def test_a_study_too_large_for_the_memory_is_refused(tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    done = torsamp(*rotors(system__particles=1e7), "-o", tmp_path, status=2, preexec_fn=cap)
    assert "system.particles" in done.stderr and "of memory" in done.stderr


def test_the_memory_check_adds_up_the_ranks_of_a_node(tmp_path):
    """Each rank would fit into the machine's memory, but not all of them."""
    free = int(re.search(r"MemAvailable: *(\d+)", Path("/proc/meminfo").read_text())[1]) * 1024
    study = rotors(system__particles=min(int(free / 2500), 10**7), ensemble__replicas=64)
    ranks = math.ceil(1.5 * free / (800 * min(free / 2500, 10**7)))
    if ranks > 16:
        pytest.skip("it would take too many ranks to fill this machine's memory")
    done = torsamp(*study, "-o", tmp_path / "run", "--max-wall-time=1e-9", ranks=ranks, status=2)
    assert f"a node with {ranks} ranks needs" in done.stderr and not (tmp_path / "run").exists()


def launched(ranks, *words, **options):
    """What any program prints under mpirun."""
    return run(*command(ranks=ranks)[:-1], *words, timeout=120, **options)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_launchers_shell_is_not_a_launch(unbroken, tmp_path, ranks):
    """The shell of rank 0 reads commands as from a person; that of rank 1 gets none, and ends."""
    typed = [shlex.join(command(*rectangles(), "-o", tmp_path, part))
             for part in ("--replica-range=0-1", "--replica-range=2-4")]
    assert "both ran" in launched(ranks, "bash", input=" && ".join([*typed, "echo both ran\n"]))
    assert contents(tmp_path) == contents(unbroken)


def test_a_launched_script_may_make_a_dry_run_before_it_runs(tmp_path):
    study = shlex.join(command(*rotors(sampling__time=5), "-o", tmp_path))
    printed = launched(2, "bash", "-c", f"{study} --dry-run && {study} 2>&1")
    assert printed.count("# replicas to run") == 1 and "on 2 ranks" in printed


def test_variables_that_were_inherited_from_a_launch_are_ignored(tmp_path):
    inherited = {**os.environ, "PMI_RANK": "3", "PMI_SIZE": "4", "PMI_FD": "77"}
    assert "# replicas to run" in torsamp(*rotors(), "--dry-run", env=inherited).stdout


def test_a_blow_up_spares_the_other_replicas(tmp_path):
    risky = rectangles(dynamics__time_step=0.04, sampling__interval=0.2, sampling__time=20,
                       sampling__equilibration=0, ensemble__replicas=40)
    message = torsamp(*risky, "-o", tmp_path, ranks=3, status=1).stderr
    states = status(tmp_path)["state"]
    assert set(states) == {"done", "failed"}
    for replica in np.flatnonzero(states == "failed"):
        assert f"replica {replica} blew up at step " in message
    assert "time-step" in message
    assert summary(tmp_path)["replicas"][0] == sum(states == "done")
    assert np.isfinite(table("profile", tmp_path)["torque"]).all()
    assert "blew up" in torsamp(*risky, "-o", tmp_path, status=1).stderr


def test_it_is_said_when_every_replica_has_blown_up(tmp_path):
    doomed = rectangles(dynamics__time_step=0.5, sampling__interval=0.5, sampling__time=500)
    assert "every replica has blown up" in torsamp(*doomed, "-o", tmp_path, status=1).stderr
    assert "every replica has blown up" in torsamp("status", tmp_path).stderr


def test_progress_is_a_bar_on_a_terminal_alone(tmp_path):
    assert "\r" not in torsamp(*rectangles(), "-o", tmp_path / "log").stderr
    reader, writer = pty.openpty()
    subprocess.run(command(*rectangles(), "-o", tmp_path / "bar"), stderr=writer, check=True)
    assert b"\r[" in os.read(reader, 4096)
