"""The forms of a single LAMMPS dump, each against NumPy."""

import gzip
import re

import numpy as np
import pytest
from harness import torsamp
from trajectories import Imported, dump_frame, random_bodies, refusal, turned

Q, T = random_bodies(1, 4, 30)
U = turned(Q, [0, 0, 1])
IDS = np.arange(1, 31)
DIPOLES = "id mux muy muz tqx tqy tqz"
FRAMES = [dump_frame(100 * k, DIPOLES, IDS, 1.7 * U[k], T[k]) for k in range(4)]
PLAIN = "".join(FRAMES)
QUATERNION = "quatw quati quatj quatk"


def write(folder, content):
    (folder / "dump").write_bytes(content if isinstance(content, bytes) else content.encode())
    return "dump"


def load(folder, content, *options, **keywords):
    return Imported(folder, write(folder, content), *options, **keywords)


def dump(names, *values):
    """Values with an entry for each frame, or the same in all."""
    return "".join(dump_frame(100 * k, names, *(v[k] if len(v) == 4 else v for v in values))
                   for k in range(4))


def atom_lines(text, change):
    return re.sub(r"(?m)^\d+( \S+){6}$", lambda line: change(line[0]), text)


SAME = {
    "plain": PLAIN,
    "gzip": gzip.compress(PLAIN.encode()),
    "appended gzip": b"".join(gzip.compress(frame.encode()) for frame in FRAMES),
    "windows": "\ufeff" + PLAIN.replace("\n", " \r\n"),
    "tabs": PLAIN.replace(" ", "\t "),
    "comments": "# by hand\n" + PLAIN.replace("\n", "\n\n# text\n"),
    "triclinic": PLAIN.replace("pp pp pp", "xy xz yz pp pp ff").replace("\n0 9", "\n0 9 0.5"),
    "general box": PLAIN.replace("pp pp pp", "abc origin").replace("\n0 9", "\n9 0 0 -1"),
    "no flags": PLAIN.replace(" pp pp pp", ""),
    "text column": atom_lines(PLAIN, "Ar {}".format).replace("ATOMS id", "ATOMS element id"),
    "no last newline": atom_lines(PLAIN, "{} 7".format).replace("tqz", "tqz mol").rstrip(),
    "plus signs": atom_lines(PLAIN, lambda line: re.sub(r" (\d)", r" +\1", line)),
    "zeros after a crash": PLAIN + "\0" * 5000,
}


@pytest.mark.parametrize("form", SAME)
def test_forms_give_the_same_sums(tmp_path, form):
    found = load(tmp_path, SAME[form]).holds(U, T, polar=True)
    assert (found.attributes["interval"], found.samples) == (100, [4])
    assert "dipole mux,muy,muz" in found.said and "every 100 steps" in found.said
    assert "own axes" not in found.said and "dropped" not in found.said


@pytest.mark.parametrize("names, order, options", [
    (QUATERNION, [0, 1, 2, 3], []),
    ("quatk quatw quati quatj", [3, 0, 1, 2], []),
    ("c_qi c_qj c_qk c_qw", [1, 2, 3, 0], []),
    ("c_q[1] c_q[2] c_q[3] c_q[4]", [0, 1, 2, 3], []),
    ("c_quat[1] c_quat[2] c_quat[3] c_quat[4]", [0, 1, 2, 3], []),
    ("c_orient[1] c_orient[2] c_orient[3] c_orient[4]", [1, 2, 3, 0], []),
    ("c_q[1] c_q[2] c_q[3] c_q[4]", [1, 2, 3, 0], ["--quaternion=c_q[4],c_q[1],c_q[2],c_q[3]"]),
])
def test_quaternion_orders(tmp_path, names, order, options):
    text = dump(names + " tqx tqy tqz", Q[..., order], T)
    found = load(tmp_path, text, "--body-axis=z", *options).holds(U, T)
    assert "w,i,j,k = " + ",".join(np.array(names.split())[np.argsort(order)]) in found.said
    assert "own axes" not in found.said


def test_a_wrong_order_that_is_given_is_noticed(tmp_path):
    text = dump("c_q[1] c_q[2] c_q[3] c_q[4] tqx tqy tqz", Q[..., [1, 2, 3, 0]], T)
    found = load(tmp_path, text, "--body-axis=z", "--quaternion=c_q[*]")
    assert "about the bodies' own axes" in found.said


def test_each_shape_names_its_axis(tmp_path):
    shapes = np.tile([[3, 1, 1], [2, 0.5, 2], [1, 1, 3], [1, 1, 1], [0, 0, 0]], (6, 1))
    q = Q * (shapes[:, :1] > 0)
    found = load(tmp_path, dump(QUATERNION + " shapex shapey shapez", q, shapes))
    found.holds(np.stack([turned(Q[:, k::5], np.eye(3)[k]) for k in range(3)]))
    assert "left out 12 particles" in found.said and "tqx tqy tqz" in found.said
    found = load(tmp_path, dump(QUATERNION, q), "--body-axis=y")
    found.holds(turned(Q[:, shapes[:, 0] > 0], [0, 1, 0]))


def test_two_dimensions(tmp_path):
    phi = np.random.default_rng(2).uniform(-7, 7, (4, 30))
    u, zero = np.stack([np.cos(phi), np.sin(phi)], axis=-1), np.zeros(30)
    load(tmp_path, dump("mux muy tqz", 3 * u, T[..., 2])).holds(u, T[..., 2], polar=True)
    half = phi / 2
    text = dump(f"z {QUATERNION} tqx tqy tqz", zero, np.cos(half), zero, zero, np.sin(half), T)
    load(tmp_path, text, "--body-axis=x").holds(u, T[..., 2])
    assert "normal to the plane" in refusal(tmp_path, "dump", "--body-axis=z", "--dimensions=2")
    assert "whole sphere" in refusal(tmp_path, "dump", "--body-axis=x", "--degree=4")
    assert "--axis" in refusal(tmp_path, "dump", "--body-axis=x", "--axis=1,0,0")
    assert "--dimensions" in refusal(tmp_path, write(tmp_path, dump("z mux muy", IDS, u)))
    assert "third column" in refusal(tmp_path, "dump", "--dimensions=3")
    found = load(tmp_path, PLAIN, "--dimensions=2").holds(U[..., :2], T[..., 2], polar=True)
    assert "projected" in found.said


def test_an_aligned_start_does_not_pass_for_a_plane(tmp_path):
    u = U.copy()
    u[0] = [1, 0, 0]
    assert load(tmp_path, dump("mux muy muz", u)).attributes["dimensions"] == 3
    u[:3] = U[:3] * [1, 1, 0]
    assert "--dimensions 3" in refusal(tmp_path, write(tmp_path, dump("mux muy muz", u)))


@pytest.mark.parametrize("axis", [[1, 0, 0], [0, 0, -2], [1, -2, 3], [1e-9, 0, -1]])
def test_the_polar_axis_turns_torques_too(tmp_path, axis):
    z = axis / np.linalg.norm(axis)
    x = np.cross(z, [0.3, 1, 0.2]) / np.linalg.norm(np.cross(z, [0.3, 1, 0.2]))
    basis = np.column_stack([x, np.cross(z, x), z])
    found = load(tmp_path, PLAIN, "--axis=" + ",".join(map(str, axis)))
    found.holds(U @ basis, T @ basis, polar=True)


def test_named_columns_types_and_skip(tmp_path):
    text = dump("type v_a v_b v_c c_t[1] c_t[2] c_t[3]", IDS % 3 + 1, 1e-30 * U, T)
    options = ["--direction=v_a,v_b,v_c", "--torque=c_t[1],c_t[2],c_t[3]", "--bins=24"]
    assert "'1', '2', '3' together" in load(tmp_path, text, *options).holds(U, T).said
    chosen = IDS % 3 != 1
    found = load(tmp_path, text, *options, "--types=3,1", "--skip=1", "--symmetry=polar")
    found.holds(U[1:, chosen], T[1:, chosen], polar=True)
    load(tmp_path, PLAIN, "--torque=none").holds(U, polar=True)


def test_a_changing_atom_count(tmp_path):
    counts = [30, 7, 0, 19]
    text = "".join(dump_frame(k, DIPOLES, IDS[:n], U[k, :n], T[k, :n])
                   for k, n in enumerate(counts))
    present = np.arange(30) < np.array(counts)[:, None]
    assert "unevenly" in load(tmp_path, text).holds(U[present], T[present], polar=True).said


def test_restarts_and_a_cut(tmp_path):
    again = dump_frame(100, DIPOLES, IDS[::-1], U[1, ::-1], T[1, ::-1], digits=6)
    units = "ITEM: UNITS\nlj\n"
    for text, said in [
        (units + FRAMES[0] + FRAMES[1] + units + again + FRAMES[2] + FRAMES[3], "1 repeated frame"),
        ("".join(FRAMES[:3]) + again + FRAMES[2] + FRAMES[3], "2 repeated frames"),
        (PLAIN + PLAIN, "4 repeated frames"),
        (PLAIN + FRAMES[1].replace("\n100\n", "\n400\n")[:-3], "cut short"),
        (gzip.compress((PLAIN + FRAMES[1].replace("\n100\n", "\n400\n")).encode())[:-40],
         "cut short"),
        (PLAIN.replace("\n200\n", "\n0\n").replace("\n300\n", "\n100\n"), "starts anew"),
        (re.sub(r"TIMESTEP\n\d+", "TIMESTEP\n0", PLAIN), "time is in frames"),
    ]:
        found = load(tmp_path, text).holds(U, T, polar=True)
        assert said in found.said and found.samples == [4]
    assert load(tmp_path, FRAMES[2]).holds(U[2], T[2], polar=True).samples == [1]


def test_units_and_time(tmp_path):
    timed = "".join(f"ITEM: TIME\n{1e5 + 0.1 * k}\n{frame}" for k, frame in enumerate(FRAMES))
    found = load(tmp_path, "ITEM: UNITS\nreal\n" + timed, temperature=300)
    assert found.attributes["temperature"] == pytest.approx(0.59616201)
    assert found.attributes["interval"] == 0.1 and "every 0.1 fs" in found.said
    assert "units are real" in refusal(tmp_path, "dump", "--units=metal")
    for units, boltzmann in {"lj": 1, "metal": 8.6173e-5, "si": 1.38065e-23, "cgs": 1.38065e-16,
                             "electron": 3.1668e-6, "micro": 1.38065e-8, "nano": 0.0138065}.items():
        found = load(tmp_path, PLAIN, "--units", units, temperature=250)
        assert found.attributes["temperature"] / 250 / boltzmann == pytest.approx(1, rel=1e-5)


def with_line(number, line):
    lines = PLAIN.splitlines()
    lines[number - 1] = line
    return "\n".join(lines) + "\n"


def damaged_gzip():
    data = bytearray(gzip.compress(PLAIN.encode()))
    data[-6] ^= 1
    return bytes(data)


BAD = {
    "dump:51: column 'muy': 'x' is not": with_line(51, "1 0 x 1 0 0 0"),
    "dump:51: column 'tqz': '-nan' is not finite": with_line(51, "1 0 0 1 0 0 -nan"),
    "dump:51: column 'tqx': 1e+308 is too large": with_line(51, "1 0 0 1 1e308 0 0"),
    "dump:51: 6 values for 7 columns": with_line(51, "1 0 0 1 0 0"),
    "dump:51: 8 values for 7 columns": with_line(51, "1 0 0 1 0 0 0 0"),
    "dump:39: expected ITEM:": with_line(4, "29"),
    "no whole frame; dump:40: a frame breaks off": PLAIN.replace("\n30\n", "\n9000000\n"),
    "dump:4: NUMBER OF ATOMS: 99999999999 is over": with_line(4, "99999999999"),
    "dump:4: NUMBER OF ATOMS: must be at least 0": with_line(4, "-1"),
    "dump:41: TIMESTEP": with_line(41, "soon"),
    "dump:3: 'ITEM: DIMENSION' does not belong": with_line(3, "ITEM: DIMENSION"),
    "dump:7: this frame has no ITEM: TIMESTEP": PLAIN.split("\n", 2)[2],
    "dump:9: there are two columns 'mux'": PLAIN.replace("id mux", "mux mux"),
    "--quaternion W,I,J,K or --direction": dump("c_a[1] c_a[2] c_a[3] c_a[4]", Q),
    "or --direction mux,muy,muz": dump(QUATERNION + " mux muy muz", Q, U),
    "give --body-axis": dump(QUATERNION, Q),
    "three different axes": dump(QUATERNION + " shapex shapey shapez", Q, [[1, 2, 3]] * 30),
    "no particle has an orientation": dump("mux muy muz", 0 * U),
    "step 400: only some of the frames": PLAIN + dump_frame(400, "mux muy muz", U[0]),
    "units change": FRAMES[0] + "ITEM: UNITS\nreal\n" + FRAMES[1],
    "neither a LAMMPS text dump": "30\nan xyz file\n",
    "no whole frame": "",
    "bare carriage return": PLAIN.replace("\n", "\r"),
    "no whole frame; dump:39: the last frame is cut short before a line break": FRAMES[0][:-1],
    "UTF-16": PLAIN.encode("utf-16"),
    "gzip data are damaged": damaged_gzip(),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_files_are_named(tmp_path, message):
    assert message in refusal(tmp_path, write(tmp_path, BAD[message]))


@pytest.mark.parametrize("option, message", [
    ("--skip=4", "leaves none"), ("--axis=0,0,0", "no direction"), ("--axis=1,0", "three"),
    ("--direction=mux,muy,mu", "did you mean"), ("--quaternion=a,a,b,c", "all different"),
    ("--body-axis=w", "none of x, y, z"), ("--body-axis=x", "needs a quaternion"),
    ("--types=1", "column type"), ("--units=imperial", "none of lj"), ("--degree=65", "limit"),
    ("--torque=tqz", "three columns"), ("absent", "No such file"), (".", "directory"),
])
def test_bad_options_are_named(tmp_path, option, message):
    assert message in refusal(tmp_path, write(tmp_path, PLAIN), option)


def test_nothing_is_overwritten_unasked(tmp_path):
    path = load(tmp_path, PLAIN).path
    before = path.read_bytes()
    torsamp("import", "dump", "-o", path, "--temperature=2", status=2, cwd=tmp_path)
    torsamp("import", "dump", "-o", "dump", "--force", "--temperature=2", status=2, cwd=tmp_path)
    assert path.read_bytes() == before and (tmp_path / "dump").read_text() == PLAIN
