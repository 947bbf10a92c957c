"""A Bayer sensor: colour filters, noise and clipping."""

import cv2
import numpy as np

from unglare.camera.canvas import GAMMA, Light, Paint
from unglare.formats.clip import Frame

# How strongly each colour answers to white light: the inverse of classic's white balance.
_RESPONSE = {"r": 1 / 1.28, "g": 1.0, "b": 1 / 1.48}
_PAINT_WHITE = 1.5  # so that white paint clips in every colour
_FULL_WELL_ELECTRONS = 9000
_READ_NOISE_ELECTRONS = 7


class Imager:
    def __init__(
        self, width: int, height: int, bayer: str, bits: int, rng: np.random.Generator
    ) -> None:
        self._bayer, self._white, self._rng = bayer, 2**bits - 1, rng
        self._linear = (_PAINT_WHITE * np.linspace(0, 1, 256) ** GAMMA).astype(np.float32)
        # Drawing fresh noise would take longer than the scene, so frames cut theirs from a pool.
        self._noise = rng.standard_normal(width * height + 4096, np.float32)

    def expose(self, paint: Paint, veil: Light) -> Frame:
        """A raw frame of `paint`, seen through the coarse linear light in `veil`."""
        frame = np.empty(paint.shape[:2], np.uint16)
        for site, colour in enumerate(self._bayer):
            sites, channel = np.s_[site // 2 :: 2, site % 2 :: 2], "rgb".index(colour)
            light = self._linear[paint[..., channel][sites]]
            light += cv2.resize(veil[..., channel], light.shape[::-1])
            frame[sites] = self._digitise(light * (_RESPONSE[colour] * _FULL_WELL_ELECTRONS))
        return frame

    def _digitise(self, electrons: Light) -> Light:
        start = self._rng.integers(len(self._noise) - electrons.size)
        noise = self._noise[start : start + electrons.size].reshape(electrons.shape)
        electrons += noise * np.sqrt(electrons + _READ_NOISE_ELECTRONS**2)
        electrons *= self._white / _FULL_WELL_ELECTRONS
        return np.clip(np.rint(electrons), 0, self._white)
