"""Turns the part of a stream that is on the screen into a picture for a browser."""

import base64
import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Any

import cv2
import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field

from unglare.model.controls import COLOURS
from unglare.model.encoding import Encoding
from unglare.model.stream import BAYER_ORDERS, SITES, Format, Geometry
from unglare.web.live.layout import Json

Pixels = NDArray[Any]
Share = Annotated[float, Field(ge=0, le=1)]

PINNED = "(pinned)"  # no stream can have this name

_DISPLAY_GAMMA = 2.2
_SHRUNK_SCALE = 0.9  # below it, a picture is sent smaller than it is
_SHARP_SCALE = 3  # screen pixels to a pixel, from which each is shown without loss
_MOST_VALUES = 4096
_BINS = 128
_SAMPLED_WIDTH = 480
_SITE_COLOURS = (0, 1, 1, 2)
_JPEG = (cv2.IMWRITE_JPEG_QUALITY, 92)
_JPEG_COLOUR = (cv2.IMWRITE_JPEG_SAMPLING_FACTOR, cv2.IMWRITE_JPEG_SAMPLING_FACTOR_444)


class View(BaseModel):
    stream: str
    against: str | None = None  # another stream, or PINNED
    window: tuple[Share, Share, Share, Share] = (0, 0, 1, 1)  # left, top, right and bottom
    across: int = Field(default=1280, ge=1, le=16384)  # screen pixels that the window covers
    gamma: bool = True  # for a linear stream
    advance: bool = True  # to the source's next frame


class Place(BaseModel):
    stream: str
    x: int = Field(ge=0)
    y: int = Field(ge=0)


@dataclass(frozen=True)
class Shot:
    """One frame of one stream."""

    pixels: Pixels
    format: Format
    size: Geometry
    linear: bool

    def tile(self, view: View) -> Json:
        height, width = self.pixels.shape[:2]
        left, right = _span(view.window[0], view.window[2], width)
        top, bottom = _span(view.window[1], view.window[3], height)
        part = self.pixels[top:bottom, left:right]
        scale = view.across / max((view.window[2] - view.window[0]) * width, 1)
        sharp = scale >= _SHARP_SCALE
        shown = self._displayed(
            part, view.across if scale < _SHRUNK_SCALE else width, sharp, view.gamma
        )
        few = sharp and part.shape[0] * part.shape[1] <= _MOST_VALUES
        return {
            "image": _encoded(shown, sharp),
            "size": (width, height),
            "box": (left, top, right, bottom),
            "values": self._samples(part).tolist() if few else None,
            "encoded": self.size.encoding is not None,
        }

    def pixel(self, x: int, y: int) -> dict[str, int]:
        """Its samples by name, in the stream's own units. Empty outside the picture."""
        if y >= self.pixels.shape[0] or x >= self.pixels.shape[1]:
            return {}
        samples = self._samples(self.pixels[y, x]).tolist()
        return dict(zip(self._names(x, y), samples, strict=True))

    def histogram(self) -> dict[str, list[int]]:
        """By colour, of a sample of the pixels."""
        colours = _quads(self.pixels, self.size.bayer, self._stride) if self._mosaic else None
        if colours is None:
            colours = self._decoded(
                self._whole_chroma(self.pixels)[:: self._stride, :: self._stride]
            )
        bins = colours.astype(np.int32) * _BINS >> self.format.bits
        names = COLOURS if bins.shape[2] == len(COLOURS) else ("luma",)
        return {
            name: np.bincount(bins[..., channel].ravel(), minlength=_BINS).tolist()
            for channel, name in enumerate(names)
        }

    @property
    def _mosaic(self) -> bool:
        return self.format.kind == "mosaic"

    @property
    def _stride(self) -> int:
        return -(-self.size.width // _SAMPLED_WIDTH)

    def _names(self, x: int, y: int) -> tuple[str, ...]:
        if self._mosaic:
            return (SITES[_site(self.size.bayer, x, y)].capitalize(),)
        if self.size.encoding and self.size.encoding.halved:
            return "Y", "Cr" if x % 2 else "Cb"
        if self.size.encoding or self.format.kind == "yuv":
            return "Y", "Cb", "Cr"
        return ("R", "G", "B") if self.format.kind == "rgb" else ("Y",)

    def _samples(self, part: Pixels) -> Pixels:
        return self.size.encoding.samples(part) if self.size.encoding else part

    def _displayed(self, part: Pixels, most_across: int, sharp: bool, gamma: bool) -> Pixels:
        if self._mosaic:
            part = _tinted(part, self.size.bayer) if sharp else _quads(part, self.size.bayer)
        colours = self._decoded(_shrunk(self._whole_chroma(part), most_across))
        curved = gamma and self.linear
        if self.format.bits == 8 and not curved:
            return colours
        return _display_table(self.format.bits, curved).take(colours)

    def _whole_chroma(self, part: Pixels) -> Pixels:
        """4:2:2 with each pair's chroma on both its pixels, so that it can be shrunk."""
        if not (self.size.encoding and self.size.encoding.halved):
            return part
        whole = part.copy()
        whole[:, 0::2, 0] = whole[:, 1::2, 0] = part[:, 1::2, 2]
        whole[:, 1::2, 2] = part[:, 0::2, 2]
        return whole

    def _decoded(self, part: Pixels) -> Pixels:
        encoding = self.size.encoding
        if self.format.kind == "yuv":
            encoding, part = Encoding("bt709", False, False), part[..., [2, 0, 1]]
        return replace(encoding, halved=False).to_rgb(part, self.format.bits) if encoding else part


def _span(start: float, end: float, length: int) -> tuple[int, int]:
    """From an even pixel, which keeps the Bayer order and the pairs of 4:2:2."""
    first = min(math.floor(start * length), length - 2) & ~1
    return first, min(max(2 * math.ceil(end * length / 2), first + 2), length)


def _site(bayer: str, x: int, y: int) -> int:
    return BAYER_ORDERS.index(bayer) ^ (y % 2 * 2 + x % 2)


def _quads(mosaic: Pixels, bayer: str, stride: int = 2) -> Pixels:
    """A colour from each 2x2, or from fewer of them."""
    step, rows = stride + stride % 2, len(mosaic) & ~1
    sites = {_site(bayer, x, y): mosaic[y:rows:step, x::step, 0] for x in (0, 1) for y in (0, 1)}
    green = np.add(sites[1], sites[2], dtype=np.uint32) >> 1
    return np.dstack((sites[0], green.astype(mosaic.dtype), sites[3]))


def _tinted(mosaic: Pixels, bayer: str) -> Pixels:
    """Each sample in the colour of its filter."""
    tinted = np.repeat(mosaic >> 3, 3, axis=2)
    for x in (0, 1):
        for y in (0, 1):
            tinted[y::2, x::2, _SITE_COLOURS[_site(bayer, x, y)]] = mosaic[y::2, x::2, 0]
    return tinted


def _shrunk(part: Pixels, across: int) -> Pixels:
    """To the screen's own pixels. By halves, since OpenCV averages other areas slowly."""
    while part.shape[1] > across and len(part) > 1:
        width = max(across, part.shape[1] // 2)
        size = width, max(1, round(len(part) * width / part.shape[1]))
        part = np.atleast_3d(cv2.resize(part, size, interpolation=cv2.INTER_LINEAR))
    return part


@cache
def _display_table(bits: int, curved: bool) -> NDArray[np.uint8]:
    light = np.linspace(0, 1, 1 << bits) ** (1 / _DISPLAY_GAMMA if curved else 1)
    table: NDArray[np.uint8] = np.rint(255 * light).astype(np.uint8)
    return table


def _encoded(picture: Pixels, lossless: bool) -> str:
    if picture.shape[2] == len(COLOURS):
        picture = cv2.cvtColor(picture, cv2.COLOR_RGB2BGR)
    kind, options = ("png", ()) if lossless else ("jpeg", (*_JPEG, *_JPEG_COLOUR))
    encoded = cv2.imencode(f".{kind}", picture, options)[1]
    return base64.b64encode(encoded.tobytes()).decode()
