"""A view down a road, to draw on in metres.

Surfaces are painted at full size in gamma-encoded bytes, where OpenCV smooths edges and is fast.
The light on them varies slowly, so it is summed on a coarse grid and enlarged. Lamps are far
brighter than any paint, and are kept apart as linear light.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from unglare.camera.light import Colour, Light, add_oval

EYE_HEIGHT = 1.35

Point = tuple[float, float, float]  # metres to the right, above the road and ahead
Paint = NDArray[np.uint8]

_GAMMA = 2.2
_LINEAR = (np.linspace(0, 1, 256) ** _GAMMA).astype(np.float32)
_GRID_SIDE = 320
_SUBPIXEL_BITS = 4


class Glow(NamedTuple):
    """A soft patch of light, in pixels. `colour` is its linear value at the centre."""

    x: float
    y: float
    radius_x: float
    radius_y: float
    colour: Colour


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.focal = max(width, height * 16 / 9) * 0.95
        self.centre, self.horizon = width * 0.54, round(height * 0.52)
        self.paint: Paint = np.zeros((height, width, 3), np.uint8)
        self._lamps: Light = np.zeros((height, width, 3), np.float32)

    def restart(self, paint: Paint) -> None:
        self.paint[:] = paint
        self._lamps[:] = 0

    def radiance(self) -> Light:
        """All that has been drawn, with white paint at full scale."""
        return np.asarray(cv2.add(cv2.LUT(self.paint, _LINEAR), self._lamps), np.float32)

    def project(self, point: Point) -> tuple[float, float]:
        right, up, ahead = point
        scale = self.focal / ahead
        return self.centre + right * scale, self.horizon + (EYE_HEIGHT - up) * scale

    def polygon(self, corners: Sequence[Point], colour: Colour) -> None:
        pixels = np.array([self.project(corner) for corner in corners]) * 2**_SUBPIXEL_BITS
        outline = [pixels.astype(np.int32)]
        cv2.fillPoly(self.paint, outline, colour, cv2.LINE_AA, _SUBPIXEL_BITS)
        cv2.fillPoly(self._lamps, outline, (0, 0, 0), cv2.LINE_8, _SUBPIXEL_BITS)  # it hides them

    def panel(self, foot: Point, width: float, height: float, colour: Colour) -> None:
        """A rectangle that faces the camera; `foot` is the middle of its lower edge."""
        x, y, z = foot
        left, right, top = x - width / 2, x + width / 2, y + height
        self.polygon([(left, y, z), (right, y, z), (right, top, z), (left, top, z)], colour)

    def strip(self, x: float, width: float, near: float, far: float, colour: Colour) -> None:
        """A band that lies on the road and runs ahead."""
        left, right = x - width / 2, x + width / 2
        self.polygon([(left, 0, near), (right, 0, near), (right, 0, far), (left, 0, far)], colour)

    def oval(self, centre: Point, radius_x: float, radius_y: float, colour: Colour) -> None:
        unit = 2**_SUBPIXEL_BITS
        x, y = (round(value * unit) for value in self.project(centre))
        axes = [round(radius * unit * self.focal / centre[2]) for radius in (radius_x, radius_y)]
        cv2.ellipse(self.paint, (x, y), axes, 0, 0, 360, colour, -1, cv2.LINE_AA, _SUBPIXEL_BITS)

    def lamp(self, centre: Point, radius_x: float, radius_y: float, colour: Colour) -> None:
        """An oval whose `colour` is linear."""
        scale = self.focal / centre[2]
        add_oval(self._lamps, self.project(centre), (radius_x * scale, radius_y * scale), colour)

    def glow(self, centre: Point, radius_x: float, radius_y: float, colour: Colour) -> Glow:
        scale = self.focal / centre[2]
        return Glow(*self.project(centre), radius_x * scale, radius_y * scale, colour)

    def _sum(self, glows: Sequence[Glow]) -> Light:
        """The sum of `glows` on a coarse grid that covers the ground."""
        step = max(1.0, max(self.width, self.height) / _GRID_SIDE)
        xs, ys = _cell_centres(0, self.width, step), _cell_centres(self.horizon, self.height, step)
        shapes = np.empty((len(glows), len(ys), len(xs)), np.float32)
        colours = np.array([glow.colour for glow in glows], np.float32)
        for shape, colour, glow in zip(shapes, colours, glows, strict=True):
            # A patch smaller than a cell would flicker as it moves: spread the same light wider.
            radius_x, radius_y = max(glow.radius_x, step), max(glow.radius_y, step)
            colour *= glow.radius_x * glow.radius_y / (radius_x * radius_y)
            across, down = ((xs - glow.x) / radius_x) ** 2, ((ys - glow.y) / radius_y) ** 2
            np.add(across + 1, down[:, None], out=shape)
            np.reciprocal(shape * np.sqrt(shape), out=shape)
        # Not a matrix product: the threads of BLAS spin, and starve a simulator beside them.
        planes = np.einsum("gyx,gc->cyx", shapes, colours)
        return np.stack(list(planes), axis=-1)

    def illuminate(self, glows: Sequence[Glow]) -> None:
        """Multiply what lies below the horizon by the light that falls on it."""
        ground = self.paint[self.horizon :]
        encoded = cv2.convertScaleAbs(self._sum(glows) ** (1 / _GAMMA), alpha=128)
        enlarged = cv2.resize(encoded, (self.width, len(ground)))
        cv2.multiply(ground, enlarged, ground, scale=1 / 128)


def _cell_centres(start: int, stop: int, step: float) -> Light:
    count = max(1, round((stop - start) / step))
    return (start - 0.5 + (np.arange(count) + 0.5) * (stop - start) / count).astype(np.float32)
