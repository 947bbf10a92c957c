"""The built-in scenes for calibration: a colour chart, a flat field and a capped lens."""

import numpy as np

from unglare.camera.light import Colour
from unglare.camera.scene import Scene

# The 24-patch chart as made since 2014, row by row, in linear sRGB. Its cyan is out of gamut.
# fmt: off
PATCHES = (
    (0.174, 0.079, 0.053), (0.560, 0.277, 0.211), (0.104, 0.189, 0.329),
    (0.106, 0.151, 0.051), (0.227, 0.212, 0.426), (0.115, 0.507, 0.411),
    (0.746, 0.202, 0.030), (0.059, 0.101, 0.388), (0.560, 0.080, 0.115),
    (0.109, 0.042, 0.138), (0.333, 0.497, 0.043), (0.771, 0.358, 0.020),
    (0.021, 0.048, 0.284), (0.046, 0.292, 0.061), (0.446, 0.036, 0.041),
    (0.842, 0.574, 0.005), (0.522, 0.078, 0.289), (-0.044, 0.234, 0.377),
    (0.880, 0.885, 0.834), (0.584, 0.592, 0.584), (0.358, 0.367, 0.365),
    (0.190, 0.191, 0.190), (0.086, 0.089, 0.090), (0.031, 0.031, 0.032),
)
# fmt: on
_LEVEL = 0.6  # of a white surface, which leaves room for the red of a warm light
_WALL, _CARD = 0.18, 0.02
_GAP = 0.08  # on each side of a patch, as a share of the pitch


def chart_scene(width: int, height: int) -> Scene:
    """On a grey wall, half as wide as a 16:9 frame."""
    pitch = min(width / 9, height / 6.75)
    light = np.full((height, width, 3), _WALL, np.float32)

    def paint(
        column: float, row: float, reach_x: float, reach_y: float, colour: Colour | float
    ) -> None:
        x, y = width / 2 + column * pitch, height / 2 + row * pitch
        left, right = (round(x + side * reach_x * pitch) for side in (-1, 1))
        top, bottom = (round(y + side * reach_y * pitch) for side in (-1, 1))
        light[top:bottom, left:right] = colour

    paint(0, 0, 3.2, 2.2, _CARD)
    for number, colour in enumerate(PATCHES):
        paint(number % 6 - 2.5, number // 6 - 1.5, 0.5 - _GAP, 0.5 - _GAP, colour)
    return Scene.still(light * np.float32(_LEVEL), (width, height))


def flat_scene(width: int, height: int) -> Scene:
    return Scene.still(np.full((height, width, 3), _LEVEL, np.float32), (width, height))


def dark_scene(width: int, height: int) -> Scene:
    return Scene.still(np.zeros((height, width, 3), np.float32), (width, height))
