"""Whatever a file holds, it is read or refused."""

import io
from contextlib import suppress

import cv2
import numpy as np
import pytest
import tifffile
from hypothesis import given, settings
from hypothesis import strategies as st

import unglare
from tests.raw_cases import mipi, padded, pgm, read, scene
from unglare.formats.names import facts_in_name

FRAME = scene(32, 24)
thorough = settings(max_examples=5 * settings().max_examples)


def written(write, *arguments, **options):
    file = io.BytesIO()
    write(file, *arguments, **options)
    return file.getvalue()


SOUND = {
    "npy": written(np.save, np.stack([FRAME] * 2)),
    "pgm": pgm(FRAME, 1023) * 2,
    "text": b"P2 32 24 1023 " + " ".join(map(str, FRAME.flat)).encode(),
    "png": cv2.imencode(".png", FRAME)[1].tobytes(),
    "tif": written(tifffile.imwrite, np.stack([FRAME] * 2), compression="zlib"),
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "x"


@pytest.mark.parametrize("kind", SOUND)
@thorough
@given(
    edits=st.dictionaries(
        st.integers(0, 30) | st.integers(0, 200), st.integers(0, 255), max_size=3
    ),
    cut=st.just(0) | st.integers(0, 3000),
)
def test_damaged_file(path, kind, edits, cut):
    data = bytearray(SOUND[kind])
    for place, value in edits.items():
        data[place] = value
    path.write_bytes(data[: max(0, len(data) - cut)])
    try:
        frames = read(path, bits=10)
    except unglare.InputError:
        assert edits or cut
    else:
        # The last number of a text may lose digits, and nothing can show it.
        assert edits or (cut and kind == "text") or (frames == FRAME).all()


@thorough
@given(
    size=st.tuples(st.integers(8, 30), st.integers(16, 20)),
    bits=st.sampled_from([8, 10, 12, 14]),
    packing=st.sampled_from(["u16le", "u16be", "mipi"]),
    spare=st.tuples(*[st.integers(0, 9)] * 3),
    length=st.integers(1, 3),
)
def test_any_layout_gives_back_its_samples(path, size, bits, packing, spare, length):
    (width, height), (row_gap, frame_gap, offset) = (2 * size[0], size[1]), spare
    frames = np.random.default_rng(width).integers(0, 2**bits, (length, height, width))
    pack = {
        "u16le": lambda frame: frame.astype("<u2"),
        "u16be": lambda frame: frame.astype(">u2"),
        "mipi": lambda frame: frame.astype("u1") if bits == 8 else mipi(frame, bits),
    }[packing]
    stride = pack(frames[0])[0].nbytes + row_gap
    chunks = [padded(pack(frame), stride).tobytes() + bytes(frame_gap) for frame in frames]
    path.write_bytes(bytes(offset) + b"".join(chunks))
    layout = {"stride": stride, "offset": offset, "frame_bytes": len(chunks[0])}
    found = read(path, size=(width, height), bits=bits, packing=packing, bayer="rggb", **layout)
    assert np.array_equal(found, frames)


@thorough
@given(
    unit=st.binary(min_size=1, max_size=300),
    length=st.integers(1, 700) | st.integers(1, 30_000),
    noise=st.sampled_from([1, 4, 256]),
    said=st.fixed_dictionaries(
        {},
        optional={
            "size": st.tuples(st.integers(15, 70), st.integers(15, 40)),
            "bits": st.integers(8, 16),
            "packing": st.sampled_from(["u8", "u16le", "u16be", "mipi"]),
            "shift": st.integers(0, 8),
            "stride": st.integers(1, 300),
            "offset": st.integers(0, 1000),
            "frame_bytes": st.integers(1, 30_000),
        },
    ),
)
def test_any_bytes_under_any_flags(path, unit, length, noise, said):
    data = np.resize(np.frombuffer(unit, np.uint8), length)
    path.write_bytes(data + np.random.default_rng(0).integers(0, noise, length, np.uint8))
    with suppress(unglare.InputError):
        assert read(path, **said).size <= length
    with suppress(unglare.InputError):
        found = unglare.inspect(path, path.with_suffix(".png"), **said)
        assert found.first is None or found.frames * found.first.size <= length


@thorough
@given(
    st.lists(
        st.sampled_from(["x", "_", "bit", "raw", "SRGGB", "P", "pRAA", "mipi", "\u017f", "\u0661"])
        | st.integers(0, 20).map(str)
        | st.text(max_size=2)
    )
)
def test_any_name(parts):
    bits = facts_in_name("".join(parts)).bits
    assert bits is None or str(bits) in "".join(parts) or "pRAA" in "".join(parts)
