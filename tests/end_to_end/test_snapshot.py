"""Snapshots, read back as OVITO and as a study would read them."""

import numpy as np
import pytest

from drawn import bodies, simulate
from harness import STUDIES, columns, keys, table, torsamp

import torsamp as package  # drawn has put it on the path


def atoms(dump):
    lines = dump.splitlines()
    assert lines[0] == "ITEM: TIMESTEP" and int(lines[3]) == len(lines) - 9
    return np.loadtxt(lines[5:8]), dict(zip(lines[8].split()[2:], np.loadtxt(lines[9:]).T))


def axes(found):
    """The body's x axis, turned by Rodrigues' formula."""
    w, v = found["quatw"][:, None], np.column_stack([found["quat" + k] for k in "ijk"])
    assert np.allclose(w[:, 0] ** 2 + np.sum(v ** 2, axis=1), 1, atol=1e-14)
    return np.array([1, 0, 0]) + 2 * np.cross(v, np.cross(v, [1, 0, 0]) + w * [1, 0, 0])


@pytest.fixture(scope="module")
def rectangles(tmp_path_factory):
    return bodies("dilute-rectangles", tmp_path_factory.mktemp("snapshot") / "run",
                  system__box="90 70", rectangles__length=7, rectangles__width=1.5)


def test_rectangles_have_their_box_shape_and_angle(rectangles):
    box, found = atoms(torsamp("snapshot", rectangles).stdout)
    start = table("snapshot", rectangles, "--format", "csv")
    assert box.tolist() == [[0, 90], [0, 70], [-0.5, 0.5]]
    assert (set(found["shapex"]), set(found["shapey"])) == ({7}, {1.5})
    assert np.array_equal(found["x"], start["x"]) and np.array_equal(found["y"], start["y"])
    phi = start["phi"]
    assert np.allclose(axes(found), np.column_stack([np.cos(phi), np.sin(phi), 0 * phi]))


def test_ellipsoids_have_diameters_and_import_again(tmp_path):
    run = bodies("gay-berne", tmp_path / "run", system__particles=100, gay_berne__sigma=0.8,
                 gay_berne__elongation=2.5)
    torsamp("snapshot", run, "-o", tmp_path / "last.dump")
    torsamp("snapshot", run, "-o", tmp_path / "last.CSV")
    box, found = atoms((tmp_path / "last.dump").read_text())
    start = columns((tmp_path / "last.CSV").read_text())
    assert box[:, 1].tolist() == [10, 10, 25]
    assert [set(found["shape" + k]) for k in "xyz"] == [{2}, {0.8}, {0.8}]
    assert np.allclose(axes(found), np.column_stack([start["u" + k] for k in "xyz"]), atol=1e-6)

    torsamp("import", tmp_path / "last.dump", "-o", tmp_path / "one.h5", "--temperature", 1)
    rows = table("summary", tmp_path / "one.h5")
    assert rows["value"][rows["name"] == "p2"] == pytest.approx(
        np.mean(1.5 * start["uz"] ** 2 - 0.5), abs=1e-5)
    assert "no positions" in torsamp("snapshot", tmp_path / "one.h5", status=2).stderr


@pytest.mark.parametrize("study", ["dilute-rectangles", "gay-berne", "ideal-2d", "ideal-3d"])
def test_the_csv_starts_a_run_where_the_last_one_ended(study, tmp_path):
    short = dict(sampling__interval=0.01, system__particles=30)
    torsamp("snapshot", bodies(study, tmp_path / "a", **short), "-o", tmp_path / "start.csv")
    simulate(study, tmp_path / "b", system__start=tmp_path / "start.csv", system__particles=30,
             dynamics__time_step=1e-10, sampling__interval=1e-10, sampling__shortest=1e-10,
             sampling__time=1e-10, sampling__equilibration=0)
    before = columns((tmp_path / "start.csv").read_text())
    after = table("snapshot", tmp_path / "b", "--format", "csv")
    assert list(after) == list(before)
    for name in before:
        assert np.allclose(after[name], before[name], atol=1e-3), name


def test_free_rotors_stand_apart(tmp_path):
    box, found = atoms(torsamp("snapshot", simulate("ideal-3d", tmp_path / "run",
                                                    system__particles=27)).stdout)
    assert box[:, 1].tolist() == [3, 3, 3]
    assert len(set(zip(found["x"], found["y"], found["z"]))) == 27


def test_the_box_is_the_last_one_and_walls_are_marked(tmp_path):
    run = bodies("dilute-rectangles", tmp_path / "squeezed", system__pressure=0.1,
                 sampling__time=5, sampling__interval=0.01)
    box, found = atoms(torsamp("snapshot", run, "--replica", 0).stdout)
    assert box[0, 1] < 99 and found["x"].max() <= box[0, 1]
    frame = package.load(run).snapshot(replica=0)
    assert frame.box.tolist() == box[:2, 1].tolist() and not frame.walls

    run = simulate("ideal-2d", tmp_path / "slit", system__box="7 5", walls__potential="lj93",
                   dynamics__method="monte-carlo", sampling__interval=1)
    assert "BOX BOUNDS pp ff pp" in torsamp("snapshot", run).stdout
    plot = package.plot.snapshot(package.load(run))
    assert np.array_equal(plot.table["y"], table("snapshot", run, "--format", "csv")["y"])
    walls = [patch.get_xy()[:, 1] for patch in plot.figure.axes[0].patches]
    assert (walls[0].max(), walls[1].min()) == (0, 5)


def test_replicas_are_chosen_alike_in_a_merged_file(rectangles, tmp_path):
    torsamp("merge", rectangles, "-o", tmp_path / "all.h5")
    first, second = (torsamp("snapshot", rectangles, "--replica", k).stdout for k in (0, 1))
    assert first != second
    assert torsamp("snapshot", tmp_path / "all.h5").stdout == first
    assert torsamp("snapshot", tmp_path / "all.h5", "--replica", 1).stdout == second


def test_bad_input(rectangles, tmp_path):
    assert "these have: 0-1" in torsamp("snapshot", rectangles, "--replica", 2, status=2).stderr
    assert "--format" in torsamp("snapshot", rectangles, "--format", "xyz", status=2).stderr
    mine = tmp_path / "mine.csv"
    mine.write_text("mine")
    assert "--force" in torsamp("snapshot", rectangles, "-o", mine, status=2).stderr
    assert mine.read_text() == "mine"
    torsamp("snapshot", rectangles, "-o", mine, "--force")
    assert mine.read_text().startswith("x,y,phi\n")

    torsamp("run", STUDIES / "gay-berne.ini", "-o", tmp_path / "empty", "--max-wall-time", 1e-9,
            *keys(ensemble__replicas=1), status=75)
    assert "yet" in torsamp("snapshot", tmp_path / "empty", status=1).stderr
