"""Chooses the sensor's time and gain. Light is counted in stops of time by gain."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from unglare.control.follower import Follower
from unglare.control.measures import Floats, Zones
from unglare.device.shutter import Exposure, Shutter
from unglare.model.controls import LEVEL_BITS

_CEILING = 0.85  # where a protected highlight goes: clear of the histogram's last bin
_DEEPEST_SHADOW = 1 / 16  # of the mean: a black border or sky counts as no darker
# All in stops.
_HIDDEN = 3  # how far above full scale a wholly clipped frame is taken to be
_LONGEST_STRIDE = 6
_JOLT = 1  # a larger error is a new scene, and is closed at once
_ARRIVED = 0.25
_BLOWN = 2  # a frame that is this much too bright says nothing of its highlights
_PROBE = 0.5
_SLACK = 0.08
# A time that is this near to a whole number of flickers leaves no band to see.
_NEARLY_WHOLE = 1.005


@dataclass(frozen=True)
class ExposureSettings:
    """As `model/loops.py` describes them."""

    mode: str
    target: float
    region: tuple[float, float, float, float]
    outside: float
    highlights: float
    highlight_stops: float
    mains: str
    max_time: float
    max_gain: float
    speed: float
    time: float
    gain: float


class ExposureLoop:
    """Each frame is judged by the exposure that it had, so the sensor's delay cannot mislead it."""

    def __init__(self, limits: Shutter, start: Exposure) -> None:
        self._limits = limits
        self._aim = Follower(math.log2(start.total), _SLACK)
        self.hold(start)

    def hold(self, exposure: Exposure) -> None:
        """Someone else has chosen. The next step starts from here."""
        self.exposure, self.converged, self._hurrying = exposure, False, True
        self._aim.jump(math.log2(exposure.total))

    def step(
        self,
        zones: Zones,
        highlight: float | None,
        taken: Exposure,
        possible: Iterable[Exposure],
        settings: ExposureSettings,
    ) -> None:
        """The frame should have had `taken`. `highlight` is None if it is clipped."""
        if (level := metered(zones, settings)) is None:
            return
        aim, landed = float(self._aim.value), taken == self.exposure
        surprises = {it: abs(self._wish(level, highlight, it, settings) - aim) for it in possible}
        if min(surprises.values()) < surprises[taken] - _ARRIVED:
            return  # it may have had another, and to answer our own change would swing for ever
        self._hurrying |= surprises[taken] > _JOLT
        wish = self._wish(level, highlight, taken, settings)
        error = abs(wish - aim)
        if not self._hurrying:
            self._aim.follow(wish, settings.speed)
        elif landed or error > _JOLT:  # else it is old news, from before the last change
            self._hurrying = error > _ARRIVED
            if error > _SLACK / 2:  # at the edge of the slack, noise would move it later
                self._aim.jump(wish)
        self.exposure = split(2 ** float(self._aim.value), self._limits, settings)
        self.converged = taken == self.exposure and self._aim.still and not self._hurrying

    def _wish(
        self, level: float, highlight: float | None, taken: Exposure, settings: ExposureSettings
    ) -> float:
        for_mean = _stops(settings.target / 2**LEVEL_BITS, level)
        darkest = for_mean - settings.highlight_stops
        if highlight is not None:
            for_highlight = _stops(_CEILING, highlight)
        elif for_mean < -_BLOWN:
            for_highlight = for_mean
        else:
            # At the darkest, the highlight either shows its level or is past saving.
            for_highlight = darkest if self._hurrying else -_PROBE
        change = min(for_mean, max(for_highlight, darkest), _LONGEST_STRIDE)
        most = split(math.inf, self._limits, settings)
        return math.log2(min(max(taken.total * 2**change, self._limits.least.total), most.total))


def _stops(wanted: float, found: float) -> float:
    return math.log2(wanted / found) if found else math.inf


def metered(zones: Zones, settings: ExposureSettings) -> float | None:
    """The weighted geometric mean of the zones' green. None if no zone has any weight."""
    left, top, right, bottom = settings.region
    inside = np.outer(_covered(zones.y_edges, top, bottom), _covered(zones.x_edges, left, right))
    weights = zones.totals * (inside + settings.outside * (1 - inside))
    if not weights.any():
        return None
    clipped = 1 - zones.counts / np.maximum(zones.totals, 1)
    # The more that is clipped, the further above full scale it is likely to be.
    beyond = 2 ** (_HIDDEN * np.average(clipped, weights=weights) ** 2)
    levels = (1 - clipped) * zones.colours[..., 1] + clipped * beyond
    if not (mean := np.average(levels, weights=weights)):
        return 0
    logarithms = np.log(np.maximum(levels, _DEEPEST_SHADOW * mean))
    return math.exp(np.average(logarithms, weights=weights))


def _covered(edges: Floats, start: float, stop: float) -> Floats:
    return np.diff(edges.clip(start, stop)) / np.diff(edges)


def split(total: float, limits: Shutter, settings: ExposureSettings) -> Exposure:
    """Time first, since gain adds noise. Gain makes up for whole flickers, or whole lines."""
    line = limits.line_time
    longest = max(math.floor(round(min(settings.max_time, limits.most.time) / line, 6)), 1) * line
    time = max(math.floor(round(min(total, longest) / line, 6)), 1) * line
    if settings.mains != "none":
        period = 1 / (2 * int(settings.mains))
        if flickers := math.floor(min(total, longest) * _NEARLY_WHOLE / period):
            time = min(round(flickers * period / line) * line, longest)
    highest = max(it for it in limits.gains if it <= settings.max_gain)
    return limits.exposure(limits.codes(Exposure(time, min(total / time, highest))))
