"""Real LAMMPS runs: the docs' recipes and traps."""

import re
import shutil
import subprocess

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


def test_the_docs_quote_the_recipes():
    recipes = "".join(path.read_text() for path in EXAMPLES.glob("in.*")).replace("${omega}", "no")
    quoted = re.findall(r"(?s)```lammps\n(.*?)```", (ROOT / "docs" / "import.md").read_text())
    assert len(quoted) == 2
    assert set("".join(quoted).splitlines()) <= set(recipes.splitlines())
