"""Scenes, and a closed loop round the simulated camera."""

import numpy as np

from unglare import Controller, Device, SimulatedCamera, Tuning
from unglare.camera.targets import PATCHES

WIDTH, HEIGHT = 128, 72
# The gains of an invented sensor, which Planck's law at the controller's wavelengths does not give.
TRUE_WB = {2800: (1.1, 1, 2.7), 4000: (1.55, 1, 1.95), 5000: (1.75, 1, 1.65), 6500: (2.0, 1, 1.45)}


def indexed(gains):
    return {"kelvin": list(gains), "values": list(gains.values())}


# As `calibrate` would find it under three lights.
CALIBRATED = Tuning().with_sensor(wb=indexed({k: TRUE_WB[k] for k in (2800, 5000, 6500)}))


def painted(background, *boxes):
    """Each box is left, top, right and bottom, as shares of the frame, and a colour."""
    light = np.empty((HEIGHT, WIDTH, 3), np.float32)
    light[:] = background
    for left, top, right, bottom, colour in boxes:
        rows = slice(round(top * HEIGHT), round(bottom * HEIGHT))
        light[rows, round(left * WIDTH) : round(right * WIDTH)] = colour
    return light


def mosaic_of(patches, seed):
    """Boxes of the chart's colours, at random, in uneven light."""
    rng = np.random.default_rng(seed)
    corners = rng.uniform(0, 0.9, (40, 2))
    boxes = [
        (*it, *(it + rng.uniform(0.1, 0.3, 2)), np.clip(PATCHES[rng.choice(patches)], 0, 1))
        for it in corners
    ]
    return painted(PATCHES[patches[0]], *boxes) * np.linspace(0.6, 1.2, WIDTH, dtype="f")[:, None]


# None is grey on average, and each has something grey in it.
COLOURFUL = {
    "lawn": painted(PATCHES[3], (0, 0, 1, 0.2, PATCHES[10]), (0.4, 0.5, 0.68, 1, PATCHES[21])),
    "red wall": painted(PATCHES[14], (0.1, 0.3, 0.38, 0.8, PATCHES[20])),
    "blue room": painted(
        PATCHES[7], (0, 0.7, 1, 1, PATCHES[12]), (0.6, 0.2, 0.9, 0.6, PATCHES[19])
    ),
    "orange cloth": painted(PATCHES[6], (0.3, 0.3, 0.6, 0.7, PATCHES[19])),
    "country road": painted(
        PATCHES[3], (0, 0, 1, 0.4, PATCHES[2]), (0.3, 0.5, 0.75, 1, PATCHES[21])
    ),
    "warm boxes": mosaic_of([6, 8, 11, 14, 15, 0, 19, 20], seed=1),
}


def degrees(gains, other):
    """Between the two lights that these gains make white."""
    one, two = (it / np.linalg.norm(it) for it in (1 / np.array(gains), 1 / np.array(other)))
    return float(np.degrees(np.arccos(min(one @ two, 1))))


class Loop:
    def __init__(
        self, scene, tuning=None, settings=None, *, opener=Device.model, core="standard", **keywords
    ):
        self.camera = SimulatedCamera(scene, **{"size": (WIDTH, HEIGHT), "glare": 0} | keywords)
        self.device = opener(self.camera, core)
        self.controller = Controller(self.device, tuning, settings=settings)

    def run(self, frames):
        """The mean green of each frame before any gain, on the 10-bit scale."""
        levels = []
        for _ in range(frames):
            self.pictures = self.device.grab_streams(["raw", "shading", "rgb"])
            greens = self.pictures["shading"][
                ::2, int(self.device.sizes["raw"].bayer[0] != "g") :: 2
            ]
            levels.append(greens.mean() / 4)
            self.status = self.controller.step()
        return np.array(levels)

    def settle(self, most=30):
        for _ in range(most):
            level = self.run(1)[0]
            if self.status.converged:
                return level
        raise AssertionError(f"not converged after {most} frames: {self.status}")
