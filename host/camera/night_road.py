"""The built-in scene: a wet road at night, on which a car with full beams comes and goes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice

import numpy as np

from unglare.camera.backdrop import LANE, LEFT_EDGE, MARKING, NEAR, RIGHT_EDGE, paint_backdrop
from unglare.camera.camera import Camera
from unglare.camera.canvas import Canvas, Glow, Point
from unglare.camera.lamps import COLOURS
from unglare.camera.light import Colour, Light, times
from unglare.camera.profile import load_profile
from unglare.camera.scene import Scene
from unglare.formats.clip import Frame
from unglare.model.sensor import Sensor

# Metres a frame. The oncoming cars come round again after _CIRCUIT / _CLOSING_SPEED frames.
_SPEED, _CLOSING_SPEED = 0.4, 0.62
_CIRCUIT = 124.0

_SODIUM, _XENON, _HALOGEN, _RED = (COLOURS[it] for it in ("sodium", "xenon", "halogen", "red"))
_COAT, _SKIN = (44, 38, 40), (58, 46, 38)
# Times full scale.
_STREET_LAMP, _TAIL_LIGHT, _DIPPED_BEAM, _FULL_BEAM = 120, 3, 300, 1500


def road_scene(width: int, height: int, seed: int = 0) -> Scene:
    def pictures() -> Iterator[Light]:
        canvas = Canvas(width, height)
        paint_backdrop(canvas, np.random.default_rng(seed).spawn(1)[0])
        backdrop = canvas.paint.copy()
        for frame in count():
            canvas.restart(backdrop)
            _paint_frame(canvas, frame)
            yield canvas.radiance()

    return Scene((width, height), pictures, moves=True)


def night_road(
    width: int, height: int, frames: int, seed: int = 0, bayer: str = "rggb", *, bits: int = 10
) -> Iterator[Frame]:
    """Raw frames of the road from the default camera, but with no black level."""
    sensor = {"size": (width, height), "bits": bits, "bayer": bayer, "black": 0}
    camera = Camera(load_profile().with_sensor(Sensor.read(sensor, "the night road")), seed)
    return map(camera.shoot, islice(road_scene(width, height, seed).views(), frames))


def _paint_frame(canvas: Canvas, frame: int) -> None:
    """Paint all that moves."""
    travelled, closed = frame * _SPEED, frame * _CLOSING_SPEED
    for ahead in _passing(9, travelled, 180):
        if ahead > NEAR:
            canvas.strip(-LANE / 2, 0.13, max(NEAR, ahead - 3.5), ahead, MARKING)
    things: list[_StreetLamp | _Post | _Walker | _Car] = [
        *(_StreetLamp(RIGHT_EDGE + 2.2, z) for z in _passing(30, travelled - 2, 210)),
        *(_StreetLamp(LEFT_EDGE - 2.2, z) for z in _passing(30, travelled - 14, 210)),
        *(_Post(RIGHT_EDGE + 1.2, z) for z in _passing(10, travelled, 90)),
        _Walker(LEFT_EDGE - 0.35, (23.5 - travelled) % (_CIRCUIT * _SPEED / _CLOSING_SPEED)),
        _Car(0.15 + 0.12 * math.sin(frame / 23), 17 + 2 * math.cos(frame / 40), _RED, _TAIL_LIGHT),
        _Car(-LANE + 0.5, (25 - closed) % _CIRCUIT, _XENON, _FULL_BEAM),
        _Car(-LANE, (68 - closed) % _CIRCUIT, _HALOGEN, _DIPPED_BEAM),
        _Car(-LANE, (104 - closed) % _CIRCUIT, _XENON, _DIPPED_BEAM),
    ]
    far_to_near = sorted((it for it in things if it.z > NEAR), key=lambda it: -it.z)
    sky_and_own_beam = [
        canvas.glow((0, 0, 10), 40, 20, (0.035, 0.042, 0.07)),
        canvas.glow((0.1, 0, 7.5), 1.7, 0.55, (0.62, 0.6, 0.54)),
    ]
    canvas.illuminate([*sky_and_own_beam, *(g for it in far_to_near for g in it.on_road(canvas))])
    for it in far_to_near:
        it.paint(canvas)


def _passing(spacing: float, travelled: float, reach: float) -> list[float]:
    """How far ahead each of an evenly spaced row is."""
    return [float(z) for z in np.arange(-travelled % spacing, reach, spacing)]


@dataclass(frozen=True)
class _StreetLamp:
    x: float
    z: float

    @property
    def _head(self) -> Point:
        return self.x + (1.9 if self.x < 0 else -1.9), 7.0, self.z

    def on_road(self, canvas: Canvas) -> list[Glow]:
        x, _, z = self._head
        strength = min(1, (z - NEAR) / 8)  # it fades out, and does not vanish, as it passes
        pool = canvas.glow((x, 0, z), 4, 9 / z, times(_SODIUM, 0.75 * strength))
        streak = canvas.glow((x, -3, z), 0.45, 2.4, times(_SODIUM, 0.8 * strength))
        return [pool, streak]

    def paint(self, canvas: Canvas) -> None:
        x, y, z = self._head
        steel = (52, 42, 34)
        canvas.panel((self.x, 0, z), 0.13, y - 0.4, steel)
        arm = [(self.x, y - 0.45, z), (self.x, y - 0.36, z), (x, y + 0.14, z), (x, y + 0.06, z)]
        canvas.polygon(arm, steel)
        canvas.lamp(self._head, 0.3, 0.11, times(_SODIUM, _STREET_LAMP))


@dataclass(frozen=True)
class _Post:
    x: float
    z: float

    def on_road(self, canvas: Canvas) -> list[Glow]:
        return []

    def paint(self, canvas: Canvas) -> None:
        lit = 1 / (1 + self.z / 16)
        canvas.panel((self.x, 0, self.z), 0.1, 0.95, times((150, 146, 136), lit))
        canvas.panel((self.x, 0.68, self.z), 0.1, 0.2, (14, 14, 14))
        canvas.panel((self.x, 0.72, self.z), 0.04, 0.12, times((255, 178, 60), lit**0.3))


@dataclass(frozen=True)
class _Walker:
    """Someone in dark clothes on the far verge, whom glare all but hides."""

    x: float
    z: float

    def on_road(self, canvas: Canvas) -> list[Glow]:
        return []

    def paint(self, canvas: Canvas) -> None:
        dark, stride = (12, 12, 15), 0.2 + 0.06 * math.sin(self.z)
        coat = [(-0.2, 0.8), (-0.29, 0.9), (-0.23, 1.44), (0, 1.54), (0.23, 1.44), (0.29, 0.9)]
        legs = [
            [(-0.18, 0.9), (0.18, 0.9), (it + 0.07, 0), (it - 0.07, 0)] for it in (stride, -stride)
        ]
        for outline, colour in ((legs[0], dark), (legs[1], dark), ([*coat, (0.2, 0.8)], _COAT)):
            canvas.polygon([(self.x + x, y, self.z) for x, y in outline], colour)
        canvas.oval((self.x, 1.65, self.z), 0.1, 0.125, _SKIN)


@dataclass(frozen=True)
class _Car:
    x: float
    z: float
    lamp_colour: Colour
    power: float

    @property
    def _oncoming(self) -> bool:
        return self.x < -LANE / 2

    @property
    def _lamps(self) -> list[Point]:
        return [
            (self.x + side * 0.62, 0.68 if self._oncoming else 0.84, self.z) for side in (-1, 1)
        ]

    def on_road(self, canvas: Canvas) -> list[Glow]:
        colour = times(self.lamp_colour, 0.3 * self.power**0.33)
        streaks = [canvas.glow((x, -y, z), 0.17, 0.75, colour) for x, y, z in self._lamps]
        if not self._oncoming:
            return streaks
        pool = canvas.glow((self.x, 0, self.z * 0.75), 1.3, 0.22, times(colour, 0.3))
        return [*streaks, pool]

    def paint(self, canvas: Canvas) -> None:
        self._paint_body(canvas)
        if not self._oncoming:
            canvas.panel((self.x, 0.56, self.z), 0.46, 0.1, (150, 146, 124))
            canvas.panel((self.x, 1.36, self.z), 0.3, 0.015, (210, 36, 26))
        for lamp in self._lamps:
            height = 0.09 if self._oncoming else 0.06
            canvas.lamp(lamp, 0.16, height, times(self.lamp_colour, self.power))

    def _paint_body(self, canvas: Canvas) -> None:
        def mirrored(outline: list[tuple[float, float]]) -> list[Point]:
            whole = outline + [(-x, y) for x, y in reversed(outline)]
            return [(self.x + x, y, self.z) for x, y in whole]

        body = [(0.84, 0.22), (0.9, 0.4), (0.9, 0.8), (0.82, 1.0), (0.64, 1.38), (0.45, 1.45)]
        canvas.oval((self.x, 0.02, self.z), 1.0, 0.07, (6, 6, 8))
        for side in (-1, 1):
            canvas.panel((self.x + side * 0.72, 0, self.z), 0.24, 0.4, (7, 7, 8))
            canvas.oval((self.x + side * 0.95, 1.04, self.z), 0.1, 0.055, (24, 26, 32))
        canvas.polygon(mirrored(body), (20, 22, 28) if self._oncoming else (40, 44, 56))
        canvas.polygon(mirrored([(0.72, 1.02), (0.58, 1.33), (0.4, 1.37)]), (13, 16, 24))
        canvas.panel((self.x, 0.24, self.z), 1.64, 0.2, (16, 17, 21))
