"""Encodes one picture."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model.errors import InputError

Picture = NDArray[np.unsignedinteger[Any]]  # (H, W, C), in R, G, B order


def encode(picture: Picture, suffix: str, bits: int = 8) -> bytes:
    """A picture file's bytes. Samples of more than 8 bits go to the top of 16, to be visible."""
    import cv2  # a tenth of a second that `.npy` output does without

    samples = picture.astype(np.uint8) if bits <= 8 else picture.astype(np.uint16) << (16 - bits)
    done, encoded = cv2.imencode(suffix, samples[..., ::-1])
    if not done:
        raise InputError(f"OpenCV could not encode this picture as {suffix}; write .npy instead")
    return encoded.tobytes()
