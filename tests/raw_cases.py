"""Raw pictures, and writers for the forms that they come in. No writer uses the product's code."""

import io
from pathlib import Path

import cv2
import numpy as np
import tifffile

import unglare

COLOURS = {"r": 0, "g": 1, "b": 2}
XTRANS = ["ggrggb", "ggbggr", "brgrbg", "ggbggr", "ggrggb", "rbgbrg"]


def scene(width=256, height=160, bits=10, pattern=("rg", "gb"), seed=0):
    """A mosaic of shaded, textured patches with a colour cast and a little noise."""
    rng = np.random.default_rng(seed)

    def field(cell, channels, how):
        coarse = rng.random((height // cell + 2, width // cell + 2, channels))
        return cv2.resize(coarse, (width, height), interpolation=how).reshape(height, width, -1)

    light = (0.4 + 0.6 * field(37, 3, cv2.INTER_LINEAR)) * (0.5, 0.9, 0.3)
    light *= (0.3 + 0.7 * field(23, 1, cv2.INTER_NEAREST)) * (
        0.8 + field(5, 1, cv2.INTER_CUBIC) / 5
    )
    tile = np.array([[COLOURS[colour] for colour in row] for row in pattern])
    y, x = np.mgrid[:height, :width]
    mosaic = light[y, x, tile[y % len(tile), x % len(tile)]]
    return ((mosaic + rng.normal(0.06, 0.002, mosaic.shape)) * 2**bits).astype(np.uint16)


def mipi(frame, bits):
    group, low_bits = (2 if bits == 12 else 4), bits - 8
    padded = np.pad(frame, ((0, 0), (0, -frame.shape[1] % group)))
    groups = padded.astype(np.uint32).reshape(len(frame), -1, group)
    low = sum((groups[..., i] % 2**low_bits) << i * low_bits for i in range(group))
    tails = np.stack([low >> 8 * i & 255 for i in range(group * low_bits // 8)], axis=-1)
    return np.dstack([groups >> low_bits, tails]).astype(np.uint8).reshape(len(frame), -1)


def jetson(frame, bits, shift):
    """The bits below the sample repeat its top ones."""
    return frame << shift | frame >> bits - shift


def padded(rows, stride, height=None):
    rows = np.ascontiguousarray(rows).view(np.uint8)
    return np.pad(rows, ((0, (height or len(rows)) - len(rows)), (0, stride - rows.shape[1])))


def pisp(frame):
    """Raspberry Pi 5's compressed raw of 10-bit samples, in the mode whose step is 64."""
    steps = frame.astype(np.int64).clip(0, 511).reshape(len(frame), -1, 4, 2)
    q0, q1, q2, q3 = steps.transpose(2, 0, 1, 3)
    fields = (
        np.minimum(q1, q2) << 2,
        (q2 - q1 + 64).clip(0, 127) << 11,
        (q0 - (q1 - 64).clip(0)).clip(0, 127) << 18,
        (q3 - (q2 - 64).clip(0)).clip(0, 127) << 25,
    )
    return (1 + sum(fields)).astype("<u4").reshape(len(frame), -1).view(np.uint8)


def pgm(frame, top, order=">", header="P5\n{} {}\n{}\n"):
    samples = frame.astype("u1" if top < 256 else f"{order}u2").tobytes()
    return header.format(*frame.shape[::-1], top).encode() + samples


def write_dng(path, frame, pattern=("rg", "gb"), black=(0,) * 4, white=1023, **more):
    """`black` is in row order; `more` may hold `neutral` and `area`."""
    side = len(pattern)
    tags = [
        (50706, "B", 4, (1, 4, 0, 0)),
        (50708, "s", 0, "Test camera"),
        (33421, "H", 2, (side, side)),
        (33422, "B", side * side, [COLOURS[colour] for colour in "".join(pattern)]),
        (50713, "H", 2, (2, 2)),
        (50714, "H", 4, black),
        (50717, "H", 1, white),
    ]
    if "neutral" in more:
        tags.append((50728, "2I", 3, [n for it in more["neutral"] for n in (it, 1000)]))
    if "area" in more:
        tags.append((50829, "H", 4, more["area"]))
    if frame.ndim == 3:
        tags = tags[:2]
    photometric = 32803 if frame.ndim == 2 else 34892
    tifffile.imwrite(path, frame, photometric=photometric, extratags=tags, metadata=None)


PICTURE = scene()
SIZE = "--size 256x160"


def modelled(frames, **sensor):
    runner = unglare.Runner(unglare.load_pipeline(), unglare.Tuning().with_sensor(**sensor))
    return np.stack([runner.process(frame).pictures["rgb"] for frame in frames])


def read(source, **sensor):
    return np.stack(list(unglare.open_raw(source, **sensor).frames()))


def save(name, stored):
    if isinstance(stored, bytes):
        Path(name).write_bytes(stored)
    elif name.endswith(".npy"):
        np.save(name, stored)
    elif name.endswith((".png", ".tif")):  # OpenCV's TIFF is LZW
        cv2.imwrite(name, stored)
    elif name.endswith(".tiff"):
        tifffile.imwrite(name, stored, byteorder=">", compression="zlib")
    elif name.endswith(".dng"):
        write_dng(name, stored)
    else:
        stored.tofile(name)


def pipe_in(monkeypatch, data):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
