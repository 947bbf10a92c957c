"""The trials of tone and exposure, which small frames show as well as large ones."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from unglare.camera.lamp_scene import lamp_scene
from unglare.camera.scene import Scene
from unglare.formats.clip import Frame
from unglare.model.description import scalar
from unglare.quality import measures
from unglare.quality.footage import default_camera
from unglare.quality.methods import Method, Methods, Score
from unglare.quality.scenes import Variant

WHITE, DARK_CODES = "lowest channel of clipped white", "codes from the darkest 32 raw levels"
SETTLING, HUNTING = "frames to come within 5 %", "turns of the gain in a steady scene"

_SIZE = (480, 270)
_BLACK, _DARK_LEVELS = 60, 32
_STEP_FRAMES = 80
_MEDIANS = (8, 300, 8, 40, 20, 80)  # counts of green, one step after another


def tones(variant: Variant, methods: Methods) -> Iterator[Score]:
    # So bright that a control which can go below a gain of 1 does.
    dazzling = _frames(replace(lamp_scene(*_SIZE), brightness=30), variant)
    lamp_x, lamp_y = (round(it) for it in lamp_scene(*_SIZE).lamps[0].at)
    band = _SIZE[0] // _DARK_LEVELS
    ramp = np.tile(_BLACK + np.arange(_SIZE[0], dtype=np.uint16) // band, (_SIZE[1], 1))
    for name, method in methods.items():
        *_, last = map(method.runner(control_gain=True).process, dazzling)
        yield WHITE, name, int(method.finished(last.pictures["rgb"])[lamp_y, lamp_x].min())
        picture = method.finished(method.runner().process(ramp).pictures["rgb"])
        greens = picture[_SIZE[1] // 2, band // 2 :: band, measures.GREEN]
        yield DARK_CODES, name, len(set(greens))


def steps(variant: Variant, methods: Methods) -> Iterator[Score]:
    """From reset, and then after each step. A filter has no gain of its own."""
    scenes = [variant.scene((it, it), np.inf, _SIZE) for it in _MEDIANS]
    clip = [frame for scene in scenes for frame in _frames(scene, variant)]
    for name, method in methods.items():
        if not method.filter:
            gains = _gains(method, clip)
            for start in range(0, len(clip), _STEP_FRAMES):
                step = gains[start : start + _STEP_FRAMES]
                yield SETTLING, name, measures.frames_to_settle(step)
                yield HUNTING, name, measures.reversals(step)


def _frames(scene: Scene, variant: Variant) -> list[Frame]:
    camera = default_camera(_SIZE, variant.noise_seed)
    return list(map(camera.shoot, islice(scene.views(), _STEP_FRAMES)))


def _gains(method: Method, clip: list[Frame]) -> list[int]:
    """The gain of each frame. That of the first, which no statistic reports, is 1."""
    runner = method.runner(control_gain=True)
    unity = scalar(runner.words["aec"]["gain"])  # the gain that would be held
    return [unity, *(runner.process(frame).statistics["aec"]["gain"] for frame in clip)]
