"""What stands still in the night scene: sky, a far city, trees, and the bare road."""

import cv2
import numpy as np

from unglare.camera.canvas import Canvas
from unglare.camera.light import Colour, Light

LANE = 3.5  # metres; the camera drives down the middle of the right lane
LEFT_EDGE, RIGHT_EDGE = -1.5 * LANE, 0.5 * LANE
NEAR, FAR = 2.0, 900.0
MARKING: Colour = (235, 235, 228)

_CITY_DISTANCE = 1000.0
_WINDOWS: tuple[Colour, ...] = ((150, 118, 66), (122, 100, 62), (92, 112, 134), (74, 62, 44))


def paint_backdrop(canvas: Canvas, rng: np.random.Generator) -> None:
    _paint_sky(canvas, rng)
    _paint_city(canvas, rng)
    _paint_trees(canvas, rng)
    _paint_road(canvas, rng)


def _paint_sky(canvas: Canvas, rng: np.random.Generator) -> None:
    sky = canvas.paint[: canvas.horizon]
    altitude = np.linspace(1, 0, len(sky))
    stops = [(62, 40, 22, 10), (48, 38, 29, 16), (62, 66, 58, 38)]
    gradient = np.stack([np.interp(altitude, (0, 0.2, 0.5, 1), stop) for stop in stops], axis=-1)
    clouds = np.ones(sky.shape[:2], np.float32)
    for rows in (7, 15, 40):
        clouds += _mottle(rng, sky.shape[:2], (rows, rows // 2 + 1)) * 0.5 / rows
    sky[:] = np.clip(gradient[:, None].astype(np.float32) * clouds[..., None], 0, 255)


def _paint_city(canvas: Canvas, rng: np.random.Generator) -> None:
    for x in rng.normal(40, 150, 46):
        columns, floors = (
            int(rng.integers(3, 7)),
            int(3 + rng.uniform(2, 20) / (1 + (x / 170) ** 2)),
        )
        shade = rng.uniform(0.75, 1.1)
        wall = (26 * shade, 27 * shade, 40 * shade)
        canvas.panel((x, 0, _CITY_DISTANCE), columns * 6 + 3, floors * 6 + 4, wall)
        for column, floor in np.argwhere(rng.random((columns, floors)) < 0.24):
            foot = (x + (column - (columns - 1) / 2) * 6, floor * 6 + 2, _CITY_DISTANCE)
            canvas.panel(foot, 1.4, 0.8, _WINDOWS[rng.integers(len(_WINDOWS))])


def _paint_trees(canvas: Canvas, rng: np.random.Generator) -> None:
    """Woods on both sides, too dark to show that they do not move."""
    for ahead in np.geomspace(420, 48, 46):
        haze = ahead / 420
        colour = (9 + 14 * haze, 13 + 12 * haze, 15 + 20 * haze)
        for side in (-1, 1):
            x, height = side * rng.uniform(25, 34), rng.uniform(7, 13)
            canvas.panel((x, 0, ahead), 0.5, height / 2, colour)
            for tier in np.linspace(0.08, 0.8, 8):
                foot, reach = tier * height, (1 - tier) * height * rng.uniform(0.24, 0.32)
                tip = (x, foot + 0.26 * height, ahead)
                canvas.polygon([(x - reach, foot, ahead), (x + reach, foot, ahead), tip], colour)


def _paint_road(canvas: Canvas, rng: np.random.Generator) -> None:
    """Colours as under full light; each frame multiplies them by the light that there is."""
    ground = canvas.paint[canvas.horizon :]
    ground[:] = (58, 76, 52)
    middle, width = (LEFT_EDGE + RIGHT_EDGE) / 2, RIGHT_EDGE - LEFT_EDGE
    canvas.strip(middle, width + 3.4, NEAR, FAR, (112, 108, 102))
    canvas.strip(middle, width + 1.2, NEAR, FAR, (96, 96, 100))
    for edge in (LEFT_EDGE, RIGHT_EDGE):
        canvas.strip(edge, 0.14, NEAR, FAR, MARKING)
    shape = ground.shape[:2]
    grain = 0.04 * _mottle(rng, shape, (220, 200)) + 0.03 * _mottle(rng, shape, (70, 22))
    ground[:] = np.clip(ground * (1 + grain)[..., None], 0, 255)


def _mottle(rng: np.random.Generator, shape: tuple[int, int], cells: tuple[int, int]) -> Light:
    """Smooth noise of about unit strength."""
    coarse = rng.standard_normal(cells, np.float32)
    return np.asarray(cv2.resize(coarse, shape[::-1], interpolation=cv2.INTER_CUBIC), np.float32)
