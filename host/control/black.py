"""Corrects the tuning's black level by the sensor's optical black."""

import numpy as np

from unglare.control.follower import Follower
from unglare.control.measures import Floats

# On the 10-bit scale.
HIGHEST = 256  # a region that is brighter is not covered
_SLACK = 0.25
_SPEED = 0.25


class BlackLoop:
    """It follows the tuning's error, so a level that is indexed by gain still moves with it."""

    def __init__(self) -> None:
        self._error: Follower | None = None

    def step(self, measured: Floats, tuned: Floats) -> None:
        """`tuned` is for the gain of the measured frame."""
        if self._error:
            self._error.follow(measured - tuned, _SPEED)
        else:
            self._error = Follower(measured - tuned, _SLACK)

    def corrected(self, tuned: Floats) -> Floats | None:
        return np.clip(tuned + self._error.value, 0, HIGHEST) if self._error else None
