import colour
import numpy as np
import pytest

from tests.model_cases import every_code, picture, tuned_alone
from unglare.model.errors import InputError


def curves(bits=12, kind="rgb", **settings):
    runner = tuned_alone("curves", settings, bits=bits, kind=kind)
    return picture(runner, every_code(bits, 3 if kind == "rgb" else 1)).reshape(2**bits, -1).T


@pytest.mark.parametrize(("bits", "most"), [(8, 1.1), (10, 1.1), (12, 1.5), (16, 65535 * 15e-5)])
def test_srgb_equals_colour_science(bits, most):
    full = 2**bits - 1
    ideal = full * colour.models.eotf_inverse_sRGB(np.arange(full + 1) / full)
    found = curves(bits)
    assert np.abs(found - ideal).max() <= most
    assert found[:, [0, -1]].tolist() == [[0, full]] * 3
    assert (np.diff(found.astype(int)) >= 0).all()


def test_bt709_equals_colour_science():
    ideal = 4095 * colour.models.oetf_BT709(np.arange(4096) / 4095)
    assert np.abs(curves(curve="bt709") - ideal).max() <= 1.5


@pytest.mark.parametrize("bits", [8, 11, 16])
def test_a_straight_line_changes_nothing(bits):
    assert (curves(bits, curve="linear") == np.arange(2**bits)).all()


def test_each_colour_has_its_own_curve_and_mono_takes_green():
    settings = {"curve": "linear", "gamma": (1.5, 2.2, 0.8)}
    ideal = 4095 * (np.arange(4096) / 4095) ** (1 / np.array([[1.5], [2.2], [0.8]]))
    assert np.abs(curves(**settings) - ideal).max() <= 1.5
    assert (curves(kind="mono", **settings) == curves(**settings)[1]).all()


def test_knots_may_fall_and_differ_by_colour():
    found = curves(curve="linear", knots=[[0, 1, 0, 0], [0.5, 0.5, 0.25, 1], [1, 0, 1, 1]])
    ideal = 4095 * np.array([[0.75, 0.125, 0.5], [0.25, 0.625, 1]])
    assert np.abs(found[:, [1024, 3072]].T - ideal).max() <= 2


@pytest.mark.parametrize(
    ("knots", "words"),
    [
        ([[0, 0], [0.9, 1]], "from 0 to 1"),
        ([[0, 0], [0.6, 0.2], [0.5, 0.7], [1, 1]], "must rise"),
        ([[0, 0, 0], [1, 1, 1]], "rows of 3"),
        ([[0, 0], [0.9, 0], [0.901, 1], [1, 1]], "in one segment"),
    ],
)
def test_knots_that_make_no_curve_are_refused(knots, words):
    with pytest.raises(InputError, match=words):
        curves(curve="linear", knots=knots)
