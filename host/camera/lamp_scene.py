"""The built-in test scene: two headlights on a dark checkerboard."""

from dataclasses import replace

import numpy as np

from unglare.camera.lamps import Lamp
from unglare.camera.profile import FULL_SCALE
from unglare.camera.scene import Scene

_SQUARE = 24  # pixels
_DARK, _LIGHT = 24 / FULL_SCALE, 32 / FULL_SCALE


def lamp_scene(width: int, height: int) -> Scene:
    """Laid out for 1920x1080. At another size the lamps are scaled, and the squares are not."""
    y, x = np.ogrid[:height, :width]
    board = np.where((x // _SQUARE + y // _SQUARE) % 2, np.float32(_LIGHT), np.float32(_DARK))
    scale = width / 1920
    lamps = [
        Lamp(at=(column * scale, 600 * height / 1080), radius=13 * scale, power=1000)
        for column in (800, 960)
    ]
    return replace(Scene.still(np.dstack([board] * 3), (width, height)), lamps=lamps)
