import io
from contextlib import suppress

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from unglare import InputError, open_raw
from unglare.formats import npy
from unglare.formats.outputs import write_pictures

INTEGERS = [order + kind + size for order in "<>" for kind in "iu" for size in "1248"]


def read(source, **sensor):
    return np.stack(list(open_raw(source, **sensor).frames()))


def smooth(bits):
    y, x = np.mgrid[:32, :64]
    ramp = (x + y) / 95 * (2**bits - 40) + np.random.default_rng(0).integers(0, 20, x.shape)
    return ramp.astype(np.uint16)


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
        (np.zeros((16, 17), np.uint8), "even"),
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


@given(
    edits=st.dictionaries(st.integers(0, 90), st.integers(0, 255), max_size=3),
    cut=st.integers(0, 2),
)
def test_damaged_npy_is_read_or_refused(tmp_path_factory, edits, cut):
    saved = io.BytesIO()
    np.save(saved, np.zeros((2, 16, 16), np.uint16))
    data = bytearray(saved.getvalue())
    for place, value in edits.items():
        data[place] = value
    path = tmp_path_factory.getbasetemp() / "damaged.npy"
    path.write_bytes(data[: len(data) - cut])
    with suppress(InputError):
        assert read(path).size == 512
        assert cut == 0


def test_file_that_shrinks_while_it_is_read(tmp_path, raw):
    clip = open_raw(tmp_path / "clip.raw", size="32x18")
    raw[:2].tofile(tmp_path / "clip.raw")
    with pytest.raises(InputError, match="shrank"):
        list(clip.frames())


def test_big_endian_dump_is_not_misread_in_silence(tmp_path, caplog):
    smooth(10).astype(">u2").tofile(tmp_path / "in.raw")
    with pytest.raises(InputError, match="--packing u16be"):
        read(tmp_path / "in.raw", size="64x32", bits=10)
    caplog.clear()
    read(tmp_path / "in.raw", size="64x32", bits=16)
    assert "--packing u16be" in caplog.text


def test_words_are_not_read_as_bytes_in_silence(tmp_path, caplog):
    smooth(12).tofile(tmp_path / "in.raw")
    read(tmp_path / "in.raw", size="64x32", bits=8)
    assert "--packing u16le" in caplog.text


@pytest.mark.parametrize(("bits", "shift"), [(8, 0), (10, 0), (16, 0), (10, 6)])
def test_sound_dumps_raise_no_doubt(tmp_path, caplog, bits, shift):
    frames = np.stack([smooth(bits) << shift] * 2).astype("u1" if bits == 8 else "<u2")
    frames.tofile(tmp_path / "in.raw")
    assert np.array_equal(read(tmp_path / "in.raw", size="64x32", bits=bits + shift), frames)
    assert not caplog.text


def test_npy_output_is_what_numpy_saves(tmp_path):
    pictures = np.random.default_rng(3).integers(0, 256, (101, 4, 6, 3), np.uint8)
    write_pictures(tmp_path / "ours.npy", iter(pictures), bits=8)
    np.save(tmp_path / "numpy.npy", pictures)
    assert (tmp_path / "ours.npy").read_bytes() == (tmp_path / "numpy.npy").read_bytes()


def test_deep_png_has_its_samples_at_the_top(tmp_path):
    write_pictures(tmp_path / "out.PNG", [np.full((2, 2, 3), (1023, 1, 0), np.uint16)], bits=10)
    blue, green, red = cv2.imread(str(tmp_path / "out.PNG"), cv2.IMREAD_UNCHANGED)[0, 0]
    assert (red, green, blue) == (0xFFC0, 0x0040, 0)
