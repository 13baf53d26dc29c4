"""The table commands, as methods."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .description import Description
from .program import Output, TorsampWarning, call
from .snapshot import Snapshot
from .table import PathLike, Table


class Measured(NamedTuple):
    value: float
    se: float


class Result:
    """Pooled sources. Methods take the options of the command of the same name.

    Each answer is remembered, so load a running study again to see newer samples.
    """

    def __init__(self, sources: Sequence[Path], description: Description, *,
                 discard: float = 0, reference: PathLike | None = None,
                 skip_damaged: bool = False) -> None:
        self.sources = list(sources)
        self.description = description
        self.discard = discard
        self.reference = os.fspath(reference or ("exact" if description.ideal else "self"))
        self.label = ", ".join(source.name for source in sources)  # in a legend
        self.notes: list[str] = []  # what the program has said so far of the data as a whole
        self.warnings: list[str] = []
        self._skip_damaged = skip_damaged
        self._outputs: dict[tuple[str, ...], Output] = {}

    def __repr__(self) -> str:
        return f"<torsamp.Result: {self.label}>"

    def profile(self, *, bins: int | None = None, time: float | None = None,
                replica: int | None = None, derivative: bool = False, non_negative: bool = False,
                sphere: tuple[int, int] | None = None) -> Table:
        return self._table("profile", bins=bins, time=time, replica=replica, derivative=derivative,
                           non_negative=non_negative, sphere=sphere)

    def error(self, *, time: float | Sequence[float] | None = None,
              bins: int | str | Sequence[int] | None = None, sphere: bool = False) -> Table:
        return self._table("error", time=time, bins=bins, sphere=sphere, reference=self.reference)

    def balance(self, *, bins: int | None = None) -> Table:
        return self._table("balance", bins=bins)

    def plan(self, *, target_error: float | None = None, bins: int | None = None) -> Table:
        return self._table("plan", target_error=target_error, bins=bins, reference=self.reference)

    def summary(self) -> dict[str, Measured]:
        table = self._table("summary")
        return {name: Measured(value, se) for name, value, se
                in zip(*(table[column].tolist() for column in ("name", "value", "se")))}

    def snapshot(self, *, replica: int | None = None) -> Snapshot:
        dump = self._ask("snapshot", replica=replica, format="dump")
        return Snapshot.from_dump(dump, self.description.dimensions)

    @property
    def replicas(self) -> int:
        return int(self.summary()["replicas"].value)

    @property
    def time(self) -> float:
        """The sampling time of all replicas together."""
        return self.summary()["sampling_time"].value

    def _table(self, command: str, **options: object) -> Table:
        return Table.from_csv(
            self._ask(command, **options, discard=self.discard or None, format="csv"))

    def _ask(self, command: str, **options: object) -> str:
        options["skip_damaged"] = self._skip_damaged
        words = (command, *(_option(name, value) for name, value in options.items()
                            if value is not None and value is not False))
        if words not in self._outputs:
            output = self._outputs[words] = call([*words, *map(str, self.sources)])
            fresh = _unsaid(output.warnings, self.warnings)
            for line in fresh:
                warnings.warn(line, TorsampWarning, stacklevel=4)
            # What holds for a short stretch or for one replica says nothing of the whole.
            if command != "profile" or (options["time"], options["replica"]) == (None, None):
                self.notes += _unsaid(output.notes, self.notes)
                self.warnings += fresh
        return self._outputs[words].text


def _unsaid(lines: list[str], said: list[str]) -> list[str]:
    """A running study repeats its remarks with other figures, which makes them no news."""
    def words(line: str) -> str:
        return re.sub(r"[-\d.]*\d(e[-+]\d+)?", "", line)

    return [line for line in lines if words(line) not in map(words, said)]


def _option(name: str, value: object) -> str:
    flag = "--" + name.replace("_", "-")
    return flag if value is True else flag + "=" + ",".join(map(str, np.ravel(np.array(value))))
