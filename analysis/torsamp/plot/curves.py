"""Functions of the angle: f, its derivative and the torque balance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..description import Description
from ..result import Result
from ..table import Array, Table
from . import labels, style
from .canvas import NothingToDraw, Plot, band_key, canvas, legend_above, row_of
from .style import Axes

# The colour, dashes and width of each torque density.
TERMS = {"diffusive": ("#56B4E9", "-", 1.1), "internal": ("#D55E00", "-", 1.8),
         "external": ("#999933", (0, (4, 1.6)), 1.2), "total": ("black", "-", 0.6)}


def draw_band(axes: Axes, table: Table, name: str, colour: object, x: str = "angle",
              **look: float) -> None:
    """Two standard errors either way. Bins too narrow to see share the envelope of theirs."""
    starts = np.arange(0, table.rows, max(table.rows // 500, 1))
    low = np.fmin.reduceat(table[name] - 2 * table[name + "_se"], starts)
    high = np.fmax.reduceat(table[name] + 2 * table[name + "_se"], starts)
    middle = np.add.reduceat(table[x], starts) / np.diff(starts, append=table.rows)
    if np.isfinite(low).any():
        axes.fill_between(middle, low, high, color=colour, linewidth=0, **{"alpha": 0.22, **look})


def draw_estimators(axes: Axes, table: Table, x: str) -> None:
    for depth, name in enumerate(table.estimators):
        look: dict[str, Any] = {"color": style.COLOURS[name], **style.LINES[name]}
        if name == "counting":  # which is the noisier, the more bins there are
            look["linewidth"] *= float(np.clip(12 / table.rows ** 0.5, 0.25, 1))
        draw_band(axes, table, name, style.COLOURS[name], x, zorder=1.2 if depth else 1,
                  alpha=0.11 if depth else 0.22)
        axes.plot(table[x], table[name], label=name, zorder=1.3 if depth else 1.1,
                  marker="o" if table.rows < 8 else "", **look)


def draw_estimates(axes: Axes, table: Table, description: Description) -> None:
    draw_estimators(axes, table, "angle")
    style.angle_axis(axes, description)


def fit_curves(axes: Axes, curves: Sequence[Array], noisy: Sequence[Array] = ()) -> None:
    """Shows these curves whole, and of the noisy ones as much as leaves the others legible."""
    low, high = np.min([c.min() for c in curves]), np.max([c.max() for c in curves])
    room = max(high - low, 0.1 * abs(high))
    if noisy:
        spread = np.array([np.quantile(curve, (0.002, 0.998)) for curve in noisy])
        low = np.clip(spread.min(), low - room / 2, low)
        high = np.clip(spread.max(), high, high + room / 2)
    margin = 0.08 * max(high - low, room) or 1  # never so small as to magnify rounding errors
    axes.set_ylim(low - margin, high + margin)


def fit_estimates(axes: Axes, tables: Sequence[Table]) -> None:
    last, best = tables[-1], tables[-1].estimators[-1]
    band = [last[best] + side * np.nan_to_num(last[best + "_se"]) for side in (-2, 2)]
    smooth = [table[name] for table in tables for name in table.estimators[1:]]
    bulk = np.quantile(last["counting"], (0.02, 0.98))
    fit_curves(axes, [*smooth, *band, bulk], [table["counting"] for table in tables])


def draw_balance(axes: Axes, table: Table, description: Description) -> None:
    axes.axhline(0, color="0.75", linewidth=0.5, zorder=0)
    for name, (colour, dashes, width) in TERMS.items():
        if name in table and np.nan_to_num(table[name]).any():
            draw_band(axes, table, name, colour)
            whole = name == "internal" and description.torques == "total"
            axes.plot(table["angle"], table[name], color=colour, linestyle=dashes,
                      linewidth=width, label="sampled" if whole else name)
    style.angle_axis(axes, description)
    energy = labels.energy_unit(description)
    axes.set_ylabel(rf"torque density $T/\rho_b$  ({energy} {labels.per_angle(description)})")


def band_keys(table: Table) -> list[Any]:
    known = any(np.isfinite(table[name]).any() for name in table if name.endswith("_se"))
    return [band_key()] if known else []


def band_text(table: Table) -> str:
    return ("Bands are two standard errors." if band_keys(table)
            else "The data are too few for error bands.")


def early_times(result: Result) -> list[float]:
    """Up to two block ends, decades apart, that come well before the replicas' end."""
    description, length = result.description, result.time / result.replicas
    decades = int(np.floor(np.log10(length / 5 / description.shortest) + 1e-9))
    powers = {decades - (2 if decades > 2 else 1), decades}
    ends = {description.block_end_below(result.discarded + description.shortest * 10.0 ** power)
            for power in powers if power >= 0}
    return sorted(end for end in ends if end > result.discarded)


def profiles(result: Result, *, times: Sequence[float] | None = None,
             bins: int | None = None) -> Plot:
    """f from each replica's samples up to each of these times, and from all the data."""
    description = result.description
    times = early_times(result) if times is None else times
    tables = [result.profile(bins=bins, time=time) for time in (*times, None)]
    lengths = [*(time - result.discarded for time in times), result.time / result.replicas]
    whole, best = tables[-1], tables[-1].estimators[-1]
    each = f"{result.replicas:,} replicas of " if result.replicas > 1 else ""
    with canvas(style.PAGE if len(tables) > 1 else style.COLUMN, 2.55) as figure:
        panels = row_of(figure, len(tables), sharey=True)
        for axes, table in zip(panels, tables):
            draw_estimates(axes, table, description)
        for axes, length in zip(panels[:-1], lengths):
            axes.set_title(each + labels.duration(length, description))
            if best != "counting":
                axes.plot(whole["angle"], whole[best], "k:", linewidth=0.8,
                          label=f"{best}, all data")
        panels[-1].set_title("all data: " + labels.duration(result.time, description))
        panels[0].set_ylabel(labels.f(description))
        fit_estimates(panels[0], tables)
        if len(panels) > 1:
            style.letter(panels)
        legend_above(figure, panels[-1], panels[0], styles=band_keys(whole))
    early = ", from the start of each replica and from all the data" if len(tables) > 1 else ""
    return Plot(figure, Table.stack("time", zip(lengths, tables)),
                f"f on {whole.rows:,} bins{early}. {band_text(whole)}"
                + labels.frame_remark(description) + labels.mirror_remark(result.symmetrize))


def _slope_bins(result: Result) -> int:
    """Coarse enough that the derivative of counting is more than noise."""
    best = np.nan_to_num(result.plan()["best_bins"][0])
    return result.description.bins_near(float(np.clip(best / 8, 20, 100)))


def derivative(result: Result, *, bins: int | None = None) -> Plot:
    description = result.description
    if description.bins < 3:
        raise NothingToDraw("a derivative needs three bins")
    table = result.profile(bins=bins or _slope_bins(result), derivative=True)
    unit = "rad$^{-2}$" if description.dimensions == 2 else "sr$^{-1}$ rad$^{-1}$"
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        draw_estimates(axes, table, description)
        symbol = labels.angle_symbol(description)
        axes.set_ylabel(rf"$\mathrm{{d}}f/\mathrm{{d}}{symbol}$  ({unit})")
        legend_above(figure, axes, styles=band_keys(table))
    return Plot(figure, table, f"f′ by central differences on {table.rows:,} "
                f"bins. {band_text(table)}" + labels.mirror_remark(result.symmetrize))


def balance(result: Result, *, bins: int | None = None) -> Plot:
    if result.description.torques == "none":
        raise NothingToDraw("no torques were sampled")
    if result.description.bins < 3:
        raise NothingToDraw("the diffusive torque needs three bins")
    table = result.balance(bins=bins or _slope_bins(result))
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        draw_balance(axes, table, result.description)
        legend_above(figure, axes, styles=band_keys(table))
    return Plot(figure, table, f"The torque densities on {table.rows:,} bins. In equilibrium "
                f"their total is zero. {band_text(table)}")
