"""A core in Verilator, which takes a frame from its source whenever one is grabbed."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.harness.bench import Bench
from unglare.model.errors import InputError
from unglare.model.samples import engine_rows, out_of_range
from unglare.model.stream import Geometry
from unglare.rtl.design import Design


class Simulated:
    place = "the simulator"

    def __init__(self, design: Design, frames: Iterable[NDArray[Any]]) -> None:
        self._pipeline = design.pipeline
        self._frames = iter(frames)
        self._bench = Bench(design)

    def read(self, offset: int) -> int:
        return self._bench.read(offset)

    def write(self, offset: int, word: int) -> None:
        self._bench.write(offset, word)

    def pause(self) -> None:
        self._bench.wait_for("system.idle", 1)

    def grab(self, stream: str, sizes: Mapping[str, Geometry]) -> NDArray[Any]:
        frame = self._next_frame(sizes[self._pipeline.input])
        self._bench.simulation.expect(sizes)
        self._bench.simulation.send_frame(frame)
        pictures, _ = self._bench.next_frame()
        self._bench.links.clear()
        self.pause()
        is_bytes = self._pipeline.formats[stream].bits <= 8
        return pictures[stream].astype(np.uint8) if is_bytes else pictures[stream]

    def close(self) -> None:
        self._bench.simulation.close()

    def _next_frame(self, size: Geometry) -> NDArray[Any]:
        if (given := next(self._frames, None)) is None:
            raise InputError("the simulator has no frame left; give Device.simulated more")
        frame, entering = np.asarray(given), self._pipeline.formats[self._pipeline.input]
        rows = engine_rows(frame, entering)
        if frame.shape[:2] != (size.height, size.width):
            found = f"{frame.shape[1]}x{frame.shape[0]}"
            raise InputError(
                f"the frame is {found}, and the core is set to {size.width}x{size.height}; "
                f"call load(size='{found}') and commit()"
            )
        if int(rows.max()) >> entering.bits:
            raise out_of_range(frame, entering.bits)
        return frame
