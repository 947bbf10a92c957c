"""The converter, and the encoder and serialiser as a monitor sees them on the pads."""

import numpy as np
import pytest

from tests.io import tmds
from tests.io.benches import run_in_icarus

HSYNC, VSYNC, ACTIVE, RESET = (1 << bit for bit in range(24, 28))
GREY = 0x010101


def received(folder, video):
    """The three channels' symbols, from the first data on. The clock lane frames them."""
    words = np.r_[[RESET] * 6, [0] * 4, video, [0] * 8]
    pads = np.array([value for _, value in run_in_icarus("hdmi_bench", folder, {"s": words})][70:])
    assert np.array_equal(pads >> 4, pads & 15 ^ 15)
    bits = pads[:, None] >> np.arange(4) & 1
    bits = bits[np.argmax(np.diff(bits[:, 3]) == 1) + 1 :]
    bits = bits[: len(bits) // 10 * 10].reshape(-1, 10, 4)
    symbols = (bits << np.arange(10)[:, None]).sum(axis=1)
    assert (symbols[:, 3] == 0b11111).all()
    return symbols[np.argmax(tmds.is_data(symbols[:, 0])) :, :3][: len(video)]


def ways_to_each_disparity():
    ways, unexplored = {0: []}, [0]
    for disparity in unexplored:
        for value in range(256):
            after = disparity + tmds.imbalance(tmds.encoded(value, disparity))
            if after not in ways:
                ways[after] = [*ways[disparity], value]
                unexplored.append(after)
    return ways


def test_every_value_round_trips_at_every_disparity_and_the_line_stays_balanced(tmp_path):
    ways = ways_to_each_disparity()
    assert sorted(ways) == list(range(-8, 10, 2))
    lines = [[*way, value, 0x10] for way in ways.values() for value in range(256)]
    lines += [np.random.default_rng(0).integers(0, 256, 2000).tolist(), [0] * 100, [255] * 100]
    video = np.concatenate([np.r_[np.array(line) * GREY | ACTIVE, 0] for line in lines])
    symbols = received(tmp_path, video)

    assert (symbols == symbols[:, :1]).all()
    active = video & ACTIVE != 0
    assert np.array_equal(tmds.is_data(symbols[:, 0]), active)
    assert np.array_equal(tmds.decoded(symbols[active, 0]), video[active] & 255)
    met, disparity = set(), 0
    for word, symbol in zip(video.tolist(), symbols[:, 0].tolist(), strict=True):
        if word & ACTIVE:
            assert symbol == tmds.encoded(word & 255, disparity)
            met.add((disparity, word & 255))
        disparity = disparity + tmds.imbalance(symbol) if word & ACTIVE else 0
        assert abs(disparity) <= 8
    assert len(met) == 9 * 256


def test_colours_and_syncs_take_their_channels(tmp_path):
    red, green, blue = 0x12, 0x34, 0x56
    pixel = ACTIVE | HSYNC | red << 16 | blue << 8 | green
    symbols = received(tmp_path, [pixel, 0, HSYNC, VSYNC, VSYNC | HSYNC])
    assert tmds.decoded(symbols[0]).tolist() == [blue, green, red]
    assert symbols[1:].tolist() == [[token, 0x354, 0x354] for token in tmds.TOKENS]


@pytest.mark.parametrize(("s_ppc", "m_ppc"), [(8, 1), (4, 1), (4, 2), (2, 1), (4, 4)])
@pytest.mark.parametrize("stalls", [False, True])
def test_the_converter_keeps_order_marks_and_rate(tmp_path, s_ppc, m_ppc, stalls):
    pace = np.random.default_rng(0).integers(4, 8, 400) if stalls else [7] * 400
    words = {"s": np.r_[0, 0, 6, pace, 4, 4]}
    events = run_in_icarus("converter_bench", tmp_path, words, S_PPC=s_ppc, M_PPC=m_ppc)
    assert len(events) > 100 if stalls else len(events) == 400
    for number, (_, beat) in enumerate(events):
        first = number * m_ppc
        data = sum(first + lane << 24 * lane for lane in range(m_ppc))
        assert beat == data << 2 | ((first + m_ppc) % 8 == 0) << 1 | (first % 24 == 0)
