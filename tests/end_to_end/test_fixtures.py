"""What a release stored opens whole, and resumes, in every later one. Never remake a fixture."""

import shutil

import h5py
import numpy as np
import pytest

from campaign import contents, status
from harness import ROOT, summary, table, torsamp

FIXTURES = ROOT / "tests" / "fixtures"
CHECKPOINTS = sorted(FIXTURES.glob("format-*/checkpoints/*"))


def check_that_a_copy_is_whole(path, copy):
    """It gains the channels that have been added since, which changes its checksums."""
    torsamp("merge", path, "-o", copy)
    old, new = contents(path), contents(copy)
    for name, values in old.items():
        assert new[name] == values or name.endswith("block_crc32"), name
    assert not any(any(values) for name, values in new.items() if name not in old)


def test_a_result_of_format_1(tmp_path):
    path = FIXTURES / "format-1" / "result.h5"
    with h5py.File(path) as file:
        assert file.attrs["format_version"] == 1
        sums = {name: sum(replica[name][:].sum(axis=0) for replica in file["replicas"].values())
                for name in ("count", "energy", "order", "order_torque", "harmonic_count")}
    found, total = summary(path), sums["count"].sum()
    assert total == 4 * 12 * 20
    assert (found["replicas"][0], found["sampling_time"][0]) == (4, 80)
    assert found["energy"][0] == pytest.approx(sums["energy"] / total)
    assert found["p2"][0] == pytest.approx(sums["order"][1] / total)
    assert found["p2_torque"][0] == pytest.approx(sums["order_torque"][1] / total / (6 * 0.8))
    assert found["q_zz"][0] == pytest.approx(sums["harmonic_count"][6] / total * (0.8 * np.pi)**0.5)
    solid_angles = -4 * np.pi * np.diff(np.cos(np.linspace(0, np.pi / 2, 11)))
    assert np.allclose(table("profile", path)["counting"], sums["count"] / total / solid_angles)
    check_that_a_copy_is_whole(path, tmp_path / "copy.h5")


def test_a_result_of_format_2(tmp_path):
    path = FIXTURES / "format-2" / "result.h5"
    with h5py.File(path) as file:
        assert (file.attrs["format_version"], file.attrs["director_fold"]) == (2, 2)
        replicas = list(file["replicas"].values())
        sums = {name: sum(replica[name][:].sum(axis=0) for replica in replicas)
                for name in ("order", "layer_count", "instant_order", "pressure")}
        energies = np.concatenate([replica["state/trace"][:, 1] for replica in replicas])
    found, frames = summary(path), 4 * 50
    assert found["p2"][0] == pytest.approx(sums["order"][1] / (12 * frames))
    for name in "instant_order", "pressure":
        assert found[name][0] == pytest.approx(sums[name][0] / frames)
    assert np.allclose(table("layers", path)["density_counting"],
                       sums["layer_count"].sum(axis=1) / frames / (9 * 9 * 9 / 6))
    assert np.allclose(table("trace", path)["energy"], energies)
    check_that_a_copy_is_whole(path, tmp_path / "copy.h5")


def test_formats_1_and_2_pool(tmp_path):
    """The means over frames come from the frames that have them."""
    old, new = FIXTURES / "format-1" / "checkpoints" / "md", tmp_path / "new"
    torsamp("run", old / "resolved.ini", "-o", new, "--ensemble.seed=2")
    torsamp("merge", old, new, "-o", tmp_path / "both.h5")
    first, second, both = map(summary, (old, new, tmp_path / "both.h5"))
    assert both["replicas"][0] == 2 and "instant_order" not in first
    assert both["p2"][0] == pytest.approx((first["p2"][0] + second["p2"][0]) / 2)
    assert both["instant_order"][0] == pytest.approx(second["instant_order"][0])


def test_there_is_a_checkpoint_of_every_sampler():
    assert {path.name for path in CHECKPOINTS} >= {
        "langevin", "euler", "leimkuhler-matthews", "md", "monte-carlo", "adaptive",
        "constant-pressure", "walls", "hard", "substeps", "reinsertion"}


@pytest.mark.parametrize("fixture", CHECKPOINTS, ids=lambda path: path.name)
def test_a_checkpoint_resumes(fixture, tmp_path):
    """These runs are short and in double precision, so another processor stays on their path."""
    resumed, unbroken = tmp_path / "resumed", tmp_path / "unbroken"
    shutil.copytree(fixture, resumed)
    longer = 2 * status(resumed)["sampling_time"][0]
    for run in resumed, unbroken:
        torsamp("run", fixture / "resolved.ini", "-o", run, f"--sampling.time={longer}")
    assert status(resumed)["sampling_time"][0] == pytest.approx(longer)
    ours, theirs = contents(resumed), contents(unbroken)
    for name in "count", "internal", "external", "state/configuration":
        name = f"1-000000/{name}"
        assert np.allclose(np.frombuffer(ours[name]), np.frombuffer(theirs[name]), atol=1e-6)
