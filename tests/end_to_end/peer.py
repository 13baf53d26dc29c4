"""A Gay-Berne study and one of its snapshots, handed to LAMMPS."""

import configparser
import subprocess
from pathlib import Path

import numpy as np

from harness import columns, torsamp


def run_lammps(run: Path, commands: str) -> str:
    """Sets up the run's last configuration, with its potential unshifted, and runs the commands.

    They find the variables `kt`, `energy` and `pressure`, and the quaternions `c_q`. Returns
    what LAMMPS prints.
    """
    study = configparser.ConfigParser()
    study.read(run / "resolved.ini")
    keys = {name: float(value) for name, value in study["gay-berne"].items() if name != "shift"}
    width, length = keys["sigma"], keys["sigma"] * keys["elongation"]
    edges = study["system"]["box"].split()
    start = columns(torsamp("snapshot", run, "--format", "csv").stdout)
    # Half a turn about the bisector of z and u takes z to u.
    turns = np.column_stack([start["ux"], start["uy"], start["uz"] + 1])
    turns /= np.linalg.norm(turns, axis=1)[:, None]
    count, density = len(turns), 6 / (np.pi * width ** 2 * length)
    (run / "peer.data").write_text("\n".join([
        f"\n{count} atoms\n{count} ellipsoids\n1 atom types",
        *(f"0 {edge} {axis}lo {axis}hi" for axis, edge in zip("xyz", edges)), "\nAtoms\n",
        *(f"{k + 1} 1 1 {density} {x} {y} {z}"
          for k, (x, y, z) in enumerate(zip(start["x"], start["y"], start["z"]))), "\nEllipsoids\n",
        *(f"{k + 1} {width} {width} {length} 0 {x} {y} {z}" for k, (x, y, z) in enumerate(turns)),
        ""]))
    walls = study["walls"]
    wall = " ".join(walls.get(key, "") for key in ("epsilon", "sigma", "cutoff"))
    closed = walls["potential"] == "lj93"
    depths = f"1 1 {1 / keys['depth-ratio']}"
    (run / "peer.in").write_text(f"""
        units lj
        atom_style ellipsoid
        boundary p p {'f' if closed else 'p'}
        read_data peer.data
        pair_style gayberne 1 {keys['nu']} {keys['mu']} {keys['cutoff']}
        pair_coeff 1 1 {keys['epsilon']} {keys['well-width']} {depths} {depths}
        neighbor {0.4 * keys['well-width']} bin
        neigh_modify delay 0
        {f'fix walls all wall/lj93 zlo EDGE {wall} zhi EDGE {wall}' if closed else ''}
        variable kt equal {study['system']['temperature']}
        compute virial all pressure NULL pair
        compute q all property/atom quatw quati quatj quatk
        variable energy equal c_thermo_pe/atoms
        variable pressure equal c_virial+atoms*v_kt/vol
        thermo_style custom step pe c_virial
        thermo_modify norm no
        {commands}
        """)
    return subprocess.run(["lmp", "-in", "peer.in", "-log", "none"], cwd=run, text=True,
                          capture_output=True, check=True, stdin=subprocess.DEVNULL).stdout
