"""--target-error stops a study soon after its error is small enough, and says so if it is not."""

import re
import subprocess

import numpy as np

from campaign import contents, rotors, status
from harness import command, summary, table, torsamp


def delta_of(directory):
    """Δ of the torque profile, from its error bars."""
    return np.pi * np.mean(table("profile", directory)["torque_se"] ** 2)


def test_a_target_stops_every_task(tmp_path):
    study = [*rotors(sampling__time=1e9, ensemble__replicas=6), "--target-error=1e-6", "-o",
             tmp_path]
    tasks = [subprocess.Popen(command(*study, f"--replica-range={k}-{k}")) for k in range(4)]
    try:
        assert [task.wait(timeout=120) for task in tasks] == [0, 0, 0, 0]
    finally:
        for task in tasks:
            task.kill()
    assert delta_of(tmp_path) < 3e-6
    assert "target error reached  after " in torsamp(*study, "--replica-range=4-5").stderr
    assert summary(tmp_path)["replicas"][0] <= 4
    assert "# replicas to run: none" in torsamp(*study, "--dry-run").stdout
    assert "stopped at its target" in torsamp("status", tmp_path).stderr
    assert not [*(tmp_path / "claims").iterdir(), *(tmp_path / "tasks").iterdir()]


def test_one_rank_advances_the_replicas_in_turn(tmp_path):
    done = torsamp(*rotors(sampling__time=1e9), "--target-error=1e-6", "-o", tmp_path)
    assert "reliably below the target" in done.stderr
    assert done.stderr.splitlines()[-1].startswith("target error reached  after ")
    times = status(tmp_path)["sampling_time"]
    assert len(times) == 16 and times.min() > 0.4 * times.max()
    assert delta_of(tmp_path) < 1e-6


def test_a_miss_is_warned_of_and_turns_change_no_bit(tmp_path):
    study = rotors(sampling__time=60)
    for _ in range(2):
        message = torsamp(*study, "--target-error=1e-9", "-o", tmp_path / "run").stderr
        assert "warning: the target error of 1e-09 was not reached" in message
    stated = re.search(r"Δ is about (\S+),", message)[1]
    assert "100 %  16/16 replicas  after " in message
    assert f"Δ = {stated} for the pooled torque profile" in torsamp(
        "status", tmp_path / "run").stderr
    assert 0.7 < float(stated) / delta_of(tmp_path / "run") < 1.1  # the bars allow for few replicas
    torsamp(*study, "-o", tmp_path / "plain")
    assert contents(tmp_path / "run") == contents(tmp_path / "plain")


def test_every_way_to_end_short_of_the_target_says_so(tmp_path):
    study = [*rotors(sampling__time=20, ensemble__replicas=8), "--target-error=1e-9",
             "-o", tmp_path]
    assert "not been reached yet" in torsamp(*study, "--max-wall-time=1e-9", status=75).stderr
    assert "other tasks may still reach it" in torsamp(*study, "--replica-range=0-3").stderr
    assert "was not reached" in torsamp(*study, "--replica-range=4-7").stderr


def test_with_layers_the_error_is_called_that_of_force_torque(tmp_path):
    torsamp(*rotors(system__box="5 5", walls__potential="lj93", dynamics__method="monte-carlo",
                    sampling__interval=1, sampling__shortest=10, sampling__time=1e9,
                    sampling__layers=10, sampling__bins=10, ensemble__replicas=4),
            "--target-error=1", "-o", tmp_path / "run")
    followed = "force_torque on the finest joint grid"
    assert f"for the pooled {followed}" in torsamp("status", tmp_path / "run").stderr
    assert followed in " ".join(torsamp("run", "--help").stdout.split())
    torsamp("report", tmp_path / "run", "-o", tmp_path / "report", "--watch", "--reference=self")
    page = (tmp_path / "report" / "index.html").read_text()
    assert page.count(f"pooled {followed}") == 2 and "pooled torque profile" not in page
    assert "It has reached its target error" in page
