"""Reads what a file's name says, as in `road_1920x1080_10bit_RGGB.raw`."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

from unglare.model import pixel_formats
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor
from unglare.model.stream import BAYER_ORDERS

_START, _END = r"(?<![a-zA-Z0-9])", r"(?![a-zA-Z0-9])"
_DEPTH = r"(8|9|1[0-6])"
_PATTERNS = {
    "size": (r"(?<![0-9])([1-9]\d{1,4}[x\u00d7][1-9]\d{1,4})(?![0-9])",),
    "bits": (rf"(?<![0-9]){_DEPTH}-?(?:bit|bpp)", rf"raw(8|10|12|14|16)p?{_END}"),
    "bayer": (rf"({'|'.join(BAYER_ORDERS)})(?![a-z])",),
    "packing": (rf"{_START}(mipi|u16le|u16be){_END}",),
    "align": (rf"{_START}(msb){_END}",),
}
# Three of the codes are Bayer orders, and in a name they mean no more than that.
_CODES = [code for code in pixel_formats.FOURCC if code.lower() not in BAYER_ORDERS]


def facts_in_name(name: str) -> Sensor:
    """A name that says two things about one fact says nothing about it."""
    said: defaultdict[str, set[str]] = defaultdict(set)
    for key, value in _mentions(name):
        said[key].add(str(value).lower())
    return Sensor.model_validate({key: it.pop() for key, it in said.items() if len(it) == 1})


def refuse_pisp_name(name: str, where: str) -> None:
    if re.search(r"pisp_comp\d", name, re.IGNORECASE):
        raise InputError(f"{where} is, by its name, {pixel_formats.PISP_CURE}")


def _mentions(name: str) -> Iterator[tuple[str, object]]:
    for key, patterns in _PATTERNS.items():
        for pattern in patterns:
            yield from ((key, value) for value in re.findall(pattern, name, re.IGNORECASE | re.A))
    format_name = rf"{_START}(?:(?i:{pixel_formats.NAME})|{'|'.join(_CODES)}){_END}"
    for match in re.finditer(format_name, name, re.ASCII):
        with suppress(ValueError):
            facts = pixel_formats.format_facts(match[0])
            # Unpacked is the default anyway, and the name does not vouch for the byte order.
            yield from (it for it in facts.items() if it[0] != "packing" or it[1] == "mipi")
