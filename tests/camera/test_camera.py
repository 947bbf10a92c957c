from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from unglare.camera.camera import Camera
from unglare.camera.lamp_scene import lamp_scene
from unglare.camera.lamps import Lamp
from unglare.camera.profile import load_profile
from unglare.camera.scene import Scene
from unglare.model.sensor import Sensor


def camera(glare=0, seed=0, **sensor):
    profile = load_profile().with_sensor(Sensor(size=(400, 400), **sensor))
    return Camera(profile.with_lens(glare=glare), seed)


def flat(colour):
    return np.full((400, 400, 3), colour, np.float32)


@pytest.mark.parametrize(
    ("sensor", "cell"),
    [
        ({}, [[436, 301], [301, 125]]),  # 60 + 963 * (0.5 / 1.28, 0.25, 0.1 / 1.48)
        ({"bayer": "gbrg"}, [[301, 125], [436, 301]]),
        ({"bits": 12}, [[1746, 1204], [1204, 500]]),
        ({"bayer": "bggr", "black": "0,1,2,23", "wb": 1}, [[123, 252], [251, 500]]),
        ({"white": 560, "wb": "0.25,1,1"}, [[560, 185], [185, 110]]),
    ],
)
def test_colour_response_and_levels(sensor, cell):
    truth = camera(**sensor).truth(flat((0.5, 0.25, 0.1)))
    np.testing.assert_array_equal(truth, np.tile(cell, (200, 200)))


@pytest.mark.parametrize("bits", [10, 12])
@pytest.mark.parametrize("counts", [0, 20, 800])
def test_noise_has_ten_electrons_a_count_and_one_count_of_read_noise(counts, bits):
    it = camera(bits=bits, wb=1)
    unit = it.full_scale / 963
    first, second = (it.shoot(flat(counts / 963)).astype(float) for _ in range(2))
    assert first.mean() == pytest.approx(60 * 2 ** (bits - 10) + counts * unit, abs=0.1 * unit)
    assert first.var() == pytest.approx((counts / 10 + 1) * unit**2 + 1 / 12, rel=0.015)
    for other in (second, np.roll(first, 1, 0), np.roll(first, 1, 1), np.roll(first, 2, 1)):
        assert abs(np.corrcoef(first.flat, other.flat)[0, 1]) < 0.01


def test_a_changed_scene_is_not_served_from_the_last_frame():
    it = camera(glare=0.05, wb=1)
    levels = [it.shoot(flat(level))[100:300, 100:300].mean() for level in (0.5, 0.5, 0.1)]
    assert levels == pytest.approx([541.5, 541.5, 156.3], abs=1.5)


def test_lamp_scene():
    light = next(lamp_scene(1920, 1080).views())
    np.testing.assert_allclose(light[0, [23, 24, 47, 48], 1] * 963, [24, 32, 32, 24], rtol=1e-6)
    y, x = np.nonzero(light[..., 1] > 500)
    assert (y.mean(), x[x < 880].mean(), x[x > 880].mean()) == (600, 800, 960)
    assert light[light > 1].sum() == pytest.approx(3 * 2 * np.pi * 13**2 * 1000, rel=0.002)


def views(*lamps, picture=None, **scene):
    picture = np.zeros((40, 100, 3), np.float32) if picture is None else picture
    staged = replace(Scene.still(picture, (100, 40)), lamps=list(map(Lamp.parse, lamps)), **scene)
    return np.stack(list(islice(staged.views(), 6)))


def centres(clip):
    columns = clip.sum(axis=(1, 3))
    return columns @ np.arange(100) / columns.sum(axis=1)


def test_a_lamp_waits_moves_and_follows_the_pan():
    clip = views("20,20 radius=4 move=7.5,0 wait=2", pan=(2, 0))
    np.testing.assert_allclose(centres(clip), [20, 18, 16, 21.5, 27, 32.5], atol=0.01)


def test_a_lamp_switches_flickers_and_has_colour():
    clip = views("50, 20 Power = 200 colour=1,0.5,0 on=1 off=5 flicker=1,0.25,0", exposure=2)
    assert clip[:, 20, 50, 0].tolist() == [0, 100, 0, 400, 100, 0]
    assert clip[3, 20, 50].tolist() == [400, 200, 0]


def test_a_lamp_leaves_the_frame():
    assert views("90,20 radius=4 move=10,0").any(axis=(1, 2, 3)).tolist() == [1, 1, 0, 0, 0, 0]


def test_a_pan_mirrors_the_picture_at_its_edge():
    picture = np.random.default_rng(0).random((40, 100, 3), np.float32)
    endless = np.hstack([picture, picture[:, ::-1]] * 2)
    for frame, view in enumerate(views(picture=picture, pan=(45, 0))):
        np.testing.assert_allclose(view, endless[:, 45 * frame :][:, :100], atol=1e-6)
