"""Torque sampling on NumPy arrays, and arrays and figures from torsamp's results.

    result = torsamp.load("run")
    f = result.profile(bins=100)["spectral"]
    torsamp.plot.profiles(result).save("profiles")

    sampler = torsamp.Sampler(temperature=1.0)
    sampler.add_frame(axes, torques)
    sampler.result().profile(bins=50)

Every number comes from torsamp's library; this package repeats no statistics.
"""

from . import plot
from .program import TorsampError, TorsampWarning
from .result import Measured, Result
from .sampler import Sampler
from .snapshot import Snapshot
from .sources import load, load_sweep
from .table import Table

__all__ = ["Measured", "Result", "Sampler", "Snapshot", "Table", "TorsampError", "TorsampWarning",
           "load", "load_sweep", "plot"]
