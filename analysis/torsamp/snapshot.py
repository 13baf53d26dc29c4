"""One configuration, with the bodies' shape."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .table import Array, Table


@dataclass(frozen=True)
class Snapshot:
    positions: Array  # a row per particle, with two or three columns
    directions: Array  # unit vectors along the bodies' axes, likewise
    box: Array  # edge lengths; the box starts at the origin
    length: float  # of a body, along its axis
    width: float
    rectangular: bool
    rounded: bool = False  # a spherocylinder; a body that is neither is elliptical
    walls: bool = False  # whether they close the last axis
    on_grid: bool = False  # free rotors have no positions of their own

    @classmethod
    def from_tables(cls, bodies: Table, geometry: Table) -> Snapshot:
        """From the library's tables of those names."""
        names = "xy" if "phi" in bodies else "xyz"
        axes = ([np.cos(bodies["phi"]), np.sin(bodies["phi"])] if "phi" in bodies
                else [bodies["u" + name] for name in names])
        one = {name: column[0].item() for name, column in geometry.items()}
        return cls(positions=np.column_stack([bodies[name] for name in names]),
                   directions=np.column_stack(axes),
                   box=np.array([one["box_" + name] for name in names]),
                   length=one["length"], width=one["width"],
                   rectangular=one["shape"] == "rectangle",
                   rounded=one["shape"] == "spherocylinder", walls=bool(one["walls"]),
                   on_grid=bool(one["on_grid"]))

    @classmethod
    def from_dump(cls, text: str, dimensions: int) -> Snapshot:
        """Reads what `torsamp snapshot` prints, in which a body's axis is its own x."""
        lines = text.splitlines()
        atoms = dict(zip(lines[8].split()[2:], np.loadtxt(lines[9:], ndmin=2).T))
        w, i, j, k = (atoms["quat" + part] for part in "wijk")
        axis = [1 - 2 * (j * j + k * k), 2 * (i * j + w * k), 2 * (i * k - w * j)]
        return cls(positions=np.column_stack([atoms[name] for name in "xyz"[:dimensions]]),
                   directions=np.column_stack(axis[:dimensions]),
                   box=np.loadtxt(lines[5:5 + dimensions])[:, 1],
                   length=float(atoms["shapex"][0]), width=float(atoms["shapey"][0]),
                   rectangular="SuperquadricRoundness.Phi" in atoms,
                   walls="ff" in lines[4])

    @property
    def angles(self) -> Array:
        """φ in two dimensions, θ in three."""
        x, y, *z = self.directions.T
        return np.asarray(np.arccos(np.clip(z[0], -1, 1)) if z else np.arctan2(y, x) % (2 * np.pi))

    def table(self) -> Table:
        """With the columns that `system.start` takes."""
        if len(self.box) == 2:
            return Table(zip(("x", "y", "phi"), (*self.positions.T, self.angles)))
        return Table(zip("x y z ux uy uz".split(), (*self.positions.T, *self.directions.T)))
