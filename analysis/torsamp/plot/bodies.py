"""A snapshot, coloured by orientation."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from ..description import Description
from ..result import Result
from ..snapshot import Snapshot
from ..table import Array
from . import labels, style
from .canvas import NothingToDraw, Plot, canvas
from .style import Axes

WALL = {"facecolor": "0.7", "edgecolor": "0.25", "linewidth": 0.5}


def _outlines(centres: Array, along: Array, length: Array, width: float, frame: Snapshot) -> Array:
    """Rectangles, ellipses, or the shadows of spherocylinders, of these lengths from end to end."""
    turn = (np.arange(28) + 0.5) * 2 * np.pi / 28
    x, y = np.array([[1, -1, -1, 1], [1, 1, -1, -1]] if frame.rectangular
                    else [np.cos(turn), np.sin(turn)])
    ahead = length[:, None] * x
    if frame.rounded:
        ahead = (length[:, None] - width) * np.sign(x) + width * x
    axis = np.exp(1j * np.arctan2(along[:, 1], along[:, 0]))[:, None]
    points = axis * (ahead + 1j * width * y) / 2
    return np.asarray(centres[:, None, :] + np.stack([points.real, points.imag], axis=-1))


def _add(axes: Axes, outlines: Array, faces: Array, edges: Any) -> None:
    from matplotlib.collections import PolyCollection

    many = len(outlines) > 10_000
    axes.add_collection(PolyCollection(outlines, facecolors=faces, edgecolors=edges, zorder=2,
                                       linewidths=0.05 if many else 0.25, rasterized=many))


def _draw_flat(axes: Axes, frame: Snapshot, colours: Array) -> None:
    # A body that crosses an edge of the periodic box shows on both sides.
    images = (-1, 0, 1)
    shifts = np.array(list(itertools.product(images, [0] if frame.walls else images))) * frame.box
    centres = frame.positions[:, None, :] + shifts
    reach = (frame.box + frame.length + frame.width) / 2
    body, image = np.nonzero(np.all(np.abs(centres - frame.box / 2) < reach, axis=2))
    _add(axes, _outlines(centres[body, image], frame.directions[body],
                         np.full(len(body), frame.length), frame.width, frame),
         colours[body], "0.15")
    thick = 0.04 * frame.box.max() * frame.walls
    if frame.walls:
        for low in (-thick, frame.box[1]):
            axes.axhspan(low, low + thick, zorder=1, **WALL)
    axes.set(xlim=(0, frame.box[0]), ylim=(-thick, frame.box[1] + thick))


def _view(box: Array) -> Array:
    """Rows: right, up and towards the eye. A box that is long in z lies on its side."""
    turn, tilt = 0.42, 0.3
    right = np.array([np.cos(turn), np.sin(turn), 0])
    eye = np.array([np.sin(turn) * np.cos(tilt), -np.cos(turn) * np.cos(tilt), np.sin(tilt)])
    view = np.array([right, np.cross(eye, right), eye])
    return np.roll(view, -1, axis=1) if box[2] > 1.5 * box[:2].max() else view


def _draw_solid(axes: Axes, frame: Snapshot, colours: Array) -> None:
    view = _view(frame.box)
    order = np.argsort(frame.positions @ view[2])
    centres, along = frame.positions[order] @ view[:2].T, frame.directions[order] @ view[:2].T
    seen = np.hypot(*along.T)  # of the axis; every body's shadow keeps its width
    length = (frame.width + (frame.length - frame.width) * seen if frame.rounded else
              np.sqrt(frame.width ** 2 + (frame.length ** 2 - frame.width ** 2) * seen ** 2))
    light = 0.1 * min(frame.length, frame.width) * np.array([-0.6, 1])
    layers = [(1, 0, 0.82), (0.72, 0.8, 1), (0.36, 1.5, 1.2)]  # size, shift and brightness
    outlines = np.stack([_outlines(centres + shift * light, along, size * length,
                                   size * frame.width, frame) for size, shift, _ in layers], 1)
    faces = np.stack([np.clip(colours[order, :3] * bright + 0.5 * max(bright - 1, 0), 0, 1)
                      for _, _, bright in layers], 1)
    _add(axes, outlines.reshape(-1, *outlines.shape[2:]), faces.reshape(-1, 3),
         ["0.1", "none", "none"])

    corners = np.array(list(itertools.product((0, 1), repeat=3)))
    hidden = corners[np.argmin(corners @ view[2])]
    for a, b in itertools.combinations(corners, 2):
        if np.sum(a != b) == 1:
            behind = np.array_equal(a, hidden) or np.array_equal(b, hidden)
            axes.plot(*(view[:2] @ (np.array([a, b]) * frame.box).T), color="0.25", linewidth=0.5,
                      zorder=1 if behind else 3)
    for side in (0, 1) if frame.walls else ():
        face = np.array([[0, 0, side], [1, 0, side], [1, 1, side], [0, 1, side]]) * frame.box
        behind = side == hidden[2]  # the nearer wall is all but clear
        axes.fill(*(view[:2] @ face.T), zorder=1 if behind else 3, alpha=1 if behind else 0.35,
                  **WALL)
    arm = 0.11 * frame.box.max()
    origin = (corners * frame.box @ view[:2].T).min(axis=0) - [0.3 * arm, 1.2 * arm]
    for name, step in zip("xyz", view[:2].T * arm):
        axes.plot(*np.column_stack([origin, origin + step]), color="black", linewidth=0.6)
        axes.text(*(origin + step * (1 + 0.3 * arm / np.hypot(*step))), f"${name}$", ha="center",
                  va="center", fontsize=8)
    axes.set_axis_off()


def _about_director(frame: Snapshot, fold: int) -> Array:
    """The angles from this configuration's own director."""
    if len(frame.box) == 2:
        return np.asarray(frame.angles - np.angle(np.exp(1j * fold * frame.angles).sum()) / fold)
    director = np.linalg.eigh(frame.directions.T @ frame.directions)[1][:, -1]
    return np.asarray(np.arccos(np.clip(frame.directions @ director, -1, 1)))


def draw_snapshot(axes: Axes, frame: Snapshot, description: Description) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import Normalize

    flat, end = description.dimensions == 2, description.range
    scale = ScalarMappable(Normalize(0, end), "twilight" if flat else "viridis")
    fold = description.director_fold
    angles = _about_director(frame, fold) if fold else frame.angles
    angles = angles % end if flat else np.minimum(angles, 2 * end - angles)
    (_draw_flat if flat else _draw_solid)(axes, frame, scale.to_rgba(angles))
    axes.set_aspect("equal")
    if flat and frame.on_grid:
        axes.set(xticks=[], yticks=[])
    elif flat:
        unit = r"  ($\sigma$)" if labels.is_unit(description, "sigma") else ""
        axes.set(xlabel="$x$" + unit, ylabel="$y$" + unit)
        axes.tick_params(direction="out", top=False, right=False)
    bar = axes.figure.colorbar(scale, cax=axes.inset_axes([1.04, 0, 0.045, 1]))
    bar.ax.set_title(f"${labels.angle_symbol(description)}$")
    style.pi_ticks(bar.ax.yaxis, end)


def snapshot(result: Result, *, replica: int | None = None) -> Plot:
    description = result.description
    if description.imported:
        raise NothingToDraw("an import keeps no positions")
    frame = result.snapshot(replica=replica)
    with canvas(style.COLUMN, 2.7) as figure:
        draw_snapshot(figure.subplots(), frame, description)
    angle = "the angle to its director" if description.director_fold else "orientation"
    return Plot(figure, frame.table(), f"One replica's last configuration, coloured by {angle}."
                + " Free rotors have no positions, and are set on a grid." * frame.on_grid
                + " The walls are grey." * frame.walls)
