"""A report's directory. An earlier report is refreshed; no other file is touched."""

from __future__ import annotations

import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..program import TorsampError

PAGE = "index.html"


def listing(staging: Path) -> str:
    """The line by which a page claims its files."""
    names = sorted({PAGE, *(file.name for file in staging.iterdir())})
    return f'<meta name="torsamp-files" content="{" ".join(names)}">'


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

    @contextmanager
    def replacing(self) -> Iterator[Path]:
        """A place for the new files. They take over only once all are written."""
        self.path.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".report-", dir=self.path) as staging:
            yield Path(staging)
            written = set(os.listdir(staging))
            for name in self._earlier - written:
                (self.path / name).unlink(missing_ok=True)
            for name in sorted(written, key=lambda name: name != PAGE):  # the claim comes first
                os.replace(Path(staging, name), self.path / name)
