"""An analysis in the convention of MDAnalysis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Union

import numpy as np
from MDAnalysis.analysis.base import AnalysisBase
from MDAnalysis.core.groups import UpdatingAtomGroup

from ..library import encoded, view, words
from ..program import BadInput
from ..sampler import Sampler
from ..table import Array, PathLike
from . import topology

Atoms = Union[str, int, Sequence[Union[str, int]], None]

NO_FORCES = ("the trajectory has no forces, so there are no torques. GROMACS writes them to a TRR "
             "file with nstfout = nstxout; an XTC file never has any")


class _AtomSampler(Sampler):
    """A sampler whose frames are atoms, of which the library makes bodies."""

    def __init__(self, names: list[str], table: Array, **options: object) -> None:
        self._start(**options)
        self._handle.call("set_atoms", words(names), view(table, "atoms"))

    def add_atoms(self, positions: Array, forces: Array | None, cell: Array | None) -> None:
        self._handle.call("add_atoms", view(positions, "positions"), view(forces, "forces"),
                          view(cell, "cell"))

    def remark(self, line: str, is_warning: bool = False) -> None:
        self._handle.call("remark", encoded(" ".join(line.split())), is_warning)

    def set_interval(self, interval: float, unit: str) -> None:
        self._handle.call("set_interval", interval, encoded(unit))


class OrientationDistribution(AnalysisBase):  # type: ignore[misc]
    """The distribution of a molecular axis, for the whole molecules in an AtomGroup.

    The axis runs `from_` some atoms `to` others, or is the `dipole`, or the `normal` of three
    atoms. Atoms are named, or numbered from 1 within the molecule. `temperature` is in kelvin.
    Other options are those of torsamp.Sampler. `units` is only for a format whose forces
    MDAnalysis does not convert, and `torques=False` leaves the forces unread.

    After run(), `results` has `profile` and `summary`, the `warnings` and `notes`, and `result`,
    a torsamp.Result that gives any other table or figure.
    """

    def __init__(self, atomgroup: topology.AtomGroup, temperature: float, *, from_: Atoms = None,
                 to: Atoms = None, dipole: bool = False, normal: Atoms = None,
                 symmetry: str = "polar", units: str | None = None, torques: bool = True,
                 verbose: bool = False, **options: object) -> None:
        if isinstance(atomgroup, UpdatingAtomGroup):
            raise BadInput("an updating selection is not taken: molecules would enter and leave "
                           "it by turning, which breaks the torque balance. Use layers instead")
        self.atomgroup = atomgroup.atoms.unique
        if len(self.atomgroup) == 0:
            raise BadInput("the selection holds no atoms")
        if from_ is None and to is None and normal is None and not dipole:
            raise BadInput("name the molecules' axis: from and to, dipole, or normal")
        super().__init__(atomgroup.universe.trajectory, verbose=verbose)
        self._numbers, self._molecules = topology.molecule_numbers(self.atomgroup)
        topology.require_whole(self.atomgroup, self._numbers)
        self._reads_forces = torques
        self._options = dict(options, temperature=temperature, from_=from_, to=to, dipole=dipole,
                             normal=normal, symmetry=symmetry, units=units)
        self._new_sampler()  # so that a bad option is refused before any frame is read

    def _new_sampler(self) -> None:
        table = topology.atom_table(self.atomgroup, self._numbers, bool(self._options["dipole"]))
        self._sampler = _AtomSampler(topology.names_of(self.atomgroup), table, **{
            **self._options, "units": self._options["units"] or "gromacs"})

    def _reader(self) -> Any:
        """Of a chain of files, the one that is being read."""
        return getattr(self._trajectory, "active_reader", self._trajectory)

    def _check_units(self) -> None:
        reader = self._reader()
        # Arrays in memory are in the units of MDAnalysis, as everything that it has converted is.
        converted = reader.format == "MEMORY" or (
            bool(reader.units.get("force")) and getattr(reader, "convert_units", True))
        if converted and str(self._options["units"] or "gromacs").lower() != "gromacs":
            raise BadInput("MDAnalysis converts this trajectory to Å and kJ/mol, so leave the "
                           "units out, and give the temperature in kelvin")
        if not converted and self._options["units"] is None:
            raise BadInput("MDAnalysis does not know the unit of these forces; give the units, "
                           "such as real, metal or gromacs")

    def _prepare(self) -> None:
        self._new_sampler()
        # GROMACS may write forces less often than positions, but writes both at its first step.
        self._has_forces = self._reads_forces and self._trajectory[0].has_forces
        if self._has_forces:
            self._check_units()
        self._used = np.zeros(self.n_frames, dtype=bool)
        self._seen = self._unread_forces = 0

    def _single_frame(self) -> None:
        frame, atoms = self._ts, self.atomgroup
        self._seen += 1
        self._unread_forces += self._reads_forces and frame.has_forces and not self._has_forces
        if not frame.has_positions or (self._has_forces and not frame.has_forces):
            return
        try:
            self._sampler.add_atoms(atoms.positions, atoms.forces if self._has_forces else None,
                                    frame.triclinic_dimensions)
        except BadInput as error:
            raise BadInput(f"frame {frame.frame}: {error}") from None
        self._used[self._frame_index] = True

    def _set_time(self) -> None:
        times = self.times[self._used]
        gaps = np.diff(times)
        if len(gaps) == 0:
            return
        rounding = 4 * np.spacing(np.float32(np.abs(times).max()))  # files hold single precision
        interval = gaps.mean()
        if gaps.min() <= 0:
            self._sampler.remark("the time does not advance from every frame to the next; a frame "
                                 "that is repeated counts twice", is_warning=True)
        elif np.all(np.abs(gaps - interval) <= rounding + 1e-4 * interval) and self._knows_time():
            self._sampler.set_interval(float(f"{interval:.4g}"), "ps")
            return
        self._sampler.remark("the frames have no evenly spaced times, so time is in frames")

    def _knows_time(self) -> bool:
        """Where a format has no times, MDAnalysis makes them up."""
        return bool(self._reader().units.get("time"))

    def _conclude(self) -> None:
        used, remark = int(self._used.sum()), self._sampler.remark
        if used == 0:
            raise BadInput("none of the chosen frames has positions"
                           + " and forces" * self._has_forces)
        count = len(np.unique(self._numbers[self.atomgroup.indices]))
        remark(f"{self._trajectory.filename or 'arrays'}: {used} frames of {count} molecules, "
               f"which are {self._molecules}, read by MDAnalysis")
        if used < self._seen:
            remark(f"left out {self._seen - used} frames that lack positions or forces")
        if self._seen < self.n_frames:
            remark(f"only {self._seen} of {self.n_frames} frames could be read", is_warning=True)
        if self._unread_forces:
            remark("later frames have forces, which are left out since the first has none")
        elif self._reads_forces and not self._has_forces:
            remark(NO_FORCES)
        self._set_time()
        result = self.results.result = self._sampler.result()
        self.results.summary, self.results.profile = result.summary(), result.profile()
        self.results.warnings = result.warnings
        self.results.notes = result.notes

    def save(self, path: PathLike, replace: bool = False) -> None:
        """Writes the samples as a result file, for any of the program's commands."""
        self._sampler.save(path, replace)
