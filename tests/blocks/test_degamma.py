import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.model_cases import every_code, picture, tuned_alone
from unglare.model.errors import InputError
from unglare.model.pipeline_file import block_alone
from unglare.model.stream import Format
from unglare.model.tuning import Tuning

KNEES = [[0, 0], [1023, 1023], [2559, 4095], [3455, 32767], [3967, 65535]]


def curve(settings, bits=12, extra_bits=4, **sensor):
    runner = tuned_alone("degamma", settings, sensor=sensor, bits=bits, extra_bits=extra_bits)
    return picture(runner, every_code(bits)).ravel().astype(int)


def test_a_data_sheets_knees_give_its_light():
    found = curve({"knots": KNEES})
    assert found[[0, 1, 1023, 1024, 2559, 2560, 3455, 3967, 4095]].tolist() == [
        *(0, 1, 1023, 1025, 4095, 4127, 32767, 65535, 65535)
    ]


@given(
    bits=st.integers(8, 16),
    extra_bits=st.integers(0, 3),
    runs=st.lists(st.tuples(st.floats(1, 4), st.floats(1, 4)), min_size=1, max_size=13),
)
def test_any_knots_are_followed_within_a_code(bits, extra_bits, runs):
    codes, lights = np.cumsum([(0, 0), *runs], axis=0).T
    codes *= (2**bits - 1) / codes[-1]
    found = curve({"knots": np.column_stack((codes, lights))}, bits, extra_bits)
    white = 2 ** min(bits + extra_bits, 16) - 1
    ideal = np.interp(np.arange(2**bits), codes, lights * white / lights[-1])
    assert np.abs(found - ideal).max() <= 0.8


@pytest.mark.parametrize(("bits", "extra_bits"), [(8, 0), (10, 2), (10, 6), (15, 2), (16, 0)])
def test_no_knots_make_a_straight_line_and_bypass_a_shift(bits, extra_bits):
    codes, out_bits = np.arange(2**bits), min(bits + extra_bits, 16)
    ideal = codes * (2**out_bits - 1) / (2**bits - 1)
    assert np.abs(curve({}, bits, extra_bits) - ideal).max() <= 0.8
    assert (curve({"bypass": True}, bits, extra_bits) == codes << out_bits - bits).all()


def test_knots_are_in_the_sensors_codes_at_any_depth():
    narrow = curve({"knots": KNEES, "bits": 12}, bits=10, extra_bits=4)
    runner = tuned_alone("degamma", {"knots": KNEES}, sensor={"bits": 12}, bits=10, extra_bits=4)
    assert (picture(runner, every_code(10)).ravel() == narrow).all()
    assert np.abs(narrow - curve({"knots": KNEES}, extra_bits=2)[::4]).max() <= 1


def test_it_leaves_the_sensors_levels_for_another_block_to_take():
    alone = block_alone("degamma", Format("mosaic", 10, 4, 64, 64))
    assert Tuning().with_sensor(black=60, white=900).unheeded(alone) == ["black", "white"]


def test_black_keeps_its_share_of_the_scale():
    found = curve({"knots": KNEES}, black=168)
    assert found[[168, 3967]].tolist() == [168 * 16, 65535]
    assert (found[1023] - found[168]) / (65535 - found[168]) == pytest.approx(
        (1023 - 168) / (65535 - 168), rel=1e-3
    )


@pytest.mark.parametrize(
    ("knots", "words"),
    [
        ([[0, 0]], "two or more"),
        ([[0, 0], [900, 5], [800, 9]], r"\[800, 9\] follows \[900, 5\]"),
        ([[0, 0], [65535, 3967]], "does not fit 12 bits"),
        ([[0, 0], [1, 1000], [4095, 1001]], "under 256"),
        ([[0, 5], [4095, 5]], "no light"),
        ([[0, 0, 0], [1, 1, 1]], "its rows have 3"),
        ([[0, 0], [1]], "rows of 1 and of 2"),
        ([0, 0, 1, 1], r"written as \[\["),
        ("[[0, 0], [1, 'x']]", "row 2"),
        ([[n, n] for n in range(15)], "has 15 rows"),
    ],
)
def test_knots_that_make_no_curve_are_refused(knots, words):
    with pytest.raises(InputError, match=words):
        curve({"knots": knots})


@pytest.mark.parametrize(
    ("params", "words"), [({"extra_bits": 7}, "from 0 to 6"), ({"extra_bit": 1}, "extra_bits")]
)
def test_a_wrong_parameter_is_refused(params, words):
    with pytest.raises(InputError, match=words):
        tuned_alone("degamma", {}, **params)
