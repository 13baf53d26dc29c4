"""Columns of numbers by name."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterable
from typing import Any, Union

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
PathLike = Union[str, "os.PathLike[str]"]

ESTIMATORS = ("counting", "torque", "torque_internal", "force_torque", "spectral")
_TEXT = ("name", "estimator", "state", "task")  # the columns that hold no numbers


class Table(dict[str, Array]):
    """A dict of equally long arrays. A number that the data cannot tell is NaN."""

    notes: tuple[str, ...] = ()  # what the command would print beside this table
    warnings: tuple[str, ...] = ()

    @classmethod
    def from_csv(cls, text: str) -> Table:
        header, *rows = csv.reader(io.StringIO(text))
        return cls({name: np.array([row[k] for row in rows],
                                   dtype=str if name in _TEXT else float)
                    for k, name in enumerate(header)})

    @classmethod
    def stack(cls, key: str, parts: Iterable[tuple[object, Table]]) -> Table:
        """One table below another, told apart by a first column `key`."""
        tables = [cls({key: np.array([label] * part.rows), **part}) for label, part in parts]
        blanks = {name: "" if column.dtype.kind == "U" else np.nan
                  for table in tables for name, column in table.items()}
        return cls({name: np.concatenate([t.get(name, np.full(t.rows, blank)) for t in tables])
                    for name, blank in blanks.items()})

    @property
    def rows(self) -> int:
        return len(next(iter(self.values()), ()))

    @property
    def estimators(self) -> list[str]:
        """Those that the table has, as columns or as rows. The last is the one to publish."""
        present = set(self["estimator"]) if "estimator" in self else set(self)
        return [name for name in ESTIMATORS if name in present]

    def select(self, keep: Array) -> Table:
        rows = Table({name: column[keep] for name, column in self.items()})
        rows.notes, rows.warnings = self.notes, self.warnings
        return rows

    def where(self, **values: object) -> Table:
        """The rows that have these values, as in where(estimator="torque", bins=100)."""
        keep = np.ones(self.rows, dtype=bool)
        for name, value in values.items():
            keep &= self[name] == value
        return self.select(keep)

    def write_csv(self, path: PathLike) -> None:
        with open(path, "w", encoding="utf-8", errors="replace", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(self)
            rows = zip(*map(_cells, self.values()))
            if any(column.dtype.kind == "U" for column in self.values()):
                writer.writerows(rows)
            else:  # numbers need no quotes, and are written much sooner without the look for them
                file.writelines(",".join(row) + "\n" for row in rows)


def _cells(column: Array) -> list[str]:
    if column.dtype.kind == "U":  # a spreadsheet would run text that starts like a formula
        return ["'" * text.startswith(tuple("=+-@\t\r")) + text for text in column.tolist()]
    return [repr(value).removesuffix(".0") for value in column.tolist()]
