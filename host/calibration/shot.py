"""The frames of one still scene, and the ways to look at them."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.formats.clip import Frame
from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.sensor import Sensor
from unglare.model.stream import BAYER_ORDERS
from unglare.model.tuning import Tuning

Reals = NDArray[np.floating[Any]]

NEARLY = 0.98  # of the white level; from here up a sample counts as clipped
_MODEL_BITS = 12
# The blocks that make light of samples. What the later ones do is a matter of taste.
_CORRECTIONS = ("degamma", "black", "defects", "denoise", "shading", "balance", "veil")


@dataclass(frozen=True)
class Shot:
    name: str
    frames: Frame  # (N, H, W)
    tuning: Tuning  # the file's so far, under all that is known of these frames

    @property
    def sensor(self) -> Sensor:
        return self.tuning.sensor

    @property
    def bits(self) -> int:
        assert self.sensor.bits
        return self.sensor.bits

    @property
    def gain(self) -> float:
        return self.sensor.conditions["gain"]

    @property
    def white(self) -> float:
        return float(min(self.sensor.white or np.inf, 2**self.bits - 1))

    @property
    def black(self) -> Reals:
        """By site."""
        if self.sensor.black is None:
            raise InputError(
                f"the black level of {self.name} is not known; run `unglare calibrate black` "
                "first, or give --black"
            )
        self.sensor.default_for("black", self.bits)  # which checks it
        self.sensor.white_gain(self.bits)
        return np.array(self.sensor.black)

    @property
    def span(self) -> float:
        """Counts from black to white."""
        return self.white - float(self.black.max())

    @cached_property
    def mean(self) -> Reals:
        return np.asarray(self.frames.mean(axis=0, dtype=np.float32))

    @cached_property
    def clipped(self) -> NDArray[np.bool_]:
        """For each 2x2, whether any of its samples is at white."""
        return np.asarray(self.sites(self.mean).max(axis=0) >= NEARLY * self.white)

    def sites(self, mosaic: NDArray[Any]) -> NDArray[Any]:
        """The planes of R, Gr, Gb and B, along a new first axis."""
        order = BAYER_ORDERS.index(self.sensor.bayer or BAYER_ORDERS[0])
        even = mosaic[..., : mosaic.shape[-2] & ~1, :]
        places = (divmod(site ^ order, 2) for site in range(4))
        return np.stack([even[..., row::2, column::2] for row, column in places])

    def colours(self, mosaic: Reals) -> Reals:
        """An R, G, B pixel for each 2x2."""
        red, green, other_green, blue = self.sites(mosaic)
        return np.dstack([red, (green + other_green) / 2, blue])

    def without(self, keys: Container[str]) -> "Shot":
        settings = {key: it for key, it in self.tuning.settings.items() if key not in keys}
        return replace(self, tuning=replace(self.tuning, settings=settings))

    def through(
        self, pipeline: str, stream: str, settings: Mapping[str, object], repeats: int = 1
    ) -> Reals:
        """The mean frame at `stream` of a built-in pipeline, in shares of full scale."""
        _ = self.black
        built = load_pipeline(pipeline, bits=_MODEL_BITS)
        kept = {
            key: value
            for key, value in self.tuning.settings.items()
            if key.partition(".")[0] in _CORRECTIONS
        }
        kept.pop("black.bypass", None)  # a pedestal would pass for light
        given = {key: it for key, it in {**kept, **settings}.items() if it is not None}
        runner = Runner(built, replace(self.tuning, settings=given), streams=[stream])
        scaled = np.rint(self.mean * 2.0 ** (_MODEL_BITS - self.bits))
        frame = scaled.clip(max=2**_MODEL_BITS - 1).astype(np.uint16)
        for _repeat in range(repeats):
            picture = runner.process(frame).pictures[stream]
        return np.asarray(picture.squeeze() / np.float32(2 ** built.formats[stream].bits - 1))


def tiles(planes: NDArray[Any], height: int, width: int) -> NDArray[Any]:
    """(..., H, W) as (..., rows, columns, height, width). What fills no tile is left out."""
    rows, columns = planes.shape[-2] // height, planes.shape[-1] // width
    whole = planes[..., : rows * height, : columns * width]
    return whole.reshape(*planes.shape[:-2], rows, height, columns, width).swapaxes(-2, -3)


def inliers(values: NDArray[Any], least_spread: float, axis: int | None = None) -> NDArray[Any]:
    """Which values lie within six deviations of their median, by a measure that outliers miss."""
    away = np.abs(values - np.median(values, axis, keepdims=True))
    spread = 1.4826 * np.median(away, axis, keepdims=True)
    return np.asarray(away <= 6 * np.maximum(spread, least_spread))


def rounded(values: Any, digits: int) -> Any:
    """As plain numbers and lists, for a file."""
    return (np.round(np.asarray(values, np.float64), digits) + 0.0).tolist()  # and no -0
