"""A figure together with its data and its caption."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..program import FAILED, TorsampError
from ..table import PathLike, Table
from . import labels
from .style import RC, Axes

_ROW = 0.16  # inches: one row of a legend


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
                self.figure.savefig(name + ".png", pil_kwargs={"compress_level": 3})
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


def key(label: str, **look: object) -> Any:
    """A legend's entry for a style that several curves share."""
    from matplotlib.lines import Line2D

    return Line2D([], [], **{"color": "0.25", "linewidth": 0.8, "label": label, **look})


def band_key(label: str = "±2 standard errors", **look: object) -> Any:
    from matplotlib.patches import Patch

    return Patch(**{"color": "0.82", "linewidth": 0, "label": label, **look})


def legend_above(figure: Any, *panels: Axes, styles: Sequence[Any] = ()) -> None:
    """The panels' curves and then the shared styles, in a strip where they can hide no data.

    The figure grows by each row beyond the first.
    """
    curves = {labels.estimator(label): handle for axes in panels
              for handle, label in zip(*axes.get_legend_handles_labels())}
    rows: list[dict[str, Any]] = [{}]
    room = figure.get_figwidth()
    for group in (curves, {entry.get_label(): entry for entry in styles}):
        if rows[-1] and _inches([*rows[-1], *group]) > room:
            rows.append({})
        for label, handle in group.items():
            if rows[-1] and _inches([*rows[-1], label]) > room:
                rows.append({})
            rows[-1][label] = handle
    rows = list(filter(None, rows))
    height = figure.get_figheight() + _ROW * max(len(rows) - 1, 0)
    figure.set_figheight(height)
    for k, row in enumerate(rows):
        legend = figure.legend(row.values(), row.keys(), loc="upper center", ncol=len(row),
                               bbox_to_anchor=(0.5, 1 - k * _ROW / height), borderpad=0.3,
                               borderaxespad=0.1, columnspacing=0.9, handletextpad=0.4)
        for line in legend.get_lines():
            line.set_linewidth(max(line.get_linewidth(), 0.8))  # so that its colour can be told
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - (0.04 + _ROW * len(rows)) / height))


def _inches(entries: Sequence[str]) -> float:
    """About the width of a row of a legend."""
    return sum(0.36 + 0.047 * len(re.sub(r"\\[a-zA-Z]+", "x", entry).replace("$", ""))
               for entry in entries)
