"""Torque sampling on NumPy arrays."""

from __future__ import annotations

from collections.abc import Sequence

from numpy.typing import ArrayLike

from .description import describe
from .library import Handle, encoded, spelled, view, words
from .result import Result
from .table import PathLike


class Sampler:
    """Gathers the orientations and torques of one run in equilibrium, frame by frame.

    The options are those of `torsamp import`. `temperature` is kT in the torques' unit or, with
    `units`, in kelvin. `walls` says that the box is closed across the layers. A refused call raises
    TorsampError, and leaves the sampler as it was.
    """

    def __init__(self, temperature: float, *, dimensions: int = 3, symmetry: str = "head-tail",
                 bins: int = 1000, degree: int = 0, units: str | None = None,
                 axis: Sequence[float] | None = None, body_axis: str | None = None,
                 frame: str = "lab", director_fold: int | None = None,
                 layers: int | None = None, walls: bool = False, skip: int = 0) -> None:
        self._start(temperature=temperature, dimensions=dimensions, symmetry=symmetry, bins=bins,
                    degree=degree, units=units, axis=axis, body_axis=body_axis, frame=frame,
                    director_fold=director_fold, layers=layers, walls=bool(walls), skip=skip)

    def _start(self, **options: object) -> None:
        self._handle = Handle.new("sampler", "new", words(spelled(options)))

    def add_frame(self, axes: ArrayLike, torques: ArrayLike | None = None, *,
                  positions: ArrayLike | None = None, forces: ArrayLike | None = None,
                  box: ArrayLike | None = None) -> None:
        """Adds all particles at one instant. Each array has a row for each particle.

        `axes` are vectors of any length, or angles in a plane, or with `body_axis` quaternions
        (w, i, j, k). Without torques there is only counting, which spectral smooths. With
        `layers`, give the positions from the box's corner, the forces, and the box's edges.
        """
        self._handle.call("add_frame", view(axes, "axes"), view(torques, "torques"),
                          view(positions, "positions"), view(forces, "forces"), view(box, "box"))

    def result(self, *, discard: float | str = 0, reference: PathLike | None = None) -> Result:
        """The frames so far, as `load` would give them. Later frames do not change it."""
        opened = Handle("result", self._handle.make("result"))
        return Result([], describe(opened), discard=discard, reference=reference, opened=opened)

    def save(self, path: PathLike, replace: bool = False) -> None:
        """Writes the frames so far as a result file, in one step."""
        self._handle.call("save", encoded(path), replace)
