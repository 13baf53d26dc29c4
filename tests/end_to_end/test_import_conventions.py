"""What a file does not state: import finds it out, or guesses and warns for good."""

import struct

import numpy as np
import pytest
from harness import ROOT, summary, torsamp
from trajectories import (GAY_BERNE, Imported, dump_frame, random_bodies, refusal, turned,
                          write_gsd)

CASES = ROOT / "tests" / "trajectory" / "cases"
Q, T = random_bodies(5, 4, 12)
X, Y, Z = np.eye(3)
U = turned(Q, Z)
PLANAR = Q * [1, 0, 0, 1] / np.linalg.norm(Q[..., ::3], axis=-1, keepdims=True)
NAMED = "quatw quati quatj quatk"


def numbered(name, count=4):
    return " ".join(f"{name}[{k + 1}]" for k in range(count))


def dump(folder, names, *values):
    """Values have an entry for each frame, or are the same in all."""
    (folder / "dump").write_text("".join(
        dump_frame(10 * k, names, *(v[k] if len(v) == 4 else v for v in values)) for k in range(4)))
    return "dump"


def gsd(folder, first=(), q=Q, t=None):
    frames = [{"configuration/step": np.uint64([k]), "particles/N": np.uint32([12]),
               "particles/orientation": q[k]} for k in range(4)]
    for k in range(0 if t is None else 4):
        frames[k]["log/particles/md/constrain/Rigid/torques"] = t[k]
    frames[0].update(first)
    return write_gsd(folder / "run.gsd", frames)


@pytest.mark.parametrize("name, options, row, value, warning", [
    ("orient_w_first.dump", [], "p2", -0.037, "no torques confirm"),
    ("orient_w_first.dump", ["--quaternion=c_orient[*]"], "p2", 0.654, None),
    ("rigid_dimers.gsd", [], "p2", 0.649, None),
    ("rods_in_solvent.gsd", [], "p2", -0.004, None),
    ("rods_in_solvent.gsd", ["--body-axis=z"], "p2", -0.004, None),
    ("orientation_static.gsd", ["--torque=none"], "p2", 0.034, "`dynamic`"),
    ("lz0.gsd", [], "cos2", 0.879, "taken to be x"),
    ("lz0.gsd", ["--body-axis=x"], "cos2", 0.879, None),
    ("ellipse_c_equals_a.gsd", [], "cos2", 0.885, None),
    ("biaxial_2d.dump", [], "cos2", 0.986, None),
])
def test_files_that_are_easy_to_misread(tmp_path, name, options, row, value, warning):
    found = Imported(tmp_path, CASES / name, *options)
    assert summary(found.path)[row][0] == pytest.approx(value, abs=6e-4)
    assert [warning in text for text in found.warnings] == ([True] if warning else [])


@pytest.mark.parametrize("name, frames, orientations, said", [
    ("orientation_static.gsd", 1, 200, "only the first frame counts"),
    ("reset_offset.dump", 10, 40, "taken for a reset"),
    ("cut_then_append.dump", 5, 20, "dump:38: a frame breaks off"),
])
def test_which_frames_count(tmp_path, name, frames, orientations, said):
    found = Imported(tmp_path, CASES / name)
    assert (found.samples, found.count.sum()) == ([frames], orientations) and said in found.said


def test_the_advice_for_a_dump_local_works(tmp_path):
    path = CASES / "rigid_local.dump"
    advice = refusal(tmp_path, path).split("give ")[-1].replace("'", "").split()
    rows = np.array([line.split() for line in path.read_text().splitlines()
                     if len(line.split()) == 8], float)
    q, t = rows[:, 1:5] / np.linalg.norm(rows[:, 1:5], axis=1, keepdims=True), rows[:, 5:]
    axis = min(np.eye(3), key=lambda e: np.sum(np.sum(turned(q, e) * t, axis=1) ** 2))
    for options in (advice, ["--quaternion=c_r[2*5]", "--torque=c_r[6*]"]):
        found = Imported(tmp_path, path, *options, "--bins=7").holds(turned(q, axis), t)
        assert found.warnings == []
    assert "arbitrary sign" in Imported(tmp_path, path, *advice, "--symmetry=polar").warnings[0]
    assert "four columns" in refusal(tmp_path, path, "--quaternion=c_r[*]")


@pytest.mark.parametrize("name", ["c_orient", "c_q"])
@pytest.mark.parametrize("order", [[0, 1, 2, 3], [1, 2, 3, 0]])
def test_the_order_of_a_quaternion(tmp_path, name, order):
    path = dump(tmp_path, numbered(name) + " tqx tqy tqz", Q[..., order], T)
    assert Imported(tmp_path, path).holds(U, T).warnings == []
    assert Imported(tmp_path, path, "--torque=none", "--body-axis=z").holds(U).warnings == []
    path = dump(tmp_path, numbered(name), PLANAR[..., order])
    found = Imported(tmp_path, path, "--body-axis=x")
    assert found.holds(turned(PLANAR, X)[..., :2]).warnings == []

    noisy = T + np.random.default_rng(1).normal(size=T.shape)
    path = dump(tmp_path, numbered(name) + " tqx tqy tqz", Q[..., order], noisy)
    custom = Q[..., order][..., [3, 0, 1, 2] if name == "c_orient" else [0, 1, 2, 3]]
    found = Imported(tmp_path, path, "--body-axis=z").holds(turned(custom, Z), noisy)
    assert "by custom" in found.warnings[1] and "own axes" in found.warnings[0]


@pytest.mark.parametrize("axis", [X, Y, Z])
def test_torques_or_inertia_name_the_axis(tmp_path, axis):
    u = turned(Q, axis)
    t, inertia = np.cross(u, T[::-1]), np.tile(2 - 1.5 * axis, (12, 1))
    for path in (dump(tmp_path, NAMED + " tqx tqy tqz", Q, t), gsd(tmp_path, t=t)):
        assert Imported(tmp_path, path).holds(u, t).warnings == []
    for path in (dump(tmp_path, NAMED + " inertiax inertiay inertiaz", Q, inertia),
                 gsd(tmp_path, {"particles/moment_inertia": inertia})):
        assert Imported(tmp_path, path).holds(u).warnings == []


ROD, STRIP = [[-1, 0, 0], [1, 0, 0]], [[-1, -3], [1, -3], [1, 3], [-1, 3]]


@pytest.mark.parametrize("first, axis", [
    ({f"state/hpmc/ellipsoid/{k}": np.float32([v]) for k, v in zip("abc", (1, 3, 1))}, Y),
    ({"state/hpmc/convex_spheropolyhedron/N": np.uint32([2]),
      "state/hpmc/convex_spheropolyhedron/vertices": np.float32(ROD)}, X),
    ({"particles/type_shapes": [f'{{"type": "ConvexPolyhedron", "vertices": {ROD}}}']}, X),
    ({"log/type_shapes": [f'{{"centers": {ROD}, "diameters": [1, 1], "type": "SphereUnion"}}']}, X),
    ({"particles/type_shapes": [f'{{"type": "Polygon", "vertices": {STRIP}}}']}, Y[:2]),
    ({"state/hpmc/convex_polygon/N": np.uint32([4]),
      "state/hpmc/convex_polygon/vertices": np.float32(STRIP)}, Y[:2]),
])
def test_every_place_for_a_shape(tmp_path, first, axis):
    q = Q if len(axis) == 3 else PLANAR
    u = turned(q, np.append(axis, 0)[:3])[..., :len(axis)]
    assert Imported(tmp_path, gsd(tmp_path, first, q)).holds(u).warnings == []


def test_an_axis_that_nothing_tells(tmp_path):
    assert "taken to be z" in Imported(tmp_path, gsd(tmp_path)).holds(U).warnings[0]
    locked = {"particles/moment_inertia": np.tile(X, (12, 1))}
    assert "taken to be z" in Imported(tmp_path, gsd(tmp_path, locked)).holds(U).warnings[0]
    assert Imported(tmp_path, gsd(tmp_path, {GAY_BERNE: T[0]}), "--torque=none").warnings == []


def test_the_third_size_counts_only_out_of_the_plane(tmp_path):
    discs = np.tile([1, 0.2, 1], (12, 1))
    path = dump(tmp_path, NAMED + " shapex shapey shapez", PLANAR, discs)
    Imported(tmp_path, path).holds(turned(PLANAR, X)[..., :2])
    path = dump(tmp_path, NAMED + " shapex shapey shapez", Q, discs)
    Imported(tmp_path, path, "--dimensions=2").holds(turned(Q, Y)[..., :2])


def test_a_biaxial_body_may_feel_an_axial_torque(tmp_path):
    path = dump(tmp_path, NAMED + " shapex shapey shapez tqx tqy tqz", Q, [[1, 2, 3]] * 12, T + U)
    assert Imported(tmp_path, path, "--body-axis=z").holds(U, T + U).warnings == []


def test_particles_that_never_turn(tmp_path):
    types, q = np.arange(12) % 2 + 1, Q.copy()
    q[:, 1::2] = [1, 0, 0, 0]
    found = Imported(tmp_path, dump(tmp_path, "type " + NAMED, types, q), "--body-axis=z")
    assert "type '2' keep the quaternion" in found.holds(U[:, ::2]).warnings[0]
    found = Imported(tmp_path, "dump", "--body-axis=z", "--types=1,7").holds(U[:, ::2])
    assert found.warnings == ["--types: no body is of type '7'"]
    q[3] = Q[3]
    found = Imported(tmp_path, dump(tmp_path, "type " + NAMED, types, q), "--body-axis=z")
    assert "they turn later" in found.said
    q[:, 1::2] = Q[0, 1::2]
    found = Imported(tmp_path, dump(tmp_path, "type " + NAMED, types, q), "--body-axis=z")
    assert "type '2' never turn" in found.holds(turned(q, Z)).warnings[0]
    found = Imported(tmp_path, dump(tmp_path, "mux muy muz", U[0])).holds(U[0], polar=True)
    assert "update dipole" in found.warnings[0]


@pytest.mark.parametrize("dot", ["", "."])
def test_columns_from_ovito(tmp_path, dot):
    names = " ".join(f"{name}{dot}{k}" for name, letters in
                     [("Orientation", "XYZW"), ("AsphericalShape", "XYZ"), ("Torque", "XYZ")]
                     for k in letters)
    path = dump(tmp_path, names, Q[..., [1, 2, 3, 0]], [[1, 1, 3]] * 12, T)
    assert Imported(tmp_path, path).holds(U, T).warnings == []


@pytest.mark.parametrize("start", [struct.pack("q", -8) + b"DUMPATOM", struct.pack("2q", 0, 500),
                                   struct.pack("q", -10) + b"DUMPCUSTOM", b"\xe8\x03\xfe\x01"])
def test_a_binary_dump_is_called_so(tmp_path, start):
    (tmp_path / "dump").write_bytes(start + bytes(range(128, 256)))
    assert "binary2txt" in refusal(tmp_path, "dump")


def test_kelvin(tmp_path):
    path = dump(tmp_path, "mux muy muz tqx tqy tqz", U, T)
    assert "if it is in kelvin" in Imported(tmp_path, path, temperature=300).warnings[0]
    found = Imported(tmp_path, path, "--units=real", temperature=300)
    assert found.warnings == [] and found.attributes["boltzmann"] == 0.0019872067
    found = Imported(tmp_path, path, "--units=gromacs", temperature=300)
    assert "300 K is kT = 2.49434 kJ/mol" in found.said


def test_a_warning_names_its_trajectory_and_outlives_a_merge(tmp_path):
    (tmp_path / dump(tmp_path, "mux muy muz tqx tqy tqz", U, T + U)).rename(tmp_path / "noisy")
    clean = dump(tmp_path, "mux muy muz tqx tqy tqz", U[::-1], T[::-1])
    found = Imported(tmp_path, clean, "noisy")
    assert found.warnings[0].startswith("noisy: about") and found.said.count("own axes") == 1
    torsamp("merge", found.path, "-o", tmp_path / "merged.h5")
    assert found.warnings[0] in torsamp("profile", tmp_path / "merged.h5").stderr
