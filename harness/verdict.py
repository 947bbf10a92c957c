"""What a comparison found."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import NDArray

from unglare.harness.comparison import Difference
from unglare.harness.mismatch import Mismatch
from unglare.harness.simulation import Simulation
from unglare.harness.simulators import Simulator
from unglare.harness.subject import Subject
from unglare.harness.tracing import Traced
from unglare.model.errors import InputError
from unglare.rtl.design import Design


@dataclass(frozen=True)
class Verdict:
    """A comparison stops after the first frame that differs."""

    subject: Subject = field(repr=False)
    sim: Simulator
    simulator: str  # its name and version
    compared: tuple[str, ...]  # the blocks
    frames: int
    pixels: int
    mismatches: int  # pixels or statistics, at the first block that differs
    cycles: int  # from the first beat in to the last beat out
    latency_cycles: int | None  # from the first beat in to the first beat out
    first_mismatch: Mismatch | None
    difference: NDArray[np.uint8] | None = field(repr=False)  # an RGB picture
    design: Design | None = field(default=None, repr=False)  # None for a user's own module
    at_power_up: bool = False  # the mismatch is on the test frame for an export's power-up values
    trace: Traced | None = field(default=None, repr=False)  # of the first mismatch

    @property
    def passed(self) -> bool:
        return self.first_mismatch is None

    @classmethod
    def of(
        cls,
        simulation: Simulation,
        compared: tuple[str, ...],
        frames: int,
        pixels: int,
        found: Difference | None,
    ) -> Self:
        if not frames and not found:
            raise InputError("there are no frames to verify")
        status = simulation.status
        return cls(
            subject=simulation.subject,
            sim=simulation.sim,
            simulator=simulation.driver.simulator,
            compared=compared,
            frames=frames,
            pixels=pixels,
            mismatches=found.count if found else 0,
            cycles=max(0, status.last_out - status.first_in + 1) if status.first_in else 0,
            latency_cycles=status.first_out - status.first_in if status.first_out else None,
            first_mismatch=found.first if found else None,
            difference=found.picture if found else None,
        )
