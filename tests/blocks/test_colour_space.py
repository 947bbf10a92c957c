from itertools import product

import colour
import numpy as np
import pytest

from tests.model_cases import picture, tuned_alone
from unglare.model.encoding import Encoding

STANDARDS = {"bt601": "ITU-R BT.601", "bt709": "ITU-R BT.709", "bt2020": "ITU-R BT.2020"}
each_encoding = pytest.mark.parametrize(
    ("standard", "full_range"), list(product(STANDARDS, (False, True)))
)


def colours(bits):
    frame = np.random.default_rng(bits).integers(0, 2**bits, (64, 64, 3))
    frame[0, :8] = list(product((0, 2**bits - 1), repeat=3))
    return frame


def converted(frame, bits, **settings):
    return picture(tuned_alone("colour_space", settings, bits=bits), frame)


def reference(frame, bits, standard, full_range):
    weights = colour.WEIGHTS_YCBCR[STANDARDS[standard]]
    return colour.RGB_to_YCbCr(
        frame, weights, bits, False, True, out_bits=bits, out_legal=not full_range, out_int=True
    ).astype(int)


@each_encoding
@pytest.mark.parametrize("bits", [8, 10, 12, 14, 16])
def test_within_a_code_of_colour_science(standard, full_range, bits):
    frame = colours(bits)
    wires = converted(frame, bits, output="ycbcr", standard=standard, full_range=full_range)
    found = Encoding(standard, full_range, halved=False).samples(wires)
    error = found - reference(frame, bits, standard, full_range)
    assert np.abs(error).max() <= 1
    assert np.abs(error).mean() < 0.15


@each_encoding
def test_yuyv_is_that_smoothed_at_the_even_pixels(standard, full_range):
    frame = colours(10)
    wires = converted(frame, 10, output="yuyv", standard=standard, full_range=full_range)
    whole = np.pad(reference(frame, 10, standard, full_range), [(0, 0), (1, 1), (0, 0)], "reflect")
    smoothed = (whole[:, :-2:2] + 2 * whole[:, 1:-1:2] + whole[:, 2::2] + 2) // 4
    ideal = np.dstack((whole[:, 1:-1, 0], smoothed[..., 1:].reshape(64, 64)))
    assert np.abs(Encoding(standard, full_range, halved=True).samples(wires) - ideal).max() <= 1
    assert not wires[..., 0].any()


def test_known_colours_in_bt709():
    frame = np.zeros((16, 16, 3), int)
    frame[0, 1:3] = [(255, 255, 255), (255, 0, 0)]
    found = converted(frame, 8, output="ycbcr")[0, :3][:, [1, 2, 0]]
    assert found.tolist() == [[16, 128, 128], [235, 128, 128], [63, 102, 240]]


@each_encoding
@pytest.mark.parametrize("output", ["ycbcr", "yuyv"])
def test_the_way_back_gives_the_picture(standard, full_range, output):
    y, x = np.indices((32, 64))
    frame = np.dstack((100 + 4 * x, 900 - 20 * y, 500 + x + y))
    wires = converted(frame, 10, output=output, standard=standard, full_range=full_range)
    back = Encoding(standard, full_range, output == "yuyv").to_rgb(wires, 10)
    assert np.abs(back - frame)[:, 2:-2].max() <= 2
