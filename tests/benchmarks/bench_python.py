"""Orientations that torsamp.Sampler takes in a second, beside a bare histogram in NumPy."""

import resource
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "end_to_end"))
import drawn  # noqa: E402, F401
import torsamp  # noqa: E402


def rate(add, particles):
    """Millions in a second of processor time: the best of five."""
    frames, best = max(2, 2_000_000 // particles), np.inf
    for _ in range(5):
        began = time.process_time()
        for frame in range(frames):
            add(frame % 2)
        best = min(best, time.process_time() - began)
    return frames * particles / best / 1e6


def compare(name, particles, kind=np.float64, **options):
    planar = options.get("dimensions") == 2
    axes, torques = np.random.default_rng(1).normal(
        size=(2, 2, particles, *([] if planar else [3]))).astype(kind)
    sampler = torsamp.Sampler(1, **options)

    def histogram(k):
        angles = axes[k] % np.pi if planar else np.arccos(
            np.abs(axes[k, :, 2]) / np.linalg.norm(axes[k], axis=1))
        np.histogram(angles, 1000, (0, np.pi))

    ours = rate(lambda k: sampler.add_frame(axes[k], torques[k]), particles)
    theirs = rate(histogram, particles)
    print(f"{name:22}{particles:10}{ours:10.1f}{theirs:10.1f}{ours / theirs:8.1f}")


def memory():
    sampler, peaks = torsamp.Sampler(1), []
    frames = np.random.default_rng(1).normal(size=(2, 2, 100, 3))
    for count in (1000, 99_000):
        for frame in range(count):
            sampler.add_frame(*frames[frame % 2])
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    print(f"Peak memory after 100,000 frames over that after 1,000: {peaks[1] / peaks[0]:.2f}\n")


memory()
print(f"{'millions a second':22}{'particles':>10}{'torsamp':>10}{'NumPy':>10}{'ratio':>8}")
for count in (500, 10_000, 1_000_000):
    compare("vectors", count)
compare("vectors of float32", 10_000, np.float32)
compare("director's frame", 10_000, frame="director")
compare("angles in a plane", 10_000, dimensions=2)
