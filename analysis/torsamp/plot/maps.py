"""f over the whole sphere."""

from __future__ import annotations

import numpy as np

from ..result import Result
from . import labels, style
from .canvas import NothingToDraw, Plot, canvas, row_of


def sphere(result: Result, *, cells: tuple[int, int] = (60, 120)) -> Plot:
    """f(θ, φ) from each estimator, on so many cells in θ and in φ."""
    degree = result.description.degree
    if degree == 0:
        raise NothingToDraw("the whole sphere needs sampling.degree, or import --degree")
    table = result.profile(sphere=cells)
    names = table.estimators
    values = np.array([table[name] for name in names])
    middle, half = (values.max() + values.min()) / 2, max(np.ptp(values) / 2, 1e-6)
    with canvas(style.PAGE if len(names) > 1 else style.COLUMN, 1.9) as figure:
        panels = row_of(figure, len(names), sharey=True)
        for axes, name in zip(panels, names):
            image = axes.imshow(table[name].reshape(cells), extent=(0, 2 * np.pi, np.pi, 0),
                                vmin=middle - half, vmax=middle + half, cmap="viridis",
                                aspect="auto", interpolation="bilinear")
            axes.set(title=labels.estimator(name), xlabel=r"$\varphi$")
            axes.tick_params(direction="out", top=False, right=False)
            style.pi_ticks(axes.xaxis, 2 * np.pi)
            style.pi_ticks(axes.yaxis, np.pi)
        panels[0].set_ylabel(r"$\theta$")
        figure.colorbar(image, ax=panels, pad=0.015, aspect=14,
                        label=r"$f\,(\theta, \varphi)$  (sr$^{-1}$)")
    return Plot(figure, table, f"The distribution over the whole sphere, from the harmonics up to "
                f"degree {degree}. The CSV file has its standard errors."
                + " The axes are the principal axes of the other particles, with z their director."
                * bool(result.description.director_fold) + labels.mirror_remark(result.symmetrize))
