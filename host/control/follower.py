"""Follows a noisy measure without fluttering."""

import math

import numpy as np
from numpy.typing import ArrayLike

from unglare.control.measures import Floats


class Follower:
    """Smooths the measure. `value` moves only when that is more than `slack` away."""

    def __init__(self, start: ArrayLike, slack: float) -> None:
        self._slack = slack
        self.jump(start)

    @property
    def still(self) -> bool:
        """It has rested for as long as the smoothing remembers."""
        return self._rested >= 1

    def jump(self, to: ArrayLike) -> None:
        self.value: Floats = np.array(to, float)
        self._smoothed, self._rested = self.value, math.inf

    def follow(self, measure: ArrayLike, speed: float) -> None:
        self._smoothed = self._smoothed + speed * (np.array(measure, float) - self._smoothed)
        self._rested += speed
        if np.abs(self._smoothed - self.value).max() > self._slack:
            near = self._slack / 2  # well inside, or each new peak of noise would move it again
            self.value = np.clip(self.value, self._smoothed - near, self._smoothed + near)
            self._rested = 0
