"""Position and orientation together: ρ(z, u), its profiles and its error."""

from __future__ import annotations

import numpy as np

from ..description import Description, divisor_near
from ..result import Result
from ..table import Table
from . import labels, style
from .canvas import NothingToDraw, Plot, canvas, legend_above, row_of
from .curves import band_keys, band_text, draw_estimators, fit_curves
from .deltas import (bars_text, draw_against_time, draw_points, drawable, laws_of, look_of,
                     remarks, typical_time)

MOST_CELLS = (400, 50)  # a map cannot show more layers and angles than these


def _require_layers(result: Result) -> Description:
    if result.description.layers == 0:
        raise NothingToDraw("positions need sampling.layers, or import --layers")
    return result.description


def _cells(description: Description) -> tuple[int, int]:
    return (divisor_near(description.layers, min(description.layers, MOST_CELLS[0])),
            description.bins_near(min(description.bins, MOST_CELLS[1])))


def _joint_label(description: Description) -> str:
    unit = labels.unit("density", description)
    return (rf"$\rho\,({labels.height(description)}, {labels.angle_symbol(description)})$"
            + f"  (${unit}$ {labels.per_angle(description)})" * bool(unit))


def joint(result: Result, *, cells: tuple[int, int] | None = None) -> Plot:
    """ρ(z, u) from each estimator, on so many layers and angles."""
    description = _require_layers(result)
    cells = cells or _cells(description)
    table = result.profile(joint=cells)
    names, top = table.estimators, table["position"][0] + table["position"][-1]
    with canvas(style.PAGE, 0.5 + 1.25 * len(names)) as figure:
        panels = figure.subplots(len(names), 1, sharex=True, squeeze=False)[:, 0]
        for axes, name in zip(panels, names):
            image = axes.imshow(table[name].reshape(cells).T, origin="lower", aspect="auto",
                                extent=(0, top, 0, description.range), interpolation="nearest",
                                cmap="viridis", vmin=0, vmax=table[names[-1]].max())
            axes.set(title=labels.estimator(name), ylabel=f"${labels.angle_symbol(description)}$")
            axes.tick_params(direction="out", top=False, right=False)
            style.pi_ticks(axes.yaxis, description.range)
        panels[-1].set_xlabel(labels.quantity("position", description))
        figure.colorbar(image, ax=list(panels), pad=0.015, aspect=10 * len(names), extend="both",
                        label=_joint_label(description))
    return Plot(figure, table, f"The density of position and orientation, on {cells[0]:,} layers "
                f"by {cells[1]:,} angles. The CSV file has its standard errors."
                + labels.frame_remark(description))


def layer_profiles(result: Result, *, layers: int | None = None) -> Plot:
    """The density and the order against the height."""
    description = _require_layers(result)
    table = result.layers(layers=layers or _cells(description)[0])
    density, order = (Table({name.removeprefix(part + "_"): column for name, column in table.items()
                             if name.startswith((part, "position"))})
                      for part in ("density", "order"))
    with canvas(style.PAGE, 3.6) as figure:
        panels = figure.subplots(2, 1, sharex=True)
        for axes, part in zip(panels, (density, order)):
            draw_estimators(axes, part, "position")
            curves = [part[name][np.isfinite(part[name])] for name in part.estimators]
            if all(map(len, curves)):
                fit_curves(axes, curves[-1:], curves[:-1])
        panels[0].set_ylabel(labels.quantity("density", description))
        symbol = labels.ORDERS["cos2" if description.dimensions == 2 else "p2"]
        panels[1].set(ylabel=rf"order $\langle {symbol} \rangle$",
                      xlabel=labels.quantity("position", description),
                      xlim=(0, table["position"][0] + table["position"][-1]))
        figure.align_ylabels(panels)
        legend_above(figure, panels[0], styles=band_keys(table))
    return Plot(figure, table, f"The density and the order in {table.rows:,} layers. The order is "
                f"not drawn where the density cannot be told from zero. {band_text(table)}")


def error_joint(result: Result) -> Plot:
    """Δ of ρ(z, u) against the sampling time, the number of layers and the number of angles."""
    description = _require_layers(result)
    layers, bins = _cells(description)
    fewer = [{divisor_near(count, count / factor) for factor in (1, 2.5, 6, 15)}
             for count in (layers, bins)]
    table = result.error(joint=sorted({*((count, bins) for count in fewer[0]),
                                       *((layers, count) for count in fewer[1])}))
    shown = drawable(table)
    time = typical_time(shown)
    with canvas(style.PAGE, 2.5) as figure:
        panels = row_of(figure, 3)
        styles = draw_against_time(panels[0], shown.where(layers=layers, bins=bins),
                                   laws_of(result, (layers, bins)), description)
        panels[0].set(title=f"{layers} layers, {bins} angles", ylabel=r"error $\Delta$")
        for axes, rows, column, what, held in (
                (panels[1], shown.where(time=time, bins=bins), "layers", "layers",
                 f"{bins} angles"),
                (panels[2], shown.where(time=time, layers=layers), "bins", "angles",
                 f"{layers} layers")):
            for name in rows.estimators:
                own = rows.where(estimator=name)
                draw_points(axes, own[column], own, **look_of(name), linestyle="-", linewidth=0.6)
            axes.set(xlabel=f"number of {what}",
                     title=f"{held}, $t$ = {labels.duration(time, description)}")
            if rows.rows:
                style.readable_decades(axes)
        style.letter(panels)
        legend_above(figure, panels[0], styles=styles)
    return Plot(figure, table, "The error of one replica's ρ(z, u), against its sampling time and "
                f"the grid. {bars_text(table)}{remarks(result, table)}")
