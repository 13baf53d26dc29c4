"""The shipped studies, and the manual's examples as they stand on its pages.

test_tutorial.py runs the tutorial, and test_import_lammps.py the recipes in docs/examples.
"""

import os
import re
import shutil
from pathlib import Path

import MDAnalysis
import numpy as np
import pytest

from campaign import contents
from drawn import Page, example_with, simulate
from harness import ROOT, STUDIES, TORSAMP, columns, keys, run, summary, table, torsamp
from systems import GAY_BERNE, equilibrium_state
from trajectories import dump_frame, read_dump

EXAMPLES = ROOT / "docs" / "examples"
KCAL = 4.184  # kJ


def follow(page, text, folder, changes=None):
    """Runs the page's first shell block that holds the text. Gives what each command printed."""
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    block = next(block for block in blocks if text in block)
    for old, new in (changes or {}).items():
        assert old in block
        block = block.replace(old, new)
    env = {**os.environ, "PATH": f"{Path(TORSAMP).parent}{os.pathsep}{os.environ['PATH']}"}
    return [run("bash", "-ec", line, cwd=folder, env=env, timeout=600)
            for line in block.replace("\\\n", "").splitlines()]


def shortened(study, folder, **values):
    torsamp("run", STUDIES / f"{study}.ini", "-o", folder, *keys(**values))
    return summary(folder)


def check(found, expected, largest_se, expected_se=0):
    """A value agrees with what is expected, and its standard error is small enough to tell."""
    value, se = found
    assert abs(value - expected) < 4.5 * np.hypot(se, expected_se) and se < largest_se


def misfit(found, name, expected, where=slice(None)):
    """The root mean square distance of a column from what is expected, in standard errors."""
    return np.sqrt(np.mean(((found[name] - expected)[where] / found[f"{name}_se"][where]) ** 2))


def centres(count, top):
    return (np.arange(count) + 0.5) * top / count


def cell_means(values, rows, cells_in_a_row):
    return values.reshape(rows, len(values) // rows, cells_in_a_row, -1).mean(axis=(1, 3))


def mean_cosine(strength):
    """⟨cos x⟩ under exp(strength cos x)"""
    cosine = np.cos(centres(100, np.pi))
    return np.average(cosine, weights=np.exp(strength * cosine))


@pytest.mark.parametrize("study", sorted(STUDIES.glob("*.ini")), ids=lambda path: path.stem)
def test_every_shipped_study_says_what_it_is_and_gives_a_distribution(study, tmp_path):
    text = study.read_text()
    assert text.startswith("# ")
    interval = re.search(r"(?m)^interval = (\S+)", text)
    time = 2 * float(interval[1]) if interval else 10
    done = torsamp("run", study, "-o", tmp_path, *keys(
        sampling__equilibration=0, sampling__time=time, sampling__shortest=time,
        ensemble__replicas=1))
    assert "no use for" not in done.stderr
    found = table("profile", tmp_path, "--bins=10")
    edges = 2 * found["angle"][0] * np.arange(11)
    measure = np.diff(edges)
    if "p2" in summary(tmp_path):
        measure = -4 * np.pi * np.diff(np.cos(edges)) / (1 - np.cos(edges[-1]))
    for estimator in "counting", "torque":
        assert found[estimator] @ measure == pytest.approx(1)


def test_adaptive_steps_keep_the_reference_equilibrium(tmp_path):
    found = shortened("gay-berne-adaptive", tmp_path / "run", sampling__equilibration=0.5,
                      sampling__time=2, ensemble__replicas=4,
                      system__start=equilibrium_state(GAY_BERNE, tmp_path, 0))
    check(found["implied_temperature"], 0.5, 0.05)
    # The replicas share their start, whose own deviation their spread does not show.
    check(found["energy"], GAY_BERNE.values["energy"][0], 0.05, expected_se=0.03)


def test_the_nematic_settles_at_the_density_that_has_its_pressure(tmp_path):
    found = shortened("nematic-pressure", tmp_path, sampling__equilibration=25, sampling__time=10,
                      sampling__shortest=1, ensemble__replicas=4)
    check(found["pressure"], 7.1, 0.2)
    check(found["density"], 0.35, 0.003)  # at which LAMMPS has that pressure; see docs/physics.md


def test_the_tetratic_is_ordered_about_its_fourfold_director(tmp_path):
    found = shortened("tetratic-director", tmp_path, sampling__equilibration=200,
                      sampling__time=100, ensemble__replicas=4)
    assert found["cos4"][0] > 4.5 / np.sqrt(290)  # far above the noise of random axes
    check(found["implied_temperature"], 1, 0.05)
    profile = table("profile", tmp_path, "--bins=20")
    assert misfit(profile, "counting", np.roll(profile["counting"], 10)) < 3


def test_layers_and_joint_tables_of_the_ideal_slit_follow_boltzmann(tmp_path):
    shortened("ideal-slit", tmp_path / "slit", sampling__time=6000, sampling__shortest=3000,
              ensemble__replicas=8)
    layers, joint, error, _ = map(columns, follow("analysis.md", "torsamp layers", tmp_path))

    z, theta = centres(1800, 8)[:, None], centres(500, np.pi / 2)
    energy = 0.3 * z + 2 * np.exp(-z / 2) * np.cos(theta) ** 2
    for gap in np.minimum(z, 3), np.minimum(8 - z, 3):
        energy = energy + 2 / 15 * gap ** -9 - gap ** -3
    weight = np.exp(-energy) * np.sin(theta)
    weight *= 64 / 8 ** 3 / weight.mean()
    density = cell_means(weight, 90, 1).ravel()
    order = cell_means(weight * (1.5 * np.cos(theta) ** 2 - 0.5), 90, 1).ravel()
    rho = cell_means(weight, 90, 25) / (2 * np.pi ** 2 * cell_means(np.sin(theta)[None], 1, 25))
    inside = density > 0.02
    order[inside] /= density[inside]
    for estimator in "counting", "force_torque", "spectral":
        assert misfit(layers, f"density_{estimator}", density, inside) < 3
        assert misfit(layers, f"order_{estimator}", order, inside) < 3
        assert misfit(joint, estimator, rho.ravel(), np.repeat(inside, 25)) < 3

    # The run itself and the exact density are two references for the same Δ.
    exact = table("error", tmp_path / "slit", "--joint=360,50", "--joint=90,25",
                  "--reference=exact")
    assert set(error["layers"]) == {90, 360}
    assert misfit(error, "delta", exact["delta"]) < 3


def test_symmetrize_averages_f_with_its_mirror_image(tmp_path):
    simulate("ideal-2d", tmp_path / "run", ensemble__replicas=16)
    found, = map(columns, follow("analysis.md", "--symmetrize", tmp_path))
    plain = table("profile", tmp_path / "run")
    boltzmann = np.exp(0.5 * np.cos(found["angle"]) ** 2)
    for estimator in "counting", "torque":
        assert plain[estimator] != pytest.approx(plain[estimator][::-1])
        assert found[estimator] == pytest.approx((plain[estimator] + plain[estimator][::-1]) / 2)
        assert misfit(found, estimator, boltzmann / (np.pi * boltzmann.mean())) < 3
    assert found["counting_se"].mean() < 0.85 * plain["counting_se"].mean()


def test_trace_shows_a_transient_and_discard_removes_it(tmp_path):
    """Free rotors that start aligned lose their order as exp(-4 t kT/friction)."""
    before = shortened("ideal-2d", tmp_path / "run", system__field=0, system__start="aligned",
                       system__particles=500, dynamics__method="brownian",
                       dynamics__rotational_friction=8, sampling__equilibration=0,
                       sampling__time=100, sampling__bins=100)
    follow("analysis.md", "torsamp trace", tmp_path)
    trace = columns((tmp_path / "trace.csv").read_text())
    early = np.unique(trace["time"][(trace["time"] > 0) & (trace["time"] < 2)])
    assert len(early) > 2
    for time in early:
        order = trace["instant_order"][trace["time"] == time]
        check((order.mean(), order.std(ddof=1) / np.sqrt(len(order))), np.exp(-time / 2), 0.02)

    after, = map(columns, follow("analysis.md", "run --discard auto", tmp_path))
    row = list(after["name"]).index("cos2")
    check((after["value"][row], after["se"][row]), 0, 0.005)
    check(before["cos2"], np.exp(-0.1 * np.arange(1, 1001) / 2).mean(), 0.005)


def test_a_watch_ends_with_the_report_of_the_finished_study(tmp_path):
    simulate("ideal-2d", tmp_path / "run", sampling__bins=20, sampling__time=10)
    follow("report.md", "--watch", tmp_path)
    report = tmp_path / "run" / "report"
    assert "The study is over" in Page((report / "index.html").read_text()).text["live"]
    drawn = columns((report / "profiles.csv").read_text())
    assert drawn["torque"][-20:].tolist() == table("profile", tmp_path / "run")["torque"].tolist()


def test_the_scripts_of_a_throttled_array_give_the_result_of_a_local_run(tmp_path):
    shutil.copy(STUDIES / "ideal-2d.ini", tmp_path / "study.ini")
    shorter = "--sampling.time=10"
    printed, = follow("slurm.md", "--throttle", tmp_path, {" -- ": f" {shorter} --print -- "})
    _, array, merge = printed.split("#!/bin/bash\n")
    assert "--array=0-15%4 " in array
    for task in range(16):
        run("bash", "-c", array, env={**os.environ, "SLURM_ARRAY_TASK_ID": str(task)})
    run("bash", "-c", merge)
    torsamp("run", tmp_path / "study.ini", shorter, "-o", tmp_path / "local")
    assert contents(tmp_path / "run" / "result.h5") == contents(tmp_path / "local")


def write_dump(path, axes, torques):
    path.write_text("".join(dump_frame(step, "mux muy muz tqx tqy tqz", *frame, digits=7)
                            for step, frame in enumerate(zip(axes, torques))))


def test_importing_a_nematic_whose_director_jumps(tmp_path):
    """Each frame is drawn from exp(3 cos²θ) about a director of its own."""
    random, shape = np.random.default_rng(1), (60, 500)
    cosines = centres(2000, 2) - 1
    weights = np.exp(3 * cosines ** 2)
    cosine = random.choice(cosines, (*shape, 1), p=weights / weights.sum())
    director = random.normal(size=(shape[0], 1, 3))
    director /= np.linalg.norm(director, axis=-1, keepdims=True)
    across = np.cross(director, random.normal(size=(*shape, 3)))
    across /= np.linalg.norm(across, axis=-1, keepdims=True)
    axes = cosine * director + np.sqrt(1 - cosine ** 2) * across
    write_dump(tmp_path / "nematic.dump", axes, 1.25 * 6 * cosine * np.cross(axes, director))

    follow("import.md", "nematic.dump", tmp_path)
    found = summary(tmp_path / "nematic.h5")
    for name in "p2", "p2_torque":  # with 500 bodies, the director's own noise hardly lowers them
        check(found[name], np.average(1.5 * cosines ** 2 - 0.5, weights=weights), 0.01)


def test_importing_a_tetratic_whose_director_jumps(tmp_path):
    """Each frame is drawn from exp(2 cos 4φ) about a director of its own."""
    random, shape = np.random.default_rng(1), (60, 500)
    fourfold = random.vonmises(0, 2, shape) + 2 * np.pi * random.integers(4, size=shape)
    phi, zero = fourfold / 4 + random.uniform(0, np.pi, (shape[0], 1)), np.zeros(shape)
    write_dump(tmp_path / "tetratic.dump", np.dstack([np.cos(phi), np.sin(phi), zero]),
               np.dstack([zero, zero, -8 * np.sin(fourfold)]))

    follow("import.md", "--director-fold", tmp_path)
    found = summary(tmp_path / "tetratic.h5")
    for name in "cos4", "cos4_torque":
        check(found[name], mean_cosine(2), 0.01)


@pytest.fixture(scope="module")
def water(tmp_path_factory):
    """A moment of in.water: its folder, and positions and forces as [frame, atom, component]."""
    folder = tmp_path_factory.mktemp("water")
    shutil.copy(EXAMPLES / "water.data", folder)
    run("lmp", "-in", EXAMPLES / "in.water", "-var", "settle", 0, "-var", "frames", 19, cwd=folder)
    dump = read_dump(folder / "water.dump", skip="element")
    order = np.argsort(dump["id"].reshape(20, -1), axis=1)[..., None]
    return folder, *(
        np.take_along_axis(np.column_stack([dump[name] for name in names]).reshape(20, -1, 3),
                           order, 1) for names in ("xyz", ("fx", "fy", "fz")))


def test_the_normal_of_water_is_that_of_its_two_bonds(water):
    folder, positions, _ = water
    follow("molecules.md", "--normal", folder)
    atoms = positions.reshape(-1, 3, 3)
    bonds = atoms[:, 1:] - atoms[:, :1]
    bonds -= 18.642 * np.round(bonds / 18.642)
    normal = np.cross(bonds[:, 0], bonds[:, 1])
    p2 = 1.5 * normal[:, 2] ** 2 / np.sum(normal ** 2, axis=1) - 0.5
    assert summary(folder / "plane.h5")["p2"][0] == pytest.approx(p2.mean(), abs=1e-5)


@pytest.mark.filterwarnings("ignore")
def test_water_gives_the_same_from_a_dump_and_from_gromacs_files(water, tmp_path):
    """The GROMACS files also hold a molecule that the selection must leave out."""
    folder, positions, forces = water
    universe = MDAnalysis.Universe.empty(651, 217, atom_resindex=np.arange(651) // 3,
                                         trajectory=True, forces=True)
    universe.add_TopologyAttr("names", ["OW", "HW1", "HW2"] * 217)
    universe.add_TopologyAttr("resnames", ["SOL"] * 216 + ["HOH"])
    universe.add_TopologyAttr("resids", np.arange(217) + 1)
    universe.dimensions = [18.642] * 3 + [90] * 3
    frame, atoms = universe.trajectory.ts, np.arange(651) % 648
    with MDAnalysis.Writer(str(tmp_path / "traj.trr"), 651) as writer:
        for k in range(len(positions)):
            frame.positions, frame.forces = positions[k, atoms], KCAL * forces[k, atoms]
            frame.time = 0.02 * k
            writer.write(universe.atoms)
    universe.atoms.write(tmp_path / "conf.gro")

    # Only GROMACS writes TPR files.
    follow("molecules.md", "--topology", tmp_path, {"topol.tpr": "conf.gro"})
    follow("molecules.md", "--from O --to H", folder)
    gromacs, lammps = summary(tmp_path / "water.h5"), summary(folder / "water.h5")
    for name in "p1", "p2", "p1_torque", "p2_torque":
        assert gromacs[name][0] == pytest.approx(lammps[name][0], abs=1e-5)


def test_a_sampler_with_positions_forces_and_a_box_follows_boltzmann():
    names = {}
    exec(example_with("positions="), names)
    height, phi = centres(400, 2 * np.pi)[:, None], centres(400, 2 * np.pi)
    rho = np.exp(2 * np.cos(phi - height) - np.cos(height))
    rho *= 500 / (10 * 20) / (2 * np.pi * rho.mean())
    density = 2 * np.pi * cell_means(rho, 20, 1).ravel()
    for estimator in "counting", "force_torque", "spectral":
        assert misfit(names["layers"], f"density_{estimator}", density) < 3
        assert misfit(names["joint"], estimator, cell_means(rho, 20, 10).ravel()) < 3
    for name in "implied_temperature", "implied_temperature_force":
        check(names["result"].summary()[name], 1, 0.02)
