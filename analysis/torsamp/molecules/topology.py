"""Which atoms of a selection form which molecule."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..program import BadInput
from ..table import Array

AtomGroup = Any  # MDAnalysis has no types


def molecule_numbers(atoms: AtomGroup) -> tuple[Array, str]:
    """For every atom of the universe its molecule, from 1, and what a molecule is taken to be."""
    everything = atoms.universe.atoms
    if hasattr(everything, "molnums"):
        return everything.molnums + 1, "the topology's molecules"
    # Bonds may be left out of a rigid molecule, so they only ever join residues.
    residues = everything.resindices
    pairs = residues[everything.bonds.indices] if len(getattr(everything, "bonds", ())) else None
    if pairs is None or np.all(pairs[:, 0] == pairs[:, 1]):
        return residues + 1, "residues"
    lowest = np.arange(residues.max() + 1)
    while np.any(lowest[pairs[:, 0]] != lowest[pairs[:, 1]]):
        np.minimum.at(lowest, pairs, lowest[pairs[:, ::-1]])
        lowest = lowest[lowest]
    return lowest[residues] + 1, "the residues that bonds join"


def require_whole(atoms: AtomGroup, numbers: Array) -> None:
    """The forces on a part of a molecule lack those of its constraints, and give a wrong torque."""
    sizes = np.bincount(numbers)
    chosen = np.bincount(numbers[atoms.indices], minlength=len(sizes))
    for number in np.flatnonzero((chosen > 0) & (chosen < sizes))[:1]:
        missing = atoms.universe.atoms[numbers == number] - atoms
        first = missing[0]
        raise BadInput(f"the selection has {chosen[number]} of the {sizes[number]} atoms of "
                       f"molecule {getattr(first, 'resname', '')} {first.resid}, and lacks "
                       f"{', '.join(names_of(missing[:5]))}; select whole molecules")


def names_of(atoms: AtomGroup) -> list[str]:
    for attribute in ("names", "types"):
        if hasattr(atoms, attribute):
            return list(map(str, getattr(atoms, attribute)))
    return [""] * len(atoms)


def atom_table(atoms: AtomGroup, numbers: Array, with_charges: bool) -> Array:
    """The columns that the library takes: molecule, mass and perhaps charge."""
    if with_charges and not hasattr(atoms, "charges"):
        raise BadInput("a dipole needs charges, and this topology has none; give one that has, "
                       "such as a TPR or PSF file, or name the axis by its atoms")
    # Any point that turns with the molecule serves as its centre, so masses need not be right.
    masses = np.nan_to_num(getattr(atoms, "masses", np.ones(len(atoms))))
    return np.column_stack([numbers[atoms.indices], masses if masses.any() else masses + 1,
                            *([atoms.charges] if with_charges else [])])
