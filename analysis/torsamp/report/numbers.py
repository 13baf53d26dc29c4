"""Numbers as people read them."""

from __future__ import annotations

import math

from ..description import Description
from ..plot.style import raised
from ..result import Measured

UNKNOWN = "–"

# The rows of the summary that have a usual symbol.
ROWS = {"p1": "⟨P₁⟩", "p2": "⟨P₂⟩", "p4": "⟨P₄⟩",
        **{f"{name}{k}": f"⟨{name} {k if k > 1 else ''}φ⟩"
           for name in ("cos", "sin") for k in (1, 2, 4, 6)}}


def _power(exponent: int) -> str:
    return " × 10" + raised(exponent)


def number(value: float, digits: int = 3) -> str:
    if not math.isfinite(value):
        return UNKNOWN
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -3 <= int(exponent) < (5 if float(mantissa) == 1 else 6):
        text = f"{float(mantissa + 'e' + exponent):,.12g}"
    else:
        text = (f"{float(mantissa):g}" + _power(int(exponent))).removeprefix("1 × ")
    return text.replace("-", "−")


def with_error(measured: Measured) -> str:
    """The value and one standard error, to two digits of the latter."""
    value, se = measured
    if not (math.isfinite(value) and 1e-12 * abs(value) < se < math.inf):
        unsure = math.isfinite(value) and not math.isfinite(se)
        return number(value, 7 if se == 0 else 3) + " ± ?" * unsure
    exponent = math.floor(math.log10(max(abs(value), se)))
    exponent = 0 if -4 <= exponent < 6 else exponent
    value, se = value / 10 ** exponent, se / 10 ** exponent
    places = 1 - math.floor(math.log10(se))
    text = " ± ".join(f"{round(x, places) + 0:,.{max(places, 0)}f}" for x in (value, se))
    return (f"({text}){_power(exponent)}" if exponent else text).replace("-", "−")


def duration(time: float, description: Description) -> str:
    return f"{number(time, 4)} {'τ' if description.time_unit == 'tau' else description.time_unit}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
