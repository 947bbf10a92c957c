import numpy as np
import pytest
from hypothesis import given

from tests import oracle
from tests.model_cases import alone, cases, on_every_path, picture

pytestmark = on_every_path


@given(case=cases)
def test_equals_the_oracle(path, case):
    runner, raw = case.runner("bloom", path), case.frame()
    expected = oracle.bloom(raw, runner.words["bloom"], case.bayer, case.bits)
    np.testing.assert_array_equal(picture(runner, raw), expected)


def test_a_dark_green_in_flat_grey_is_dimmed_to_50_in_64(path):
    raw = np.full((16, 16), 400, np.uint16)
    raw[6, 7] = 40
    vsum = oracle.bloom_vsum(oracle.bloom_fill(raw, "rggb"))[6, 7]
    assert vsum == 11920
    assert oracle.bloom_local(oracle.bloom_excess(vsum, 10), 10, p98=255) == 50
    assert picture(alone("bloom", path), raw)[6, 7] == (40 * 50 + 32) >> 6


def test_comparing_with_green_removes_the_tint(path):
    green = oracle.greens((16, 16), "rggb")
    raw = np.where(green, 600, 400)
    assert (picture(alone("bloom", path, compare=0), raw)[~green] < 400).all()
    np.testing.assert_array_equal(picture(alone("bloom", path, compare=1), raw), raw)


def test_each_site_has_its_own_black(path):
    runner = alone("bloom", path, bayer="gbrg", enable=0, black_r=1, black_gr=2, black_gb=3)
    assert picture(runner, np.full((16, 16), 100))[:2, :2].tolist() == [[97, 100], [99, 98]]


def test_bypass_changes_no_pixel(path):
    raw = np.arange(1024).reshape(32, 32)
    np.testing.assert_array_equal(picture(alone("bloom", path, bypass=1, gain=9), raw), raw)


@pytest.mark.parametrize("bits", [8, 10, 13, 16])
def test_every_sample_at_every_gain(path, bits):
    raw = np.arange(2**bits).reshape(16, -1)
    runner = alone("bloom", path, bits=bits, enable=0)
    for gain in range(0, 256, 1 if bits < 16 else 15):
        runner.words["bloom"]["gain"] = gain
        assert np.array_equal(picture(runner, raw), oracle.bloom_scale(raw, 0, gain, 64, bits))


def test_every_sample_at_every_black(path):
    raw = np.arange(1024).reshape(32, 32).repeat(2, axis=0).repeat(2, axis=1)
    runner, sites = alone("bloom", path, enable=0), oracle.sites(raw.shape, "rggb")
    for blacks in np.arange(1024).reshape(-1, 4):
        names = ("black_r", "black_gr", "black_gb", "black_b")
        runner.words["bloom"] |= dict(zip(names, blacks, strict=True))
        assert np.array_equal(picture(runner, raw), np.maximum(raw - blacks[sites], 0))


def flat_greens(levels, others):
    """A band of 16 rows for each level of green, with `others` on the red and blue of every row."""
    green = oracle.greens((16 * len(levels), 2 * len(others)), "rggb")
    return np.where(green, np.repeat(levels, 16)[:, None], np.repeat(others, 2))


def test_every_excess_at_every_core(path):
    # Sixteen levels of each, 1 and 16 apart, have every difference. Depth shows every dimming.
    raw = flat_greens(range(15, 256, 16), range(16)) << 4 | 15
    r8 = raw >> 4
    excess = oracle.bloom_excess(oracle.bloom_vsum(oracle.bloom_fill(raw, "rggb", 12)), r8)
    assert np.unique(excess).size == 256
    runner = alone("bloom", path, bits=12)
    for p98 in range(256):
        runner.words["bloom"]["p98"] = p98
        local = oracle.bloom_local(excess, r8, p98)
        assert np.array_equal(picture(runner, raw), oracle.bloom_scale(raw, 0, 64, local, 12))


def test_every_brightness_at_every_core(path):
    raw = flat_greens([1023], range(3, 1024, 4))
    runner, r8 = alone("bloom", path), raw >> 2
    excess = oracle.bloom_excess(121 * 255, r8)
    for p98 in range(256):
        runner.words["bloom"]["p98"] = p98
        local = oracle.bloom_local(excess, r8, p98)
        assert np.array_equal(picture(runner, raw), oracle.bloom_scale(raw, 0, 64, local))


def test_every_local_gain_at_every_gain(path):
    raw = flat_greens([400, 1023], range(0, 1024, 16))
    r8 = raw >> 2
    excess = oracle.bloom_excess(oracle.bloom_vsum(oracle.bloom_fill(raw, "rggb")), r8)
    local = oracle.bloom_local(excess, r8, p98=255)
    assert set(local[raw >= 64]) == set(range(32, 65))
    runner = alone("bloom", path)
    for gain in range(256):
        runner.words["bloom"]["gain"] = gain
        assert np.array_equal(picture(runner, raw), oracle.bloom_scale(raw, 0, gain, local))


def test_the_local_mean_steps_at_the_right_sum(path):
    # Dithered greens take the sum through every step of the mean. Red and blue lie a little
    # below the mean, where a step can change their gain.
    rng = np.random.default_rng(1)
    level = np.linspace(0, 255, 4096)
    greens = np.clip(level + rng.uniform(-2, 3, (128, 4096)), 0, 255)
    others = np.clip(level - rng.uniform(0, 14, greens.shape), 0, 199)
    raw = np.where(oracle.greens(greens.shape, "rggb"), greens, others).astype(np.uint16) << 4 | 15
    vsum = oracle.bloom_vsum(oracle.bloom_fill(raw, "rggb", 12))
    assert np.unique(vsum).size > 0.99 * 121 * 255
    runner = alone("bloom", path, bits=12)
    expected = oracle.bloom(raw, runner.words["bloom"], bits=12)
    np.testing.assert_array_equal(picture(runner, raw), expected)
