"""The points of a sweep, overlaid."""

from __future__ import annotations

import itertools
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..program import TorsampError
from ..result import Result
from ..sources import varied_keys
from ..table import Table
from . import style
from .canvas import NothingToDraw, Plot, canvas, legend_above, row_of
from .curves import band_text, draw_band, fit_curves
from .deltas import bars_text, draw_points, drawable
from .style import Axes

ORDERS = {"cos1": r"\cos\varphi", "sin1": r"\sin\varphi", "cos2": r"\cos 2\varphi",
          "sin2": r"\sin 2\varphi", "cos4": r"\cos 4\varphi", "sin4": r"\sin 4\varphi",
          "p1": "P_1", "p2": "P_2", "p4": "P_4"}


def _colours(points: Sequence[Result]) -> Any:
    from matplotlib import colormaps

    if len({point.description.dimensions for point in points}) > 1:
        raise TorsampError("two- and three-dimensional sources cannot be overlaid")
    return colormaps["viridis"](np.linspace(0, 0.85, len(points)))


def _label(point: Result, width: int = 110) -> str:
    return "\n".join(map(style.literal, textwrap.wrap(point.label, width, max_lines=3)))


def _legend_below(figure: Any, axes: Axes) -> None:
    """The figure grows by what the legend needs, however many the points and long their labels."""
    handles, labels = axes.get_legend_handles_labels()
    longest = max(map(len, labels), default=1)
    legend = figure.legend(handles, labels, loc="lower center", borderaxespad=0.1,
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
    with canvas(style.PAGE, 3) as figure:
        axes = figure.subplots()
        for point, table, colour in zip(points, tables, colours):
            best = table.estimators[-1]
            draw_band(axes, table, best, colour)
            axes.plot(table["angle"], table[best], color=colour, label=_label(point))
        style.angle_axis(axes, widest)
        fit_curves(axes, [table[table.estimators[-1]] for table in tables])
        axes.set_ylabel(style.f_label(widest))
        _legend_below(figure, axes)
    table = Table.stack("point", zip((point.label for point in points), tables))
    used = " or else ".join(sorted({found.estimators[-1] for found in tables}, reverse=True))
    return Plot(figure, table, f"f at each point, from {used}. {band_text(table)}")


def sweep_error(points: Sequence[Result]) -> Plot:
    """Δ against time at each point, from counting and from the best estimator."""
    colours, tables = _colours(points), [point.error() for point in points]
    table = Table.stack("point", zip((point.label for point in points), tables))
    names = list(dict.fromkeys(["counting", drawable(table).estimators[-1]]))
    units = " or ".join(dict.fromkeys(style.time_unit(point.description) for point in points))
    with canvas(style.PAGE, 2.7) as figure:
        panels = row_of(figure, len(names), sharey=True)
        for axes, name in zip(panels, names):
            for point, found, colour, marker in zip(points, tables, colours,
                                                    itertools.cycle("os^Dv")):
                rows = found.select((found["estimator"] == name) & (found["delta"] > 1e-24))
                if rows.rows:
                    draw_points(axes, rows["time"], rows, color=colour, marker=marker,
                                linestyle="-", linewidth=0.6, label=_label(point))
            axes.set(title=name, xlabel=f"sampling time $t$  ({units})")
        panels[0].set_ylabel(style.delta_label(points[0].description))
        for axes in panels:
            if axes.lines:
                style.readable_decades(axes)
        _legend_below(figure, panels[0])
    return Plot(figure, table, "The error of one replica's profile on each point's finest bins. "
                + bars_text(table))


def _abscissa(points: Sequence[Result]) -> tuple[str, list[float]] | None:
    try:
        key, = varied_keys(points)
        return key, [float(point.description.settings[key]) for point in points]
    except (ValueError, KeyError):
        return None


def sweep_order(points: Sequence[Result]) -> Plot:
    """The order parameters, from counting, against what was varied."""
    summaries = [point.summary() for point in points]
    names = [name for name in ORDERS if all(name in summary for summary in summaries)]
    if not names:
        raise NothingToDraw("the points have no order parameter in common")
    table = Table(point=np.array([point.label for point in points]))
    for name in names:
        table[name], table[name + "_se"] = np.array([summary[name] for summary in summaries]).T
    numeric = _abscissa(points)
    with canvas(style.PAGE, 2.7 if numeric else 1 + 0.35 * len(points)) as figure:
        axes = figure.subplots()
        (axes.axhline if numeric else axes.axvline)(0, color="0.75", linewidth=0.5, zorder=0)
        for name, marker, colour in zip(names, "os^Dv<", (
                "black", "#D55E00", "#56B4E9", "#999933", "#CC79A7", "0.55")):
            bars = 2 * np.nan_to_num(table[name + "_se"])
            look = {"marker": marker, "color": colour, "linewidth": 0.6,
                    "label": rf"$\langle {ORDERS[name]} \rangle$"}
            if numeric:
                axes.errorbar(numeric[1], table[name], yerr=bars, **look)
            else:
                axes.errorbar(table[name], range(len(points)), xerr=bars, linestyle="", **look)
        if numeric:
            key, values = numeric
            axes.set(xlabel=style.literal(key), ylabel="order parameter",
                     xscale="log" if 0 < 30 * min(values) < max(values) else "linear")
        else:
            axes.set_yticks(range(len(points)), [_label(point, 45) for point in points])
            axes.set(xlabel="order parameter", ylim=(len(points) - 0.5, -0.5))
        legend_above(figure, axes)
    return Plot(figure, table, "From counting. Bars are two standard errors.")
