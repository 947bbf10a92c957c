"""The `[sensor]` table of a tuning: what a raw file does not say about itself."""

import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from unglare.model.controls import LEVEL_BITS, Number, Several
from unglare.model.documents import AnyCase, Section
from unglare.model.errors import InputError
from unglare.model.stream import SITES

_BLACK = Several((0,) * len(SITES), SITES, Number(0, low=0, high=65535))


def _size(given: object) -> object:
    pair = isinstance(given, list | tuple) and "x".join(map(str, given))
    if not (match := re.fullmatch(r"\s*(\d+)\s*[xX\u00d7]\s*(\d+)\s*", pair or str(given))):
        raise ValueError("should be WIDTHxHEIGHT, such as 1920x1080")
    return int(match[1]), int(match[2])


def _black(given: object) -> tuple[float, ...]:
    try:
        return _BLACK.parse(given)
    except ValueError:
        raise ValueError(f"should be {_BLACK.allowed}") from None


class Sensor(Section):
    """None stands for a fact that was not given."""

    size: Annotated[tuple[int, int], BeforeValidator(_size)] | None = None
    bits: int | None = Field(default=None, ge=8, le=16)
    bayer: Annotated[Literal["rggb", "grbg", "gbrg", "bggr"], AnyCase] | None = None
    black: Annotated[tuple[float, ...], BeforeValidator(_black)] | None = None  # in units of `bits`
    packing: Annotated[Literal["u8", "u16le", "u16be"], AnyCase] | None = None

    def default_for(self, key: str, pipeline_bits: int) -> object:
        """What the sensor gives a setting whose `sensor_key` is `key`, in that setting's units."""
        if key != "black" or self.black is None:
            return None
        bits = self.bits or pipeline_bits
        if max(self.black) >= 2**bits:
            raise InputError(
                f"a black level of {max(self.black):g} does not fit {bits} bits; "
                "give --black in the file's own units, and --bits with it"
            )
        return tuple(
            min(level * 2.0 ** (LEVEL_BITS - bits), 2**LEVEL_BITS - 1) for level in self.black
        )
