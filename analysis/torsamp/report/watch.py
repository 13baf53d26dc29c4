"""`report --watch`: keeps the page current until the study is over."""

from __future__ import annotations

import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from .. import plot
from ..plot.labels import followed
from ..program import BAD_INPUT, FAILED, TorsampError, find_program
from ..sources import runs_in
from ..table import Table
from .contents import Report
from .folder import Folder
from .page import Live

PAUSE = 2.0  # seconds between looks, at least
REST = 4  # It rests this many times as long as it has worked, since it shares a login node.


def _status(run: Path) -> Table:
    done = subprocess.run([find_program(), "status", "--format=csv", run],
                          stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8",
                          errors="replace", check=False)
    if done.returncode != 0:
        raise TorsampError(done.stderr.strip().removeprefix("torsamp: error: "),
                           BAD_INPUT if done.returncode == BAD_INPUT else FAILED)
    return Table.from_csv(done.stdout)


def look(sources: Sequence[Path]) -> Live:
    """Where the runs among the sources stand. Files do not change, and are not looked at."""
    runs, waiting = runs_in([source for source in sources if source.is_dir()])
    tables = [_status(run) for run in runs]
    if not tables:
        return Live(over=not waiting, fraction=0, waiting=len(waiting))
    rows = Table.stack("ended", (((run / "target-reached").exists(), table)
                                 for run, table in zip(runs, tables)))
    running = rows["state"] == "running"
    needed = np.isin(rows["state"], ("stopped", "missing")) & ~rows["ended"].astype(bool)
    return Live(over=not (waiting or (running | needed).any()),
                fraction=float(np.mean(rows["progress"])) * len(runs) / (len(runs) + len(waiting)),
                replicas=rows.rows, running=int(running.sum()), waiting=len(waiting),
                done=int(np.sum(rows["state"] == "done")), at_target=bool(rows["ended"].all()),
                saved=(float(np.nansum(rows["sampling_time"])),
                       int(np.sum(rows["state"] == "failed"))))


class Watcher:
    """Reads the samples only when more have been saved. In between it renews the progress."""

    def __init__(self, folder: Folder, gather: Callable[[], Report], patient: bool) -> None:
        """If `patient`, a refusal may only mean that there are too few samples as yet."""
        self.folder, self._gather, self._patient = folder, gather, patient
        self.report: Report | None = None
        self._drawn: tuple[float, int] | None = None
        self._next_drawing = 0.0
        self._errors: dict[str, dict[float, float]] = {}  # by point: Δ by sampling time
        self._followed = self._problem = ""

    def _draw(self, live: Live) -> None:
        began = time.monotonic()
        try:
            report = self._gather()
        except TorsampError as error:
            if live.over or (error.status == BAD_INPUT and not self._patient):
                raise
            self._problem = str(error)
            return
        for point in report.points:
            sampled, delta = point.running_error()
            if delta > 0:
                self._errors.setdefault(point.label, {})[sampled] = delta
                self._followed = followed(point.description)
        if self._errors:
            report.draw("progress", lambda: plot.progress(self._errors, report.points))
        self.folder.write(report, live)
        self.report, self._drawn, self._problem = report, live.saved, ""
        self._next_drawing = time.monotonic() + REST * (time.monotonic() - began)

    def refresh(self, live: Live) -> None:
        if live.over or (live.saved != self._drawn and time.monotonic() >= self._next_drawing):
            self._draw(live)
        self.show(live)

    def show(self, live: Live) -> None:
        live.problem, live.followed = self._problem, self._followed
        if len(self._errors) == 1:
            live.errors = list(*(found.values() for found in self._errors.values()))
        self.folder.write_page(self.report, live)


def watch(sources: Sequence[Path], watcher: Watcher, announce: Callable[[], None]) -> None:
    """Calls `announce` once the page is there. An interruption leaves a page that says so."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    live = look(sources)
    watcher.refresh(live)
    try:
        announce()
        pause = PAUSE
        while not live.over:
            time.sleep(pause)
            began = time.monotonic()
            live = look(sources)
            pause = max(PAUSE, REST * (time.monotonic() - began))
            watcher.refresh(live)
    except BaseException:
        live.watched = False
        watcher.show(live)
        raise
