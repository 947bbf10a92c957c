"""The built-in scene: a wet road at night, on which a car with full beams comes and goes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from unglare.camera.backdrop import LANE, LEFT_EDGE, MARKING, NEAR, RIGHT_EDGE, paint_backdrop
from unglare.camera.canvas import Canvas, Colour, Glow, Point
from unglare.camera.imager import Imager
from unglare.formats.clip import Frame

# Metres a frame. The oncoming cars come round again after _CIRCUIT / _CLOSING_SPEED frames.
_SPEED, _CLOSING_SPEED = 0.4, 0.62
_CIRCUIT = 124.0

_WHITE: Colour = (255, 255, 255)
_SODIUM: Colour = (1.0, 0.52, 0.16)
_XENON: Colour = (0.86, 0.93, 1.0)
_HALOGEN: Colour = (1.0, 0.86, 0.62)
_RED: Colour = (1.0, 0.035, 0.02)


def night_road(
    width: int, height: int, frames: int, seed: int = 0, bayer: str = "rggb", *, bits: int = 10
) -> Iterator[Frame]:
    """Raw frames with no black level. A longer clip starts with the frames of a shorter one."""
    scenery_rng, sensor_rng = np.random.default_rng(seed).spawn(2)
    canvas = Canvas(width, height)
    paint_backdrop(canvas, scenery_rng)
    backdrop = canvas.paint.copy()
    imager = Imager(width, height, bayer, bits, sensor_rng)
    for frame in range(frames):
        canvas.paint[:] = backdrop
        halos = _paint_frame(canvas, frame)
        yield imager.expose(canvas.paint, canvas.light(halos))


def _paint_frame(canvas: Canvas, frame: int) -> list[Glow]:
    """Paint all that moves, and return the halos that its lights make in the lens."""
    travelled, closed = frame * _SPEED, frame * _CLOSING_SPEED
    for ahead in _passing(9, travelled, 180):
        if ahead > NEAR:
            canvas.strip(-LANE / 2, 0.13, max(NEAR, ahead - 3.5), ahead, MARKING)
    things: list[_StreetLamp | _Post | _Car] = [
        *(_StreetLamp(RIGHT_EDGE + 2.2, z) for z in _passing(30, travelled - 2, 210)),
        *(_StreetLamp(LEFT_EDGE - 2.2, z) for z in _passing(30, travelled - 14, 210)),
        *(_Post(RIGHT_EDGE + 1.2, z) for z in _passing(10, travelled, 90)),
        _Car(0.15 + 0.12 * float(np.sin(frame / 23)), 17 + 2 * float(np.cos(frame / 40)), _RED, 1),
        _Car(-LANE + 0.5, (25 - closed) % _CIRCUIT, _XENON, 2.6),
        _Car(-LANE, (68 - closed) % _CIRCUIT, _HALOGEN, 1),
        _Car(-LANE, (104 - closed) % _CIRCUIT, _XENON, 1),
    ]
    far_to_near = sorted((it for it in things if it.z > NEAR), key=lambda it: -it.z)
    sky_and_own_beam = [
        canvas.glow((0, 0, 10), 40, 20, (0.035, 0.042, 0.07)),
        canvas.glow((0.1, 0, 7.5), 1.7, 0.55, (0.62, 0.6, 0.54)),
    ]
    canvas.illuminate([*sky_and_own_beam, *(g for it in far_to_near for g in it.on_road(canvas))])
    return [halo for it in far_to_near for halo in it.paint(canvas)]


def _passing(spacing: float, travelled: float, reach: float) -> list[float]:
    """How far ahead each of an evenly spaced row is."""
    return [float(z) for z in np.arange(-travelled % spacing, reach, spacing)]


def _times(colour: Colour, factor: float) -> Colour:
    return colour[0] * factor, colour[1] * factor, colour[2] * factor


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
        pool = canvas.glow((x, 0, z), 4, 9 / z, _times(_SODIUM, 0.75 * strength))
        streak = canvas.glow((x, -3, z), 0.45, 2.4, _times(_SODIUM, 0.8 * strength))
        return [pool, streak]

    def paint(self, canvas: Canvas) -> list[Glow]:
        x, y, z = self._head
        steel = (52, 42, 34)
        canvas.panel((self.x, 0, z), 0.13, y - 0.4, steel)
        arm = [(self.x, y - 0.45, z), (self.x, y - 0.36, z), (x, y + 0.14, z), (x, y + 0.06, z)]
        canvas.polygon(arm, steel)
        canvas.oval(self._head, 0.3, 0.11, (255, 244, 214))
        return [canvas.glow(self._head, 0.42, 0.38, _times(_SODIUM, 1.5))]


@dataclass(frozen=True)
class _Post:
    x: float
    z: float

    def on_road(self, canvas: Canvas) -> list[Glow]:
        return []

    def paint(self, canvas: Canvas) -> list[Glow]:
        lit = 1 / (1 + self.z / 16)
        canvas.panel((self.x, 0, self.z), 0.1, 0.95, _times((150, 146, 136), lit))
        canvas.panel((self.x, 0.68, self.z), 0.1, 0.2, (14, 14, 14))
        canvas.panel((self.x, 0.72, self.z), 0.04, 0.12, _times((255, 178, 60), lit**0.3))
        return []


@dataclass(frozen=True)
class _Car:
    x: float
    z: float
    lamp_colour: Colour
    beam: float  # 1 when dipped

    @property
    def _oncoming(self) -> bool:
        return self.x < -LANE / 2

    @property
    def _lamps(self) -> list[Point]:
        return [
            (self.x + side * 0.62, 0.68 if self._oncoming else 0.84, self.z) for side in (-1, 1)
        ]

    def on_road(self, canvas: Canvas) -> list[Glow]:
        colour = _times(self.lamp_colour, 1.6 * self.beam)
        streaks = [canvas.glow((x, -y, z), 0.17, 0.75, colour) for x, y, z in self._lamps]
        if not self._oncoming:
            return streaks
        pool = canvas.glow((self.x, 0, self.z * 0.75), 1.3, 0.22, _times(colour, 0.3))
        return [*streaks, pool]

    def paint(self, canvas: Canvas) -> list[Glow]:
        self._paint_body(canvas)
        if not self._oncoming:
            canvas.panel((self.x, 0.56, self.z), 0.46, 0.1, (150, 146, 124))
            canvas.panel((self.x, 1.36, self.z), 0.3, 0.015, (210, 36, 26))
            for lamp in self._lamps:
                canvas.oval(lamp, 0.17, 0.06, (255, 74, 50))
            return [canvas.glow(at, 0.19, 0.15, _times(_RED, 0.9)) for at in self._lamps]
        for lamp in self._lamps:
            canvas.oval(lamp, 0.16, 0.09, _WHITE)
        colour = _times(self.lamp_colour, self.beam)
        halos = [canvas.glow(at, 0.2, 0.2, _times(colour, 2.2)) for at in self._lamps]
        flares = [canvas.glow(at, 0.8, 0.03, _times(colour, 0.3)) for at in self._lamps]
        return halos + flares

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
