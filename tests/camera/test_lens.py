"""The lens against its definition, summed directly in double precision."""

import numpy as np
import pytest

from unglare.camera.lens import Lens
from unglare.camera.profile import Glare


def kernel(width, height, exponent=2.5, gaussians=()):
    y, x = np.ogrid[1 - height : height, 1 - width : width]
    squared = x**2 + y**2
    if gaussians:
        sigmas = np.array(gaussians) * width / 1920
        shape = sum(np.exp(-squared / (2 * it**2)) / it**2 for it in sigmas)
    else:
        shape = (1 + squared / (3 * width / 1024) ** 2) ** (-exponent / 2)
    return shape / shape.sum()


def convolved(light, kernel):
    height, width = light.shape[:2]
    result = np.zeros(light.shape)
    for y, x in np.argwhere(light.any(axis=2)):
        rows, columns = height - 1 - y, width - 1 - x
        result += kernel[rows : rows + height, columns : columns + width, None] * light[y, x]
    return result


SHAPES = [{}, {"exponent": 2}, {"exponent": 3}, {"gaussians": (10, 35, 110)}]


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize(("width", "height"), [(640, 362), (16, 16), (18, 301)])
def test_points_of_light_anywhere(width, height, shape):
    rng, light = np.random.default_rng(1), np.zeros((height, width, 3), np.float32)
    for y, x in [(0, 0), (-1, -1), *rng.integers((height, width), size=(4, 2))]:
        light[y, x] = rng.uniform(0, 1e4, 3)
    expected = 0.05 * convolved(light, kernel(width, height, **shape))
    veil = Lens(Glare(**shape), width, height).veil(light)
    np.testing.assert_allclose(veil, expected, rtol=0.01, atol=1e-4)  # a tenth of a count


def test_a_picture_that_is_lit_all_over():
    light = np.random.default_rng(2).random((50, 150, 3), np.float32)
    expected = 0.2 * convolved(light, kernel(150, 50, exponent=2))
    veil = Lens(Glare(glare=0.2, exponent=2), 150, 50).veil(light)
    np.testing.assert_allclose(veil, expected, rtol=0.001)


def test_streaks_move_their_share_of_the_glare_into_six_rays():
    light = np.zeros((480, 640, 3), np.float32)
    light[240, 320] = 1
    plain, streaked = (Lens(Glare(streaks=it), 640, 480).veil(light)[..., 1] for it in (0, 0.2))
    rays = streaked - 0.8 * plain
    assert rays.sum() == pytest.approx(0.2 * 0.05, rel=0.001)
    angles = np.radians(np.arange(0, 360, 30))
    around = rays[
        np.rint(240 + 60 * np.sin(angles)).astype(int),
        np.rint(320 + 60 * np.cos(angles)).astype(int),
    ]
    assert around[::2].min() > 1000 * np.abs(around[1::2]).max()
