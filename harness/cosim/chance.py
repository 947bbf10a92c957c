"""The random draws of agents.h, so that a seed gives the same clocks in either simulator."""

from enum import IntEnum

from unglare.harness.driver import check_stall

_WORD = 2**64


class Agent(IntEnum):
    SOURCE = 0
    SINK = 1
    MASTER = 2


class Random:
    """SplitMix64."""

    def __init__(self, seed: int) -> None:
        self._state = seed % _WORD

    def draw(self) -> int:
        mixed = self._state = (self._state + 0x9E3779B97F4A7C15) % _WORD
        mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9 % _WORD
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB % _WORD
        return mixed ^ mixed >> 31


def seed_of(agent: Agent, seed: int) -> int:
    """Agents that are given one seed must not stall in step."""
    seeds = Random(seed)
    return [seeds.draw() for _ in Agent][agent]


class Staller:
    """Stalls come in runs, mostly of one clock, and now and then long enough to fill every FIFO."""

    def __init__(self, share: float, seed: int) -> None:
        check_stall(share)
        self._random, self._stalled = Random(seed), False
        self.set_share(share)

    def set_share(self, share: float) -> None:
        self._threshold, self._left = int(share * 2**32), 0

    def stalled(self) -> bool:
        if not self._threshold:
            return False
        if not self._left:
            draw = self._random.draw()
            self._stalled = draw >> 32 < self._threshold
            self._left = 64 if draw % 128 == 0 else 4 if draw % 8 == 0 else 1
        self._left -= 1
        return self._stalled
