"""The error Δ against the sampling time and the bin size."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..description import Description
from ..result import Result
from ..table import Array, Table
from . import style
from .canvas import NothingToDraw, Plot, canvas, legend_above, row_of
from .style import Axes

ROUNDING = 1e-12  # of counting's Δ: below this an estimator is exact, as for free rotors


def error_grid(result: Result) -> Table:
    """Δ at every time for up to ten bin counts: one call, which serves every figure."""
    description = result.description
    wanted = np.geomspace(min(10, description.bins), description.bins, 10)
    return result.error(bins=sorted({description.bins_near(bins) for bins in wanted}))


def exact_estimators(table: Table, column: str = "delta") -> list[str]:
    scale = np.nanmax(table.where(estimator="counting")[column], initial=0)
    return [name for name in table.estimators
            if np.any(np.abs(table.where(estimator=name)[column]) < ROUNDING * scale)
            and not np.any(table.where(estimator=name)[column] > ROUNDING * scale)]


def drawable(table: Table) -> Table:
    """The rows that have a place on a logarithmic axis."""
    kept = table.select((table["delta"] > 0)
                        & ~np.isin(table["estimator"], exact_estimators(table)))
    if kept.rows == 0:
        raise NothingToDraw("the data are too few to tell Δ")
    return kept


def bars_text(table: Table) -> str:
    unsure = np.any((table["delta"] > 0) & np.isnan(table["delta_se"]))
    return "Bars are two standard errors" + ("; open markers have none." if unsure else ".")


def _remarks(result: Result, table: Table) -> str:
    exact = " and ".join(exact_estimators(table))
    reference = {"self": "the rest of the data", "exact": "exp(−V/kT)"}
    return (f" The reference is {reference.get(result.reference, result.reference)}."
            + (f" Not shown, being exact here: {exact}." if exact else ""))


def draw_points(axes: Axes, x: Array, rows: Table, **look: object) -> None:
    """Δ with bars of two standard errors. Without an error bar its marker is open."""
    axes.set(xscale="log", yscale="log")
    look.setdefault("linestyle", "")
    line, = axes.plot(x, rows["delta"], **look)
    bars = 2 * np.nan_to_num(rows["delta_se"])
    low = np.maximum(rows["delta"] - bars, 1e-9 * rows["delta"])
    limits = axes.dataLim.frozen()
    axes.vlines(x, low, rows["delta"] + bars, color=line.get_color(), linewidth=0.6)
    axes.dataLim.set(limits)
    unsure = np.isnan(rows["delta_se"])
    axes.plot(x[unsure], rows["delta"][unsure], linestyle="", marker=line.get_marker(),
              markersize=line.get_markersize(), color=line.get_color(), markerfacecolor="white")


def _look(name: str) -> dict[str, object]:
    return {"color": style.COLOURS[name], "marker": style.MARKERS[name], "label": name,
            "markersize": {"spectral": 2.4, "torque_internal": 3.6}.get(name, 4.2)}


def draw_against_time(axes: Axes, table: Table, laws: dict[str, float], description: Description,
                      names: Sequence[str] = ()) -> None:
    for name in names or table.estimators:
        rows = table.where(estimator=name)
        draw_points(axes, rows["time"], rows, **_look(name))
        law = laws.get(name, np.nan) / rows["time"]
        near = (law > 0) & (law < 5 * rows["delta"])  # Δ levels off within the correlation time
        axes.plot(rows["time"][near], law[near], "--", color=style.COLOURS[name], linewidth=0.7,
                  zorder=1)
    axes.set(xlabel=style.time_label(description), ylabel=style.delta_label(description))
    style.readable_decades(axes)


def draw_against_bins(axes: Axes, table: Table, description: Description,
                      names: Sequence[str] = ()) -> None:
    for name in names or table.estimators:
        rows = table.where(estimator=name)
        draw_points(axes, rows["bin_size"] / np.pi, rows, **_look(name), linestyle="-",
                    linewidth=0.6)
    axes.set(xlabel=r"bin size  ($\pi$)", ylabel=style.delta_label(description))


def laws_of(result: Result) -> dict[str, float]:
    """The a of Δ = a/t, by estimator."""
    plan = result.plan()
    return dict(zip(plan["estimator"].tolist(), plan["a"].tolist()))


def error_time(result: Result, *, sphere: bool = False) -> Plot:
    """Δ on the finest bins with the fitted laws, or Δ of f(θ, φ)."""
    description = result.description
    table = result.error(sphere=True) if sphere else error_grid(result).where(
        bins=description.bins)
    laws = {} if sphere else laws_of(result)
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        draw_against_time(axes, drawable(table), laws, description)
        legend_above(figure, axes)
    if sphere:
        caption = "The error of f(θ, φ) from one replica, against its sampling time."
    else:
        table["fit"] = np.array([laws[name] for name in table["estimator"]]) / table["time"]
        caption = (f"The error of one replica's profile on {description.bins:,} bins. Dashed "
                   "lines are Δ = a/t, fitted to the longest times.")
    return Plot(figure, table, f"{caption} {bars_text(table)}{_remarks(result, table)}")


def typical_time(table: Table) -> float:
    """The longest time at which Δ is an average over many windows."""
    many = table["windows"] >= min(32, table["windows"].max() / 2)
    return float(table["time"][many].max())


def error_bins(result: Result, *, time: float | None = None) -> Plot:
    description = result.description
    grid = result.error(time=time, bins="all") if time else error_grid(result)
    table = grid.where(time=typical_time(drawable(grid)))
    shown = drawable(table)
    if len(set(shown["bins"])) < 2:
        raise NothingToDraw("Δ is known for one bin size only")
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        draw_against_bins(axes, shown, description)
        for name in shown.estimators:
            rows = shown.where(estimator=name)
            axes.plot(rows["bin_size"] / np.pi, rows["delta_resolved"], ":", linewidth=0.9,
                      color=style.COLOURS[name])
        style.readable_decades(axes)
        axes.set_title("$t$ = " + style.duration(table["time"][0], description))
        legend_above(figure, axes)
    return Plot(figure, table, "Dotted lines add what the bins are too coarse to show, so their "
                f"minimum is the best bin size. {bars_text(table)}" + _remarks(result, table))


def _edges(centres: Array) -> Array:
    logs = np.log(centres)
    steps = np.diff(logs) if len(logs) > 1 else np.ones(1)
    return np.asarray(np.exp([logs[0] - steps[0] / 2, *(logs[:-1] + np.diff(logs) / 2),
                              logs[-1] + steps[-1] / 2]))


def error_map(result: Result) -> Plot:
    from matplotlib.colors import LogNorm

    description, table = result.description, error_grid(result)
    shown = drawable(table)
    times, sizes = np.unique(shown["time"]), np.unique(shown["bin_size"])
    if len(times) < 2 or len(sizes) < 2:
        raise NothingToDraw("a map needs Δ at two times and two bin sizes")
    norm = LogNorm(shown["delta_resolved"].min(), shown["delta_resolved"].max())
    names = shown.estimators
    with canvas(style.PAGE if len(names) > 1 else style.COLUMN, 2.3) as figure:
        panels = row_of(figure, len(names), sharey=True)
        for axes, name in zip(panels, names):
            rows = shown.where(estimator=name)
            cells = np.full((len(sizes), len(times)), np.nan)
            cells[np.searchsorted(sizes, rows["bin_size"]),
                  np.searchsorted(times, rows["time"])] = rows["delta_resolved"]
            mesh = axes.pcolormesh(_edges(times), _edges(sizes / np.pi), cells, norm=norm,
                                   cmap="viridis", rasterized=True)
            axes.set(xscale="log", yscale="log", title=name, facecolor="0.85",
                     xlabel=f"$t$  ({style.time_unit(description)})")
            axes.set_xticks([t for t in 10.0 ** np.arange(-20, 20) if times[0] <= t <= times[-1]]
                            [::1 + len(times) // 16])
            axes.tick_params(which="both", direction="out", top=False, right=False)
        panels[0].set_ylabel(r"bin size  ($\pi$)")
        figure.colorbar(mesh, ax=panels, pad=0.015, aspect=16,
                        label="resolved " + style.delta_label(description))
    return Plot(figure, table, "Δ of one replica, with what the bins are too coarse to show. Where "
                "a cell is grey the data cannot tell."
                + _remarks(result, table))
