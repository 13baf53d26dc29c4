"""Molecules through MDAnalysis: `import --topology`, and the analysis class."""

import re
import warnings

import numpy as np
import pytest

import harness
from drawn import example_with, same
import torsamp  # drawn has put it on the path

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import MDAnalysis
    from torsamp.molecules import OrientationDistribution
    from torsamp.molecules.topology import molecule_numbers

pytestmark = pytest.mark.filterwarnings("ignore")

FRAMES, MOLECULES = 150, 60
KT = 300 * 0.00831446261815324  # kJ/mol
KCAL = 0.0019872067 * 300 / KT  # what LAMMPS's kT is of that, so that both have the same t/kT
FIELD = 2  # V = -FIELD kT cos θ, for the dipole
CHARGES, MASSES = np.array([-0.8476, 0.4238, 0.4238]), np.array([15.999, 1.008, 1.008])
AXIS = ["--temperature=300", "--from=OW", "--to=HW1,HW2", "--bins=20"]


def write(universe, path, frames, has_forces=lambda k: True, start=0):
    with MDAnalysis.Writer(str(path), len(universe.atoms)) as writer:
        for k, (positions, forces) in enumerate(frames):
            frame = universe.trajectory.ts
            frame.positions, frame.forces, frame.time = positions, forces, start + 0.05 * k
            frame.has_forces = has_forces(k)
            writer.write(universe.atoms)


def read(universe):
    return [(frame.positions.astype(float), frame.forces.astype(float))
            for frame in universe.trajectory]


@pytest.fixture(scope="module")
def gas(tmp_path_factory):
    """An ideal gas of water in an electric field, with its atoms wrapped into a slanted box."""
    folder, random = tmp_path_factory.mktemp("molecules"), np.random.default_rng(1)
    universe = MDAnalysis.Universe.empty(3 * MOLECULES, MOLECULES, trajectory=True, forces=True,
                                         atom_resindex=np.arange(3 * MOLECULES) // 3)
    universe.add_TopologyAttr("names", ["OW", "HW1", "HW2"] * MOLECULES)
    universe.add_TopologyAttr("resnames", ["SOL"] * MOLECULES)
    universe.add_TopologyAttr("resids", np.arange(MOLECULES) + 1)
    universe.dimensions = [9, 10, 11, 80, 95, 70]
    cell = universe.trajectory.ts.triclinic_dimensions.astype(float)

    shape = (FRAMES, MOLECULES, 1)
    z = np.log(np.exp(-FIELD) + 2 * np.sinh(FIELD) * random.random(shape)) / FIELD
    turn = np.sqrt(1 - z * z) * np.exp(2j * np.pi * random.random(shape))
    ahead = np.stack([turn.real, turn.imag, z], axis=-1)
    aside = np.cross(ahead, random.normal(size=ahead.shape))
    aside /= np.linalg.norm(aside, axis=-1, keepdims=True)
    positions = (random.random(ahead.shape) @ cell + 0.577 * ahead * np.c_[[0, 1, 1]]
                 + 0.816 * aside * np.c_[[0, 1, -1]]).reshape(FRAMES, -1, 3)
    positions = positions @ np.linalg.inv(cell) % 1 @ cell
    force = np.tile(np.outer(CHARGES, [0, 0, FIELD * KT / (0.8476 * 0.577)]), (MOLECULES, 1))
    write(universe, folder / "gas.trr", ((frame, force) for frame in positions))
    universe.atoms.write(folder / "gas.gro")
    return folder


def universe_of(gas, trajectory="gas.trr"):
    return MDAnalysis.Universe(str(gas / "gas.gro"), str(gas / trajectory))


def imported(gas, output, *words, status=0):
    return harness.torsamp("import", "--topology", gas / "gas.gro", "-o", output, *words,
                           status=status, cwd=gas).stderr


def test_a_trr_file_a_dump_and_arrays_give_the_same_tables(gas, tmp_path):
    universe = universe_of(gas)
    said = imported(gas, tmp_path / "trr.h5", "gas.trr", "--select", "resname SOL", *AXIS)
    assert "kJ/mol" in said and "warning" not in said
    trr = torsamp.load(tmp_path / "trr.h5")
    summary = trr.summary()
    for (value, se), exact, limit in [(summary["p1"], 1 / np.tanh(FIELD) - 1 / FIELD, 0.01),
                                      (summary["implied_temperature_kelvin"], 300, 10)]:
        assert abs(value - exact) < 4 * se < 4 * limit
    assert (trr.time, trr.description.time_unit) == (pytest.approx(0.05 * FRAMES), "ps")

    cell = universe.trajectory.ts.triclinic_dimensions.astype(float)
    (lx, _, _), (xy, ly, _), (xz, yz, lz) = cell
    tilts = (0, xy, xz, xy + xz)
    sampler, counts = torsamp.Sampler(300, units="gromacs", symmetry="polar", bins=20), 0
    with open(tmp_path / "gas.dump", "w") as dump:
        for step, (positions, forces) in enumerate(read(universe)):
            dump.write(f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n{len(forces)}\n"
                       f"ITEM: BOX BOUNDS xy xz yz pp pp pp\n{min(tilts)} {lx + max(tilts)} {xy}\n"
                       f"{min(0, yz)} {ly + max(0, yz)} {xz}\n0 {lz} {yz}\n"
                       "ITEM: ATOMS id mol mass x y z fx fy fz\n")
            ids = np.arange(len(forces))
            np.savetxt(dump, np.c_[ids + 1, ids // 3 + 1, np.tile(MASSES, MOLECULES), positions,
                                   KCAL * forces], "%.17g")
            arms = positions.reshape(-1, 3, 3) - positions[::3, None]
            arms -= np.round(arms @ np.linalg.inv(cell)) @ cell
            torques = np.cross(arms, forces.reshape(-1, 3, 3)).sum(axis=1)
            sampler.add_frame(arms.sum(axis=1), torques)
            bonds = sum(MDAnalysis.lib.distances.minimize_vectors(
                positions[k::3] - positions[::3], universe.dimensions) for k in (1, 2))
            counts += np.histogram(np.arccos(bonds[:, 2] / np.linalg.norm(bonds, axis=1)), 20,
                                   (0, np.pi))[0]
    harness.torsamp("import", tmp_path / "gas.dump", "-o", tmp_path / "dump.h5", "--units=real",
                    "--temperature=300", "--from=1", "--to=2,3", "--bins=20")

    unconverted = MDAnalysis.Universe(str(gas / "gas.gro"), str(tmp_path / "gas.dump"),
                                      format="LAMMPSDUMP")
    with pytest.raises(torsamp.TorsampError, match="unit of these forces"):
        OrientationDistribution(unconverted.atoms, 300, from_=1, to=2).run()

    profile = trr.profile()
    for other in (torsamp.load(tmp_path / "dump.h5"), sampler.result()):
        assert list(other.profile()) == list(profile)
        for name, values in other.profile().items():
            np.testing.assert_allclose(values, profile[name], rtol=1e-6, atol=1e-8, err_msg=name)
        assert other.summary()["p2_torque"] == pytest.approx(summary["p2_torque"], rel=1e-6)
    solid_angles = -2 * np.pi * np.diff(np.cos(np.linspace(0, np.pi, 21)))
    assert np.allclose(profile["counting"] * solid_angles * FRAMES * MOLECULES, counts)


def test_the_units_of_gromacs_may_be_named(gas, tmp_path):
    for name, words in (("plain.h5", []), ("named.h5", ["--units=gromacs"])):
        imported(gas, tmp_path / name, "gas.trr", *AXIS, "--skip=140", *words)
    assert same(*(torsamp.load(tmp_path / name).profile() for name in ("plain.h5", "named.h5")))


def test_the_class_follows_the_conventions_of_mdanalysis(gas):
    universe = universe_of(gas)
    analysis = OrientationDistribution(universe.atoms, 300, from_="OW", to=["HW1", "HW2"], bins=20)
    assert analysis.run().results.result.time == pytest.approx(0.05 * FRAMES)
    results = analysis.run(start=10, stop=110, step=2).results
    assert results.result.time == pytest.approx(5) and results.warnings == []

    universe.add_TopologyAttr("charges", np.tile(CHARGES, MOLECULES))
    dipole = OrientationDistribution(universe.atoms, 300, dipole=True, bins=20)
    assert dipole.run(10, 110, 2).results.summary["p1_torque"] == pytest.approx(
        results.summary["p1_torque"], rel=1e-4)


def test_molecules_are_the_topologys_or_what_bonds_join_or_residues():
    universe = MDAnalysis.Universe.empty(10, 5, atom_resindex=np.arange(10) // 2)
    assert molecule_numbers(universe.atoms)[0][::2].tolist() == [1, 2, 3, 4, 5]
    universe.add_TopologyAttr("bonds", [(2, 3), (9, 4), (5, 6), (8, 1)])
    assert molecule_numbers(universe.atoms)[0][::2].tolist() == [1, 2, 1, 1, 1]
    universe.add_TopologyAttr("molnums", [0, 0, 1, 1, 2])
    assert molecule_numbers(universe.atoms)[0][::2].tolist() == [1, 1, 2, 2, 3]


def test_frames_without_forces_are_left_out_and_a_file_without_any_gives_counting(gas, tmp_path):
    universe = universe_of(gas)
    frames = read(universe)
    write(universe, tmp_path / "sparse.trr", frames, has_forces=lambda k: k % 3 == 0)
    said = imported(gas, tmp_path / "sparse.h5", tmp_path / "sparse.trr", *AXIS)
    assert "left out 100 frames" in said
    assert torsamp.load(tmp_path / "sparse.h5").description.shortest == 0.15

    write(universe, tmp_path / "gas.xtc", frames)
    assert "nstfout" in imported(gas, tmp_path / "xtc.h5", tmp_path / "gas.xtc", *AXIS)
    assert torsamp.load(tmp_path / "xtc.h5").profile().estimators == ["counting", "spectral"]


def test_several_files_are_parts_of_one_run_or_replicas(gas, tmp_path):
    universe = universe_of(gas)
    frames, parts = read(universe)[:40], [tmp_path / "a.trr", tmp_path / "b.trr"]
    write(universe, parts[0], frames[:21])
    write(universe, parts[1], frames[20:], start=1)
    assert "--join time" in imported(gas, tmp_path / "out.h5", *parts, *AXIS, status=2)
    for join, replicas, time in (("time", 1, 2), ("none", 2, 2.05)):
        imported(gas, tmp_path / "out.h5", *parts, *AXIS, "--join", join, "--force")
        result = torsamp.load(tmp_path / "out.h5")
        assert (result.replicas, result.time) == (replicas, pytest.approx(time))


def test_bad_input_is_named(gas, tmp_path):
    atoms = universe_of(gas).atoms
    for group, options, cause in [
            (atoms, dict(from_="OW", to="HW3"), "HW3"), (atoms, dict(dipole=True), "charges"),
            (atoms[:-1], dict(from_=1, to=2), "molecule SOL 60, and lacks HW2"),
            (atoms[:0], dict(from_=1, to=2), "no atoms"), (atoms, {}, "axis"),
            (atoms, dict(from_=1, to=2, units="real"), "kJ/mol"),
            (atoms.select_atoms("prop z < 5", updating=True), dict(from_=1, to=2), "updating")]:
        with pytest.raises(torsamp.TorsampError, match=cause):
            OrientationDistribution(group, 300, **options).run()

    (tmp_path / "text.trr").write_text("no trajectory")
    for words, cause in [(["gas.trr", "--select=resname HOH"], "HOH' matches no atom.*SOL"),
                         ([tmp_path / "text.trr"], "text.trr")]:
        said = imported(gas, tmp_path / "out.h5", *words, *AXIS, status=2)
        assert re.fullmatch(f"torsamp: error: .*{cause}.*\n", said)
    assert not list(tmp_path.glob("*.h5")) and not list(tmp_path.glob(".import*"))


def test_the_manuals_example_runs(gas, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, target in (("conf.gro", "gas.gro"), ("traj.trr", "gas.trr")):
        (tmp_path / name).symlink_to(gas / target)
    names = {}
    exec(example_with("MDAnalysis"), names)
    assert same(names["analysis"].results.profile, harness.table("profile", "water.h5"))
