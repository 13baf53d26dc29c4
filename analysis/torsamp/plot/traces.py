"""The course of a run: how each replica came to equilibrium, and how the error has fallen."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import numpy as np

from ..program import BadInput
from ..result import Result
from ..table import Table
from . import labels, style
from .canvas import NothingToDraw, Plot, band_key, canvas, key, legend_above

MOST_REPLICAS = 32  # more lines than these could not be told apart


def trace(result: Result) -> Plot:
    """The energy, the order and, where they vary, the pressure and the density against time."""
    from matplotlib import colormaps
    from matplotlib.collections import LineCollection

    description = result.description
    try:
        table = result.trace()
    except BadInput as reason:
        raise NothingToDraw(str(reason)) from None
    names = [name for name in table if name not in ("replica", "time")
             and np.nanmax(np.abs(table[name]), initial=0) > 0]
    replicas = np.unique(table["replica"])
    if not names or table.rows < 2 * len(replicas):
        raise NothingToDraw("the data hold no trace of two points or more")
    parts = [table.where(replica=replica) for replica in replicas[:MOST_REPLICAS]]
    colours = colormaps["viridis"](np.linspace(0, 0.85, len(parts)))
    start, end = min(table["time"].min(), 0), table["time"].max()
    spans = [("equilibration", start, 0, "0.9"), ("discarded", 0, result.discarded, "#FBE3CF")]
    spans = [span for span in spans if span[2] > span[1]]
    with canvas(style.PAGE, 0.7 + 1.15 * len(names)) as figure:
        panels = figure.subplots(len(names), 1, sharex=True, squeeze=False)[:, 0]
        for axes, name in zip(panels, names):
            for _, low, high, colour in spans:
                axes.axvspan(low, high, color=colour, linewidth=0, zorder=0)
            axes.add_collection(LineCollection(
                [np.column_stack([part["time"], part[name]]) for part in parts], colors=colours,
                linewidths=0.5, alpha=0.8))
            # The first steps from a random start can be far off the scale of all the rest.
            low, high = np.nanquantile(table[name], (0.01, 0.99))
            room = (high - low) / 2 or 0.05 * abs(high) or 1
            low = max(low - room, np.nanmin(table[name]) - room / 8)
            high = min(high + room, np.nanmax(table[name]) + room / 8)
            axes.set(ylim=(low, high), ylabel=labels.quantity(name, description))
        panels[-1].set(xlim=(start, end), xlabel=f"time $t$  ({labels.time_unit(description)})")
        figure.align_ylabels(panels)
        legend_above(figure, styles=[
            key("one replica to a colour", color=colours[0]),
            *(band_key(label, color=colour) for label, _, _, colour in spans)])
    which = "each replica" if len(parts) == len(replicas) else f"the first {len(parts)} replicas"
    return Plot(figure, table, f"The course of {which}. S is the nematic order of each instant. "
                "The curves should be level from the time at which samples count.")


def progress(errors: Mapping[str, Mapping[float, float]], points: Sequence[Result]) -> Plot:
    """For each label, Δ by the sampling time at which it was looked at."""
    description = points[0].description
    followed = " or ".join(dict.fromkeys(labels.followed(point.description) for point in points))
    has_layers = any(point.description.layers for point in points)
    parts = {label: Table(time=np.array(list(found)), delta=np.array(list(found.values())))
             for label, found in errors.items()}
    with canvas(style.PAGE, 1.9) as figure:
        axes = figure.subplots()
        for (label, part), marker in zip(parts.items(), itertools.cycle("os^Dv")):
            axes.loglog(part["time"], part["delta"], marker=marker, label=labels.literal(label))
        axes.set(xlabel=f"sampling time of all replicas  ({labels.time_unit(description)})",
                 ylabel=r"error $\Delta$" if has_layers else labels.delta(description))
        style.readable_decades(axes)
        if len(parts) > 1:
            legend_above(figure, axes)
    return Plot(figure, Table.stack("point", parts.items()),
                f"Δ of the pooled {followed}, at each look since the watch began.")
