"""The paper's figures, panel by panel."""

from __future__ import annotations

import numpy as np

from ..plot import labels, style
from ..plot.bodies import draw_snapshot
from ..plot.canvas import Plot, canvas, legend_above, row_of
from ..plot.curves import band_keys, draw_balance
from ..plot.deltas import draw_against_bins, draw_against_time, error_grid, laws_of
from ..plot.style import Axes
from ..report.numbers import duration
from ..report.verdict import listed
from ..result import Result
from ..table import Table
from .systems import Stretch, stretches, time_near

NAMES = ("counting", "torque")


def _curves(axes: Axes, table: Table, width: float) -> None:
    for name, line in zip(NAMES, (width, 0.9)):
        axes.plot(table["angle"], table[name], color=style.COLOURS[name], linewidth=line,
                  label=name)


def _panel(axes: Axes, result: Result, part: Stretch) -> None:
    _curves(axes, part.profile, 0.2 if part.profile.rows > 2000 else 0.5)
    style.angle_axis(axes, result.description)
    axes.set(title=labels.duration(part.time, result.description),
             ylabel=labels.f(result.description))


def _inset(axes: Axes, place: tuple[float, float, float, float], table: Table) -> Axes:
    inset = axes.inset_axes(place)
    _curves(inset, table, 0.4)
    inset.set_xlim(table["angle"][0], table["angle"][-1])
    inset.tick_params(labelsize=6, length=1.8, pad=1.5)
    inset.locator_params(axis="y", nbins=3)
    return inset


def _close_view(axes: Axes, place: tuple[float, float, float, float], table: Table,
                span: tuple[float, float]) -> None:
    """An inset that magnifies these angles, which are multiples of π."""
    angle = table["angle"] / np.pi
    inset = _inset(axes, place, table.select((angle >= span[0]) & (angle <= span[1])))
    inset.set_xticks(np.pi * np.array(span), [f"{end:g}π" if end else "0" for end in span])
    axes.indicate_inset(
        [inset.get_xlim()[0], inset.get_ylim()[0], np.ptp(inset.get_xlim()),
         np.ptp(inset.get_ylim())], edgecolor="black", linewidth=0.5, alpha=1)


def _times(result: Result, parts: list[Stretch]) -> str:
    return listed([duration(part.time, result.description)
                   + (f" ({part.replicas} replicas together)" if part.replicas > 1 else "")
                   for part in parts])


def dilute(result: Result) -> Plot:
    description, parts = result.description, stretches(result, (10, 1e3, 1e5))
    whole, frame, grid = result.profile(), result.snapshot(), error_grid(result)
    grid = grid.select(grid["delta"] > 0)
    by_time, by_bins = grid.where(bins=description.bins), grid.where(time=time_near(grid, 100))
    with canvas(style.PAGE, 4.5) as figure:
        panels = list(figure.subplots(2, 3).flat)
        for axes, part in zip(panels, parts):
            _panel(axes, result, part)
            axes.plot(whole["angle"], whole[whole.estimators[-1]], "k:", linewidth=0.9,
                      label="all data")
        _close_view(panels[2], (0.37, 0.66, 0.34, 0.3), parts[2].profile, (0.48, 0.52))
        draw_snapshot(panels[3], frame, description)
        styles = draw_against_time(panels[4], by_time, laws_of(result), description, NAMES)
        panels[4].set_title(f"bin size ${labels.tex_number(1 / description.bins)}\\pi$")
        draw_against_bins(panels[5], by_bins, description, NAMES)
        style.readable_decades(panels[5])
        panels[5].set_title(labels.duration(time_near(grid, 100), description))
        style.letter(panels)
        legend_above(figure, panels[0], panels[5], styles=styles)
    tables = [*(part.profile for part in parts), frame.table(), by_time, by_bins]
    return Plot(figure, Table.stack("panel", zip("abcdef", tables)),
                f"Dilute rectangles. (a) to (c): f after {_times(result, parts)}. (d) A snapshot. "
                "(e) Δ against the sampling time, with fits of a/t. (f) Δ against the bin size.")


def tetratic(result: Result) -> Plot:
    description, parts = result.description, stretches(result, (1, 1e5))
    frame = result.snapshot()
    slope = result.profile(derivative=True)
    with canvas(style.PAGE, 2.35) as figure:
        panels = row_of(figure, 3)
        draw_snapshot(panels[0], frame, description)
        for axes, part in zip(panels[1:], parts):
            _panel(axes, result, part)
            axes.axhline(0, color="0.75", linewidth=0.5, zorder=0)
        panels[2].set_ylim(0, 1.35 * parts[1].profile["counting"].max())
        inset = _inset(panels[2], (0.14, 0.62, 0.44, 0.33), slope)
        inset.set_xticks([0, np.pi / 2, np.pi], ["0", "π/2", "π"])
        inset.text(0.06, 0.93, r"$\mathrm{d}f/\mathrm{d}\varphi$", transform=inset.transAxes,
                   va="top", fontsize=7)
        style.letter(panels)
        legend_above(figure, panels[1])
    tables = [frame.table(), *(part.profile for part in parts), slope]
    return Plot(figure, Table.stack("panel", zip(("a", "b", "c", "inset"), tables)),
                f"Tetratic rectangles. (a) A snapshot. (b) and (c): f after "
                f"{_times(result, parts)}. The inset is f′ from all the data.")


def tetratic_balance(result: Result) -> Plot:
    table = result.balance(bins=result.description.bins_near(100))
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        draw_balance(axes, table, result.description)
        legend_above(figure, axes, styles=band_keys(table))
    return Plot(figure, table, f"The torque balance of the tetratic rectangles, on {table.rows} "
                "bins. Bands are two standard errors.")


def gay_berne(result: Result) -> Plot:
    parts = stretches(result, (1e3, 1e4, 1e5))
    with canvas(style.PAGE, 2.35) as figure:
        panels = row_of(figure, 3, sharey=True)
        for axes, part in zip(panels, parts):
            _panel(axes, result, part)
            axes.label_outer()
        panels[0].set_ylim(0, 1.4 * parts[2].profile["torque"].max())
        _close_view(panels[2], (0.5, 0.5, 0.42, 0.44), parts[2].profile, (0, 0.02))
        style.letter(panels)
        legend_above(figure, panels[0])
    return Plot(figure, Table.stack("panel", zip("abc", (part.profile for part in parts))),
                f"The Gay-Berne fluid: f after {_times(result, parts)}.")
