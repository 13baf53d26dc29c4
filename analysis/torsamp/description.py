"""What a source's samples mean, as its HDF5 file states it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path

import h5py
import numpy as np


@dataclass(frozen=True)
class Description:
    """Sources with equal descriptions can be pooled."""

    dimensions: int
    symmetry: str
    bins: int  # of the finest grid
    degree: int
    temperature: float
    shortest: float  # the first block's length, in `time_unit`
    time_unit: str
    torques: str  # none, total or split
    ideal: bool
    physics: dict[str, str]  # by SECTION.KEY
    study: str = field(compare=False)  # the resolved study, or what an import assumed
    program_version: str = field(compare=False)

    @property
    def range(self) -> float:
        """The angle runs from 0 to this."""
        return math.pi * (2 if self.symmetry == "polar" else 1) / (self.dimensions - 1)

    @property
    def imported(self) -> bool:
        return "system.model" not in self.physics

    @property
    def settings(self) -> dict[str, str]:
        """Everything that tells one point of a sweep from another."""
        if not self.imported:
            return self.physics
        return {**self.physics, "temperature": f"{self.temperature:.10g}",
                "symmetry": self.symmetry, "bins": str(self.bins), "degree": str(self.degree),
                "shortest": f"{self.shortest:.9g} {self.time_unit}", "torques": self.torques}

    def divisors(self) -> list[int]:
        """The bin counts that can be asked for."""
        low = [k for k in range(1, math.isqrt(self.bins) + 1) if self.bins % k == 0]
        return sorted({*low, *(self.bins // k for k in low)})

    def bins_near(self, wanted: float) -> int:
        """The nearest bin count that is enough to draw a curve."""
        enough = [bins for bins in self.divisors() if bins >= min(8, self.bins)]
        return min(enough, key=lambda bins: abs(math.log(bins / wanted)))

    def block_end_below(self, time: float) -> float:
        """The latest time, up to this one, at which a block ends; at least the first block's."""
        blocks = max(time / self.shortest, 1) * (1 + 1e-9)
        decade = 10.0 ** math.floor(math.log10(blocks))
        return float(f"{blocks // decade * decade * self.shortest:.12g}")


def _text(stored: object) -> str:
    raw = stored.encode() if isinstance(stored, str) else np.asarray(stored).tobytes()
    return raw.rstrip(b"\0").decode(errors="replace")


def read_description(path: Path) -> Description:
    # Files are never changed in place, so they need no lock, which some file systems lack.
    with open(path, "rb") as stream, h5py.File(stream, "r") as file:
        stated = file.attrs
        lines = (line.partition(" =") for line in _text(file["physics"][()]).split("\n"))
        return Description(
            dimensions=int(stated["dimensions"]), symmetry=_text(stated["symmetry"]),
            bins=int(stated["bins"]), degree=int(stated["degree"]),
            temperature=float(stated["temperature"]),
            shortest=float(f"{stated['shortest'] * stated['interval']:.9g}"),
            time_unit=_text(stated["time_unit"]), torques=_text(stated["torques"]),
            ideal=bool(stated["ideal"]),
            physics={key: value.strip() for key, equals, value in lines if equals},
            study=_text(file["study"][()]), program_version=_text(stated["program_version"]))
