"""Raw frames of a scene from the default camera, with the truth about the last of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from unglare.camera.camera import Camera
from unglare.camera.light import Light
from unglare.camera.profile import FULL_SCALE, load_profile
from unglare.camera.scene import Scene
from unglare.formats.clip import Frame
from unglare.model.sensor import Sensor
from unglare.quality.measures import GREEN, Mask, halo_ring

JUDGED_FRAME = 3


@dataclass(frozen=True)
class Footage:
    frames: tuple[Frame, ...]
    truth: Frame
    scene: Light
    veil: Light

    def ring(self, channel: int = GREEN) -> Mask:
        scene, veil = (it[..., channel] * FULL_SCALE for it in (self.scene, self.veil))
        return halo_ring(scene, veil, self.frames[-1])


def default_camera(size: tuple[int, int], seed: int, **lens: object) -> Camera:
    return Camera(load_profile().with_sensor(Sensor(size=size)).with_lens(**lens), seed)


def film(scene: Scene, seed: int = 0, **lens: object) -> Iterator[Footage]:
    """Up to the judged frame, and then a frame more each time. Keywords are those of `[lens]`."""
    camera, views = default_camera(scene.size, seed, **lens), scene.views()
    frames = tuple(map(camera.shoot, islice(views, JUDGED_FRAME)))
    for light in views:
        frames += (camera.shoot(light),)
        yield Footage(frames, camera.truth(light), light, camera.veil(light))
