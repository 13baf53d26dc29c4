"""The points of a sweep, overlaid."""

from __future__ import annotations

import itertools
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..program import TorsampError
from ..result import Result
from ..sources import varied_keys
from ..table import Table
from . import labels, style
from .canvas import NothingToDraw, Plot, canvas, key, legend_above, row_of
from .curves import band_keys, band_text, draw_band, fit_curves
from .deltas import bars_keys, bars_text, draw_points, drawable
from .labels import ORDERS
from .style import Axes

# Points that coincide stay in sight, since each has dashes and a marker of its own.
DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1.2, 1, 1.2)))


def _colours(points: Sequence[Result]) -> Any:
    from matplotlib import colormaps

    if len({point.description.dimensions for point in points}) > 1:
        raise TorsampError("two- and three-dimensional sources cannot be overlaid")
    return colormaps["viridis"](np.linspace(0, 0.85, len(points)))


def _labels(points: Sequence[Result], width: int = 110) -> list[str]:
    """Each point's label, with symbols in place of the keys that it names."""
    named = "|".join(re.escape(name.rpartition(".")[2]) for name in varied_keys(points))

    def of(point: Result) -> str:
        lines = map(labels.literal, textwrap.wrap(point.label, width, max_lines=3))
        return re.sub(f"(^|, )({named})(?= = )", lambda found: found[1] + labels.symbol(found[2]),
                      "\n".join(lines))

    return list(map(of, points))


def _legend_below(figure: Any, axes: Axes, styles: Sequence[Any]) -> None:
    """The figure grows by what the legend needs, however many the points and long their labels."""
    handles = [*axes.get_legend_handles_labels()[0], *styles]
    longest = max((len(handle.get_label()) for handle in handles), default=1)
    legend = figure.legend(handles=handles, loc="lower center", borderaxespad=0.1,
                           ncol=max(1, 130 // (longest + 9)))
    strip = legend.get_window_extent(figure.canvas.get_renderer()).height / figure.dpi + 0.05
    height = figure.get_figheight() + strip
    figure.set_figheight(height)
    figure.get_layout_engine().set(rect=(0, strip / height, 1, 1 - strip / height))


def sweep_profiles(points: Sequence[Result], *, bins: int | None = None) -> Plot:
    """Each point's best estimate of f."""
    colours = _colours(points)
    tables = [point.profile(bins=bins) for point in points]
    widest = max((point.description for point in points), key=lambda found: found.range)
    table = Table.stack("point", zip((point.label for point in points), tables))
    with canvas(style.PAGE, 3) as figure:
        axes = figure.subplots()
        for label, found, colour, dashes in zip(_labels(points), tables, colours,
                                                itertools.cycle(DASHES)):
            best = found.estimators[-1]
            draw_band(axes, found, best, colour)
            axes.plot(found["angle"], found[best], color=colour, linestyle=dashes, label=label)
        style.angle_axis(axes, widest)
        fit_curves(axes, [found[found.estimators[-1]] for found in tables])
        axes.set_ylabel(labels.f(widest))
        _legend_below(figure, axes, band_keys(table))
    used = " or else ".join(sorted({found.estimators[-1] for found in tables}, reverse=True))
    return Plot(figure, table, f"f at each point, from {used}. {band_text(table)}"
                + labels.frame_remark(widest) + labels.mirror_remark(points[0].symmetrize))


def sweep_error(points: Sequence[Result]) -> Plot:
    """Δ against time at each point, from counting and from the best estimator."""
    colours, tables = _colours(points), [point.error() for point in points]
    table = Table.stack("point", zip((point.label for point in points), tables))
    names = list(dict.fromkeys(["counting", drawable(table).estimators[-1]]))
    units = " or ".join(dict.fromkeys(labels.time_unit(point.description) for point in points))
    with canvas(style.PAGE, 2.7) as figure:
        panels = row_of(figure, len(names), sharey=True)
        for axes, name in zip(panels, names):
            for label, found, colour, marker in zip(_labels(points), tables, colours,
                                                    itertools.cycle("os^Dv")):
                rows = found.select((found["estimator"] == name) & (found["delta"] > 1e-24))
                if rows.rows:
                    draw_points(axes, rows["time"], rows, color=colour, marker=marker,
                                linestyle="-", linewidth=0.6, label=label)
            axes.set(title=labels.estimator(name), xlabel=f"sampling time $t$  ({units})")
        panels[0].set_ylabel(labels.delta(points[0].description))
        for axes in panels:
            if axes.lines:
                style.readable_decades(axes)
        _legend_below(figure, panels[0], bars_keys(table))
    return Plot(figure, table, "The error of one replica's profile on each point's finest bins. "
                + bars_text(table))


def _abscissa(points: Sequence[Result]) -> tuple[str, list[float]] | None:
    try:
        varied, = varied_keys(points)
        return varied, [float(point.description.settings[varied]) for point in points]
    except (ValueError, KeyError):
        return None


def sweep_order(points: Sequence[Result]) -> Plot:
    """The order parameters, from counting, against what was varied."""
    summaries = [point.summary() for point in points]
    names = [name for name in ORDERS
             if all(name in summary and np.isfinite(summary[name].value) for summary in summaries)]
    if not names:
        raise NothingToDraw("the points have no order parameter in common")
    table = Table(point=np.array([point.label for point in points]))
    for name in names:
        table[name], table[name + "_se"] = np.array([summary[name] for summary in summaries]).T
    numeric = _abscissa(points)
    with canvas(style.PAGE, 2.7 if numeric else 1 + 0.35 * len(points)) as figure:
        axes = figure.subplots()
        (axes.axhline if numeric else axes.axvline)(0, color="0.75", linewidth=0.5, zorder=0)
        for name, marker, dashes, colour in zip(names, "os^Dv<>", itertools.cycle(DASHES), (
                "black", "#D55E00", "#0072B2", "#999933", "#CC79A7", "0.55", "#009E73")):
            bars = 2 * np.nan_to_num(table[name + "_se"])
            look = {"marker": marker, "color": colour, "linewidth": 0.7, "markersize": 5,
                    "markerfacecolor": "none", "label": rf"$\langle {ORDERS[name]} \rangle$"
                    + " of each instant" * (name == "instant_order")}
            if numeric:
                axes.errorbar(numeric[1], table[name], yerr=bars, linestyle=dashes, **look)
            else:
                axes.errorbar(table[name], range(len(points)), xerr=bars, linestyle="", **look)
        if numeric:
            varied, values = numeric
            axes.set(xlabel=labels.quantity(varied, points[0].description),
                     ylabel="order parameter",
                     xscale="log" if 0 < 30 * min(values) < max(values) else "linear")
        else:
            axes.set_yticks(range(len(points)), _labels(points, 45))
            axes.set(xlabel="order parameter", ylim=(len(points) - 0.5, -0.5))
        legend_above(figure, axes, styles=[
            key("±2 standard errors", linestyle="", marker="|" if numeric else "_", markersize=7)])
    return Plot(figure, table, "From counting. Bars are two standard errors."
                + labels.frame_remark(points[0].description))
