import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.model_cases import cases, every_code, picture, tuned_alone
from unglare.model.errors import InputError


def triples(each):
    return st.tuples(each, each, each)


@given(case=cases, matrix=triples(triples(st.floats(-7, 7))), offset=triples(st.floats(-500, 500)))
def test_equals_floating_point(case, matrix, offset):
    runner = tuned_alone("matrix", {"matrix": matrix, "offset": offset}, bits=case.bits)
    frame, full = case.frame(3), 2**case.bits - 1
    ideal = frame @ np.transpose(matrix) + np.array(offset) * 2.0 ** (case.bits - 10)
    assert np.abs(picture(runner, frame) - ideal.clip(0, full)).max() <= 1 + full / 400


@given(saturation=st.floats(0, 3), bits=st.integers(8, 16))
def test_grey_passes_unchanged(saturation, bits):
    greys = every_code(bits, 3)
    runner = tuned_alone("matrix", {"saturation": saturation}, bits=bits)
    np.testing.assert_array_equal(picture(runner, greys), greys)


def test_rows_are_outputs():
    settings = {"matrix": "[[0, 1, 0], [0, 0, 2], [-1, 0, 0]]", "offset": (0, -5, 1000)}
    found = picture(tuned_alone("matrix", settings), np.full((16, 16, 3), (100, 200, 300)))
    assert found[0, 0].tolist() == [200, 595, 900]


def test_no_saturation_gives_luma():
    runner = tuned_alone("matrix", {"matrix": np.eye(3), "saturation": 0})
    assert np.abs(picture(runner, np.full((16, 16, 3), (1000, 0, 0))) - 212.6).max() < 1.5


def test_a_weight_that_no_register_holds_is_refused():
    with pytest.raises(InputError, match="under 8"):
        tuned_alone("matrix", {"matrix": 5 * np.eye(3), "saturation": 2})
