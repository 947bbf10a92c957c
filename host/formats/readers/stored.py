"""What every reader gives."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from unglare.formats.clip import Samples
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor

Read = Callable[[int], Iterator[Samples]]  # the frames from this index on

_SWAPPED = {"u16le": "u16be", "u16be": "u16le"}


@dataclass(frozen=True)
class Stored:
    """Frames as a source holds them. No sample is decoded until `read` is iterated."""

    name: str
    kind: str  # in words, such as "PNG"
    size: tuple[int, int]
    length: int | None
    read: Read
    own: Sensor = field(default_factory=Sensor)  # what the source says about itself
    exact_bits: int | None = None  # bytes and MIPI groups have room for no other depth
    packing: str | None = None  # where --packing has a say
    headerless: bool = False
    repeatable: bool = True  # a pipe can be read only once
    is_picture: bool = False  # a picture file, whose words tell nothing of the sensor's depth
    cut_off: str | None = None  # the refusal, if bytes follow the last whole frame
    check_content: Callable[[], None] = lambda: None  # notes or refuses a layout that looks wrong

    @property
    def swap_flag(self) -> str | None:
        return f"--packing {_SWAPPED[self.packing]}" if self.packing in _SWAPPED else None


def own_facts(size: tuple[int, int], bits: int | None, **more: object) -> Sensor:
    return Sensor.model_validate({"size": size, "bits": bits, **more})


def colour_picture(name: str, what: str) -> InputError:
    return InputError(
        f"{name} is a colour picture ({what}), not a raw mosaic; give the sensor's own samples, "
        "one a pixel. A mosaic that was saved in colour must be saved as one grey channel"
    )


def damaged(name: str, kind: str) -> InputError:
    return InputError(f"{name} is a damaged or cut-off {kind} file; copy or save it again")
