import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from unglare.model import mipi, native

# Computed from the layouts on the Linux V4L2 pages for packed Bayer formats.
VECTORS = [
    (10, "FF 00 AA 55 27", [0x3FF, 0x001, 0x2AA, 0x154]),
    (12, "AB 12 3C", [0xABC, 0x123]),
    (14, "FF 00 AA 55 7F A0 52", [0x3FFF, 0x0001, 0x2AAA, 0x1554]),
]


@pytest.mark.parametrize("vector", [False, True])
@pytest.mark.parametrize(("bits", "packed", "samples"), VECTORS)
def test_known_groups(bits, packed, samples, vector):
    row = np.frombuffer(bytes.fromhex(packed) * 21, np.uint8)
    assert mipi.unpack(row[None], 21 * len(samples), bits, vector=vector).tolist() == [samples * 21]


@given(st.sampled_from([10, 12, 14]), st.integers(1, 90), st.integers(0, 9))
def test_vector_path_is_the_plain_one_at_any_width_and_padding(bits, width, padding):
    shape = (3, mipi.row_bytes(width, bits) + padding)
    rows = np.random.default_rng(width).integers(0, 256, shape, np.uint8)
    plain = mipi.unpack(rows, width, bits, vector=False)
    assert plain.shape == (3, width)
    assert np.array_equal(mipi.unpack(rows, width, bits), plain)
    assert np.array_equal(mipi.unpack(rows[2:], width, bits), plain[2:])


@pytest.mark.parametrize(
    ("stride", "width", "bits"), [(4, 4, 10), (6, 4, 10), (5, 2, 10), (5, 0, 10), (5, 4, 9)]
)
def test_rows_that_do_not_match_are_not_read(stride, width, bits):
    rows, samples = np.zeros((2, 5), np.uint8), np.zeros((2, 4), np.uint16)
    with pytest.raises(ValueError, match="do not match"):
        native.engine().unpack_mipi(rows, stride, samples, width, bits, 0)
