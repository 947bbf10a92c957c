import numpy as np
import pytest
from hypothesis import given
from scipy import ndimage

from tests import oracle
from tests.model_cases import alone, cases, on_every_path, picture
from tests.neighbours import greens
from unglare.model.stream import BAYER_ORDERS

pytestmark = on_every_path


def by_filters(raw, bayer, full):
    """Hamilton and Adams's method as whole-picture filters, in floating point."""
    raw, sites = raw.astype(float), oracle.sites(raw.shape, bayer)

    def along_each_axis(*taps):
        return np.array([ndimage.correlate1d(raw, taps, axis, mode="mirror") for axis in (0, 1)])

    mean, bend = along_each_axis(0.5, 0, 0.5), along_each_axis(-1, 0, 2, 0, -1)
    rough = abs(along_each_axis(-1, 0, 1)) + abs(bend)
    trusted = rough <= 2 * rough[::-1]
    guess = np.average(
        mean + bend.clip(-np.floor(mean), np.floor(mean)) / 4, axis=0, weights=trusted
    )
    green = np.where(greens(raw.shape, bayer), raw, np.floor(guess + 0.5).clip(0, full))
    tent = np.outer([1, 2, 1], [1, 2, 1]) / 4
    red, blue = (
        green + ndimage.correlate((raw - green) * (sites == site), tent, mode="mirror")
        for site in (0, 3)
    )
    return np.floor(np.dstack([red, green, blue]) + 0.5).clip(0, full)


@given(case=cases)
def test_equals_the_oracle(path, case):
    raw = case.frame()
    rgb = picture(case.runner("edge_demosaic", path), raw)
    np.testing.assert_array_equal(rgb, by_filters(raw, case.bayer, 2**case.bits - 1))


@pytest.mark.parametrize("bayer", BAYER_ORDERS)
def test_a_flat_colour_stays_flat_up_to_the_border(path, bayer):
    raw = np.array([900, 500, 500, 100])[oracle.sites((17, 16), bayer)]
    assert (picture(alone("edge_demosaic", path, bayer=bayer), raw) == (900, 500, 100)).all()


@pytest.mark.parametrize("bayer", BAYER_ORDERS)
@pytest.mark.parametrize("axis", [0, 1])
def test_a_grey_edge_and_a_thin_line_come_out_exactly(path, bayer, axis):
    place = np.indices((24, 24))[axis]
    grey = np.where((place == 5) | (place > 14), 65535, 1000)
    rgb = picture(alone("edge_demosaic", path, bits=16, bayer=bayer), grey)
    np.testing.assert_array_equal(rgb, np.dstack([grey] * 3))


def test_a_red_lamp_has_no_beads(path):
    y, x = np.indices((32, 32)) - 16
    light = 8 + 3000 * np.exp(-(x**2 + y**2) / 18)[..., None] * (1, 0.12, 0.03)
    colours = (oracle.sites((32, 32), "rggb")[..., None] + 1) // 2
    raw = np.take_along_axis(light, colours, 2).clip(0, 1023).round().astype(int)
    green = picture(alone("edge_demosaic", path), raw)[..., 1]
    np.testing.assert_allclose(green, light[..., 1], rtol=0.3)
