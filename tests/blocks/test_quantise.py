import numpy as np
import pytest
from hypothesis import given

from tests.model_cases import cases, every_code, picture, tuned_alone
from unglare.model.errors import InputError

DITHERS = ("ordered", "floyd_steinberg")


def quantised(frame, method, bits=12, **build):
    return picture(tuned_alone("quantise", {"method": method}, bits=bits, ppc=1, **build), frame)


def floyd_steinberg(codes):
    """As the paper has it: each error is pushed to the pixels that are still to come."""
    height, width = codes.shape
    sixteenths, result = np.zeros((height + 1, width + 2), int), np.zeros_like(codes)
    for y, x in np.ndindex(height, width):
        wanted = codes[y, x] + (sixteenths[y, x + 1] + 8) // 16
        result[y, x] = (wanted + 128) // 256
        error = wanted - 256 * result[y, x]
        sixteenths[y : y + 2, x : x + 3] += error * np.array([[0, 0, 7], [3, 5, 1]])
    return result


@given(case=cases)
def test_floyd_steinberg_is_exact_on_any_number_of_threads(case):
    frame = case.frame(3)[:18, :20].astype(int)
    found = quantised(frame, "floyd_steinberg", case.bits, threads=case.threads)
    codes = frame - frame // 256 << 16 - case.bits
    np.testing.assert_array_equal(found[..., 2], floyd_steinberg(codes[..., 2]))


@pytest.mark.parametrize("bits", [8, 10, 12, 16])
def test_rounding_takes_the_nearest_code(bits):
    frame = every_code(bits, 3)
    error = np.abs(quantised(frame, "round", bits) - frame / (2**bits - 1) * 255).max()
    assert error <= (0.5 + 2.0 ** (8 - bits) if bits > 8 else 0)


@pytest.mark.parametrize("method", DITHERS)
@pytest.mark.parametrize("level", [0, 3, 8, 1001, 2053, 4090, 4095])
def test_a_dither_keeps_the_mean_with_the_two_nearest_codes(method, level):
    found, ideal = quantised(np.full((64, 64, 3), level), method), level * 255 / 4095
    assert found.mean() == pytest.approx(ideal, abs=0.06)
    assert set(np.unique(found)) <= {np.floor(ideal), np.ceil(ideal)}
    assert (found == found[..., :1]).all()


def test_the_ordered_dither_is_bayers():
    matrix = np.zeros((1, 1), int)
    for _ in range(3):
        matrix = np.block([[4 * matrix, 4 * matrix + 2], [4 * matrix + 3, 4 * matrix + 1]])
    lit = sum(quantised(np.full((16, 16, 3), 4 * n), "ordered", 16)[..., 0] for n in range(64))
    np.testing.assert_array_equal(lit, np.tile(matrix, (2, 2)))


def test_floyd_steinberg_is_refused_at_several_pixels_a_clock():
    with pytest.raises(InputError, match="give --ppc 1, or choose ordered"):
        tuned_alone("quantise", {"method": "floyd_steinberg"}, ppc=2)
