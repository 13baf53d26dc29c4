"""NumPy arrays and figures from torsamp's results.

    result = torsamp.load("run")
    f = result.profile(bins=100)["spectral"]
    torsamp.plot.profiles(result).save("profiles")

Every number comes from the `torsamp` program; this package repeats no statistics.
"""

from . import plot
from .program import TorsampError, TorsampWarning
from .result import Measured, Result
from .snapshot import Snapshot
from .sources import load, load_sweep
from .table import Table

__all__ = ["Measured", "Result", "Snapshot", "Table", "TorsampError", "TorsampWarning", "load",
           "load_sweep", "plot"]
