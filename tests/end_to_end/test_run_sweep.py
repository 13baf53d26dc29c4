"""`run --vary` gives what a run of each point would, and `status` shows the points together."""

import json

import pytest

from campaign import contents, rectangles, rotors, status
from harness import torsamp

SHORT = dict(sampling__time=10, ensemble__replicas=3)
GRID = ["--vary", "system.temperature=1,2", "--vary=system.field=-cos(2*phi)/2,0"]


@pytest.mark.parametrize("ranks, options", [(None, []), (5, ["--group-size=2"])])
def test_each_point_equals_a_run_of_its_own(tmp_path, ranks, options):
    done = torsamp(*rotors(**SHORT), *GRID, *options, "-o", tmp_path / "sweep", ranks=ranks)
    assert "at 4 points" in done.stderr and "12/12 replicas" in done.stderr
    torsamp(*rotors(**SHORT, system__temperature=2, system__field="-cos(2*phi)/2"), "-o",
            tmp_path / "one")
    point = tmp_path / "sweep" / "system.temperature=2,system.field=-cos(2*phi)%2F2"
    assert contents(point) == contents(tmp_path / "one")
    found = status(tmp_path / "sweep")
    assert list(found["system.temperature"]) == 6 * [1] + 6 * [2]
    assert {field.lstrip("'") for field in found["system.field"]} == {"-cos(2*phi)/2", "0"}
    assert set(found["state"]) == {"done"}


def test_a_sweep_is_stopped_and_resumed(tmp_path):
    study = [*rotors(**SHORT), *GRID, "-o", tmp_path]
    torsamp(*study, "--max-wall-time=1e-9", status=75)
    assert list(status(tmp_path)["state"]) == 12 * ["missing"]
    torsamp(*study, "--replica-range=1-2")
    assert torsamp(*study, "--dry-run").stdout.count("# replicas to run: 0\n") == 4
    torsamp(*study)
    assert list(status(tmp_path)["state"]) == 12 * ["done"]


def test_each_point_stops_at_its_own_target(tmp_path):
    done = torsamp(*rotors(sampling__time=1e9), "--vary=system.temperature=1,2", "-o", tmp_path,
                   "--target-error=1e-5")
    assert done.stderr.count("the error is reliably below the target") == 2
    assert done.stderr.splitlines()[-1].startswith("target error reached  after ")
    assert (status(tmp_path)["sampling_time"] > 0).reshape(2, -1).any(axis=1).all()


def test_a_sweep_is_complete_once_each_point_has_met_its_target_or_its_time(tmp_path):
    done = torsamp(*rotors(sampling__equilibration=1), "--vary=sampling.time=1,1e9", "-o", tmp_path,
                   "--target-error=1e-5")
    assert done.stderr.splitlines()[-1].startswith("100 %  16/32 replicas  1/2 at target  after ")


def test_status_and_the_tables_give_a_key_the_same_values(tmp_path):
    seeds = [1, 2**63 - 1]
    torsamp(*rotors(sampling__time=10, ensemble__replicas=1), "-o", tmp_path, GRID[-1],
            "--vary=ensemble.seed={},{}".format(*seeds))
    for name in ("status", "summary"):
        rows = json.loads(torsamp(name, tmp_path, "--format=json").stdout)
        assert {row["ensemble.seed"] for row in rows} == set(seeds)
        assert {row["system.field"] for row in rows} == {"-cos(2*phi)/2", "0"}


def test_a_point_that_blows_up_is_named_and_spares_the_others(tmp_path):
    study = rectangles(sampling__interval=0.5, sampling__time=50, ensemble__replicas=2)
    done = torsamp(*study, "--vary=dynamics.time-step=0.5,0.005", "-o", tmp_path, status=1)
    assert "error: dynamics.time-step=0.5: every replica has blown up" in done.stderr
    assert list(status(tmp_path)["state"]) == 2 * ["done"] + 2 * ["failed"]


@pytest.mark.parametrize("vary, reason", [
    ("system.temperature=1,-1", "system.temperature"), ("system.field=0,1/0", "system.field=1/0"),
    ("sampling.time=5,10", "twice")])
def test_one_bad_point_makes_no_directory(tmp_path, vary, reason):
    done = torsamp(*rotors(**SHORT), "--vary", vary, "-o", tmp_path / "sweep", status=2)
    assert reason in done.stderr and not (tmp_path / "sweep").exists()


def test_a_single_run_among_the_points_is_warned_of(tmp_path):
    torsamp(*rotors(**SHORT), "-o", tmp_path)
    assert "warning: " in torsamp(*rotors(**SHORT), *GRID, "-o", tmp_path).stderr
