"""Writes small valid trajectories into a folder for each kind, for the fuzzer to start from."""

import gzip
import struct
from pathlib import Path

import numpy as np
from trajectories import GAY_BERNE, dump_frame, random_bodies, write_gsd


def dump_seeds():
    q, t = random_bodies(1, 3, 2)
    ids = np.array([[1, 1], [2, 2]])
    shapes = np.array([[1, 1, 3], [3, 1, 3]])
    forms = {"id type mux muy muz tqx tqy tqz": lambda k: (ids, q[k, :, :3], t[k]),
             "id type mux muy z tqz": lambda k: (ids, q[k, :, :2], np.zeros(2), t[k, :, 2]),
             "id type c_q[1] c_q[2] c_q[3] c_q[4] shapex shapey shapez tqx tqy tqz":
             lambda k: (ids, q[k], shapes, t[k])}
    for names, values in forms.items():
        frames = [dump_frame(10 * k, names, *values(k), digits=3) for k in range(3)]
        timed = [f"ITEM: TIME\n{k / 2}\n{frames[k]}" for k in (0, 1, 1, 2)]
        yield "".join(frames).encode()
        yield ("ITEM: UNITS\nreal\n" + "".join(timed)).encode()
        yield gzip.compress("".join(frames).encode(), mtime=0)
        yield "".join(frames).replace("ATOMS", "ENTRIES").encode()


def molecule_seeds():
    random = np.random.default_rng(3)
    boxes = {"x y z": "pp pp ff\n0 9\n0 9\n0 9",
             "xs ys zs ix iy iz": "xy xz yz\n0 9 1\n0 9 0\n0 9 2",
             "xu yu zu mux muy muz tqx tqy tqz": "abc origin\n9 0 0 0\n1 9 0 0\n0 0 9 1"}
    for names, box in boxes.items():
        text = ""
        for step in range(2):
            text += (f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n9\nITEM: BOX BOUNDS {box}\n"
                     f"ITEM: ATOMS id mol type element mass q fx fy fz {names}\n")
            for k in random.permutation(9):
                text += f"{k + 1} {k // 3 + 1} {'2 H 1 1' if k % 3 else '1 O 9 -2'} "
                text += " ".join(map(str, random.integers(0, 9, 3 + len(names.split())))) + "\n"
        yield text.encode()


def compacted(data):
    """Without the index's unused room, in which most mutations would be lost."""
    index, entries, names, slots = struct.unpack_from("4Q", data, 8)
    listed = data[names:names + 64 * slots].rstrip(b"\0")
    listed += bytes(64 - len(listed) % 64)
    used = [entry for entry in struct.iter_unpack("QQQIHBB", data[index:index + 32 * entries])
            if entry[2]]
    start, chunks, table = 256 + len(listed) + 32 * len(used), b"", b""
    for frame, rows, at, columns, name, kind, flags in used:
        table += struct.pack("QQQIHBB", frame, rows, start + len(chunks),
                             columns, name, kind, flags)
        chunks += data[at:at + rows * columns * [1, 2, 4, 8, 1, 2, 4, 8, 4, 8][kind - 1]]
    header = struct.pack("4Q", 256 + len(listed), len(used), 256, len(listed) // 64)
    return data[:8] + header + data[40:256] + listed + table + chunks


def gsd_seeds():
    q, t = random_bodies(2, 3, 2)
    first = {"particles/types": ["A", "B"], "particles/typeid": np.uint32([0, 1]),
             "particles/type_shapes": ['{"type": "Ellipsoid", "a": 2, "b": 1, "c": 1}', "{}"],
             "particles/body": np.int32([0, 1]), "configuration/dimensions": np.uint8([3])}
    second = {"configuration/box": np.float32([3, 3, 3, 0, 1, 0]), "particles/position": t[0],
              "particles/moment_inertia": np.float32([[0, 1, 1], [0, 0, 0]]),
              "log/particles/a/forces": t[1], "state/hpmc/convex_polygon/N": np.uint32([2]),
              "state/hpmc/convex_polygon/vertices": np.float32([[0, 1], [0, -1]])}
    for precision in (np.float32, np.float64):
        for extra in ({}, first, second):
            frames = [{"configuration/step": np.uint64([k]), "particles/N": np.uint32([2]),
                       "particles/orientation": precision(q[k]), GAY_BERNE: precision(t[k])}
                      for k in range(3)]
            frames[0].update(extra)
            yield compacted(write_gsd(Path("seed.gsd"), frames).read_bytes())


KINDS = {"dump": dump_seeds, "molecules": molecule_seeds, "gsd": gsd_seeds}
for folder, seeds in KINDS.items():
    Path(folder).mkdir(exist_ok=True)
    for number, seed in enumerate(seeds()):
        for padding in range(12):  # the harness chooses its options by the size
            Path(folder, f"seed-{number}-{padding}").write_bytes(seed + b"\n" * padding)
