"""Values that follow the sensor's gain or the light's colour temperature."""

import math
import tomllib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from unglare.model.controls import Control, Grid, Number, Several, Value

# What a value can follow, by its key in `[sensor]`.
CONDITIONS = {
    "gain": Number(1, low=1, high=4096),
    "kelvin": Number(5000, low=1500, high=25000),
}
# The scales on which values change evenly: stops and mired. Both rise with their condition.
_SCALES: dict[str, Callable[[float], float]] = {"gain": math.log2, "kelvin": lambda it: -1e6 / it}
_FORM = "{ kelvin = [...], values = [...] } or { gain = [...], values = [...] }"


@dataclass(frozen=True)
class Indexed:
    """A value at each of some rising points of one condition."""

    by: str
    points: tuple[float, ...]
    values: tuple[Any, ...]
    whole: bool = False

    @classmethod
    def read(cls, given: object, control: Control) -> Self | None:
        """None if `given` is a plain value. Raises ValueError."""
        if (table := _as_table(given)) is None:
            return None
        if not isinstance(control, Number | Several | Grid):
            raise ValueError(f"must be {control.allowed}; only numbers can be indexed")
        by = next((key for key in CONDITIONS if table.keys() == {key, "values"}), None)
        if by is None or not all(isinstance(it, list | tuple) for it in table.values()):
            raise ValueError(f"must be indexed as {_FORM}")
        if not 0 < len(table[by]) == len(table["values"]):
            raise ValueError(
                f"has {len(table[by])} in {by} and {len(table['values'])} in values; "
                "give one value for each"
            )
        try:
            points = [CONDITIONS[by].parse(it) for it in table[by]]
        except ValueError as error:
            raise ValueError(f"has a {by} that {error}") from None
        if len(set(points)) < len(points):
            raise ValueError(f"has the same {by} twice; keep one of them")
        entries = {}
        for point, value in sorted(zip(points, table["values"], strict=True)):
            try:
                entries[point] = control.parse(value)
            except ValueError as error:
                raise ValueError(f"at {by} {point:g} {error}") from None
        if len({np.shape(it) for it in entries.values()}) > 1:
            raise ValueError("has grids of different sizes; give all the same rows and columns")
        each = control if isinstance(control, Number) else control.each
        return cls(by, tuple(entries), tuple(entries.values()), each.whole)

    @property
    def table(self) -> dict[str, object]:
        """As a tuning file has it."""
        return {self.by: self.points, "values": self.values}

    def at(self, conditions: Mapping[str, float]) -> Value:
        """Interpolated between the points, and held beyond the ends."""
        scale = _SCALES[self.by]
        places = [scale(it) for it in self.points]
        place = float(np.interp(scale(conditions[self.by]), places, range(len(places))))
        below, above = (np.array(self.values[it(place)]) for it in (math.floor, math.ceil))
        value = below + place % 1 * (above - below)
        return _frozen((np.rint(value) if self.whole else value).tolist())

    def mapped(self, change: Callable[[Any], Value]) -> Self:
        return replace(self, values=tuple(map(change, self.values)))


def _as_table(given: object) -> Mapping[str, Any] | None:
    """From a file or from Python, or as text from the command line."""
    if isinstance(given, str) and given.lstrip().startswith("{"):
        with suppress(tomllib.TOMLDecodeError):
            return dict(tomllib.loads(f"table = {given}")["table"])
        raise ValueError(f"must be indexed as {_FORM}")
    return given if isinstance(given, Mapping) else None


def _frozen(value: Any) -> Value:
    return tuple(map(_frozen, value)) if isinstance(value, list) else float(value)
