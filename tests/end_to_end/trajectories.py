"""Writes trajectories, imports them, and works out with NumPy what should come of them."""

import struct

import gsd.fl
import h5py
import numpy as np
from harness import torsamp

GAY_BERNE = "log/particles/md/pair/aniso/GayBerne/torques"


def random_bodies(seed, frames, particles):
    """Unit quaternions (w, i, j, k), and torques normal to the bodies' z axes."""
    random = np.random.default_rng(seed)
    q = random.normal(size=(frames, particles, 4))
    q /= np.linalg.norm(q, axis=-1, keepdims=True)
    return q, np.cross(turned(q, [0, 0, 1]), random.normal(size=(frames, particles, 3)))


def turned(q, vector):
    """q v q*"""
    w, v = q[..., :1], q[..., 1:]
    return vector + 2 * np.cross(v, np.cross(v, vector) + w * vector)


def dump_frame(step, names, *values, digits=17):
    rows = np.column_stack(values)
    lines = "".join(" ".join(f"{x:.{digits}g}" for x in row) + "\n" for row in rows)
    return (f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n{len(rows)}\n"
            f"ITEM: BOX BOUNDS pp pp pp\n0 9\n0 9\n0 9\nITEM: ATOMS {names}\n{lines}")


def read_dump(path, skip=""):
    """Every atom line of a dump, by column name, without the column of text to skip."""
    frames = [part.split("ITEM:")[0].splitlines() for part in
              path.read_text().split("ITEM: ATOMS")[1:]]
    columns = {name: k for k, name in enumerate(frames[0][0].split()) if name != skip}
    rows = np.loadtxt([x for f in frames for x in f[1:]], usecols=list(columns.values()))
    return dict(zip(columns, rows.T))


def write_gsd(path, frames, schema_version=(1, 4), schema="hoomd"):
    """Each frame is {chunk: array, or a list of strings}."""
    with gsd.fl.open(str(path), "wb", application="test", schema=schema,
                     schema_version=list(schema_version)) as file:
        for frame in frames:
            for name, data in frame.items():
                if isinstance(data, list):
                    data = np.array(data, f"S{max(map(len, data)) + 1}")[:, None].view(np.int8)
                file.write_chunk(name, np.ascontiguousarray(data))
            file.end_frame()
    return path


def as_version_1(path):
    """python3-gsd writes version 2 alone. Version 1 has 64 bytes for each name."""
    data = bytearray(path.read_bytes())
    location, slots = struct.unpack_from("2Q", data, 24)
    names = data[location:location + 64 * slots].rstrip(b"\0").split(b"\0")
    struct.pack_into("2Q", data, 24, len(data), len(names) + 1)
    struct.pack_into("I", data, 44, 1 << 16)
    path.write_bytes(data + b"".join(name.ljust(64, b"\0") for name in [*names, b""]))
    return path


class Imported:
    """An import's messages, and its sums over all replicas."""

    def __init__(self, folder, *arguments, temperature=1, name="result.h5", ranks=None):
        self.path = folder / name
        self.said = torsamp("import", *arguments, "-o", self.path, "--force", "--temperature",
                            temperature, ranks=ranks, cwd=folder).stderr
        with h5py.File(self.path) as file:
            self.attributes = dict(file.attrs)
            self.warnings = file["warnings"][()].decode().splitlines()
            replicas = list(file["replicas"].values())
            self.samples = sorted(replica.attrs["samples"] for replica in replicas)
            self.count, self.torque = (sum(replica[name][:].sum(axis=0) for replica in replicas)
                                       for name in ("count", "internal"))

    def holds(self, u, t=None, polar=False, tolerance=1e-9):
        """Checks the histograms against directions and torques. Two components mean a plane."""
        u = u.reshape(-1, u.shape[-1])
        if u.shape[1] == 2:
            top = 2 * np.pi if polar else np.pi
            angle = np.arctan2(u[:, 1], u[:, 0]) % top
            along = np.zeros(len(u)) if t is None else t.ravel()
        else:
            top = np.pi if polar else np.pi / 2
            u = u if polar else u * np.sign(u[:, 2:] + 1e-300)
            angle = np.arccos(u[:, 2] / np.linalg.norm(u, axis=1))
            phi = np.arctan2(u[:, 1], u[:, 0])
            t = np.zeros_like(u) if t is None else t.reshape(-1, 3)
            along = t[:, 1] * np.cos(phi) - t[:, 0] * np.sin(phi)
        grid = {"bins": len(self.count), "range": (0, top)}
        np.testing.assert_array_equal(self.count, np.histogram(angle, **grid)[0])
        np.testing.assert_allclose(self.torque, np.histogram(angle, weights=along, **grid)[0],
                                   atol=tolerance)
        return self


def refusal(folder, *arguments, ranks=None):
    """The message of an import that must be refused, and must leave nothing behind."""
    before = set(folder.iterdir())
    said = torsamp("import", *arguments, "-o", "refused.h5", "--temperature=1", status=2,
                   ranks=ranks, cwd=folder).stderr
    assert set(folder.iterdir()) == before
    assert said.count("torsamp: error:") == 1
    return said
