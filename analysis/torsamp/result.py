"""The table commands, as methods."""

from __future__ import annotations

import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .description import Description, describe
from .library import Answer, Handle, ask, spelled, words
from .program import FAILED, TorsampError, TorsampWarning
from .snapshot import Snapshot
from .table import PathLike, Table


class Measured(NamedTuple):
    value: float
    se: float


class Progress(NamedTuple):
    sampled: int  # the replicas whose samples are used
    shortfalls: list[str]  # in words, those that are missing or unfinished


def open_sources(sources: Sequence[Path], skip_damaged: bool) -> Handle:
    return Handle.new("result", "open", words(sources), skip_damaged)


class Result:
    """Pooled sources. Methods take the options of the command of the same name.

    The sources are opened once, so all tables agree. Load a running study again to see newer
    samples.
    """

    def __init__(self, sources: Sequence[Path], description: Description, *,
                 discard: float | str = 0, reference: PathLike | None = None,
                 skip_damaged: bool = False, symmetrize: bool = False,
                 opened: Handle | None = None) -> None:
        self.sources = list(sources)
        self.description = description
        self.discard = discard
        self.symmetrize = symmetrize
        self.reference = os.fspath(reference or ("exact" if description.ideal else "self"))
        self.label = ", ".join(source.name for source in sources) or "sampler"  # in a legend
        self.notes: list[str] = []  # what has been found so far of the data as a whole
        self.warnings = list(description.warnings)
        self._skip_damaged = skip_damaged
        self._handle, self._opened_sources = opened, list(sources)
        self._answers: dict[tuple[str, ...], Answer] = {}
        self._issued: set[str] = set()

    def __repr__(self) -> str:
        return f"<torsamp.Result: {self.label}>"

    def __getstate__(self) -> dict[str, Any]:
        """A copy keeps the tables found so far, and opens the sources anew for others."""
        return {**self.__dict__, "_handle": None}

    def open(self) -> Handle:
        """Opens the sources, unless that has been done."""
        if self._handle is None or self.sources != self._opened_sources:
            if not self.sources:
                raise TorsampError("a sampler's result cannot be copied with its samples; save "
                                   "the sampler, and load the file", FAILED)
            self._handle = open_sources(self.sources, self._skip_damaged)
            self._opened_sources = list(self.sources)
            self.description = describe(self._handle)
            self.warnings += _unsaid(self.description.warnings, self.warnings)
        return self._handle

    def profile(self, *, bins: int | None = None, time: float | None = None,
                replica: int | None = None, derivative: bool = False, non_negative: bool = False,
                sphere: tuple[int, int] | None = None,
                joint: tuple[int, int] | None = None) -> Table:
        return self._table("profile", bins=bins, time=time, replica=replica, derivative=derivative,
                           non_negative=non_negative, sphere=sphere, joint=joint,
                           symmetrize=self._symmetrizes(joint))

    def error(self, *, time: float | Sequence[float] | None = None,
              bins: int | str | Sequence[int] | None = None, sphere: bool = False,
              joint: tuple[int, int] | Sequence[tuple[int, int]] | None = None) -> Table:
        return self._table("error", time=time, bins=bins, sphere=sphere, joint=joint,
                           reference=self.reference, symmetrize=self._symmetrizes(joint))

    def balance(self, *, bins: int | None = None) -> Table:
        return self._table("balance", bins=bins)

    def plan(self, *, target_error: float | None = None, bins: int | None = None,
             joint: tuple[int, int] | None = None) -> Table:
        return self._table("plan", target_error=target_error, bins=bins, joint=joint,
                           reference=self.reference, symmetrize=self._symmetrizes(joint))

    def layers(self, *, layers: int | None = None) -> Table:
        return self._table("layers", layers=layers)

    def trace(self) -> Table:
        return self._table("trace", discard=None)

    def summary(self) -> dict[str, Measured]:
        table = self._table("summary")
        return {name: Measured(value, se) for name, value, se
                in zip(*(table[column].tolist() for column in ("name", "value", "se")))}

    def snapshot(self, *, replica: int | None = None) -> Snapshot:
        return Snapshot.from_tables(*(self._table(name, replica=replica, discard=None)
                                      for name in ("snapshot", "geometry")))

    @property
    def replicas(self) -> int:
        return int(self.summary()["replicas"].value)

    @property
    def time(self) -> float:
        """The sampling time of all replicas together."""
        return self.summary()["sampling_time"].value

    @property
    def discarded(self) -> float:
        """The time that is left out of each replica; for discard="auto", the one that was found."""
        return float(self._table("discard")["time"][0]) if self.discard else 0.0

    @property
    def progress(self) -> Progress:
        table, shortfalls, _ = ask(self.open(), "progress")
        return Progress(int(table["sampled"][0]), shortfalls)

    def running_error(self) -> tuple[float, float]:
        """All the sampling time, and the Δ that `status` shows and `--target-error` follows."""
        table = self._table("running-error", discard=None)
        return float(table["time"][0]), float(table["delta"][0])

    def _symmetrizes(self, joint: object) -> bool:
        """The joint density cannot be made symmetric, and stays as it was sampled."""
        return self.symmetrize and joint is None

    def _table(self, name: str, **options: object) -> Table:
        question = (name, *spelled({"discard": self.discard or None, **options}))
        if question not in self._answers:
            answer = self._answers[question] = ask(self.open(), name, question[1:])
            # What holds for a short stretch or for one replica says nothing of the whole.
            if name != "profile" or (options["time"], options["replica"]) == (None, None):
                self.notes += _unsaid(answer.notes, self.notes)
                self.warnings += _unsaid(answer.warnings, self.warnings)
            fresh = [line for line in answer.warnings if line not in self._issued]
            self._issued.update(fresh)
            for line in fresh:
                warnings.warn(line, TorsampWarning, stacklevel=3)
        table, notes, warned = self._answers[question]
        copy = Table({title: column.copy() for title, column in table.items()})
        copy.notes, copy.warnings = tuple(notes), tuple(warned)
        return copy


def _unsaid(lines: Sequence[str], said: list[str]) -> list[str]:
    return [line for line in dict.fromkeys(lines) if line not in said]
