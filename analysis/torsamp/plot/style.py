"""One look for every figure: sizes, colours, units and angular axes."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from ..description import Description

Axes = Any  # Matplotlib has no types in the releases that this must work with

COLUMN, PAGE = 3.4, 7.0  # inches: one and two columns of a journal

# Safe for the common kinds of colour blindness. Counting and torque are as in the paper.
COLOURS = {"counting": "#E69F00", "torque": "#0072B2", "torque_internal": "#009E73",
           "spectral": "#882255"}
MARKERS = {"counting": "s", "torque": "o", "torque_internal": "^", "spectral": "D"}

RC = {
    "font.family": ["STIXGeneral", "DejaVu Sans"], "mathtext.fontset": "stix", "font.size": 9,
    "text.usetex": False, "axes.titlesize": 9, "axes.titlepad": 4, "axes.labelpad": 3,
    "axes.linewidth": 0.6, "axes.formatter.use_mathtext": True, "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-3, 4), "axes.grid": False,
    "lines.linewidth": 1.1, "lines.markersize": 3.6, "lines.markeredgewidth": 0.7,
    "legend.frameon": False, "legend.fontsize": 8, "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5, "legend.labelspacing": 0.25, "legend.columnspacing": 1.4,
    "xtick.top": True, "ytick.right": True,
    **{f"{axis}tick.{key}": value for axis in "xy" for key, value in
       {"direction": "in", "labelsize": 8, "major.width": 0.6, "minor.width": 0.4,
        "major.size": 3, "minor.size": 1.6, "major.pad": 3}.items()},
    "agg.path.chunksize": 500,  # a long noisy line is drawn far sooner in pieces
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "figure.autolayout": False, "figure.constrained_layout.use": False,
    "savefig.dpi": 300, "savefig.facecolor": "white", "savefig.bbox": "standard",
}


def literal(text: str) -> str:
    """A user's text, such that Matplotlib sees no formula in it."""
    return "".join(c if c.isprintable() else "?" for c in text).replace("$", r"\$")


def angle_symbol(description: Description) -> str:
    return r"\varphi" if description.dimensions == 2 else r"\theta"


def per_angle(description: Description) -> str:
    """The unit of f, and so of Δ."""
    return "rad$^{-1}$" if description.dimensions == 2 else "sr$^{-1}$"


def f_label(description: Description) -> str:
    return rf"$f\,({angle_symbol(description)})$  ({per_angle(description)})"


def delta_label(description: Description) -> str:
    return rf"$\Delta$  ({per_angle(description)})"


def is_unit(description: Description, parameter: str) -> bool:
    """Whether the model's sigma or epsilon is 1, so that numbers are multiples of it."""
    physics = description.physics
    return (physics.get("units", "lj") == "lj"
            and float(physics.get(f"{physics.get('system.model')}.{parameter}", 1)) == 1)


def time_unit(description: Description) -> str:
    return r"$\tau$" if description.time_unit == "tau" else literal(description.time_unit)


def time_label(description: Description) -> str:
    return f"sampling time $t$  ({time_unit(description)})"


def tex_number(value: float) -> str:
    if 0.01 <= value < 10_000 and value != 1000:
        return f"{value:.4g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = f"10^{{{int(exponent)}}}"
    return power if float(mantissa) == 1 else rf"{float(mantissa):g}{{\times}}{power}"


def duration(time: float, description: Description) -> str:
    return f"${tex_number(time)}$ {time_unit(description)}"


def _times_pi(multiple: Fraction) -> str:
    above = {0: "0", 1: r"\pi"}.get(multiple.numerator, rf"{multiple.numerator}\pi")
    return f"${above}$" if multiple.denominator == 1 else f"${above}/{multiple.denominator}$"


def pi_ticks(axis: Any, end: float) -> None:
    step = Fraction(round(2 * end / math.pi), 8)
    axis.set_ticks(np.linspace(0, end, 5), [_times_pi(k * step) for k in range(5)])


def angle_axis(axes: Axes, description: Description) -> None:
    axes.set(xlim=(0, description.range), xlabel=f"${angle_symbol(description)}$")
    pi_ticks(axes.xaxis, description.range)


def readable_decades(axes: Axes) -> None:
    """Widens logarithmic axes until each has two labels."""
    for limits, widen in ((axes.get_xlim(), axes.set_xlim), (axes.get_ylim(), axes.set_ylim)):
        low, high = np.log10(limits)
        if math.floor(high) <= math.ceil(low):
            below, above = np.floor(low), np.ceil(high)
            if above - below > 1:  # one label is there, so the nearer of its neighbours will do
                below, above = (below, high) if low - below < above - high else (low, above)
            widen(10 ** min(low, below - 0.03), 10 ** max(high, above + 0.03))


def letter(panels: list[Axes]) -> None:
    for axes, name in zip(panels, "abcdefgh"):
        axes.set_title(f"({name})", loc="left")
