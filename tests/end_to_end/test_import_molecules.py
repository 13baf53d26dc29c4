"""Molecules, layers and the director's frame from dumps, each against NumPy."""

import h5py
import numpy as np
import pytest
from harness import summary, torsamp
from trajectories import GAY_BERNE, Imported, random_bodies, refusal, turned, write_gsd

RANDOM = np.random.default_rng(7)
EDGES, ORIGIN = np.array([[9, 0, 0], [-2, 8, 0], [1.5, 3, 10]]), np.array([-1, 2, -4])
TILTED = "xy xz yz pp pp pp\n-3 9.5 -2\n2 13 1.5\n-4 6 3"
GENERAL = "abc origin pp pp pp\n9 0 0 -1\n-2 8 0 2\n1.5 3 10 -4"

# Three frames of 40 molecules of three atoms, some of them outside the box.
R = ORIGIN + RANDOM.uniform(-1, 2, (3, 40, 1, 3)) @ EDGES + RANDOM.uniform(-1, 1, (3, 40, 3, 3))
F = RANDOM.normal(size=R.shape)
F -= F.mean(axis=(1, 2), keepdims=True)
MASS, CHARGE = np.array([16, 1, 2]), np.array([-0.8, 0.5, 0.3])
CENTRE = MASS @ R / MASS.sum()
TORQUE = np.cross(R - CENTRE[:, :, None], F).sum(axis=2)
BISECTOR = R[:, :, 1:].mean(axis=2) - R[:, :, 0]
IMAGE, FRACTION = np.divmod((R - ORIGIN) @ np.linalg.inv(EDGES), 1)
POSITIONS = {"x y z": ORIGIN + FRACTION @ EDGES, "xu yu zu": R, "xs ys zs": FRACTION,
             "xsu ysu zsu": FRACTION + IMAGE,
             "xs ys zs ix iy iz": np.concatenate([FRACTION, IMAGE], axis=-1)}
AXIS = ["--from=O", "--to=H"]


def atoms(style="x y z", force=F, **changes):
    """For each frame, the columns by name, atom by atom."""
    return [{"id": np.arange(1, 121), "mol": np.arange(120) // 3 + 1, "type": [1, 2, 2] * 40,
             "element": list("OHH") * 40, "mass": np.tile(MASS, 40), "q": np.tile(CHARGE, 40),
             **dict(zip(style.split(), POSITIONS[style][k].reshape(120, -1).T)),
             **dict(zip(["fx", "fy", "fz"], force[k].reshape(120, 3).T)), **changes}
            for k in range(3)]


def write(folder, frames, box=TILTED, without="", rows=np.arange(120), name="dump"):
    """Every frame has its atoms in another order."""
    text = ""
    for step, frame in enumerate(frames):
        kept = {key: values for key, values in frame.items() if key not in without.split()}
        text += (f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n{len(rows)}\nITEM: BOX BOUNDS "
                 f"{box if isinstance(box, str) else box[step]}\nITEM: ATOMS {' '.join(kept)}\n")
        for row in np.random.default_rng(step).permutation(rows):
            text += " ".join(str(values[row]) for values in kept.values()) + "\n"
    (folder / name).write_text(text)
    return name


@pytest.mark.parametrize("style", POSITIONS)
def test_molecules_are_made_whole(tmp_path, style):
    for box in (TILTED, GENERAL):
        found = Imported(tmp_path, write(tmp_path, atoms(style), box), *AXIS)
        assert found.holds(BISECTOR, TORQUE, polar=True).warnings == []


@pytest.mark.parametrize("options, axis", [
    (["--from=1", "--to=3"], R[:, :, 2] - R[:, :, 0]),
    (["--from=O,2", "--to=H,3"], (R[:, :, 2] - R[:, :, 0]) / 2),
    (["--dipole"], CHARGE @ R),
    (["--normal=O,2,3"], np.cross(R[:, :, 1] - R[:, :, 0], R[:, :, 2] - R[:, :, 0])),
])
def test_the_ways_to_name_an_axis(tmp_path, options, axis):
    Imported(tmp_path, write(tmp_path, atoms()), *options).holds(axis, TORQUE, polar=True)


def test_what_the_torque_is_made_of(tmp_path):
    about_mean = np.cross(R - R.mean(axis=2, keepdims=True), F).sum(axis=2)
    found = Imported(tmp_path, write(tmp_path, atoms(), without="mass"), *AXIS)
    assert "dump `mass`" in found.holds(BISECTOR, about_mean, polar=True).said
    own = {name: [k] * 120 for k, name in enumerate(["tqx", "tqy", "tqz"])}
    found = Imported(tmp_path, write(tmp_path, atoms(**own)), *AXIS)
    found.holds(BISECTOR, TORQUE + [0, 3, 6], polar=True)
    found = Imported(tmp_path, write(tmp_path, atoms(), without="fx fy fz"), *AXIS)
    assert "dump the forces" in found.holds(BISECTOR, polar=True).said


def test_molecules_that_are_spread_over_processors(tmp_path):
    names = [write(tmp_path, atoms(), rows=np.arange(k, 120, 2), name=f"a.{k}") for k in (0, 1)]
    assert Imported(tmp_path, *names, *AXIS).holds(BISECTOR, TORQUE, polar=True).warnings == []


def test_a_mixture(tmp_path):
    # Thirty waters, nine of another kind that also has an atom of type 2, and three ions.
    mixture = atoms(type=[1, 2, 2] * 30 + [3, 4, 2] * 9 + [5] * 3,
                    element=list("OHH" * 30 + "CND" * 9) + ["Na"] * 3,
                    mol=np.append(np.arange(117) // 3 + 1, [40, 41, 0]))
    for options in (["--types=1", "--from=1", "--to=2,3"], AXIS):
        found = Imported(tmp_path, write(tmp_path, mixture), *options)
        assert found.holds(BISECTOR[:, :30], TORQUE[:, :30], polar=True).warnings == []
    found = Imported(tmp_path, "dump", "--dipole").holds(CHARGE @ R[:, :39], TORQUE[:, :39], True)
    assert "different kinds" in found.warnings[0] and "left out 2 molecules" in found.said
    assert "molecule 1 has no atom 'C'" in refusal(tmp_path, "dump", "--from=C", "--to=2")


def test_a_chain_that_is_longer_than_the_box(tmp_path):
    path = np.cumsum(RANDOM.uniform(0, 1, (3, 120, 3)), axis=1)
    frames = atoms(mol=[1] * 120)
    for frame, r in zip(frames, path):
        frame.update(zip("xyz", (ORIGIN + ((r - ORIGIN) @ np.linalg.inv(EDGES)) % 1 @ EDGES).T))
    found = Imported(tmp_path, write(tmp_path, frames), "--from=1", "--to=120", "--torque=none")
    assert found.holds(path[:, -1] - path[:, 0], polar=True).warnings == []


def test_doubts_are_warnings(tmp_path):
    def warning(frames, *options, **keywords):
        (text,) = Imported(tmp_path, write(tmp_path, frames, **keywords), *options).warnings
        return text

    assert "half the box" in warning(atoms("xs ys zs", xs=RANDOM.uniform(size=120)), *AXIS)
    false_images = atoms(ix=[0] * 120, iy=[0] * 120, iz=[0] * 120)
    assert "leave some molecules split" in warning(false_images, *AXIS)
    assert "net charge" in warning(atoms(q=np.tile(CHARGE + 0.1, 40)), "--dipole")
    polarised = atoms()
    polarised[2]["q"] = 1.1 * polarised[2]["q"]
    assert "charges change" in warning(polarised, "--dipole")
    assert "next to no length" in warning(atoms(q=np.append([0] * 30, [CHARGE] * 30)), "--dipole")
    two_of_three = np.flatnonzero(np.arange(120) % 3 < 2)
    assert "gap beside every" in warning(atoms(), *AXIS, rows=two_of_three)
    noisy = atoms(force=F + RANDOM.normal(size=F.shape))
    assert "thermostat's noise" in warning(noisy, *AXIS)

    # Neither a part of the system nor a field along one axis looks like noise.
    for frames, rows in ((atoms(), np.arange(30, 120)), (atoms(force=F + [0, 0, 1]), range(120))):
        assert Imported(tmp_path, write(tmp_path, frames, rows=rows), *AXIS).warnings == []


@pytest.mark.parametrize("keywords, options, message", [
    ({}, ["--from=OW", "--to=H"], "no atom is named 'OW'; the names are 'H', 'O'"),
    ({"without": "element"}, AXIS, "no atom is named 'O', since the atoms have no names"),
    ({}, ["--from=1", "--to=4"], "no molecule has an atom 4"),
    ({}, [*AXIS, "--types=9"], "no molecule with an atom of type '9'"),
    ({"rows": np.delete(np.arange(120), 49)}, AXIS, "step 0: molecule 17 has atoms missing"),
    ({"rows": np.delete(np.arange(120), 48)}, [*AXIS, "--types=1"], "molecule 17 has atoms"),
    ({"rows": np.arange(118)}, ["--dipole"], "molecule 40 has atoms missing: it has 1"),
    ({"rows": np.append(np.arange(120), 6)}, AXIS, "atom 7 comes twice"),
    ({"without": "mol"}, AXIS, "the column mol"),
    ({"without": "q"}, ["--dipole"], "the column q"),
    ({"without": "x"}, AXIS, "need the positions"),
    ({"box": "pp pp pp\n0 9\n0 9"}, AXIS, "no whole ITEM: BOX BOUNDS"),
    ({}, [], "for molecules give --from and --to"),
    ({}, [*AXIS, "--select=water"], "--select needs --topology"),
    ({}, ["--topology=a.gro"], "needs one of"),
    ({}, ["--from=O"], "go together"),
    ({}, [*AXIS, "--dipole"], "needs one of"),
    ({}, ["--normal=O,H,H"], "three different atoms"),
    ({}, [*AXIS, "--layers=9", "--axis=1,0,0"], "normal to a face"),
    ({}, [*AXIS, "--layers=2000"], "over the limit"),
    ({"box": [f"pp pp ss\n0 9\n0 9\n0 {h}" for h in (9, 9, 8)]}, [*AXIS, "--layers=9"],
     "step 2: the box's height changes from 9 to 8"),
    ({}, [*AXIS, "--frame=director", "--director-fold=4"], "needs a plane"),
    ({}, [*AXIS, "--director-fold=4"], "needs --frame director"),
])
def test_faults_are_named(tmp_path, keywords, options, message):
    assert message in refusal(tmp_path, write(tmp_path, atoms(), **keywords), *options)


def check_layers(found, fraction, cosine, force, top=np.pi):
    with h5py.File(found.path) as file:
        (replica,) = file["replicas"].values()
        for name, weights in (("layer_count", None), ("layer_force", force.ravel())):
            stored = replica[name][:].sum(axis=0).reshape(5, 4)
            expected = np.histogram2d(fraction.ravel() % 1, np.arccos(cosine).ravel(), (5, 4),
                                      [(0, 1), (0, top)], weights=weights)[0]
            np.testing.assert_allclose(stored, expected, atol=1e-9)
        return file["box"][0]


def test_layers_of_molecules(tmp_path):
    u = BISECTOR / np.linalg.norm(BISECTOR, axis=-1, keepdims=True)
    found = Imported(tmp_path, write(tmp_path, atoms()), *AXIS, "--layers=5", "--bins=4")
    box = check_layers(found, (CENTRE[..., 2] + 4) / 10, u[..., 2], F.sum(axis=2)[..., 2])
    assert box == pytest.approx([9, 8, 10]) and found.warnings == []

    path = write(tmp_path, atoms("xu yu zu"), "pp pp pp\n1 8\n0 9\n0 11")
    found = Imported(tmp_path, path, *AXIS, "--layers=5", "--bins=4", "--axis=-1,0,0")
    box = check_layers(found, (8 - CENTRE[..., 0]) / 7, -u[..., 0], -F.sum(axis=2)[..., 0])
    assert box == pytest.approx([9, 11, 7])

    path = write(tmp_path, atoms("xu yu zu"), "pp pp ff\n0 9\n0 9\n0 9")
    assert "outside the box" in Imported(tmp_path, path, *AXIS, "--layers=5").warnings[0]
    path = write(tmp_path, atoms("xu yu zu"), [f"pp pp pp\n0 9\n0 9\n0 {h}" for h in (9, 9, 8)])
    assert "box changes" in Imported(tmp_path, path, *AXIS, "--layers=5").warnings[0]


def test_what_is_empty_is_called_by_its_name(tmp_path):
    found = Imported(tmp_path, write(tmp_path, atoms()), *AXIS, "--layers=200", "--bins=150")
    for words, parts in (("profile", "150 bins"), ("layers", "200 layers"),
                         ("profile --joint=200,2", "400 cells")):
        assert f"of the {parts} are empty" in torsamp(*words.split(), found.path).stderr


def test_layers_of_particles(tmp_path):
    q, t = random_bodies(8, 3, 120)
    u, r, f = turned(q, [0, 0, 1]), R.reshape(3, 120, 3), F.reshape(3, 120, 3)
    frames = atoms("xu yu zu")
    names = "mux muy muz tqx tqy tqz f_a[1] f_a[2] f_a[3]".split()
    for k, frame in enumerate(frames):
        frame.update(zip(names, np.hstack([u[k], t[k], f[k]]).T))
    options = ["--layers=5", "--bins=4"]
    found = Imported(tmp_path, write(tmp_path, frames, without="fx fy fz"), *options)
    check_layers(found.holds(u, t, polar=True), (r[..., 2] + 4) / 10, u[..., 2], f[..., 2])
    assert found.warnings == []
    found = Imported(tmp_path, write(tmp_path, frames, without="fx fy fz id"), *options)
    assert "were taken for the forces" in found.warnings[0]
    found = Imported(tmp_path, write(tmp_path, frames, without="fx fy fz f_a[1]"), *options)
    assert "spectral smooths" in found.holds(u, polar=True).said

    write_gsd(tmp_path / "run.gsd", [{
        "configuration/step": np.uint64([k]), "configuration/box": np.float32([3, 4, 8, 0, 0, 1]),
        "particles/N": np.uint32([120]), "particles/position": r[k], "particles/orientation": q[k],
        GAY_BERNE: t[k], "log/particles/a/forces": f[k], "log/particles/b/forces": 2 * f[k],
    } for k in range(3)])
    found = Imported(tmp_path, "run.gsd", *options)
    check_layers(found, r[..., 2] / 8 + 0.5, np.abs(u[..., 2]), 3 * f[..., 2], np.pi / 2)


def test_the_frame_of_the_director(tmp_path):
    u = BISECTOR / np.linalg.norm(BISECTOR, axis=-1, keepdims=True)
    own = u[..., :, None] * u[..., None, :]
    director = np.linalg.eigh(own.sum(axis=1, keepdims=True) - own)[1][..., -1]
    found = Imported(tmp_path, write(tmp_path, atoms()), *AXIS, "--frame=director")
    expected = np.mean(1.5 * np.sum(u * director, axis=-1) ** 2 - 0.5)
    assert summary(found.path)["p2"][0] == pytest.approx(expected, abs=1e-6)
    with h5py.File(found.path) as file:
        (trace,) = (replica["state/trace"][:] for replica in file["replicas"].values())
    order = 1.5 * np.linalg.eigvalsh(own.mean(axis=1))[:, -1] - 0.5
    np.testing.assert_allclose(trace[:, [0, 2]], np.column_stack([[1, 2, 3], order]), atol=1e-6)

    phi = RANDOM.normal(np.array([[0.3], [1], [2]]), 0.2, (3, 120)) + np.arange(120) * np.pi / 2
    planar = [{"mux": np.cos(angle), "muy": np.sin(angle)} for angle in phi]
    found = Imported(tmp_path, write(tmp_path, planar), "--frame=director", "--director-fold=4",
                     "--symmetry=head-tail")
    wave = np.exp(4j * phi)
    expected = np.mean(np.cos(4 * phi - np.angle(wave.sum(axis=1, keepdims=True) - wave)))
    assert summary(found.path)["cos4"][0] == pytest.approx(expected, abs=1e-6)
