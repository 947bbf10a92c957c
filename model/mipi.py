"""MIPI CSI-2 packed samples: RAW10, RAW12 and RAW14."""

import numpy as np
from numpy.typing import NDArray

from unglare.model import native

# By depth: the fewest samples whose low bits fill whole bytes.
GROUP_SAMPLES = {10: 4, 12: 2, 14: 4}
GROUP_BYTES = {bits: samples * bits // 8 for bits, samples in GROUP_SAMPLES.items()}


def row_bytes(width: int, bits: int) -> int:
    """A row that ends inside a group is sent with all of that group."""
    return -(-width // GROUP_SAMPLES[bits]) * GROUP_BYTES[bits]


def unpack(
    rows: NDArray[np.uint8], width: int, bits: int, *, vector: bool = True
) -> NDArray[np.uint16]:
    """The first `width` samples of each row of bytes."""
    engine = native.engine()
    whole_groups = row_bytes(width, bits) * 8 // bits
    samples = np.empty((len(rows), whole_groups), np.uint16)
    path = engine.best_path() if vector else 0
    engine.unpack_mipi(np.ascontiguousarray(rows), rows.shape[1], samples, whole_groups, bits, path)
    return samples[:, :width]
