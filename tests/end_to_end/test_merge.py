"""No sample is lost or counted twice, and no damaged file is believed."""

import shutil

import h5py
import numpy as np
import pytest

from campaign import contents, rectangles, rotors, status, tables
from harness import summary, table, torsamp


def run_into(directory, *options, **changes):
    values = {"sampling__time": 35, "ensemble__replicas": 4, **changes}
    torsamp(*rotors(**values), *options, "-o", directory)
    return directory


@pytest.fixture
def whole(tmp_path):
    return run_into(tmp_path / "whole")


def test_pieces_in_any_order_give_the_whole(whole, tmp_path):
    short = run_into(tmp_path / "short", sampling__time=12)
    low = run_into(tmp_path / "low", "--replica-range=0-2")
    torsamp("merge", run_into(tmp_path / "high", "--replica-range=2-3"), "-o", tmp_path / "high.h5")
    pieces = [short, low, tmp_path / "high.h5"]
    torsamp("merge", *pieces, "-o", tmp_path / "all.h5")
    assert contents(tmp_path / "all.h5") == contents(whole)
    assert tables(tmp_path / "all.h5") == tables(*reversed(pieces), low) == tables(whole)
    assert set(status(tmp_path / "all.h5")["state"]) == {"done"}


def test_other_seeds_add_by_their_length(whole, tmp_path):
    other = run_into(tmp_path / "other", ensemble__seed=2, sampling__time=5)
    both = summary(whole, other)
    assert (both["replicas"][0], both["sampling_time"][0]) == (8, pytest.approx(160))
    pooled, long, short = (table("profile", *s) for s in ([whole, other], [whole], [other]))
    for name in "counting", "torque":
        assert np.allclose(pooled[name], (35 * long[name] + 5 * short[name]) / 40, rtol=1e-10)


def test_a_blow_up_outweighs_a_copy_from_before_it(tmp_path):
    study = rectangles(dynamics__time_step=0.04, sampling__interval=0.2, sampling__equilibration=0,
                       ensemble__replicas=40, sampling__time=4)
    run, early, late = tmp_path / "run", tmp_path / "early.h5", tmp_path / "late.h5"
    torsamp(*study, "-o", run, status=1)
    torsamp("merge", run, "-o", early)
    torsamp(*[word.replace("time=4", "time=20") for word in map(str, study)], "-o", run, status=1)
    torsamp("merge", run, early, "-o", late)
    sound = np.count_nonzero(status(run)["state"] == "done")
    assert 0 < sound == summary(late)["replicas"][0] < summary(early)["replicas"][0]
    assert "warning: blown up and left out" in torsamp("profile", early, late).stderr


def test_other_physics_is_refused(whole, tmp_path):
    other = run_into(tmp_path / "other", system__temperature=2)
    done = torsamp("merge", whole, other, "-o", tmp_path / "all.h5", status=2)
    assert "system.temperature" in done.stderr
    assert not (tmp_path / "all.h5").exists()


def test_a_result_is_not_overwritten_unasked(whole, tmp_path):
    (tmp_path / "all.h5").write_text("precious")
    assert "--force" in torsamp("merge", whole, "-o", tmp_path / "all.h5", status=2).stderr
    assert "is a file" in torsamp(*rotors(), "-o", tmp_path / "all.h5", status=2).stderr
    assert (tmp_path / "all.h5").read_text() == "precious"
    torsamp("merge", whole, "-o", tmp_path / "all.h5", "--force")
    assert contents(tmp_path / "all.h5") == contents(whole)


def test_a_damaged_replica_is_named_skipped_and_made_again(whole, tmp_path):
    before = contents(whole)
    victim = whole / "replicas" / "000002.h5"
    with h5py.File(victim, "r+") as file:
        file["replicas/1-000002/external"][3, 17] += 1e-9
    for words in ["profile"], ["merge", "-o", tmp_path / "all.h5"]:
        assert f"{victim} is damaged" in torsamp(*words, whole, status=2).stderr
    assert not list(tmp_path.glob("*.h5")) and not list(tmp_path.glob(".*"))
    assert status(whole)["state"][2] == "damaged"
    assert summary(whole, "--skip-damaged")["replicas"][0] == 3
    study = rotors(sampling__time=35, ensemble__replicas=4)
    assert "move it away" in torsamp(*study, "-o", whole, status=1).stderr
    victim.unlink()
    assert contents(run_into(whole)) == before


def cut_short(path):
    path.write_bytes(path.read_bytes()[:5000])


def make_foreign(path):
    with h5py.File(path, "w") as file:
        file.attrs["format"] = "something else"


def make_newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] += 1


@pytest.mark.parametrize("spoil, reason", [
    (cut_short, "cut short"), (make_foreign, "not a torsamp result"), (make_newer, "newer"),
    (lambda path: path.write_text("x,y\n"), "not a torsamp result"),
    (lambda path: path.unlink(), "o such file")])
def test_an_unreadable_file_gets_one_line(whole, tmp_path, spoil, reason):
    path = tmp_path / "result.h5"
    shutil.copy(whole / "replicas" / "000000.h5", path)
    spoil(path)
    for name in "summary", "status":
        (line,) = torsamp(name, path, status=2).stderr.splitlines()
        assert str(path) in line and reason in line
