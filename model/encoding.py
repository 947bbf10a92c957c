"""Y'CbCr on the wires of an RGB stream, and the way back to a picture."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The shares of red and blue in luma.
STANDARDS = {"bt601": (0.299, 0.114), "bt709": (0.2126, 0.0722), "bt2020": (0.2627, 0.0593)}
_Y, _CB, _CR = 1, 2, 0  # they take the places of G, B and R


@dataclass(frozen=True)
class Encoding:
    standard: str
    full_range: bool
    halved: bool  # 4:2:2: Cb and Cr take turns in Cb's place

    def samples(self, picture: NDArray[Any]) -> NDArray[Any]:
        """As files hold them: Y, Cb and Cr for each pixel, or Y, Cb, Y, Cr for each two."""
        return picture[..., [_Y, _CB] if self.halved else [_Y, _CB, _CR]]

    def to_rgb(self, picture: NDArray[Any], bits: int) -> NDArray[Any]:
        full, unit = 2**bits - 1, 2 ** (bits - 8)
        luma, blue, red = (picture[..., it].astype(np.float32) for it in (_Y, _CB, _CR))
        if self.halved:
            blue, red = _doubled(blue[:, 0::2]), _doubled(blue[:, 1::2])
        if not self.full_range:
            luma = (luma - 16 * unit) * (full / (219 * unit))
        (of_red, of_blue), gain = (
            STANDARDS[self.standard],
            1 if self.full_range else full / 224 / unit,
        )
        red = luma + (red - 128 * unit) * (2 * gain * (1 - of_red))
        blue = luma + (blue - 128 * unit) * (2 * gain * (1 - of_blue))
        green = (luma - of_red * red - of_blue * blue) / (1 - of_red - of_blue)
        rgb: NDArray[Any] = np.rint(np.dstack((red, green, blue))).clip(0, full)
        return rgb.astype(picture.dtype)


def _doubled(chroma: NDArray[Any]) -> NDArray[Any]:
    """Each sample lies on an even pixel."""
    wide = chroma.repeat(2, axis=1)
    wide[:, 1:-1:2] = (chroma[:, :-1] + chroma[:, 1:]) / 2
    return wide
