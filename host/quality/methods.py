"""The ways to treat glare that are compared."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache

from unglare.camera.profile import load_profile
from unglare.formats.clip import Frame
from unglare.formats.pictures import Picture
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.tuning import Tuning
from unglare.quality import filters
from unglare.quality.footage import Footage
from unglare.quality.measures import Pictures

_SWITCHES = {"classic": "bloom.enable", "night": "veil.enable"}
_pipeline = cache(load_pipeline)


@dataclass(frozen=True)
class Method:
    """A pipeline with its own suppression or, in place of that, a filter on its pictures."""

    pipeline: str
    filter: Callable[[Picture], Picture] | None = None
    settings: Mapping[str, object] = field(default_factory=dict)

    def runner(self, *, suppress: bool = True, control_gain: bool = False) -> Runner:
        """For the default camera."""
        settings = {**self.settings, "aec.enable": control_gain}
        if self.filter or not suppress:
            settings[_SWITCHES[self.pipeline]] = False
        tuning = Tuning(load_profile().sensor).with_settings(settings)
        return Runner(_pipeline(self.pipeline), tuning, threads=1)

    def finished(self, picture: Picture) -> Picture:
        return self.filter(picture) if self.filter else picture

    def develop(self, footage: Footage) -> Pictures:
        """The last frame, at a gain of 1."""
        last = footage.frames[-1:]
        off, truth = (_picture(self.runner(suppress=False), it) for it in (last, [footage.truth]))
        on = self.filter(off) if self.filter else _picture(self.runner(), footage.frames)
        return Pictures(on, off, truth)


Methods = Mapping[str, Method]
Score = tuple[str, str, float | None]  # the measure, the method's name, and a sample if it gave one


def _picture(runner: Runner, frames: Iterable[Frame]) -> Picture:
    *_, result = map(runner.process, frames)
    return result.pictures[runner.pipeline.output_name]


METHODS = {
    "night": Method("night"),
    "classic": Method("classic"),
    "none": Method("night", settings={"veil.enable": False}),
    "CLAHE": Method("night", filters.clahe),
    "dehaze": Method("night", filters.dehaze),
}
