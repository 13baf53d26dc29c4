"""A figure together with its data and its caption."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..program import FAILED, TorsampError
from ..table import PathLike, Table
from .style import RC, Axes


class NothingToDraw(ValueError):
    """The data cannot give this figure. The message says why."""


@dataclass
class Plot:
    figure: Any  # Matplotlib's, to be changed at will
    table: Table  # what is drawn
    caption: str

    def save(self, stem: PathLike) -> None:
        """Writes STEM.pdf, STEM.png and STEM.csv."""
        name = os.fspath(stem)
        with _styled():
            # Laying out takes longer than drawing, so it is done once for both files.
            layout = self.figure.get_layout_engine()
            if layout:
                layout.execute(self.figure)
            self.figure.set_layout_engine(None)
            try:
                self.figure.savefig(name + ".png")
                self.figure.savefig(name + ".pdf", metadata={"CreationDate": None})
            finally:
                self.figure.set_layout_engine(layout)
        self.table.write_csv(name + ".csv")

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        with _styled():
            self.figure.savefig(image, format="png", dpi=150)
        return image.getvalue()


@contextmanager
def _styled() -> Iterator[None]:
    import matplotlib  # here, so that those who want only arrays need not wait for it

    with matplotlib.rc_context(RC):
        yield


@contextmanager
def canvas(width: float, height: float) -> Iterator[Any]:
    """A figure that belongs to no window. The user's own style is as it was afterwards."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    if not hasattr(Figure, "get_layout_engine"):
        raise TorsampError("the figures need Matplotlib 3.6 or later", FAILED)
    with _styled():
        figure = Figure(figsize=(width, height), dpi=300, layout="constrained")
        FigureCanvasAgg(figure)
        yield figure


def row_of(figure: Any, count: int, sharey: bool = False) -> list[Axes]:
    return list(figure.subplots(1, count, squeeze=False, sharey=sharey)[0])


def legend_above(figure: Any, *panels: Axes) -> None:
    """A legend in a strip of its own, where it can hide no data."""
    entries = {label: handle for axes in panels
               for handle, label in zip(*axes.get_legend_handles_labels())}
    legend = figure.legend(entries.values(), entries.keys(), loc="upper center", ncol=len(entries),
                           borderaxespad=0.1, columnspacing=1.0)
    for line in legend.get_lines():
        line.set_linewidth(1.3)
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - 0.2 / figure.get_figheight()))
