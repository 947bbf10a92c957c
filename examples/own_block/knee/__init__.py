"""A knee: samples above a level rise more slowly, which keeps detail in highlights."""

from typing import ClassVar

import numpy as np

from unglare.block import BYPASS, Block, Field, Frame, Level, Number, Outcome, Timing


class Knee(Block):
    accepts: ClassVar = {"s": ("mosaic",)}
    timing = Timing(lines=0, cycles=2, recovery=2)

    @property
    def fields(self) -> tuple[Field, ...]:
        slope = Number(0.5, low=0, high=0.98, scale=64)
        return (
            BYPASS,
            Field("level", 0x04, self.input.bits, "Where the curve bends.", Level(768)),
            Field("slope", 0x08, 6, "The gain above the level, Q0.6.", slope),
        )

    # Either this or knee.c would do. With both, the C runs and the suite holds the two equal.
    def model(self, frame: Frame) -> Outcome:
        raw, level, slope = frame.pixels["s"], frame.words["level"], frame.words["slope"]
        bent = np.where(raw > level, level + ((raw - level) * slope >> 6), raw)
        return Outcome({"m": raw if frame.words["bypass"] else bent})


BLOCK = Knee
