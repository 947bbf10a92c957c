"""What a calibration found, and how that joins what a tuning holds already."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from unglare.model.controls import Control
from unglare.model.documents import as_toml
from unglare.model.errors import InputError
from unglare.model.indexed import Indexed
from unglare.model.pipeline_file import load_pipeline
from unglare.model.tuning import Tuning
from unglare.notes import note
from unglare.web.report import Figure

_SAME_MIRED = 8  # lights closer than this are one: 60 K at 2800 K, and 340 K at 6500 K
_SAME_GAIN = 1.02


@dataclass(frozen=True)
class Finding:
    changes: Mapping[str, object]  # keys of the tuning
    measured: Mapping[str, Any]  # for JSON
    found: Mapping[str, str]  # the same in words, by label
    remaining: Mapping[str, str]  # the error that remains, likewise
    figures: Sequence[Figure]


def same_light(kelvin: float, other: float) -> bool:
    return abs(1e6 / kelvin - 1e6 / other) < _SAME_MIRED


def with_entry(held: Tuning, key: str, by: str, point: float, value: object) -> dict[str, object]:
    """The change that gives `key` this value at `point`, and keeps its other points."""
    table = held_index(held, key)
    if table and table.by != by:
        raise InputError(
            f"the tuning indexes {key} by {table.by}, and this calibration by {by}; "
            "remove that key, or give -o a new file"
        )
    if not table and (plain := _held_value(held, key)) is not None:
        note(f"{key} was {as_toml(plain)[:80]}, and is replaced")

    def same(other: float) -> bool:
        if by == "kelvin":
            return same_light(point, other)
        return max(point / other, other / point) < _SAME_GAIN

    old = zip(table.points, table.values, strict=True) if table else ()
    entries = {it: kept for it, kept in old if not same(it)} | {point: value}
    points = sorted(entries)
    new = {by: points, "values": [entries[it] for it in points]}
    if not key.startswith("sensor."):
        _read(key, new)
    return {key: new}


def held_index(held: Tuning, key: str) -> Indexed | None:
    instance, _, name = key.partition(".")
    return held.sensor.indexed(name) if instance == "sensor" else _read(key, held.settings.get(key))


def note_rivals(held: Tuning, effect: str, *keys: str) -> None:
    """Of keys that the user wrote, and that stand in the way of what was measured."""
    for key in keys:
        if key in held.settings:
            note(f"the tuning's own {key} {effect}; remove it unless that is meant")


def in_file_units(held: Tuning, bits: int) -> float:
    """The factor from levels at `bits` to those of the tuning's `[sensor]`."""
    return float(2.0 ** ((held.sensor.bits or bits) - bits))


def listed(numbers: Sequence[float]) -> str:
    return ", ".join(f"{it:g}" for it in numbers)


def _held_value(held: Tuning, key: str) -> object:
    instance, _, name = key.partition(".")
    return getattr(held.sensor, name) if instance == "sensor" else held.settings.get(key)


def _read(key: str, given: object) -> Indexed | None:
    instance, _, name = key.partition(".")
    control: Control = load_pipeline("standard").instances[instance].settings[name].control
    try:
        return Indexed.read(given, control)
    except ValueError as error:
        raise InputError(f"in the tuning, {key} {error}") from None
