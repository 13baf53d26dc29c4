"""The part of `torsamp report` that runs once the program has checked the command line."""

from __future__ import annotations

import argparse
import gc
import os
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path

from ..program import FAILED, TorsampError, TorsampWarning
from ..sources import load_sweep
from . import contents
from .folder import PAGE, Folder
from .watch import Watcher, watch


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


def tell(notes: Sequence[str], warned: Sequence[str]) -> None:
    for kind, lines in (("note", notes), ("warning", warned)):
        for line in lines:
            print(f"{kind}: {line}", file=sys.stderr)


def _gather(options: argparse.Namespace) -> contents.Report:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        points = load_sweep(*options.sources, discard=options.discard, reference=options.reference,
                            skip_damaged=options.skip_damaged, symmetrize=options.symmetrize)
        skipped = [str(said.message) for said in caught if said.category is TorsampWarning]
        report = contents.gather(points, options.bins)
    report.warnings[:0] = skipped
    return report


def _write(options: argparse.Namespace) -> None:
    folder = Folder(Path(options.output), contents.FILES, options.force)

    def announce() -> None:
        sys.stdout.buffer.write(os.fsencode(folder.path / PAGE) + b"\n")
        sys.stdout.flush()

    warnings.simplefilter("ignore")  # the report repeats those that concern the data
    if options.watch:
        watcher = Watcher(folder, lambda: _gather(options), patient=bool(options.discard))
        watch([Path(source).absolute() for source in options.sources], watcher, announce)
        if watcher.report:
            tell(watcher.report.notes, watcher.report.warnings)
    else:
        gc.disable()  # one report leaves little garbage, and looking for it takes a tenth longer
        report = _gather(options)
        folder.write(report)
        tell(report.notes, report.warnings)
        announce()
        gc.freeze()  # nor need it be looked for at the exit


def _time_or_auto(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text  # for the library to judge


def main(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(prog="torsamp report")
    parser.add_argument("sources", nargs="+")
    parser.add_argument("--output", required=True)
    parser.add_argument("--bins", type=int)
    parser.add_argument("--discard", type=_time_or_auto, default=0)
    parser.add_argument("--reference")
    for switch in ("--skip-damaged", "--symmetrize", "--watch", "--force"):
        parser.add_argument(switch, action="store_true")
    return guarded(lambda: _write(parser.parse_args(words)))
