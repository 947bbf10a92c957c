"""Lights, gain, crosstalk and vignetting in the simulated camera."""

from dataclasses import replace

import numpy as np
import pytest

from unglare.camera.camera import Camera
from unglare.camera.profile import Filters, load_profile
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor

PLAIN = load_profile().with_sensor(Sensor(size=(200, 100))).with_lens(glare=0)


def even(*colour):
    return np.full((100, 200, 3), colour, np.float32)


def colours(frame):
    return (
        np.array([frame[::2, ::2].mean(), frame[::2, 1::2].mean(), frame[1::2, 1::2].mean()]) - 60
    )


@pytest.mark.parametrize("kelvin", [2800, 5000, 6500])
def test_a_light_follows_planck_s_law(kelvin):
    def radiance(kelvin):
        metres = np.array([600e-9, 535e-9, 460e-9])
        spectrum = metres**-5 / (np.exp(6.626e-34 * 2.998e8 / (metres * 1.381e-23 * kelvin)) - 1)
        return spectrum / spectrum[1]

    camera = Camera(PLAIN)
    camera.adjust(kelvin=kelvin)
    seen = colours(camera.shoot(even(0.5, 0.5, 0.5)))
    expected = 481.5 * radiance(kelvin) / radiance(5000) / (1.28, 1, 1.48)
    assert seen == pytest.approx(expected, rel=0.003)
    assert seen * camera.sensor.wb == pytest.approx([481.5] * 3, rel=0.003)


def test_gain_amplifies_signal_and_noise():
    camera = Camera(PLAIN)
    camera.adjust(gain=8)
    green = camera.shoot(even(0.05, 0.05, 0.05))[::2, 1::2]
    assert green.mean() - 60 == pytest.approx(8 * 48.15, rel=0.005)
    assert green.var() == pytest.approx(64 * (4.815 + 1), rel=0.06)


def test_the_profile_s_matrix_undoes_its_crosstalk():
    filters = load_profile("webcam").filters
    seen = colours(Camera(replace(PLAIN, filters=filters)).truth(even(0.6, 0.3, 0.1)))
    assert filters.matrix @ (seen * PLAIN.sensor.wb) / 963 == pytest.approx(
        (0.6, 0.3, 0.1), abs=2e-3
    )
    with pytest.raises(InputError, match="determinant"):
        Filters.read({"matrix": [[1, 0, 0]] * 3}, "mine")


def test_a_corner_loses_its_share_of_each_colour():
    frame = Camera(PLAIN.with_lens(vignetting="0.5,0.3,0.2")).truth(even(1, 1, 1)) - 60.0
    assert (frame[0, 0], frame[0, -1], frame[-1, -1]) == pytest.approx(
        (0.5 * 963 / 1.28, 0.7 * 963, 0.8 * 963 / 1.48), abs=1
    )
    assert frame[50, 101] == 963
