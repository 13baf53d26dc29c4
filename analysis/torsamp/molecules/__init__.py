"""Molecules from any trajectory that MDAnalysis reads. This alone needs MDAnalysis."""

import warnings

with warnings.catch_warnings(record=True):  # MDAnalysis warns of its own imports
    from .distribution import OrientationDistribution

__all__ = ["OrientationDistribution"]
