"""DVI 1.0's code as a receiver sees it, and the transmitter's flow chart."""

import numpy as np

TOKENS = (0x354, 0x0AB, 0x154, 0x2AB)  # by C1, C0


def decoded(symbols):
    word = np.where(symbols & 0x200, ~symbols, symbols) & 0xFF
    return (word ^ word << 1 ^ np.where(symbols & 0x100, 0, 0xFE)) & 0xFF


def is_data(symbols):
    return ~np.isin(symbols, TOKENS)


def imbalance(symbol):
    return 2 * int(symbol).bit_count() - 10


def encoded(value, disparity):
    by_xnor = value.bit_count() > 4 or (value.bit_count() == 4 and not value & 1)
    word = sum(((value % (2 << n)).bit_count() + n * by_xnor) % 2 << n for n in range(8))
    if disparity == 0 or word.bit_count() == 4:
        invert = by_xnor
    else:
        invert = (disparity > 0) == (word.bit_count() > 4)
    return invert << 9 | (not by_xnor) << 8 | word ^ 0xFF * invert


def rgb_of(channels):
    """Pixels from symbols whose last axis is the channel."""
    return decoded(channels)[..., ::-1]
