"""The measures. Pictures are 8-bit RGB at a gain of 1 and a gamma of 1.6.

A measure is None if the pictures hold nothing that it could be taken on.
"""

from dataclasses import dataclass
from functools import reduce

import cv2
import numpy as np
from numpy.typing import NDArray

from unglare.camera.light import Light
from unglare.formats.clip import Frame
from unglare.formats.pictures import Picture

Mask = NDArray[np.bool_]

GREEN = 1
TARGET_WIDTH, TARGET_HEIGHT, TARGET_FLANK = 10, 30, 5

_LEAST_VEIL = 8  # counts
_NEARLY_CLIPPED = 1000
_GHOST_CODES = 12
_PALEST_RIM = 200
_RED_LEAD = 24  # codes by which a red pixel's red exceeds its green and blue


@dataclass(frozen=True)
class Pictures:
    """One frame, as one method develops it."""

    on: Picture  # with suppression
    off: Picture
    truth: Picture  # of the scene without glare, noise or suppression


def halo_ring(scene: Light, veil: Light, raw: Frame) -> Mask:
    """Where the veil matters and nothing near is clipped. Both planes are in counts."""
    brightest_near = cv2.dilate(raw, np.ones((5, 5), np.uint8))
    return np.asarray(
        (veil > _LEAST_VEIL) & (veil > scene / 2) & (brightest_near < _NEARLY_CLIPPED)
    )


def halo_error_ratio(pictures: Pictures, ring: Mask) -> float | None:
    """The share of the error in the ring that suppression leaves."""
    truth = pictures.truth[ring].astype(np.int16)
    on, off = (int(np.abs(it[ring] - truth).sum()) for it in (pictures.on, pictures.off))
    return on / off if off else None


def ghost_pixels(pictures: Pictures, channels: tuple[int, ...] = (GREEN,)) -> int:
    """Pixels far darker than both the truth and the unsuppressed frame, in any of `channels`."""
    loss = cv2.subtract(cv2.min(pictures.truth, pictures.off), pictures.on)
    ghosts = np.logical_or.reduce([loss[..., it] > _GHOST_CODES for it in channels])
    return int(np.count_nonzero(ghosts))


def changed_pixels(pictures: Pictures) -> int:
    return int(np.count_nonzero((pictures.on != pictures.off).any(axis=2)))


def red_kept(pictures: Pictures) -> float | None:
    """Of the red pixels in which a light clips red, the share that are still red."""

    def is_red(pixels: Picture) -> Mask:
        return np.asarray(pixels[:, 0] - pixels[:, 1:].max(axis=1).astype(np.int16) > _RED_LEAD)

    clipped = pictures.off[..., 0] == 255
    kept = is_red(pictures.on[clipped])[is_red(pictures.off[clipped])]
    return float(kept.mean()) if kept.size else None


def hue_shift(pictures: Pictures) -> float | None:
    """In degrees, as a mean over the coloured rims of lights: where some colours clip, not all."""
    brightest, darkest = (reduce(it, cv2.split(pictures.off)) for it in (np.maximum, np.minimum))
    rims = (brightest == 255) & (darkest < _PALEST_RIM)
    if not rims.any():
        return None
    on, off = (
        cv2.cvtColor(it[rims][None].astype(np.float32), cv2.COLOR_RGB2HSV)[..., 0]
        for it in (pictures.on, pictures.off)
    )
    return float(np.abs((on - off + 180) % 360 - 180).mean())


def contrast_gain(marked: Pictures, bare: Pictures, corner: tuple[int, int]) -> float | None:
    """The factor by which suppression raises the contrast of the target at `corner`."""

    def depth(picture: Picture) -> float:
        x, y = corner
        rows = picture[y : y + TARGET_HEIGHT, x - TARGET_FLANK :, GREEN]
        left, target, right, _ = np.hsplit(
            rows, np.cumsum([TARGET_FLANK, TARGET_WIDTH, TARGET_FLANK])
        )
        return float((left.mean() + right.mean()) / 2 - target.mean())

    unsuppressed = depth(marked.off) - depth(bare.off)
    return (depth(marked.on) - depth(bare.on)) / unsuppressed if unsuppressed else None


def frames_to_settle(gains: list[int]) -> int:
    """How many frames after a step are taken at a gain more than 5 % from the last one."""
    far = [frame for frame, gain in enumerate(gains) if abs(gain / gains[-1] - 1) > 0.05]
    return far[-1] + 1 if far else 0


def reversals(gains: list[int]) -> int:
    """How often a gain turns round: hunting, if the scene is steady."""
    steps = np.sign(np.diff(gains))
    return int(np.count_nonzero(np.diff(steps[steps != 0])))
