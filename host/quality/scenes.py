"""Test scenes: HDR photographs, exposed for the night, with lamps and dark targets added."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from unglare.camera.footage import picture_scene, read_picture
from unglare.camera.lamps import Lamp
from unglare.camera.profile import FULL_SCALE
from unglare.camera.scene import Scene
from unglare.model.errors import InputError
from unglare.quality.footage import Footage
from unglare.quality.measures import GREEN, TARGET_FLANK, TARGET_HEIGHT, TARGET_WIDTH

SIZE = (1920, 1080)
NIGHT_LIMIT = 900  # counts

Corner = tuple[int, int]

_LAMP_MARGIN = 200
_TRIES_PER_LAMP = 8
_LEAST_SCENE, _MOST_VEIL = 10, 600  # counts, at a target


@dataclass(frozen=True)
class Variant:
    """One of many scenes from a few photographs. Its number and the seed decide everything."""

    photographs: tuple[Path, ...]
    number: int
    seed: int

    @property
    def noise_seed(self) -> int:
        return int(self._rng(0).integers(2**31))

    def scene(
        self,
        medians: tuple[float, float] = (14, 30),
        limit: float = NIGHT_LIMIT,
        size: tuple[int, int] = SIZE,
    ) -> Scene:
        """Without lamps. Its median green is in the range `medians`; both keywords are counts."""
        rng, path = self._rng(1), self.photographs[self.number % len(self.photographs)]
        mirrored = read_picture(path)[:, :: rng.choice([1, -1])]
        scene = picture_scene(mirrored, str(path), size)
        brightness = scene.with_median(rng.uniform(*medians) / FULL_SCALE).brightness
        return Scene.still(
            np.minimum(next(scene.pictures()) * brightness, limit / FULL_SCALE), size
        )

    def lamps(self) -> list[Lamp]:
        """Three or four. In every third variant two of them are a car's headlights."""
        rng = self._rng(2)
        lamps = [
            Lamp(
                at=tuple(rng.integers(_LAMP_MARGIN, np.subtract(SIZE, _LAMP_MARGIN)).tolist()),
                radius=rng.uniform(8, 16),
                power=rng.uniform(400, 1500),
            )
            for _ in range(rng.integers(3, 5))
        ]
        if self.number % 3 == 0:
            x, y = lamps[0].at
            apart = math.copysign(rng.integers(90, 200), SIZE[0] / 2 - x)
            lamps[1] = lamps[0].model_copy(update={"at": (x + apart, y)})
        return lamps

    def targets(self, bare: Footage) -> list[Corner]:
        """Places 50 to 150 px from a lamp that keep clear of each other."""
        rng, corners = self._rng(3), list[Corner]()
        for lamp in self.lamps() * _TRIES_PER_LAMP:
            distance, angle = rng.uniform(50, 150), rng.uniform(0, 2 * math.pi)
            x = round(lamp.at[0] + distance * math.cos(angle) - TARGET_WIDTH / 2)
            y = round(lamp.at[1] + distance * math.sin(angle) - TARGET_HEIGHT / 2)
            place = np.s_[y : y + TARGET_HEIGHT, x : x + TARGET_WIDTH, GREEN]
            scene, veil = (it[place].mean() * FULL_SCALE for it in (bare.scene, bare.veil))
            crowded = any(
                abs(x - other_x) < TARGET_WIDTH + 2 * TARGET_FLANK
                and abs(y - other_y) < TARGET_HEIGHT
                for other_x, other_y in corners
            )
            if scene >= _LEAST_SCENE and veil <= _MOST_VEIL and not crowded:
                corners.append((x, y))
        return corners

    def _rng(self, purpose: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, self.number, purpose])


def photographs_in(folder: Path) -> tuple[Path, ...]:
    found = sorted(it for it in folder.glob("*") if it.suffix.lower() in (".hdr", ".exr"))
    if not found:
        raise InputError(f"{folder} holds no .hdr or .exr file; name a folder of HDR photographs")
    return tuple(found)


def with_targets(scene: Scene, corners: list[Corner]) -> Scene:
    """A still scene, at a quarter of its brightness in these places."""
    picture = next(replace(scene, lamps=()).views())
    for x, y in corners:
        picture[y : y + TARGET_HEIGHT, x : x + TARGET_WIDTH] /= 4
    return replace(Scene.still(picture, scene.size), lamps=scene.lamps)
