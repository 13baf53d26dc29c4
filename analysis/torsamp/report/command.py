"""The part of `torsamp report` that runs once the program has checked the command line."""

from __future__ import annotations

import argparse
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from ..program import FAILED, TorsampError, TorsampWarning
from ..sources import load_sweep
from . import contents
from .folder import PAGE, Folder
from .page import render


def guarded(work: Callable[[], None]) -> int:
    """The exit status of some work, whose failure becomes one line."""
    try:
        work()
    except KeyboardInterrupt:
        return 130
    except (TorsampError, OSError, MemoryError) as error:
        print(f"torsamp: error: {str(error) or 'out of memory'}", file=sys.stderr)
        return error.status if isinstance(error, TorsampError) else FAILED
    return 0


def _write(options: argparse.Namespace) -> None:
    folder = Folder(Path(options.output), contents.FILES, options.force)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        points = load_sweep(*options.sources, discard=options.discard,
                            reference=options.reference, skip_damaged=options.skip_damaged)
        skipped = [str(said.message) for said in caught if said.category is TorsampWarning]
        report = contents.gather(points, options.bins)
        report.notes[:0] = skipped
        with folder.replacing() as staging:
            for name, plot in report.plots.items():
                plot.save(staging / name)
            for name, table in report.tables.items():
                table.write_csv(staging / f"{name}.csv")
            (staging / PAGE).write_text(render(report, staging), "utf-8", errors="replace")
    for kind, lines in (("note", report.notes), ("warning", report.warnings)):
        for line in lines:
            print(f"{kind}: {line}", file=sys.stderr)
    sys.stdout.buffer.write(os.fsencode(folder.path / PAGE) + b"\n")


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="torsamp report")
    parser.add_argument("sources", nargs="+")
    parser.add_argument("--output", required=True)
    parser.add_argument("--bins", type=int)
    parser.add_argument("--discard", type=float, default=0)
    parser.add_argument("--reference")
    parser.add_argument("--skip-damaged", action="store_true")
    parser.add_argument("--force", action="store_true")
    return guarded(lambda: _write(parser.parse_args(words)))
