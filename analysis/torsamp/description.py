"""What a source's samples mean."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from .library import Handle, ask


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
    director_fold: int = 0  # 0 in the laboratory's frame
    layers: int = 0  # of the finest grid along the last axis; 0 if positions are not sampled
    boltzmann: float = field(default=0, compare=False)  # kT per kelvin, if kelvin were given
    warnings: tuple[str, ...] = field(default=(), compare=False)  # those stored with the data
    cages: bool = False  # whether the bodies are hard, so that their cages stand in for torques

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
                "shortest": f"{self.shortest:.9g} {self.time_unit}", "torques": self.torques,
                "director-fold": str(self.director_fold), "layers": str(self.layers)}

    def divisors(self) -> list[int]:
        """The bin counts that can be asked for."""
        return _divisors(self.bins)

    def bins_near(self, wanted: float) -> int:
        """The nearest bin count that is enough to draw a curve."""
        return divisor_near(self.bins, wanted, least=8)

    def block_end_below(self, time: float) -> float:
        """The latest time, up to this one, at which a block ends; at least the first block's."""
        blocks = max(time / self.shortest, 1) * (1 + 1e-9)
        decade = 10.0 ** math.floor(math.log10(blocks))
        return float(f"{blocks // decade * decade * self.shortest:.12g}")


def _divisors(count: int) -> list[int]:
    low = [k for k in range(1, math.isqrt(count) + 1) if count % k == 0]
    return sorted({*low, *(count // k for k in low)})


def divisor_near(count: int, wanted: float, least: int = 2) -> int:
    enough = [divisor for divisor in _divisors(count) if divisor >= min(least, count)]
    return min(enough, key=lambda divisor: abs(math.log(divisor / wanted)))


def describe(result: Handle) -> Description:
    table, _, warnings = ask(result, "description")
    stated = {name: column[0].item() for name, column in table.items()}
    for name in ("dimensions", "bins", "degree", "director_fold", "layers"):
        stated[name] = int(stated[name])
    stated.update(shortest=float(f"{stated['shortest']:.9g}"), ideal=bool(stated["ideal"]),
                  cages=bool(stated.get("cages")))
    keys, values = (column.tolist() for column in ask(result, "physics").table.values())
    return Description(**stated, physics=dict(zip(keys, values)), warnings=tuple(warnings))
