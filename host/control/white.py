"""Finds the colour of the light: the place near the white locus where most zones gather."""

from dataclasses import dataclass

import numpy as np

from unglare.control.follower import Follower
from unglare.control.locus import MEGA, Locus
from unglare.control.measures import Floats, Zones

_MIREDS = 64  # candidates along the locus
_TINTS = np.linspace(-1, 1, 13)  # and across it
_SKYWARD = np.array([1, 1, 0.85, 0.4, 0, 0, 0])  # of each row of zones
_GREEN_TO_MAGENTA = np.array([1, 1]) / np.sqrt(2)
_MOST_CLIPPED = 0.5  # of a frame: what is left of more is only its shadows
_DARKEST = 4 / 1024  # below this, a colour is mostly noise and the black level's error
_LEAST_SUPPORT = 0.01  # of the votes: with less, nothing in view is grey
_LOYALTY = 0.2  # a rival must be this much better, or two like areas would take turns
_SAMENESS = 0.75  # zones that look alike are one surface, whose size says little
_SHIFTS = 8
_MIRED_SLACK = 4  # each new colour temperature may cost a mesh
# All in stops.
_REACH = 0.15  # zones that are this near to a light count as grey under it
_SLACK = 0.015
_ARRIVED = 0.05


@dataclass(frozen=True)
class WhiteSettings:
    """As `model/loops.py` describes them."""

    mode: str
    min_kelvin: float
    max_kelvin: float
    max_tint: float
    sky: float
    speed: float
    kelvin: float


class WhiteLoop:
    """The zones lie before the gains, so the loop is open and cannot hunt."""

    def __init__(self, colour: Floats, kelvin: float) -> None:
        self._light = Follower(colour, _SLACK)
        self.kelvin, self.converged = kelvin, False
        self._found = False  # the first light that is found is taken at once

    @property
    def colour(self) -> Floats:
        return self._light.value

    def step(self, zones: Zones, locus: Locus, settings: WhiteSettings) -> None:
        coolest, warmest = MEGA / settings.max_kelvin, MEGA / settings.min_kelvin
        mireds = np.linspace(coolest - locus.doubt.mired, warmest + locus.doubt.mired, _MIREDS)
        whites, max_tint = locus.at(mireds), settings.max_tint + locus.doubt.tint
        light = estimate(
            zones, whites, max_tint, settings.sky, self.colour if self._found else None
        )
        if light is None:
            self.converged = True  # it has nowhere to go
            return
        if self._found:
            self._light.follow(light, settings.speed)
        else:
            self._light.jump(light)
        mired = float(np.interp(_place(self.colour, whites), np.arange(_MIREDS), mireds))
        mired = min(max(mired, coolest), warmest)
        if not self._found or abs(mired - MEGA / self.kelvin) > _MIRED_SLACK:
            self.kelvin = round(MEGA / mired)
        self.converged, self._found = bool(abs(light - self.colour).max() < _ARRIVED), True


def estimate(
    zones: Zones, whites: Floats, max_tint: float, sky: float, last: Floats | None
) -> Floats | None:
    """None if no zone could be grey under any light that is within `max_tint` of `whites`."""
    usable = zones.colours.min(axis=-1) > _DARKEST
    if not usable.any() or zones.counts.sum() < (1 - _MOST_CLIPPED) * zones.totals.sum():
        return None
    seen = zones.colours[usable]
    colours = np.log2(seen[:, ::2] / seen[:, 1:2])
    rows = 1 - (1 - sky) * _SKYWARD
    # The brighter a surface, the less it can have absorbed, and so the nearer it is to white.
    weights = (zones.counts * rows[:, None])[usable] * seen[:, 1]
    surfaces = np.column_stack([colours, np.log2(seen[:, 1])])
    votes = weights / _nearness(surfaces[:, None], surfaces).sum(axis=1) ** _SAMENESS

    lights = whites[:, None] + (max_tint * _TINTS)[:, None] * _GREEN_TO_MAGENTA
    support = _nearness(lights[..., None, :], colours) @ votes / votes.sum()
    if support.max() < _LEAST_SUPPORT:
        return None
    scores = support * np.exp(-(_TINTS**2))
    if last is not None:
        scores *= 1 + _LOYALTY * _nearness(lights, last)
    light: Floats = lights.reshape(-1, 2)[scores.argmax()]
    for _ in range(_SHIFTS):  # off the grid, to the middle of the zones round it
        middle = np.average(colours, axis=0, weights=weights * _nearness(light, colours))
        light = _allowed(middle, whites, max_tint)
    return light


def _nearness(one: Floats, other: Floats) -> Floats:
    return np.asarray(np.exp(-np.square(one - other).sum(axis=-1) / (2 * _REACH**2)))


def _place(colour: Floats, whites: Floats) -> float:
    """Among `whites`, of the one from which `colour` differs only by a tint."""
    warmths = whites[:, 0] - whites[:, 1]
    return float(np.interp(colour[0] - colour[1], warmths, np.arange(len(whites))))


def _allowed(colour: Floats, whites: Floats, max_tint: float) -> Floats:
    place = _place(colour, whites)
    white = np.array([np.interp(place, np.arange(len(whites)), axis) for axis in whites.T])
    tint = np.clip((colour - white) @ _GREEN_TO_MAGENTA, -max_tint, max_tint)
    return np.asarray(white + tint * _GREEN_TO_MAGENTA)
