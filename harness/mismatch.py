"""How the RTL can differ from the model."""

from dataclasses import dataclass
from typing import Literal

from unglare.model.errors import UnglareError


@dataclass(frozen=True)
class Mismatch:
    """One difference. What does not apply to its kind is None."""

    kind: Literal["pixel", "statistic", "register", "protocol", "hang", "unknown"]
    block: str
    frame: int  # counted from 0
    message: str
    x: int | None = None
    y: int | None = None
    channel: str | None = None  # a colour, a Bayer site, a statistic, a register or a net
    expected: int | None = None
    actual: int | None = None
    cycle: int | None = None  # since power-up: of a broken rule, or the last sign of life


class SimulationError(UnglareError):
    """The design hung or broke a protocol, so the simulation cannot go on."""

    def __init__(self, mismatch: Mismatch) -> None:
        super().__init__(mismatch.message)
        self.mismatch = mismatch
