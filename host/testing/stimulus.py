"""Random frames and register words."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model.description import Block, Word

STYLES = ("noise", "narrow", "extremes")


def scene(
    rng: np.random.Generator, shape: tuple[int, ...], bits: int, style: str = "noise"
) -> NDArray[Any]:
    full = 2**bits - 1
    if style == "extremes":
        return (rng.random(shape) < rng.random()).astype(np.uint16) * np.uint16(full)
    low, high = sorted(rng.integers(0, full + 1, 2)) if style == "narrow" else (0, full)
    return rng.integers(low, high + 1, shape).astype(np.uint16)


def any_words(rng: np.random.Generator, block: Block) -> dict[str, Word]:
    """Words that fit and need make no sense. Each field's ends come up often."""

    def word(bits: int) -> int:
        return int(rng.choice([0, 2**bits - 1, rng.integers(2**bits)], p=[0.15, 0.15, 0.7]))

    words: dict[str, Word] = {field.name: word(field.bits) for field in block.fields}
    if "bypass" in words:
        words["bypass"] = int(rng.random() < 0.1)
    for table in block.tables:
        words[table.name] = tuple(rng.integers(0, 2**table.bits, table.entries).tolist())
    return words
