"""One look for every figure: sizes, colours, line styles and ticks."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..description import Description
from . import labels

Axes = Any  # Matplotlib has no types in the releases that this must work with

COLUMN, PAGE = 3.4, 7.0  # inches: one and two columns of a journal

# Safe for the common kinds of colour blindness. Counting and torque are as in the paper.
COLOURS = {"counting": "#E69F00", "torque": "#0072B2", "torque_internal": "#009E73",
           "force_torque": "#0072B2", "spectral": "#882255"}

# Estimators often coincide. Each is drawn above the one before it, and is thinner, smaller or
# broken, so that all stay in sight.
LINES: dict[str, dict[str, Any]] = {
    "counting": {"linewidth": 1.0},
    "torque": {"linewidth": 2.6, "alpha": 0.5},
    "force_torque": {"linewidth": 2.6, "alpha": 0.5},
    "torque_internal": {"linewidth": 1.5, "linestyle": (0, (2.2, 2.2))},
    "spectral": {"linewidth": 0.6}}
MARKERS = {"counting": ("s", 4.2), "torque": ("o", 5.6), "force_torque": ("o", 5.6),
           "torque_internal": ("^", 4.2), "spectral": ("D", 2.0)}

RC = {
    "font.family": ["STIXGeneral", "DejaVu Sans"], "mathtext.fontset": "stix", "font.size": 9,
    "text.usetex": False, "axes.titlesize": 9, "axes.titlepad": 4, "axes.labelpad": 3,
    "axes.linewidth": 0.6, "axes.formatter.use_mathtext": True, "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-3, 4), "axes.grid": False, "axes.titley": 1.0,
    "lines.linewidth": 1.1, "lines.markersize": 3.6, "lines.markeredgewidth": 0.7,
    "legend.frameon": False, "legend.fontsize": 8, "legend.handlelength": 2.0,
    "legend.handletextpad": 0.5, "legend.labelspacing": 0.25, "legend.columnspacing": 1.4,
    "xtick.top": True, "ytick.right": True,
    **{f"{axis}tick.{key}": value for axis in "xy" for key, value in
       {"direction": "in", "labelsize": 8, "major.width": 0.6, "minor.width": 0.4,
        "major.size": 3, "minor.size": 1.6, "major.pad": 3}.items()},
    "agg.path.chunksize": 500,  # a long noisy line is drawn far sooner in pieces
    "pdf.compression": 3,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "figure.autolayout": False, "figure.constrained_layout.use": False,
    "savefig.dpi": 300, "savefig.facecolor": "white", "savefig.bbox": "standard",
}

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def raised(exponent: int) -> str:
    return str(exponent).translate(_RAISED)


def _times_pi(multiple: Fraction) -> str:
    above = {0: "0", 1: "π"}.get(multiple.numerator, f"{multiple.numerator}π")
    return above if multiple.denominator == 1 else f"{above}/{multiple.denominator}"


def pi_ticks(axis: Any, end: float) -> None:
    step = Fraction(round(2 * end / math.pi), 8)
    axis.set_ticks(np.linspace(0, end, 5), [_times_pi(k * step) for k in range(5)])


def angle_axis(axes: Axes, description: Description) -> None:
    axes.set(xlim=(0, description.range), xlabel=labels.angle(description))
    pi_ticks(axes.xaxis, description.range)


def decade_ticks(axis: Any) -> None:
    """Labels a logarithmic axis. Formulas and minor ticks are the slowest parts of a figure, so
    the labels are plain text, and only a short axis has minor ticks."""
    from matplotlib.ticker import NullFormatter, NullLocator

    axis.set_major_formatter(lambda value, _: "10" + raised(round(math.log10(value))))
    axis.set_minor_formatter(NullFormatter())
    if abs(np.diff(np.log10(axis.get_view_interval()))) > 2.5:
        axis.set_minor_locator(NullLocator())


def readable_decades(axes: Axes) -> None:
    """Widens logarithmic axes until each has two labels."""
    for limits, widen in ((axes.get_xlim(), axes.set_xlim), (axes.get_ylim(), axes.set_ylim)):
        low, high = np.log10(limits)
        if math.floor(high) <= math.ceil(low):
            below, above = np.floor(low), np.ceil(high)
            if above - below > 1:  # one label is there, so the nearer of its neighbours will do
                below, above = (below, high) if low - below < above - high else (low, above)
            widen(10 ** min(low, below - 0.03), 10 ** max(high, above + 0.03))
    decade_ticks(axes.xaxis)
    decade_ticks(axes.yaxis)


def letter(panels: list[Axes]) -> None:
    for axes, name in zip(panels, "abcdefgh"):
        axes.set_title(f"({name})", loc="left")
