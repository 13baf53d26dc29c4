"""GSD files written by python3-gsd, each against NumPy."""

import gzip
import struct

import gsd.hoomd
import numpy as np
import pytest
from trajectories import (GAY_BERNE, Imported, as_version_1, random_bodies, refusal, turned,
                          write_gsd)

Q, T = random_bodies(3, 4, 12)
U = turned(Q, [0, 0, 1])
ORIENTATION = "particles/orientation"
RIGID = "log/particles/md/constrain/Rigid/torques"


def frames(first=(), q=Q, t=T):
    made = [{"configuration/step": np.uint64([50 * k]), "particles/N": np.uint32([len(q[k])]),
             ORIENTATION: q[k], GAY_BERNE: t[k]} for k in range(4)]
    made[0].update(first)
    return made


def load(folder, content, *options):
    return Imported(folder, write_gsd(folder / "run.gsd", content), *options)


def ellipsoid(a, b, c):
    return f'{{"type": "Ellipsoid", "a": {a}, "b": {b}, "c": {c}}}'


def test_the_high_level_writer_with_two_forces(tmp_path):
    with gsd.hoomd.open(str(tmp_path / "run.gsd"), "wb") as file:
        for k in range(4):
            frame = getattr(gsd.hoomd, "Frame", None) or gsd.hoomd.Snapshot
            frame = frame()
            frame.configuration.step = 50 * k
            frame.particles.N = 12
            frame.particles.orientation = Q[k]
            frame.log["particles/md/pair/aniso/GayBerne/torques"] = 0.25 * T[k]
            frame.log["particles/md/external/field/Magnetic/torques"] = 0.75 * T[k]
            frame.log["particles/net_torque"] = T[k] + 5
            file.append(frame)
    found = Imported(tmp_path, "run.gsd").holds(U, T, tolerance=1e-5)
    assert "body axis: z" in found.said and "every 50 steps" in found.said
    assert "own axes" not in found.said
    Imported(tmp_path, "run.gsd", "--torque", GAY_BERNE).holds(U, T / 4, tolerance=1e-5)


def test_versions_and_precisions(tmp_path):
    path = tmp_path / "run.gsd"
    Imported(tmp_path, as_version_1(write_gsd(path, frames()))).holds(U, T)
    Imported(tmp_path, write_gsd(path, frames(), schema_version=(2, 0))).holds(U, T)
    load(tmp_path, frames(q=np.float32(Q), t=np.float32(T))).holds(U, T, tolerance=1e-5)
    assert "version 3" in refusal(tmp_path, write_gsd(path, frames(), schema_version=(3, 0)))
    assert "'other'" in refusal(tmp_path, write_gsd(path, frames(), schema="other"))


def test_missing_chunks_fall_back_but_torques_do_not(tmp_path):
    content = frames()
    del content[2][GAY_BERNE], content[1][ORIENTATION], content[3]["particles/N"]
    found = load(tmp_path, content).holds(U[[0, 0, 3]], T[[0, 1, 3]])
    assert "were dropped" in found.said and "those of frame 0" in found.said

    content = frames()
    del content[0][ORIENTATION], content[3][ORIENTATION]
    content[3]["particles/N"] = np.uint32([5])
    found = load(tmp_path, content, "--torque=none")
    found.holds(np.vstack([[[0, 0, 1]] * 17, U[1], U[2]]))

    content = frames({"particles/types": ["A", "B"], "particles/typeid": np.uint32([1] * 12)})
    content[2].update({"particles/N": np.uint32([5]), ORIENTATION: Q[2, :5], GAY_BERNE: T[2, :5]})
    load(tmp_path, content, "--types=A").holds(U[2, :5], T[2, :5])


def test_without_steps_or_torques(tmp_path):
    found = load(tmp_path, [{"particles/N": np.uint32([12]), ORIENTATION: q} for q in Q]).holds(U)
    assert found.samples == [4] and "spectral smooths" in found.said and "logger" in found.said


def test_the_net_torque_is_the_last_resort(tmp_path):
    content = frames()
    for frame in content:
        frame["log/particles/net_torque"] = frame.pop(GAY_BERNE)
    assert "warning: net_torque" in load(tmp_path, content).holds(U, T).said


def test_shapes_and_types(tmp_path):
    first = {"particles/types": ["rod", "disc", "ball"],
             "particles/typeid": np.arange(12, dtype=np.uint32) % 3,
             "particles/type_shapes": [ellipsoid(1.5, 0.5, 0.5), ellipsoid(1, 0.2, 1),
                                       '{"type": "Sphere", "diameter": 1}']}
    u = np.stack([turned(Q[:, k::3], np.eye(3)[k]) for k in range(2)])
    load(tmp_path, frames(first)).holds(u, np.stack([T[:, 0::3], T[:, 1::3]]))
    load(tmp_path, frames(first), "--types=ball", "--body-axis=z").holds(U[:, 2::3], T[:, 2::3])
    assert "--types" in refusal(tmp_path, "run.gsd", "--types=cube")


def test_two_dimensions(tmp_path):
    q = Q * [1, 0, 0, 1] / np.linalg.norm(Q[..., ::3], axis=-1, keepdims=True)
    first = {"configuration/dimensions": np.uint8([2])}
    assert "--body-axis" in load(tmp_path, frames(first, q), "--torque=none").warnings[0]
    first["particles/type_shapes"] = [ellipsoid(1, 2, 0.5)]
    load(tmp_path, frames(first, q)).holds(turned(q, [0, 1, 0])[..., :2], T[..., 2])


def test_rigid_bodies_count_by_their_centres(tmp_path):
    content = frames({"particles/body": np.int32([0, 1, 2, -1, 0, 0, 1, 1, 2, 2, -2, -2])})
    for frame, t in zip(content, T):
        frame[RIGID] = 2 * t
    own = [0, 1, 2, 3, 10, 11]
    assert "rigid bodies" in load(tmp_path, content).holds(U[:, own], 3 * T[:, own]).said
    centres = frames({"particles/body": np.int32([0, 1, 2])}, Q[:, :3])
    load(tmp_path, centres).holds(U[:, :3], T[:, :3])


def test_a_file_cut_short_keeps_its_whole_frames(tmp_path):
    path = write_gsd(tmp_path / "run.gsd", frames())
    data = path.read_bytes()
    for cut, kept in ((1, 3), (800, 2)):
        path.write_bytes(data[:-cut])
        assert "cut short" in Imported(tmp_path, path).holds(U[:kept], T[:kept]).said
    for size in (100, 1000):
        path.write_bytes(data[:size])
        assert "past the end" in refusal(tmp_path, path)
    path.write_bytes(gzip.compress(data))
    assert "gzipped GSD" in refusal(tmp_path, path)


@pytest.mark.parametrize("first, message", [
    ({"particles/N": np.uint32([4e9])}, "frame 0, chunk 'particles/N'"),
    ({"particles/N": np.uint32([11])}, "chunk 'particles/orientation': expected 11 by 4"),
    ({ORIENTATION: Q[0] * np.nan}, "row 0 holds nan"),
    ({GAY_BERNE: T[0, :5]}, "torques': expected 12 by 3"),
    ({GAY_BERNE: np.vstack([T[0], T[1]])}, "covers 24 particles and the frame 12"),
    ({"particles/typeid": np.uint32([1] * 12)}, "typeid 1"),
    ({"particles/type_shapes": [ellipsoid(1, 2, 3)], GAY_BERNE: U[0]}, "--body-axis"),
])
def test_bad_chunks_are_named(tmp_path, first, message):
    assert message in refusal(tmp_path, write_gsd(tmp_path / "run.gsd", frames(first)))


ENTRY = 256 + 6 * 32  # in the index: the orientations of frame 1


@pytest.mark.parametrize("offset, form, value, message", [
    (16, "Q", 2**59, "index reaches past"),
    (32, "Q", 2**58, "names reaches past"),
    (44, "I", 3 << 16, "file version 3"),
    (ENTRY, "Q", 0, "out of order"),
    (ENTRY + 8, "Q", 2**61, "frame 1, chunk 'particles/orientation': 2305843009213693952 by 4"),
    (ENTRY + 16, "q", -8, "frame 1, chunk 'particles/orientation': it reaches past"),
    (ENTRY + 24, "I", 0, "damaged"),
    (ENTRY + 28, "H", 99, "without a name"),
    (ENTRY + 30, "B", 12, "damaged"),
])
def test_false_claims_are_refused(tmp_path, offset, form, value, message):
    path = write_gsd(tmp_path / "run.gsd", frames())
    data = bytearray(path.read_bytes())
    struct.pack_into(form, data, offset, value)
    path.write_bytes(data)
    assert message in refusal(tmp_path, path)
