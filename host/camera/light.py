"""Linear light, (H, W, 3) in R, G, B order. White light of 1 brings green to full scale."""

import math

import numpy as np
from numpy.typing import NDArray

Light = NDArray[np.float32]
Colour = tuple[float, float, float]

BRIGHTEST = 1e7  # a lens's single-precision sums lose the shadows beside anything brighter


def times(colour: Colour, factor: float) -> Colour:
    return colour[0] * factor, colour[1] * factor, colour[2] * factor


def median_green(light: Light) -> float:
    return float(np.median(light[..., 1]))


def add_oval(
    light: Light, centre: tuple[float, float], radii: tuple[float, float], colour: Colour
) -> None:
    """Add an evenly bright ellipse with a smooth edge. Lengths are in pixels."""
    # One smaller than a pixel would twinkle as it moves: spread the same light wider.
    radius_x, radius_y = (max(radius, 1) for radius in radii)
    dilution = radii[0] * radii[1] / (radius_x * radius_y)
    columns, across = _covered(centre[0], radius_x, light.shape[1])
    rows, down = _covered(centre[1], radius_y, light.shape[0])
    inside = (1 - np.hypot(across, down[:, None])) * min(radius_x, radius_y)
    light[rows, columns] += np.clip(inside + 0.5, 0, 1)[..., None] * times(colour, dilution)


def _covered(centre: float, radius: float, side: int) -> tuple[slice, NDArray[np.float64]]:
    """The pixels along one axis that may be lit, and their distances in radii."""
    start, stop = (min(max(math.ceil(centre + it * radius), 0), side) for it in (-1.5, 1.5))
    return slice(start, stop), (np.arange(start, stop) - centre) / radius
