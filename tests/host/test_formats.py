"""NumPy arrays, and the plainest dumps."""

import numpy as np
import pytest

from tests.raw_cases import read
from unglare import InputError, open_raw
from unglare.formats.readers import npy

INTEGERS = [order + kind + size for order in "<>" for kind in "iu" for size in "1248"]


@pytest.mark.parametrize("dtype", INTEGERS)
@pytest.mark.parametrize("order", "CF")
def test_npy_of_any_integer_type_and_order(tmp_path, dtype, order):
    frames = np.random.default_rng(2).integers(0, 128, (3, 17, 20))
    for stored in (frames, frames[0]):
        np.save(tmp_path / "in.npy", stored.astype(dtype, order=order))
        assert np.array_equal(read(tmp_path / "in.npy"), stored.reshape(-1, 17, 20))


def test_fortran_clip_longer_than_a_batch(tmp_path, raw, monkeypatch):
    monkeypatch.setattr(npy, "_BATCH_BYTES", 2 * raw[0].nbytes)
    np.save(tmp_path / "in.npy", np.asfortranarray(raw))
    assert np.array_equal(read(tmp_path / "in.npy"), raw)


@pytest.mark.parametrize("version", [(1, 0), (2, 0), (3, 0)])
def test_npy_is_known_by_its_content_in_every_version(tmp_path, raw, version):
    with (tmp_path / "in.bin").open("wb") as file:
        np.lib.format.write_array(file, raw, version)
    assert np.array_equal(read(tmp_path / "in.bin"), raw)


@pytest.mark.parametrize(
    ("packing", "start"), [("u8", [1, 2]), ("u16le", [0x0201, 0x0403]), ("U16BE", [0x0102, 0x0304])]
)
def test_dump_byte_order(tmp_path, packing, start):
    (tmp_path / "in.raw").write_bytes(bytes([1, 2, 3, 4]) * 256)
    frames = read(tmp_path / "in.raw", size="16x16", packing=packing)
    assert frames.shape == (4 if packing == "u8" else 2, 16, 16)
    assert list(frames[0, 0, :2]) == start


@pytest.mark.parametrize(("bits", "shifted"), [(8, 0xAB), (12, 0xABC), (16, 0xABC0)])
def test_shifting_leaves_the_source_alone(bits, shifted):
    source = np.full((16, 16), 0xABC, np.uint16)
    [frame] = open_raw(source, bits=12).frames(bits=bits)
    assert (frame == shifted).all()
    assert (source == 0xABC).all()


@pytest.mark.parametrize(
    ("array", "words"),
    [
        (np.zeros((16, 16), np.float32), "float32"),
        (np.zeros((16, 16), bool), "integers"),
        (np.array([[None]]), "integers"),
        (np.zeros((16, 16, 3), np.uint8), "colour picture"),
        (np.zeros(256, np.uint8), r"\(H, W\)"),
        (np.zeros((0, 16, 16), np.uint8), r"\(H, W\)"),
        (np.zeros((15, 16), np.uint8), "at least 16"),
        (np.full((16, 16), -1), "holds -1"),
        (np.full((16, 16), 65536), "16 bits or fewer"),
    ],
)
def test_arrays_that_are_no_raw_frames(tmp_path, array, words):
    np.save(tmp_path / "in.npy", array)
    with pytest.raises(InputError, match=words):
        read(tmp_path / "in.npy")


def test_header_that_claims_an_absurd_size(tmp_path):
    header = {"descr": "<u2", "fortran_order": False, "shape": (10**9, 10**9)}
    with (tmp_path / "in.npy").open("wb") as file:
        np.lib.format.write_array_header_1_0(file, header)
    with pytest.raises(InputError, match="cut off"):
        open_raw(tmp_path / "in.npy")


def test_file_that_shrinks_while_it_is_read(tmp_path, raw):
    clip = open_raw(tmp_path / "clip.raw", size="32x18")
    raw[:2].tofile(tmp_path / "clip.raw")
    with pytest.raises(InputError, match="shrank"):
        list(clip.frames())
