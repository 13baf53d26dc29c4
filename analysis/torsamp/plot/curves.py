"""Functions of the angle: f, its derivative and the torque balance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..description import Description
from ..result import Result
from ..table import Table
from . import style
from .canvas import NothingToDraw, Plot, canvas, legend_above, row_of
from .style import Axes

TERMS = {"diffusive": ("#56B4E9", "-"), "internal": ("#D55E00", "-"),
         "external": ("#999933", (0, (4, 1.2))), "total": ("black", "-")}


def draw_band(axes: Axes, table: Table, name: str, colour: object) -> None:
    """Two standard errors either way. Bins too narrow to see share the envelope of theirs."""
    starts = np.arange(0, table.rows, max(table.rows // 500, 1))
    low = np.fmin.reduceat(table[name] - 2 * table[name + "_se"], starts)
    high = np.fmax.reduceat(table[name] + 2 * table[name + "_se"], starts)
    angle = np.add.reduceat(table["angle"], starts) / np.diff(starts, append=table.rows)
    if np.isfinite(low).any():
        axes.fill_between(angle, low, high, color=colour, alpha=0.22, linewidth=0)


def draw_estimates(axes: Axes, table: Table, description: Description,
                   names: Sequence[str] = (), bands: bool = True) -> None:
    for depth, name in enumerate(names or table.estimators):
        colour = style.COLOURS[name]
        if bands:
            draw_band(axes, table, name, colour)
            for band in axes.collections[depth:]:
                band.set_zorder(1 + 0.2 * depth)
        # Curves that coincide all stay in sight, since each is thinner than the one below.
        width = {"counting": float(np.clip(12 / table.rows ** 0.5, 0.25, 1)), "torque": 1.5,
                 "torque_internal": 1.0, "spectral": 0.7}[name]
        axes.plot(table["angle"], table[name], color=colour, linewidth=width, label=name,
                  zorder=1.1 + 0.2 * depth, marker="o" if table.rows < 8 else "")
    style.angle_axis(axes, description)
    keep_flat(axes)


def keep_flat(axes: Axes) -> None:
    """Keeps the axis from magnifying the rounding errors of a constant."""
    low, high = axes.dataLim.intervaly
    if high - low < 1e-6 * abs(high):
        axes.set_ylim(0.9 * low, 1.1 * high)


def draw_balance(axes: Axes, table: Table, description: Description) -> None:
    axes.axhline(0, color="0.75", linewidth=0.5, zorder=0)
    for name, (colour, dashes) in TERMS.items():
        if name in table and np.isfinite(table[name]).any():
            draw_band(axes, table, name, colour)
            whole = name == "internal" and description.torques == "total"
            axes.plot(table["angle"], table[name], color=colour, linestyle=dashes,
                      linewidth=0.8 if name == "total" else 1.1,
                      label="sampled" if whole else name)
    style.angle_axis(axes, description)
    energy = r"$\epsilon$" if description.physics.get("units", "lj") == "lj" else "input's energy"
    axes.set_ylabel(rf"torque density $T/\rho_b$  ({energy} {style.per_angle(description)})")


def band_text(table: Table) -> str:
    known = any(np.isfinite(table[name]).any() for name in table if name.endswith("_se"))
    return "Bands are two standard errors." if known else "The data are too few for error bands."


def early_times(result: Result) -> list[float]:
    """Up to two block ends that spread the replicas' length evenly on a logarithmic scale."""
    description, length = result.description, result.time / result.replicas
    first = max(description.shortest, length / 1e4)
    ends = {description.block_end_below(result.discard + 10 ** np.round(np.log10(
        first * (length / first) ** share / description.shortest)) * description.shortest)
        for share in (0, 0.499)}
    return sorted(end for end in ends if 0 < end - result.discard <= length / 2)


def profiles(result: Result, *, times: Sequence[float] | None = None,
             bins: int | None = None) -> Plot:
    """f from each replica's samples up to each of these times, and from all the data."""
    description = result.description
    times = early_times(result) if times is None else times
    tables = [result.profile(bins=bins, time=time) for time in (*times, None)]
    lengths = [*(time - result.discard for time in times), result.time / result.replicas]
    whole, best = tables[-1], tables[-1].estimators[-1]
    each = f"{result.replicas} $\\times$ " if result.replicas > 1 else ""
    with canvas(style.PAGE if times else style.COLUMN, 2.55) as figure:
        panels = row_of(figure, len(tables))
        for axes, table, length in zip(panels, tables, lengths):
            draw_estimates(axes, table, description)
            axes.set_title(each + style.duration(length, description))
            if table is not whole and len(whole.estimators) > 1:
                axes.plot(whole["angle"], whole[best], "k--", linewidth=0.7,
                          label=f"{best}, all data")
        panels[0].set_ylabel(style.f_label(description))
        if times:
            style.letter(panels)
        legend_above(figure, panels[0])
    return Plot(figure, Table.stack("time", zip(lengths, tables)),
                f"The distribution on {whole.rows:,} bins. A title gives the time sampled by "
                f"each replica; the last is all the data. {band_text(whole)}")


def derivative(result: Result, *, bins: int | None = None) -> Plot:
    description = result.description
    if description.bins < 3:
        raise NothingToDraw("a derivative needs three bins")
    table = result.profile(bins=bins or description.bins_near(100), derivative=True)
    unit = "rad$^{-2}$" if description.dimensions == 2 else "sr$^{-1}$ rad$^{-1}$"
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        draw_estimates(axes, table, description)
        axes.set_ylabel(rf"$f^{{\,\prime}}({style.angle_symbol(description)})$  ({unit})")
        legend_above(figure, axes)
    return Plot(figure, table, f"The derivative f′, by central differences on {table.rows:,} "
                f"bins. {band_text(table)}")


def balance(result: Result, *, bins: int | None = None) -> Plot:
    if result.description.torques == "none":
        raise NothingToDraw("no torques were sampled")
    if result.description.bins < 3:
        raise NothingToDraw("the diffusive torque needs three bins")
    table = result.balance(bins=bins or result.description.bins_near(50))
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        draw_balance(axes, table, result.description)
        legend_above(figure, axes)
    return Plot(figure, table, f"The torque densities on {table.rows:,} bins. In equilibrium "
                f"their total is zero. {band_text(table)}")
