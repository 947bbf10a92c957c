"""What a report needs of a verification, gathered frame by frame."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from unglare.formats.pictures import Picture
from unglare.jobs.arguments import Progress
from unglare.jobs.statistics import Statistics, labelled
from unglare.model.controls import Number
from unglare.model.pipeline import Pipeline
from unglare.model.runner import Result
from unglare.web.report import Figure
from unglare.web.trace import Exposure


@dataclass
class Recording:
    pipeline: Pipeline
    total: int | None
    progress: Progress | None
    per_frame: list[Statistics] = field(default_factory=list)
    pictures: Mapping[str, Picture] = field(default_factory=dict)  # of the newest frame

    def add(self, result: Result) -> None:
        self.per_frame.append(labelled(self.pipeline, result.statistics))
        self.pictures = result.pictures
        if self.progress:
            self.progress(len(self.per_frame), self.total)

    def exposures(self) -> list[Exposure]:
        """Of the first instance that reports a gain. Its field of that name gives the scale."""
        for name, reported in self.per_frame[0].items() if self.per_frame else ():
            for it in self.pipeline.instances[name].block.fields:
                if it.name == "gain" and "gain" in reported and isinstance(it.control, Number):
                    own = [frame[name] for frame in self.per_frame]
                    return [_exposure(statistics, it.control.scale) for statistics in own]
        return []

    def last_figure(self) -> list[Figure]:
        """The model's picture where the verification ended, from the stream nearest the output."""
        for stream, wires in reversed(list(self.pipeline.formats.items())):
            if stream in self.pictures:
                picture = (self.pictures[stream] >> (wires.bits - 8)).astype(np.uint8)
                caption = f"Frame {len(self.per_frame) - 1} of the model, at {stream}"
                return [Figure(caption, picture)]
        return []


def _exposure(statistics: Mapping[str, int | str], unity: float) -> Exposure:
    state = statistics.get("state")
    return Exposure(int(statistics["gain"]) / unity, state if isinstance(state, str) else None)
