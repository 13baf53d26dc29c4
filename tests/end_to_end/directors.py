"""The director's frame in NumPy, apart from the program's own code."""

import numpy as np


def about_director(axes, torques, leave_out):
    """Axes and torques in a frame whose z is the director of all particles, or of all the others.

    The arrays are frames by particles by three.
    """
    own = axes[..., :, None] * axes[..., None, :]
    tensors = own.sum(axis=1, keepdims=True) - (own if leave_out else 0 * own)
    frames = np.linalg.eigh(tensors)[1]
    frames[..., 0] = np.cross(frames[..., 1], frames[..., 2])
    return (np.einsum("fpk,fpkj->fpj", vectors, frames) for vectors in (axes, torques))


def rotors_in_field(random, frames, particles, strength):
    """Independent axes with the weight exp(strength z²), and their torques at kT = 1."""
    axes = np.empty((0, 3))
    while len(axes) < frames * particles:
        tried = random.normal(size=(frames * particles, 3))
        tried /= np.linalg.norm(tried, axis=1, keepdims=True)
        chance = np.exp(strength * (tried[:, 2] ** 2 - 1))
        axes = np.r_[axes, tried[random.random(len(tried)) < chance]]
    axes = axes[:frames * particles].reshape(frames, particles, 3)
    return axes, np.cross(axes, 2 * strength * axes * [0, 0, 1])
