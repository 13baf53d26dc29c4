"""The report's figures. Each function returns a Plot, which shows itself in a notebook."""

from .bodies import snapshot
from .canvas import NothingToDraw, Plot
from .curves import balance, derivative, profiles
from .deltas import error_bins, error_map, error_time
from .layers import error_joint, joint, layer_profiles
from .maps import sphere
from .style import COLOURS
from .sweeps import sweep_error, sweep_order, sweep_profiles
from .traces import progress, trace

__all__ = ["COLOURS", "NothingToDraw", "Plot", "balance", "derivative", "error_bins", "error_joint",
           "error_map", "error_time", "joint", "layer_profiles", "profiles", "progress", "snapshot",
           "sphere", "sweep_error", "sweep_order", "sweep_profiles", "trace"]
