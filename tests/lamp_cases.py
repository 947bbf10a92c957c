"""Small balanced mosaics with lamps in them."""

import numpy as np


def halo(width, height, x, y, power, exponent=2.5):
    """`power` is in units that clip at 10 bits out to about 3.2 * power ** 0.4 pixels."""
    rows, columns = np.ogrid[:height, :width]
    return power * 2e4 / (9 + (columns - x) ** 2 + (rows - y) ** 2) ** (exponent / 2)


def digitised(rng, light, bits=10):
    noisy = light + rng.standard_normal(light.shape) * np.sqrt(light / 10 + 1)
    return np.rint(np.clip(noisy / 1023, 0, 1) * (2**bits - 1)).astype(np.uint16)[..., None]


def lit(rng, width, height, lamps):
    """White lamps, each (x, y, power), on a flat dark scene."""
    return digitised(
        rng, sum((halo(width, height, *lamp) for lamp in lamps), np.zeros((height, width)) + 20)
    )


def lamp_clip(rng, width, height, frames, lamps, bits=10):
    """Lamps of any colour and falloff on a patchy scene. From the third frame on they flicker."""
    scene = np.kron(rng.uniform(2, 90, (height // 40 + 1, width // 40 + 1)), np.ones((40, 40)))
    places, speeds = rng.random((lamps, 2)) * (width, height), rng.normal(0, 8, (lamps, 2))
    exponents = rng.uniform(2, 3, lamps)
    powers = rng.uniform(15, 150 / lamps**0.5, lamps) * 12 ** (exponents - 2.5)
    tints = np.where(rng.random((lamps, 1, 1)) < 0.5, 1, rng.uniform(0.05, 1, (lamps, 2, 2)))
    clip = []
    for frame in range(frames):
        light = scene[:height, :width].copy()
        duties = rng.choice([1, 1, 0.6, 0], lamps) if frame > 1 else np.ones(lamps)
        for place, power, exponent, tint in zip(
            places + frame * speeds, powers * duties, exponents, tints, strict=True
        ):
            mosaic = np.tile(tint, (height // 2 + 1, width // 2 + 1))[:height, :width]
            light += mosaic * halo(width, height, *place, power, exponent)
        clip.append(digitised(rng, light, bits))
    return clip


def wild_frame(rng, width, height):
    """Lamps of any size, colour and falloff on a scene of any brightness, in blocks of 4x4."""
    rows, columns, patch = height // 4, width // 4, 2 ** rng.integers(2, 6)
    patches = rng.uniform(rng.random(), 1, (rows // patch + 1, columns // patch + 1, 2, 2))
    light = patches.repeat(patch, 0).repeat(patch, 1)[:rows, :columns] * 2 ** rng.uniform(0, 10)
    down, across = np.ogrid[:rows, :columns]
    for x, y in rng.random((2 ** rng.integers(4), 2)) * (columns, rows):
        distance = np.hypot(across - x, down - y) / 2 ** rng.uniform(0.5, 3.5) + 0.1
        tint = rng.uniform(rng.choice([0, 0.7, 1]), 1, (2, 2))
        falloffs = rng.choice([2, 2.5, 3, 5, 30]) + rng.normal(0, 0.2, (2, 2))
        light += 1023 * tint / distance[..., None, None] ** falloffs
    blocks = np.tile(np.minimum(light, 1023).astype(np.uint16), (2, 2))
    return blocks.swapaxes(1, 2).reshape(height, width, 1)


def terraces(rng):
    """Square steps down from a clipped middle, to any three levels in each colour."""
    rings = np.abs(np.arange(64) - 31.5).astype(int) // 8
    steps = np.cumprod([np.ones((2, 2)), *rng.random((3, 2, 2)) ** 0.5], axis=0)
    light = (1023 * steps).astype(np.uint16)[np.maximum.outer(rings, rings)]
    return light.swapaxes(1, 2).reshape(128, 128, 1)


def with_a_core(frame, left, top, width, height):
    """Only the greens of this box are clipped, so that the blob has just its area and centre."""
    frame = np.minimum(frame, 1000)
    rows, columns = np.ogrid[top : top + height, left : left + width]
    frame[rows, columns, 0] = np.where((rows + columns) % 2, 1023, 1000)
    return frame
