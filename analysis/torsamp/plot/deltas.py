"""The error Δ against the sampling time and the bin size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..description import Description
from ..result import Result
from ..table import Array, Table
from . import labels, style
from .canvas import NothingToDraw, Plot, canvas, key, legend_above, row_of
from .style import Axes

ROUNDING = 1e-12  # of counting's Δ: below this an estimator is exact, as for free rotors

# The law a/t is drawn over the times at which Δ follows it: within this factor, beyond its error
# bar. Those times must span LAW_SPAN, and Δ must fall there with a logarithmic slope of at least
# LAW_SLOPE, which lies between that of the law and that of flat data.
LAW_FACTOR, LAW_SPAN, LAW_SLOPE = 1.5, 4, 0.6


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


def bars_keys(table: Table) -> list[Any]:
    known = np.isfinite(table["delta_se"][table["delta"] > 0])
    bar = key("±2 standard errors", linestyle="", marker="|", markersize=7)
    return [bar] * bool(known.any()) + [
        key("no error bar", linestyle="", marker="o", markerfacecolor="white")] * (not known.all())


def remarks(result: Result, table: Table) -> str:
    exact = " and ".join(map(labels.estimator, exact_estimators(table)))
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
    axes.vlines(x, low, rows["delta"] + bars, color=line.get_color(), zorder=1.5,
                linewidth=max(0.4, line.get_markersize() / 4 - 0.3))
    axes.dataLim.set(limits)
    unsure = np.isnan(rows["delta_se"])
    if unsure.any():
        axes.plot(x[unsure], rows["delta"][unsure], linestyle="", marker=line.get_marker(),
                  markersize=line.get_markersize(), color=line.get_color(), markerfacecolor="white")


def look_of(name: str) -> dict[str, object]:
    marker, size = style.MARKERS[name]
    return {"color": style.COLOURS[name], "marker": marker, "markersize": size, "label": name}


def _width(name: str) -> float:
    """Of the lines that go with an estimator's markers."""
    return style.MARKERS[name][1] / 4


def follows_law(rows: Table, a: float) -> Array:
    """Which of one estimator's rows follow Δ = a/t. Δ levels off within the correlation time,
    and where there is a bias."""
    time, delta = rows["time"], rows["delta"]
    bar = np.minimum(2 * np.nan_to_num(rows["delta_se"]), delta / 2)  # a longer one fits any law
    near = (delta - bar < LAW_FACTOR * a / time) & (a / time < LAW_FACTOR * (delta + bar))
    stretch = np.cumsum(~near)
    near &= stretch == np.argmax(np.bincount(stretch, near, minlength=1))
    if not near.any() or time[near].max() < LAW_SPAN * time[near].min():
        return np.zeros_like(near)
    slope = np.polyfit(np.log(time[near]), np.log(delta[near]), 1)[0]
    return np.asarray(near & (slope < -LAW_SLOPE))


def draw_against_time(axes: Axes, table: Table, laws: dict[str, float], description: Description,
                      names: Sequence[str] = ()) -> list[Any]:
    """Returns the legend's entries for the styles that were used."""
    styles = []
    for name in names or table.estimators:
        rows = table.where(estimator=name)
        draw_points(axes, rows["time"], rows, **look_of(name))
        times = rows["time"][follows_law(rows, laws.get(name, np.nan))]
        if len(times):
            axes.plot(times, laws[name] / times, "--", color=style.COLOURS[name],
                      linewidth=_width(name), zorder=1, gid="law")
            styles = [key(r"$\Delta = a/t$", linestyle="--")]
    axes.set(xlabel=labels.time(description), ylabel=labels.delta(description))
    style.readable_decades(axes)
    return styles + bars_keys(table)


def draw_against_bins(axes: Axes, table: Table, description: Description,
                      names: Sequence[str] = ()) -> None:
    for name in names or table.estimators:
        rows = table.where(estimator=name)
        draw_points(axes, rows["bin_size"] / np.pi, rows, **look_of(name), linestyle="-",
                    linewidth=0.7 * _width(name))
    axes.set(xlabel="bin size  (π rad)", ylabel=labels.delta(description))


def laws_of(result: Result, joint: tuple[int, int] | None = None) -> dict[str, float]:
    """The a of Δ = a/t, by estimator; NaN where its error bar reaches zero."""
    plan = result.plan(joint=joint)
    firm = np.where(plan["a"] < 2 * plan["a_se"], np.nan, plan["a"])
    return dict(zip(plan["estimator"].tolist(), firm.tolist()))


def error_time(result: Result, *, sphere: bool = False) -> Plot:
    """Δ on the finest bins with the fitted laws, or Δ of f(θ, φ)."""
    description = result.description
    table = result.error(sphere=True) if sphere else error_grid(result).where(
        bins=description.bins)
    laws = {} if sphere else laws_of(result)
    with canvas(style.COLUMN, 2.7) as figure:
        axes = figure.subplots()
        legend_above(figure, axes,
                     styles=draw_against_time(axes, drawable(table), laws, description))
    if sphere:
        caption = "The error of f(θ, φ) from one replica, against its sampling time."
    else:
        table["fit"] = np.array([laws[name] for name in table["estimator"]]) / table["time"]
        caption = f"The error of one replica's profile on {description.bins:,} bins. " + (
            "Dashed lines are Δ = a/t, fitted to the longest times, and drawn where Δ follows it."
            if any(line.get_gid() == "law" for line in axes.lines)
            else "Δ is not yet seen to fall as 1/t, so no law is drawn.")
    return Plot(figure, table, f"{caption} {bars_text(table)}{remarks(result, table)}")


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
            axes.plot(rows["bin_size"] / np.pi, rows["delta_resolved"], ":",
                      linewidth=_width(name), color=style.COLOURS[name])
        style.readable_decades(axes)
        axes.set_title("$t$ = " + labels.duration(table["time"][0], description))
        legend_above(figure, axes, styles=[key("with the unresolved part", linestyle=":"),
                                           *bars_keys(shown)])
    return Plot(figure, table, "Dotted lines add what the bins are too coarse to show, so their "
                f"minimum is the best bin size. {bars_text(table)}" + remarks(result, table))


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
                                   cmap="viridis", edgecolors="face", linewidth=0.2)
            axes.set(xscale="log", yscale="log", title=labels.estimator(name), facecolor="0.85",
                     xlabel=f"$t$  ({labels.time_unit(description)})")
            axes.set_xticks([t for t in 10.0 ** np.arange(-20, 20) if times[0] <= t <= times[-1]]
                            [::1 + len(times) // 16])
            axes.tick_params(which="both", direction="out", top=False, right=False)
            for axis, values in ((axes.xaxis, times), (axes.yaxis, sizes)):
                if values[-1] >= 10 * values[0]:
                    style.decade_ticks(axis)
        panels[0].set_ylabel("bin size  (π rad)")
        bar = figure.colorbar(mesh, ax=panels, pad=0.015, aspect=16,
                              label="resolved " + labels.delta(description))
        if norm.vmax > 100 * norm.vmin:
            style.decade_ticks(bar.ax.yaxis)
    return Plot(figure, table, "Δ of one replica, with what the bins are too coarse to show. Where "
                "a cell is grey the data cannot tell."
                + remarks(result, table))
