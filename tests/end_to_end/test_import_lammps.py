"""Real LAMMPS runs: the docs' recipes and traps."""

import re
import shutil
import subprocess

import h5py
import numpy as np
import pytest
from harness import ROOT, command, summary, table, torsamp
from trajectories import Imported, read_dump, turned

EXAMPLES, INPUTS = ROOT / "docs" / "examples", ROOT / "tests" / "lammps"


def lammps(folder, script, ranks=None, **variables):
    words = [word for name, value in variables.items() for word in ("-var", name, str(value))]
    launcher = command(ranks=ranks)[:-1]
    subprocess.run([*launcher, "lmp", "-in", str(script), "-log", "none", *words], cwd=folder,
                   check=True, stdin=subprocess.DEVNULL, timeout=600)


def recipe(folder, name, **variables):
    """Runs an example, and then the import that its comment gives."""
    shutil.copy(EXAMPLES / "water.data", folder)
    lammps(folder, EXAMPLES / name, **variables)
    line = next(x for x in (EXAMPLES / name).read_text().splitlines() if "torsamp import" in x)
    words = line.split()[2:]
    return torsamp(*words, "--force", cwd=folder).stderr, folder / words[words.index("-o") + 1]


def disagreement(path):
    """Between counting and torque: the largest gap over the bins, in standard errors."""
    found = table("profile", path, "--bins=10")
    return np.max(np.abs(found["counting"] - found["torque"])
                  / np.hypot(found["counting_se"], found["torque_se"]))


def check_temperature(path, expected, largest_se):
    value, se = summary(path)["implied_temperature"]
    assert abs(value - expected) < 4.5 * se and se < largest_se


def vectors(dump, *names):
    return np.column_stack([dump[name] for name in names])


def test_the_torques_expose_a_thermostat_that_miscounts(tmp_path):
    lammps(tmp_path, INPUTS / "in.stockmayer")
    stated = Imported(tmp_path, "stockmayer.dump", temperature=1.5, name="stated.h5")
    warning = next(line for line in stated.said.splitlines() if "impl" in line)
    assert warning.startswith("warning") and ("1.8" in warning or "1.7" in warning)
    check_temperature(stated.path, 1.8, 0.06)
    assert disagreement(stated.path) > 8

    true = Imported(tmp_path, "stockmayer.dump", "--degree=6", temperature=1.8)
    assert "impl" not in true.said and disagreement(true.path) < 4.5
    found = summary(true.path)
    for name in ("p1", "p1_torque"):
        assert found[name][0] == pytest.approx(0.373, abs=4.5 * np.hypot(found[name][1], 0.002))

    # With the pole on x, the field along z lies at theta = pi/2, phi = pi.
    tilted = Imported(tmp_path, "stockmayer.dump", "--degree=6", "--axis=1,0,0", temperature=1.8,
                      name="tilted.h5")
    sphere = table("profile", tilted.path, "--sphere=5,5")
    equator = np.isclose(sphere["theta"], np.pi / 2) & np.isclose(sphere["phi"], np.pi)
    for estimator in ("counting", "torque"):
        assert np.argmax(sphere[estimator]) == np.flatnonzero(equator)[0]


def test_the_dipole_recipe_and_the_langevin_trap(tmp_path):
    said, path = recipe(tmp_path, "in.dipoles")
    assert "own axes" not in said and "impl" not in said
    check_temperature(path, 1.5, 0.1)
    assert disagreement(path) < 4.5
    clean = table("profile", path, "--bins=10")["torque_se"].mean()

    said, path = recipe(tmp_path, "in.dipoles", omega="yes")
    assert "Langevin thermostat's noise" in said
    assert table("profile", path, "--bins=10")["torque_se"].mean() > 1.5 * clean


def test_the_gay_berne_recipe(tmp_path):
    said, path = recipe(tmp_path, "in.ellipsoids", frames=600)
    assert "body axis: z" in said and "own axes" not in said and "impl" not in said
    check_temperature(path, 1.2, 0.12)
    assert disagreement(path) < 4.5


def test_every_way_to_write_the_same_run(tmp_path):
    shutil.copy(INPUTS / "gay-berne.data", tmp_path)
    lammps(tmp_path, INPUTS / "in.forms", ranks=2)
    dump = read_dump(tmp_path / "plain.dump")
    u = turned(vectors(dump, *(f"c_q[{k}]" for k in range(1, 5))), [0, 0, 1])
    t = vectors(dump, "tqx", "tqy", "tqz")
    for pattern in ("plain.dump", "zipped.gz", "step.*", "processor.*", "both.*", "append.dump"):
        found = Imported(tmp_path, *sorted(tmp_path.glob(pattern)), "--body-axis=z", "--bins=20",
                         temperature=0.5).holds(u, t, tolerance=1e-2)
        assert found.samples == [11] and "own axes" not in found.said
    assert "1 repeated frame" in found.said and "(lj)" in found.said


def test_the_recipe_for_water(tmp_path):
    said, path = recipe(tmp_path, "in.water", settle=300, frames=300)
    assert "impl" not in said and "noise" not in said
    # Independent code gives 0.55(2). A stretch this short keeps near its start.
    assert summary(path)["p1"][0] == pytest.approx(0.55, abs=0.2)
    check_temperature(path, 300 * 0.0019872067, 0.05)

    dump = read_dump(tmp_path / "water.dump", skip="element")
    order = np.argsort(dump["id"].reshape(-1, 648), axis=1)[..., None]
    r, f = (np.take_along_axis(vectors(dump, *names).reshape(-1, 648, 3), order, 1)
            .reshape(-1, 3, 3) for names in ("xyz", ("fx", "fy", "fz")))
    r -= r[:, :1]
    r -= 18.642 * np.round(r / 18.642)
    r -= (np.array([15.9994, 1.008, 1.008]) @ r)[:, None] / 18.0154
    for axis in (["--from=1", "--to=2,3"], ["--dipole"]):
        found = Imported(tmp_path, "water.dump", *axis, "--bins=99", temperature=300)
        found.holds(r[:, 1] + r[:, 2] - 2 * r[:, 0], np.cross(r, f).sum(axis=1), True, 1e-7)


def test_the_recipe_for_water_at_a_surface(tmp_path):
    said, path = recipe(tmp_path, "in.water-surface", settle=300, frames=100)
    assert "noise" not in said and "outside" not in said and "it is closed" in said
    with h5py.File(path) as file:
        (replica,) = file["replicas"].values()
        count = replica["layer_count"][:].sum(axis=0).reshape(240, 40)
    assert count.sum() == 101 * 216 and count[:10].sum() == count[-10:].sum() == 0

    # Next to a smooth wall, dipoles lie flatter than in the middle.
    p2 = 1.5 * np.cos((np.arange(40) + 0.5) * np.pi / 40) ** 2 - 0.5
    near, middle = count[:40].sum(axis=0) + count[-40:].sum(axis=0), count[80:160].sum(axis=0)
    assert near @ p2 / near.sum() < middle @ p2 / middle.sum() - 0.03


def write_trimers(path):
    centres = 3.0 * np.indices((4, 4, 4)).reshape(3, -1).T + 1.5
    r = (centres[:, None] + [[0, 0, 0], [0.8, 0.6, 0], [-0.8, 0.6, 0]]).reshape(-1, 3)
    atoms = [f"{k + 1} {k // 3 + 1} {1 + (k % 3 > 0)} {0.5 if k % 3 else -1} {x} {y} {z}"
             for k, (x, y, z) in enumerate(r)]
    bonds = [f"{k + 1} 1 {k // 2 * 3 + 1} {k // 2 * 3 + 2 + k % 2}" for k in range(128)]
    angles = [f"{k + 1} 1 {3 * k + 2} {3 * k + 1} {3 * k + 3}" for k in range(64)]
    path.write_text("\n".join([
        "trimers\n\n192 atoms\n128 bonds\n64 angles\n2 atom types\n1 bond types\n1 angle types",
        "0 12 xlo xhi\n0 12 ylo yhi\n0 12 zlo zhi\n3 -3 3 xy xz yz\n\nMasses\n\n1 2\n2 1",
        "\nAtoms\n", *atoms, "\nBonds\n", *bonds, "\nAngles\n", *angles, ""]))


def test_flexible_molecules_and_forces_that_are_not_clean(tmp_path):
    write_trimers(tmp_path / "flexible.data")
    lammps(tmp_path, INPUTS / "in.flexible")
    for axis in (["--dipole"], ["--from=1", "--to=2"]):
        clean = Imported(tmp_path, "flexible.dump", *axis, "--forces=f_clean[*]")
        assert clean.warnings == [] and "impl" not in clean.said
        check_temperature(clean.path, 1, 0.05)
        assert disagreement(clean.path) < 4.5
    assert "thermostat's noise" in Imported(tmp_path, "flexible.dump", "--dipole").warnings[0]
    bare = Imported(tmp_path, "flexible.dump", "--dipole", "--forces=f_bare[*]")
    assert "impl" in bare.said and disagreement(bare.path) > 8

    whole = read_dump(tmp_path / "whole.dump")
    order = np.argsort(whole["id"].reshape(-1, 192), axis=1)[..., None]
    r = np.take_along_axis(vectors(whole, "xu", "yu", "zu").reshape(-1, 192, 3), order, 1)
    for name in ("whole.dump", "scaled.dump", "images.dump"):
        found = Imported(tmp_path, name, "--from=2", "--to=3", "--bins=3", "--torque=none")
        assert found.holds(r[:, 2::3] - r[:, 1::3], polar=True).warnings == []


def test_the_docs_quote_the_recipes():
    recipes = "".join(path.read_text() for path in EXAMPLES.glob("in.*")).replace("${omega}", "no")
    pages = "".join((ROOT / "docs" / name).read_text() for name in ("import.md", "molecules.md"))
    quoted = re.findall(r"(?s)```lammps\n(.*?)```", pages)
    assert len(quoted) == 5
    recipes += (INPUTS / "in.flexible").read_text()
    assert set("".join(quoted).splitlines()) <= set(recipes.splitlines())
