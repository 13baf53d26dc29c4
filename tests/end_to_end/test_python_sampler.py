"""torsamp.Sampler on arrays."""

import tracemalloc
import warnings

import h5py
import numpy as np
import pytest

import harness
from drawn import example_with, same
import torsamp  # drawn has put it on the path

FIELD = 1.5  # V = -FIELD uz, in units of kT


def dipoles(frames, particles, seed=1):
    """Independent axes and their torques at kT = 1, as [frame, particle, component]."""
    random = np.random.default_rng(seed)
    z = np.log(np.exp(-FIELD) + 2 * np.sinh(FIELD) * random.random((frames, particles))) / FIELD
    turn = np.sqrt(1 - z * z) * np.exp(2j * np.pi * random.random(z.shape))
    axes = np.stack([turn.real, turn.imag, z], axis=-1)
    return axes, np.cross(axes, [0, 0, FIELD])


def sampled(*arrays, temperature=1, **options):
    sampler = torsamp.Sampler(temperature, **{"symmetry": "polar", "bins": 20, **options})
    for frame in zip(*arrays):
        sampler.add_frame(*frame)
    return sampler


def assert_close(ours, theirs, tolerance=1e-9):
    assert list(ours) == list(theirs)
    for name in ours:
        np.testing.assert_allclose(ours[name], theirs[name], rtol=tolerance, atol=tolerance)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("temperature, units, has_torques, warns", [
    (300, None, True, True), (300, "lj", True, False), (300, "real", True, False),
    (300, None, False, False), (2, None, True, False)])
def test_what_seems_to_be_kelvin_needs_units(temperature, units, has_torques, warns):
    sampler = sampled(*dipoles(3, 10)[:1 + has_torques], temperature=temperature, units=units)
    assert ("if it is in kelvin, give units=real" in " ".join(sampler.result().warnings)) == warns


def test_dipoles_follow_langevin_and_the_saved_file_gives_the_same_tables(tmp_path):
    kelvin = 1 / 0.0019872067  # at which kT is 1 kcal/mol
    sampler = sampled(*dipoles(400, 200), temperature=kelvin, units="real", degree=8)
    result = sampler.result()
    profile, edges = result.profile(bins=10), np.cos(np.linspace(0, np.pi, 11))
    exact = np.diff(np.exp(FIELD * edges)) / np.diff(edges) / (4 * np.pi * np.sinh(FIELD))
    assert profile.estimators == ["counting", "torque", "spectral"]
    for name in profile.estimators:
        assert np.all(np.abs(profile[name] - exact) < 4.5 * profile[name + "_se"])
        assert profile[name + "_se"].max() < 0.01
    assert result.summary()["implied_temperature_kelvin"].value == pytest.approx(kelvin, rel=0.03)
    assert result.warnings == [] and result.time == 400

    sampler.save(tmp_path / "run.h5")
    assert same(profile, harness.table("profile", tmp_path / "run.h5", "--bins=10"))
    sampler.add_frame([[0, 0, 1]], [[0, 0, 0]])
    assert result.profile(bins=5).rows == 5 and result.time == 400
    with pytest.raises(torsamp.TorsampError, match="exists"):
        sampler.save(tmp_path / "run.h5")
    sampler.save(tmp_path / "run.h5", replace=True)
    assert torsamp.load(tmp_path / "run.h5").time == 401


def test_any_strides_and_either_precision_are_read_in_place():
    axes, torques = (array.astype(np.float32).astype(float) for array in dipoles(20, 5000))
    expected = sampled(axes, torques).result().profile()
    wide = np.concatenate([torques, axes, axes], axis=2)
    for forms in [(axes.astype(np.float32), np.asfortranarray(torques)),
                  (wide[:, :, 3:6], wide[:, :, :3]), (axes[:, ::-1], torques[:, ::-1])]:
        tracemalloc.start()
        sampler = sampled(*forms)
        assert tracemalloc.get_traced_memory()[1] < axes[0].nbytes / 4
        tracemalloc.stop()
        assert_close(sampler.result().profile(), expected)
    assert_close(sampled(axes.astype(">f8"), torques.tolist()).result().profile(), expected)


def test_quaternions_a_polar_axis_and_skipping_are_as_for_import():
    axes, torques = dipoles(30, 100)
    expected = sampled(axes[5:], torques[5:]).result().profile()
    assert_close(sampled(axes, torques, skip=5).result().profile(), expected)
    turned = [np.roll(array[5:], 1, axis=2) for array in (axes, torques)]
    assert_close(sampled(*turned, axis=(2, 0, 0)).result().profile(), expected)
    for name, own in zip("xyz", np.eye(3)):
        # The shortest turn from the body's own axis to u, not normalised.
        quaternions = np.concatenate([1 + axes[5:] @ own[:, None], np.cross(own, axes[5:])], axis=2)
        assert_close(sampled(quaternions, torques[5:], body_axis=name).result().profile(), expected)


def test_a_plane_takes_angles_or_vectors_and_torques_may_be_left_out():
    angles = np.random.default_rng(1).vonmises(0, FIELD, (50, 100))
    torques = -FIELD * np.sin(angles)
    expected = sampled(angles, torques, dimensions=2).result().profile()
    vectors = 3 * np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=2)
    for forms in [(vectors[:, :, :2], torques), (vectors, torques[:, :, None] * [0, 0, 1])]:
        assert_close(sampled(*forms, dimensions=2).result().profile(), expected)
    counted = sampled(angles, dimensions=2).result().profile()
    assert "torque" not in counted
    assert np.allclose(counted["counting"], np.histogram(
        angles % (2 * np.pi), 20, (0, 2 * np.pi), density=True)[0])


@pytest.mark.parametrize("options, columns", [
    ({"frame": "director"}, 3), ({"frame": "director", "director_fold": 4, "dimensions": 2}, 2),
    ({"layers": 8, "walls": True}, 3), ({"layers": 8, "dimensions": 2}, 2)])
def test_the_directors_frame_and_layers_are_those_of_import(options, columns, tmp_path):
    random, box = np.random.default_rng(3), np.array([4., 5, 6])
    sampler = torsamp.Sampler(1, symmetry="polar", bins=10, **options)
    inside = np.arange(3) < columns
    with open(tmp_path / "dump", "w") as dump:
        for step in range(12):
            u, f, t = random.normal(size=(3, 40, 3)) * inside
            t, r = np.cross(u, t), random.random((40, 3)) * box * inside
            sampler.add_frame(u[:, :columns], t, positions=r[:, :columns], forces=f[:, :columns],
                              box=box[:columns])
            dump.write(f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n40\nITEM: BOX BOUNDS pp pp "
                       f"{'ff' if 'walls' in options else 'pp'}\n0 4\n0 5\n0 6\n"
                       "ITEM: ATOMS id x y z mux muy muz fx fy fz tqx tqy tqz\n")
            np.savetxt(dump, np.c_[1:41, r, u, f, t], "%.17g")
    sampler.save(tmp_path / "ours.h5")
    flags = harness.keys(**{name: value for name, value in options.items() if name != "walls"})
    harness.torsamp("import", tmp_path / "dump", "-o", tmp_path / "theirs.h5", "--temperature=1",
                    "--bins=10", *flags)
    with h5py.File(tmp_path / "ours.h5") as ours, h5py.File(tmp_path / "theirs.h5") as theirs:
        (a,), (b,) = ours["replicas"].values(), theirs["replicas"].values()
        names = ["count", "internal", "state/trace"]
        for name in names + ["layer_count", "layer_force", "layer_torque"] * ("layers" in options):
            np.testing.assert_allclose(a[name], b[name], atol=1e-9, err_msg=name)
        assert np.array_equal(ours["box"], theirs["box"]) or "layers" not in options


def test_a_refused_frame_is_named_and_loses_nothing():
    axes, torques = dipoles(12, 8)
    sampler = sampled(axes[:6], torques[:6])
    u, t = axes[0], torques[0]
    for arrays, cause in [
            ((u[:, :2], t), "dimensions=2"), ((u.T, t), "3 by 8"), ((u, t[:7]), "8 rows, not 7"),
            ((axes, torques), "one frame at a time"), ((u[:0], t[:0]), "needs a particle"),
            ((np.where(u == u[7, 1], np.nan, u), t), "axes: row 7 holds nan"),
            ((u, np.where(t == t[3, 0], -np.inf, t)), "torques: row 3 holds -inf"),
            ((u * (np.arange(8) != 2)[:, None], t), "row 2 is zero"), ((u,), "no torques"),
            ((u + 0j, t), "real numbers"), ((None, t), "axes must be given"),
            ((np.ma.masked_less(u, 0), t), "masked")]:
        with pytest.raises(torsamp.TorsampError, match=cause) as refusal:
            sampler.add_frame(*arrays)
        assert isinstance(refusal.value, ValueError)
    for frame in zip(axes[6:], torques[6:]):
        sampler.add_frame(*frame)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert same(sampler.result().profile(), sampled(axes, torques).result().profile())


@pytest.mark.parametrize("options, cause", [
    ({"temperature": 0}, "temperature"), ({"temperature": np.nan}, "temperature"),
    ({"bins": 2.5}, "bins"), ({"symmetry": "axial"}, "head-tail"), ({"units": "kJ"}, "real"),
    ({"dimensions": 2, "degree": 2}, "three dimensions"), ({"axis": (0, 0, 0)}, "no direction"),
    ({"frame": "body"}, "director"), ({"director_fold": 4}, "director"),
    ({"layers": 2000, "bins": 1000}, "at most"), ({"walls": True}, "layers"), ({}, "no frame")])
def test_bad_options_are_refused(options, cause):
    with pytest.raises(torsamp.TorsampError, match=cause):
        sampled(**options).result()


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(example_with("torsamp.Sampler("), names)
    assert names["result"].warnings == [] and torsamp.load("run.h5").time == names["result"].time
