"""Files that could be taken for something else, and the cures that refusals give."""

import re

import cv2
import numpy as np
import pytest

from unglare.camera.night_road import night_road

SIZE = "--size 320x240 --bayer rggb"


@pytest.fixture(scope="module")
def mosaic():
    return next(night_road(320, 240, 1))


@pytest.mark.parametrize(
    ("code", "bits", "words"),
    [
        (cv2.COLOR_BGR2BGRA, 8, "four bytes a pixel"),
        (cv2.COLOR_BGR2YUV_YUYV, 16, "YUV"),
        (cv2.COLOR_BGR2YUV_UYVY, 16, "YUV"),
    ],
)
def test_a_colour_dump_is_refused_as_such(cli, mosaic, code, bits, words):
    levels = (255 * (mosaic / 1023) ** 0.5).astype(np.uint8)
    cv2.cvtColor(cv2.cvtColor(levels, cv2.COLOR_BayerRGGB2BGR), code).tofile("in.raw")
    cli(f"run in.raw {SIZE} --bits {bits} -o out.npy").assert_refused("colour", words)


@pytest.mark.parametrize(
    ("row", "bits"),
    [
        ((np.arange(320) // 40 * 16383 // 7).astype("<u2"), 14),
        (np.uint8(np.arange(320) % 3 * 127), 8),
    ],
    ids=["grey bars", "stripes"],
)
def test_a_test_pattern_is_taken_as_stated(cli, row, bits):
    np.tile(row, (240, 1)).tofile("in.raw")
    assert cli(f"run in.raw {SIZE} --bits {bits} --frames 1 -o out.npy").status == 0


@pytest.mark.parametrize(
    "scale", [lambda raw: raw << 2, lambda raw: raw >> 2], ids=["full", "dark"]
)
def test_the_first_cure_for_swapped_bytes_gives_the_right_samples(cli, mosaic, scale):
    scale(mosaic).astype(">u2").tofile("in.raw")
    line = f"run in.raw {SIZE} --bits 12 --frames 1 --stream raw -o out.npy"
    cure = re.search(r"so give ((?:--\w+ \w+ ?)+)", cli(line).err)[1]
    assert cli(f"{line} {cure}").status == 0
    assert np.array_equal(np.load("out.npy")[0, ..., 0], scale(mosaic) >> 2)


def test_a_mid_grey_mosaic_of_bytes_is_no_yuv(cli):
    noise = np.random.default_rng(0).normal(0, 1, (240, 320))
    (np.linspace(100, 160, 320) + noise).astype(np.uint8).tofile("in.raw")
    assert cli(f"run in.raw {SIZE} --bits 8 --frames 1 -o out.npy").status == 0
