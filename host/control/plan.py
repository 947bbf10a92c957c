"""What a tuning asks of the loops, and the blocks of a pipeline that they work through."""

from typing import Any

from unglare.control.exposure import ExposureSettings
from unglare.control.locus import Locus
from unglare.control.white import WhiteSettings
from unglare.model.errors import InputError
from unglare.model.loops import EXPOSURE, LOOPS, WHITE
from unglare.model.pipeline import Instance, Pipeline
from unglare.model.tuning import Tuning

_FABRIC_EXPOSURE = ("aec", "exposure")
# With these the zones leave out only what is clipped, so their counts tell how much that is.
_OPEN_SIEVE = {"min_level": 0, "min_red": 0, "max_red": 3.99, "min_blue": 0, "max_blue": 3.99}
_LOWEST_CLIP = 800  # a zone that is above `max_level` is taken to be beyond full scale


class Plan:
    """Raises InputError if the pipeline lacks what the tuning's modes need."""

    def __init__(self, tuning: Tuning, pipeline: Pipeline, *, has_sensor: bool) -> None:
        self.tuning, self._pipeline = tuning, pipeline
        self.words = tuning.words(pipeline)
        instances = pipeline.instances.values()
        self.zones, self.histograms, self.black = (
            next((it for it in instances if it.type.name == name), None)
            for name in ("zones", "histograms", "black")
        )
        self.balance = next((it for it in instances if "wb" in it.settings), None)
        exposure, white = self.exposure(tuning), self.white(tuning)
        self.exposure_mode, self.white_mode = exposure.mode if has_sensor else "off", white.mode
        self._check_exposure(exposure)
        self._check_white(white)

    def exposure(self, now: Tuning) -> ExposureSettings:
        return ExposureSettings(**self._values(EXPOSURE, now))

    def white(self, now: Tuning) -> WhiteSettings:
        return WhiteSettings(**self._values(WHITE, now))

    def value(self, instance: Instance, name: str, now: Tuning) -> Any:
        return now.value(f"{instance.name}.{name}", self._pipeline)

    def locus(self) -> Locus:
        assert self.balance
        key = f"{self.balance.name}.wb"
        by, kelvins = self.tuning.index(key, self._pipeline) or (None, ())
        if by != "kelvin":
            kelvins = (self.tuning.sensor.conditions["kelvin"],)
        gains = {it: self.value(self.balance, "wb", self.tuning.at(kelvin=it)) for it in kelvins}
        blues = [blue / red if red else 0 for red, _, blue in gains.values()]
        if not all(map(all, gains.values())) or blues != sorted({*blues}, reverse=True):
            raise InputError(
                f"{key} is no white locus: each gain must be above 0, and blue's over red's must "
                "fall as the kelvin rises; check the order of the values, or calibrate again"
            )
        return Locus(gains, guessed=not self.tuning.sensor.wb and key not in self.tuning.settings)

    def taken_over(self) -> dict[str, object]:
        """The blocks' settings that stop the fabric's loops, and that the meters need."""
        settings: dict[str, object] = {}
        for it in self._pipeline.instances.values():
            exposes = it.type.name in _FABRIC_EXPOSURE and self.exposure_mode != "off"
            balances = it is self.balance and self.white_mode != "off"
            if (exposes or balances) and "enable" in it.settings:
                settings[f"{it.name}.enable"] = False
        if self.zones and "auto" in (self.exposure_mode, self.white_mode):
            settings |= {f"{self.zones.name}.{key}": it for key, it in _OPEN_SIEVE.items()}
            if self.value(self.zones, "max_level", self.tuning) < _LOWEST_CLIP:
                settings[f"{self.zones.name}.max_level"] = _LOWEST_CLIP
        return settings

    def _values(self, table: str, now: Tuning) -> dict[str, Any]:
        return {it.name: now.value(f"{table}.{it.name}", self._pipeline) for it in LOOPS[table]}

    def _check_exposure(self, settings: ExposureSettings) -> None:
        left, top, right, bottom = settings.region
        if left >= right or top >= bottom:
            raise InputError(
                f"{EXPOSURE}.region is empty; give left, top, right and bottom, as shares of the "
                "frame, with left below right and top below bottom"
            )
        if self.exposure_mode != "auto":
            return
        if not self.zones:
            raise self._lacks("zones block", EXPOSURE, f"{EXPOSURE}.mode to manual or off")
        x0, y0, x1, y1 = self.value(self.zones, "region", self.tuning)
        if not settings.outside and (left >= x1 or right <= x0 or top >= y1 or bottom <= y0):
            raise InputError(
                f"{EXPOSURE}.region lies outside {self.zones.name}.region, so nothing is metered; "
                f"move it, or set {EXPOSURE}.outside above 0"
            )
        if settings.highlight_stops and not self.histograms:
            raise self._lacks("histograms block", EXPOSURE, f"{EXPOSURE}.highlight_stops to 0")

    def _check_white(self, settings: WhiteSettings) -> None:
        if settings.min_kelvin >= settings.max_kelvin:
            raise InputError(f"{WHITE}.min_kelvin is not below max_kelvin; lower it")
        if self.white_mode == "off":
            return
        if not self.balance:
            raise self._lacks("block with white-balance gains", WHITE, f"{WHITE}.mode to off")
        if self.white_mode == "auto" and (not self.zones or self._feeds(self.balance, self.zones)):
            what = f"zones block before {self.balance.name}"
            raise self._lacks(what, WHITE, f"{WHITE}.mode to manual or off")

    def _feeds(self, one: Instance, other: Instance) -> bool:
        return any(
            it is one or self._feeds(one, it)
            for it in self._pipeline.instances.values()
            if {*it.streams.values()} & {*other.sources.values()}
        )

    def _lacks(self, what: str, loop: str, setting: str) -> InputError:
        return InputError(
            f"{self._pipeline.name} has no {what}, which {loop} needs; use a pipeline that has, "
            f"such as standard, or set {setting}"
        )
