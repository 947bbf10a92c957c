"""The trials of glare removal. Each films one scene, and scores every method on it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from unglare.camera.lamp_scene import lamp_scene
from unglare.camera.lamps import COLOURS, Lamp
from unglare.camera.profile import FULL_SCALE
from unglare.camera.scene import Scene
from unglare.quality import measures, response
from unglare.quality.footage import JUDGED_FRAME, film
from unglare.quality.methods import Methods, Score
from unglare.quality.scenes import NIGHT_LIMIT, SIZE, Variant, with_targets

Keys = Mapping[str, object]

RATIO, GHOSTS, GHOSTS_OFF = "halo error ratio", "ghost pixels", "ghost pixels, lamps just off"
OWN_RATIO, ANY_GHOSTS = "ratio in the lamp's own colour's ring", "ghost pixels in any colour"
RED_KEPT, CONTRAST, CHANGED = "share of the red that stays red", "contrast gain", "changed pixels"
HUE = "shift of a light's hue, in degrees"

_DAY_MEDIANS, _DAY_LIMIT = (150, 300), 4 * FULL_SCALE  # the sky may clip, but there is no sun


@dataclass(frozen=True)
class Halos:
    """Lamps in a night scene: a photograph or, if `on_board`, the built-in lamp scene."""

    on_board: bool = False
    lamps: Sequence[Keys] = ({},)  # for one lamp after another; the last serves the rest
    lens: Keys = field(default_factory=dict)
    pan: int = 0
    limit: float = NIGHT_LIMIT
    switch_off: bool = False  # in the frame after the judged one

    def __call__(self, variant: Variant, methods: Methods) -> Iterator[Score]:
        scene = self.scene(variant)
        takes = film(scene, variant.noise_seed, **self.lens)
        lit, colour = next(takes), scene.lamps[0].colour
        ring, own_ring = lit.ring(), lit.ring(colour.index(max(colour)))
        for name, method in methods.items():
            pictures = method.develop(lit)
            yield RATIO, name, measures.halo_error_ratio(pictures, ring)
            if colour == COLOURS["white"]:
                yield GHOSTS, name, measures.ghost_pixels(pictures)
            else:
                yield OWN_RATIO, name, measures.halo_error_ratio(pictures, own_ring)
                yield ANY_GHOSTS, name, measures.ghost_pixels(pictures, (0, 1, 2))
                yield HUE, name, measures.hue_shift(pictures)
            if colour == COLOURS["red"]:
                yield RED_KEPT, name, measures.red_kept(pictures)
        if self.switch_off:
            dark = next(takes)
            for name, method in methods.items():
                yield GHOSTS_OFF, name, measures.ghost_pixels(method.develop(dark))

    def scene(self, variant: Variant) -> Scene:
        scene = lamp_scene(*SIZE) if self.on_board else variant.scene(limit=self.limit)
        lamps = [
            Lamp.parse({**dict(lamp), "off": JUDGED_FRAME + 1, **self._keys(index)})
            for index, lamp in enumerate(scene.lamps or variant.lamps())
        ]
        return replace(scene, lamps=lamps, pan=(self.pan, 0))

    def _keys(self, index: int) -> Keys:
        return self.lamps[min(index, len(self.lamps) - 1)]


def _contrast(variant: Variant, methods: Methods) -> Iterator[Score]:
    scene = Halos().scene(variant)
    bare = next(film(scene, variant.noise_seed))
    corners = variant.targets(bare)
    marked = next(film(with_targets(scene, corners), variant.noise_seed))
    for name, method in methods.items():
        pictures = method.develop(marked), method.develop(bare)
        yield from ((CONTRAST, name, measures.contrast_gain(*pictures, it)) for it in corners)


def _daylight(variant: Variant, methods: Methods) -> Iterator[Score]:
    footage = next(film(variant.scene(_DAY_MEDIANS, _DAY_LIMIT), variant.noise_seed))
    for name, method in methods.items():
        yield CHANGED, name, measures.changed_pixels(method.develop(footage))


@dataclass(frozen=True)
class Trial:
    title: str
    scores: Callable[[Variant, Methods], Iterator[Score]]
    variants: int = 4  # 0 if it needs no photograph


_MOVING = {"move": (32, 0)}
_STARTING = {"move": (32, 0), "wait": JUDGED_FRAME - 1}
_BLINKING = {"flicker": (0, 1)}  # lit in the judged frame, and dark in the one before
_DUTIES = (1, 0.5, 0.9, 0.6, 0.8, 0.4, 1)

TRIALS = {
    "lamps": Trial("Lamp scene", Halos(on_board=True, switch_off=True), 0),
    "lamps-moving": Trial("Lamp scene, moving 32 px a frame", Halos(True, [_MOVING]), 0),
    "lamps-starting": Trial("Lamp scene, starting to move", Halos(True, [_STARTING]), 0),
    "real": Trial("Real scenes", Halos(switch_off=True), 12),
    "pan": Trial("Panning 16 px a frame", Halos(pan=16, switch_off=True), 12),
    "exponent-3": Trial("Glare of exponent 3", Halos(lens={"exponent": 3})),
    "exponent-2": Trial("Glare of exponent 2", Halos(lens={"exponent": 2})),
    "gaussians": Trial("Gaussians of sigma 10, 35, 110", Halos(lens={"gaussians": (10, 35, 110)})),
    "streaks": Trial("A fifth of the glare in streaks", Halos(lens={"streaks": 0.2})),
    "moving": Trial("Lamps moving 32 px a frame", Halos(lamps=[_MOVING])),
    "starting": Trial("Lamps starting to move", Halos(lamps=[_STARTING])),
    "dimming": Trial("Lamps dimming to 70 %", Halos(lamps=[{"flicker": (1, 1, 1, 0.7)}])),
    "unlimited": Trial("Scene not limited to 900", Halos(limit=math.inf)),
    "tail": Trial("Tail lights, 20 x full scale", Halos(lamps=[{"colour": "red", "power": 20}])),
    "sodium": Trial("Sodium lamps", Halos(lamps=[{"colour": "sodium"}])),
    **{
        colour: Trial(f"{colour.title()} traffic lights", Halos(lamps=[{"colour": colour}]))
        for colour in ("red", "amber", "green")
    },
    "one-blinking": Trial("One lamp blinking", Halos(lamps=[_BLINKING, {}])),
    "all-blinking": Trial("All lamps blinking", Halos(lamps=[_BLINKING])),
    "duty": Trial(
        "Duty varying, 40 to 100 %", Halos(lamps=[{"flicker": _DUTIES[n:]} for n in range(4)])
    ),
    "contrast": Trial("Dark targets beside lamps", _contrast, 12),
    "daylight": Trial("Daylight without lamps", _daylight),
    "tones": Trial("Tones", response.tones, 0),
    "exposure": Trial("Steps in brightness", response.steps),
}
