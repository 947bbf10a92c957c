"""The main job on built-in input: process a night scene, verify the RTL, and report."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from unglare.camera.night_road import night_road
from unglare.formats.clip import Frame
from unglare.formats.pictures import Picture, encode
from unglare.harness.verdict import Verdict
from unglare.harness.verification import verify_design
from unglare.jobs.arguments import Location, Progress
from unglare.jobs.recording import Recording
from unglare.model.outputs import whole_folder
from unglare.model.pipeline import Pipeline
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose
from unglare.web.report import Comparison, drop_stale_files, write_report
from unglare.web.trace import UNITY_GAIN

WIDTH, HEIGHT, FRAMES = 960, 540, 42

_SWITCHED_OFF = Tuning().with_settings({"bloom.enable": False, "aec.enable": False})


def demo(output: Location = "unglare-demo", *, progress: Progress | None = None) -> Verdict:
    """Write pictures and a self-contained `report.html` into the folder `output`."""
    pipeline = load_pipeline("classic")
    recording, moments = Recording(pipeline, FRAMES, progress), _Moments(pipeline)
    with whole_folder(Path(output)) as folder:
        frames = moments.watch(night_road(WIDTH, HEIGHT, FRAMES))
        verdict = verify_design(compose(pipeline), frames, on_frame=recording.add)
        pairs = [moments.comparison(name) for name in ("dark", "glare")]
        for pair in pairs:
            (folder / f"{pair.name}-before.png").write_bytes(encode(pair.before, ".png"))
            (folder / f"{pair.name}-after.png").write_bytes(encode(pair.after, ".png"))
        subject = f"A simulated night road, {WIDTH}x{HEIGHT}, RAW10"
        write_report(folder, subject, verdict, recording.per_frame, comparisons=pairs)
    drop_stale_files(Path(output), verdict)
    return verdict


@dataclass(frozen=True)
class _Moment:
    score: int
    caption: str
    raw: Frame
    picture: Picture


class _Moments:
    """Keeps two frames of a clip: the first with the highest gain, and the most dazzled."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._best: dict[str, _Moment] = {}

    def watch(self, frames: Iterable[Frame]) -> Iterator[Frame]:
        runner = Runner(self._pipeline)
        for index, frame in enumerate(frames):
            gain = runner.state["aec"]["gain"]
            result = runner.process(frame)
            caption = f"frame {index}, gain {gain / UNITY_GAIN:.2f}"
            picture = result.pictures[self._pipeline.output_name]
            for name, score in (("dark", gain), ("glare", result.statistics["aec"]["over"])):
                if name not in self._best or score > self._best[name].score:
                    self._best[name] = _Moment(score, caption, frame, picture)
            yield frame

    def comparison(self, name: str) -> Comparison:
        moment = self._best[name]
        plain = Runner(self._pipeline, _SWITCHED_OFF).process(moment.raw)
        before = plain.pictures[self._pipeline.output_name]
        return Comparison(name, moment.caption, before, moment.picture)
