"""Lens glare: a convolution with a kernel that reaches across the whole frame.

The kernel is split in two. Its sharp middle is applied at full size, and its smooth skirt at a
quarter of that, which spares transforms of four times the frame's area.
"""

import math

import cv2
import numpy as np
from numpy.typing import NDArray

from unglare.camera.light import Light
from unglare.camera.profile import LENS_WIDTH, Glare

Plane = NDArray[np.float32]

_SKIRT_FROM, _SKIRT_WHOLE = 12, 64  # radii in pixels, between which the skirt takes over
_SHRINK = 4
_MARGIN = 16  # of darkness round the frame, so that shrinking reflects no light
_RESAMPLING_VARIANCE = 10 / _SHRINK**2  # in coarse pixels: two halvings, and two doublings

# A star of six rays, as from an iris. Lengths are in pixels of a frame LENS_WIDTH wide.
_RAY_ANGLES = (0, math.pi / 3, 2 * math.pi / 3)
_RAY_THICKNESS, _RAY_HALF_BRIGHT, _RAY_LENGTH = 1.5, 60, 400


class Lens:
    """No light comes from outside the frame."""

    def __init__(self, glare: Glare, width: int, height: int) -> None:
        self._glare, self._scale = glare, width / LENS_WIDTH
        # The kernel sums to 1 over all the offsets that two pixels of a frame can have.
        quarter = self._halo(np.hypot(*np.ogrid[:height, :width], dtype=np.float32))
        quarter[0] /= 2
        quarter[:, 0] /= 2
        weight = glare.glare * (1 - glare.streaks) / (4 * float(quarter.sum(dtype=np.float64)))

        ray_length = math.ceil(_RAY_LENGTH * self._scale) if glare.streaks else 0
        y, x = _offsets(*[max(_SKIRT_WHOLE, ray_length)] * 2)
        distance = np.hypot(x, y)
        middle = weight * self._halo(distance) * (1 - _skirt_share(distance))
        if glare.streaks:
            middle += glare.glare * glare.streaks * self._rays(x, y)
        self._middle = _Convolution(middle, (height, width))

        rows, columns = (-(-(side + 2 * _MARGIN) // _SHRINK) for side in (height, width))
        distance = _SHRINK * np.hypot(*_offsets(rows - 1, columns - 1))
        skirt = weight * _SHRINK**2 * self._halo(distance) * _skirt_share(distance)
        skirt -= _RESAMPLING_VARIANCE / 2 * cv2.Laplacian(skirt, -1)  # undoes that blur
        self._skirt = _Convolution(skirt, (rows, columns))

    def veil(self, light: Light) -> Light:
        """The scattered light that reaches each pixel."""
        planes = [self._scattered(np.asarray(plane, np.float32)) for plane in cv2.split(light)]
        return np.asarray(cv2.merge(planes), np.float32)

    def _scattered(self, plane: Plane) -> Plane:
        framed = np.pad(plane, _MARGIN)
        coarse = np.asarray(cv2.pyrDown(cv2.pyrDown(framed)), np.float32)
        skirt = cv2.pyrUp(cv2.pyrUp(self._skirt(coarse)))
        veil = self._middle(plane)
        veil += skirt[_MARGIN : _MARGIN + len(plane), _MARGIN : _MARGIN + plane.shape[1]]
        return np.maximum(veil, 0)

    def _halo(self, distance: Plane) -> Plane:
        squared, glare = (distance / self._scale) ** 2, self._glare
        if glare.gaussians:
            bells = [np.exp(-squared / (2 * sigma**2)) / sigma**2 for sigma in glare.gaussians]
            return np.asarray(sum(bells), np.float32)
        return np.asarray((1 + squared / glare.radius**2) ** (-glare.exponent / 2), np.float32)

    def _rays(self, x: Plane, y: Plane) -> Plane:
        """A kernel of sum 1."""
        thickness = max(_RAY_THICKNESS * self._scale, 0.6)  # a thinner one would break into dots
        star = np.zeros((len(y), x.shape[1]), np.float32)
        for angle in _RAY_ANGLES:
            along = (x * math.cos(angle) + y * math.sin(angle)) / self._scale
            across = (y * math.cos(angle) - x * math.sin(angle)) / thickness
            fading = (1 - (along / _RAY_LENGTH) ** 2).clip(0) / (
                1 + (along / _RAY_HALF_BRIGHT) ** 2
            )
            star += fading * np.exp(-np.minimum(across**2 / 2, 40))
        return star / float(star.sum())


def transmission(glare: Glare, width: int, height: int) -> Light | None:
    """The share of each colour that vignetting leaves, by the fourth power of the cosine."""
    if not any(glare.vignetting):
        return None
    y, x = np.ogrid[:height, :width]
    middle_x, middle_y = (width - 1) / 2, (height - 1) / 2
    squared = ((x - middle_x) ** 2 + (y - middle_y) ** 2) / (middle_x**2 + middle_y**2)
    tangents = (1 - np.array(glare.vignetting)) ** -0.5 - 1  # squared, in a corner
    return np.asarray((1 + squared[..., None] * tangents) ** -2, np.float32)


class _Convolution:
    """With a centred kernel of odd sides, on planes of one shape."""

    def __init__(self, kernel: Plane, shape: tuple[int, int]) -> None:
        self._reach = kernel.shape[0] // 2, kernel.shape[1] // 2
        self._shape = tuple(
            2 * cv2.getOptimalDFTSize((max(side, reach + 1) + reach + 1) // 2)
            for side, reach in zip(shape, self._reach, strict=True)
        )
        self._spectrum = self._transformed(kernel)

    def __call__(self, plane: Plane) -> Plane:
        product = cv2.mulSpectrums(self._transformed(plane), self._spectrum, 0)
        whole = cv2.idft(product, flags=cv2.DFT_REAL_OUTPUT | cv2.DFT_SCALE)
        top, left = self._reach
        return np.asarray(whole[top : top + len(plane), left : left + plane.shape[1]], np.float32)

    def _transformed(self, plane: Plane) -> Plane:
        padded = np.zeros(self._shape, np.float32)
        padded[: len(plane), : plane.shape[1]] = plane
        return np.asarray(cv2.dft(padded, padded), np.float32)


def _offsets(reach_y: int, reach_x: int) -> tuple[Plane, Plane]:
    y, x = (np.arange(-reach, reach + 1, dtype=np.float32) for reach in (reach_y, reach_x))
    return y[:, None], x[None]


def _skirt_share(distance: Plane) -> Plane:
    t = ((distance - _SKIRT_FROM) / (_SKIRT_WHOLE - _SKIRT_FROM)).clip(0, 1)
    return np.asarray(t**3 * (10 - 15 * t + 6 * t**2), np.float32)
