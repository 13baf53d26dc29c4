"""Finds the torsamp program, and names the ways to fail."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

FAILED, BAD_INPUT = 1, 2


class TorsampError(Exception):
    """One line that names the cause. `status` is 2 for bad input, and otherwise 1."""

    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status


class BadInput(TorsampError, ValueError):
    """An argument that was refused."""


class TorsampWarning(UserWarning):
    """A diagnostic has failed, so the numbers may be wrong."""


def prefixes() -> Iterator[Path]:
    """The installed trees and builds that may belong to this package, the likeliest first."""
    if named := os.environ.get("TORSAMP"):
        yield Path(find_program()).resolve().parents[1]
    home = Path(__file__).resolve().parents[1]
    if home.match("lib*/python*/*-packages"):
        yield home.parents[2]
    yield home  # where `pip install --target` puts everything
    if home.name == "analysis":
        yield Path(os.environ.get("TORSAMP_BUILD", home.parent / "build"))
    if not named and (found := shutil.which("torsamp")):
        yield Path(found).resolve().parents[1]


def find_program() -> str:
    if named := os.environ.get("TORSAMP"):
        if found := shutil.which(named):
            return found
        raise TorsampError(f"$TORSAMP is {named!r}, which cannot be run")
    for prefix in prefixes():
        if found := shutil.which(f"{prefix}/bin/torsamp"):
            return found
    raise TorsampError("the torsamp program was not found; set $TORSAMP to its path", FAILED)
