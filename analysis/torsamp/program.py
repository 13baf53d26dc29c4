"""Finds and calls the torsamp program."""

from __future__ import annotations

import os
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

FAILED, BAD_INPUT = 1, 2


class TorsampError(Exception):
    """One line that names the cause. `status` is 2 for bad input, and otherwise 1."""

    def __init__(self, message: str, status: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.status = status


class TorsampWarning(UserWarning):
    """A diagnostic has failed, so the numbers may be wrong."""


@dataclass(frozen=True)
class Output:
    text: str
    notes: list[str]
    warnings: list[str]


def find_program() -> str:
    if named := os.environ.get("TORSAMP"):
        if found := shutil.which(named):
            return found
        raise TorsampError(f"$TORSAMP is {named!r}, which cannot be run")
    home = Path(__file__).resolve().parents[1]
    installed = [f"{home}/../../../bin/torsamp"] if home.match("lib/python3/dist-packages") else []
    built = [f"{home}/../build/bin/torsamp"] if home.name == "analysis" else []
    for candidate in [*installed, "torsamp", *built]:
        if found := shutil.which(candidate):
            return found
    raise TorsampError("the torsamp program was not found; set $TORSAMP to its path", FAILED)


def call(words: Sequence[str]) -> Output:
    done = subprocess.run([find_program(), *words], stdin=subprocess.DEVNULL, capture_output=True,
                          encoding="utf-8", errors="replace", check=False)

    def said(prefix: str) -> list[str]:
        return [line[len(prefix):] for line in done.stderr.split("\n") if line.startswith(prefix)]

    if done.returncode != 0:
        cause = said("torsamp: error: ") or [
            f"torsamp {words[0]} ended with status {done.returncode}: {done.stderr.strip()}"]
        raise TorsampError(cause[0], BAD_INPUT if done.returncode == BAD_INPUT else FAILED)
    return Output(done.stdout, said("note: "), said("warning: "))
