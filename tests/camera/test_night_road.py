import numpy as np
import pytest

import unglare
from unglare.camera.night_road import night_road


def frames(*arguments, **keywords):
    return np.stack(list(night_road(*arguments, **keywords)))


def test_seed_decides_the_clip():
    clip = frames(64, 36, 3, seed=5)
    assert np.array_equal(clip[:2], frames(64, 36, 2, seed=5))
    assert not np.array_equal(clip, frames(64, 36, 3, seed=6))


@pytest.mark.parametrize(("width", "height"), [(16, 16), (18, 301), (2592, 17), (322, 181)])
def test_any_size(width, height):
    clip = frames(width, height, 2)
    assert (clip.shape, clip.dtype) == ((2, height, width), np.uint16)
    assert 0 < clip.max() <= 1023


@pytest.mark.parametrize("bits", [8, 10, 16])
def test_samples_span_the_depth(bits):
    [frame] = frames(320, 180, 1, bits=bits)
    assert (frame.min(), frame.max()) == (0, 2**bits - 1)


@pytest.mark.parametrize("bayer", ["rggb", "grbg", "gbrg", "bggr"])
def test_sky_is_blue_in_every_bayer_order(bayer):
    sky = frames(320, 180, 1, bayer=bayer)[0, :40]
    means = {colour: sky[site // 2 :: 2, site % 2 :: 2].mean() for site, colour in enumerate(bayer)}
    assert means["b"] > 1.3 * max(means["r"], means["g"])


def test_exposure_rises_in_the_dark_and_falls_in_the_glare():
    runner = unglare.Runner(unglare.load_pipeline())
    gains = [runner.process(it).statistics["aec"]["gain"] for it in night_road(320, 180, 34)]
    assert max(gains) == 96
    assert gains[-1] < 80
