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
