"""Finds a part that a bench has made and left out, which MyHDL would pass over in silence."""

from collections.abc import Iterator
from typing import Any

from myhdl import block, delay, instance, now

from unglare.model.errors import InputError


class Roll:
    """The device and the agents on it."""

    def __init__(self) -> None:
        self._absent: list[object] = []

    def enter(self, part: object) -> None:
        self._absent.append(part)

    @block
    def answer(self, part: object) -> Any:
        """To be among the part's own logic, so that it runs only if that does."""

        @instance
        def present() -> Iterator[Any]:
            self._absent = [other for other in self._absent if other is not part]
            yield self.call()

        return present

    def call(self) -> Iterator[Any]:
        if now() == 0:
            yield delay(1)  # by which time every part that runs has answered
        if self._absent:
            name = type(self._absent[0]).__name__
            raise InputError(f"the bench leaves out a {name}; return its logic() with the others")
