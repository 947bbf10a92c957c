import cv2
import numpy as np
import pytest
from hypothesis import given

from tests import oracle
from tests.model_cases import alone, cases, on_every_path, picture, scene
from unglare.model.stream import BAYER_ORDERS

pytestmark = on_every_path


@given(case=cases)
def test_equals_the_oracle(path, case):
    raw = case.frame()
    rgb = picture(case.runner("demosaic", path), raw)
    np.testing.assert_array_equal(rgb, oracle.demosaic(raw, case.bayer))


@pytest.mark.parametrize("bits", [8, 10, 16])
@pytest.mark.parametrize("bayer", BAYER_ORDERS)
def test_equals_opencv_away_from_the_border(path, bayer, bits):
    raw = scene(np.random.default_rng(bits), (33, 70), bits)
    theirs = cv2.cvtColor(raw, getattr(cv2, f"COLOR_Bayer{bayer.upper()}2RGB"))
    ours = picture(alone("demosaic", path, bits=bits, bayer=bayer), raw)
    np.testing.assert_array_equal(ours[1:-1, 1:-1], theirs[1:-1, 1:-1])


@pytest.mark.parametrize("bayer", BAYER_ORDERS)
def test_a_flat_colour_stays_flat_up_to_the_border(path, bayer):
    raw = np.array([900, 500, 500, 100])[oracle.sites((17, 16), bayer)]
    assert (picture(alone("demosaic", path, bayer=bayer), raw) == (900, 500, 100)).all()


@pytest.mark.parametrize("bits", [14, 15, 16])
def test_sums_at_full_scale_do_not_overflow(path, bits):
    raw = 2**bits - 1 - scene(np.random.default_rng(0), (32, 64), bits=2)
    rgb = picture(alone("demosaic", path, bits=bits), raw)
    np.testing.assert_array_equal(rgb, oracle.demosaic(raw))
