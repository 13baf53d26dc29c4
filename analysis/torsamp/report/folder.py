"""A report's directory. An earlier report is refreshed; no other file is touched."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ..program import TorsampError
from .contents import Report
from .page import Live, render

PAGE = "index.html"


class Folder:
    def __init__(self, path: Path, files: Iterable[str], force: bool) -> None:
        """Refuses at once, before any work, if one of these files could not be written."""
        self.path = path
        names = {PAGE, *files}
        self._earlier = names & self._claimed()
        nearest = next(above for above in (path, *path.absolute().parents)
                       if os.path.lexists(above))
        if not nearest.is_dir():
            raise TorsampError(f"--output: {nearest} is not a directory")
        if not os.access(nearest, os.W_OK | os.X_OK):
            raise TorsampError(f"--output: cannot write to {nearest}")
        for name in sorted(names):
            if (path / name).is_dir():
                raise TorsampError(f"--output: {path / name} is a directory")
            if os.path.lexists(path / name) and name not in self._earlier and not force:
                raise TorsampError(f"{path / name} exists and is not from an earlier report; "
                                   "choose another directory, or replace it with --force")

    def _claimed(self) -> set[str]:
        if not (self.path / PAGE).is_file():
            return set()
        with open(self.path / PAGE, encoding="utf-8", errors="replace") as page:
            found = re.search('<meta name="torsamp-files" content="([^"]*)">', page.read(4096))
        return set(found[1].split()) if found else set()

    def _staging(self) -> tempfile.TemporaryDirectory[str]:
        self.path.mkdir(parents=True, exist_ok=True)
        return tempfile.TemporaryDirectory(prefix=".report-", dir=self.path)

    def write(self, report: Report, live: Live | None = None) -> None:
        """The new files take over only once all are written."""
        with self._staging() as place:
            staging = Path(place)
            for name, plot in report.plots.items():
                plot.save(staging / name)
            for name, table in report.tables.items():
                table.write_csv(staging / f"{name}.csv")
            written = {PAGE, *os.listdir(staging)}
            _store(staging / PAGE, render(report, staging, written, live))
            for name in self._earlier - written:
                (self.path / name).unlink(missing_ok=True)
            self._earlier = written
            for name in sorted(written, key=lambda name: name != PAGE):  # the claim comes first
                os.replace(staging / name, self.path / name)

    def write_page(self, report: Report | None, live: Live) -> None:
        """Renews the page of the report that was written last, if any was."""
        with self._staging() as place:
            _store(Path(place, PAGE), render(report, self.path, {PAGE, *self._earlier}, live))
            os.replace(Path(place, PAGE), self.path / PAGE)


def _store(path: Path, text: str) -> None:
    path.write_text(text, "utf-8", errors="replace")
