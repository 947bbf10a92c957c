"""The FIFO and its reset, between unrelated clocks."""

from collections import deque

import numpy as np
import pytest

from tests.io.benches import run_in_icarus

DEPTH = 8


def bursts(rng, clocks):
    """Spells of never, sometimes and always, so that the FIFO both fills and runs dry."""
    return rng.random(clocks) < np.repeat(rng.choice([0, 0.5, 1, 1], clocks), 40)[:clocks]


@pytest.mark.parametrize(
    ("s_ps", "m_ps"),
    [(10000, 10000), (10000, 10014), (6734, 10006), (10006, 6734), (3002, 41018), (41018, 3002)],
)
def test_words_cross_once_and_in_order_and_none_outlives_a_reset(tmp_path, s_ps, m_ps):
    rng, slower = np.random.default_rng(s_ps), max(s_ps, m_ps)
    s_clocks, m_clocks, tail = (
        slower * n // ps for n, ps in [(1500, s_ps), (1500, m_ps), (50, m_ps)]
    )
    resets = np.zeros(m_clocks, int)
    # Each comes in a pair, so that second ones fall in all phases of the first one's handshake.
    for gap, start in enumerate(np.linspace(0, 0.8 * m_clocks, 16, dtype=int)):
        resets[start : start + rng.choice([1, 1, 9])] = 1
        resets[start + gap * slower // m_ps] = 1
    words = {
        "s": np.r_[bursts(rng, s_clocks), 0, 0],
        "m": np.r_[resets << 1 | bursts(rng, m_clocks), np.ones(tail, int)],
    }
    events = run_in_icarus("fifo_bench", tmp_path, words, S_PS=s_ps, M_PS=m_ps, DEPTH=DEPTH)

    inside, stale, gray, fullest, popped = deque(), True, 0, 0, 0
    for name, value in events:
        if name == "reset":
            stale = True
        elif name == "cleared":
            inside, stale, gray = deque(), False, 0
        elif name == "gray" and not stale:
            assert (value ^ gray).bit_count() <= 1
            gray = value
        elif name == "push":
            inside.append(value)
        elif name == "pop":
            fullest, popped = max(fullest, len(inside)), popped + 1
            assert not stale
            assert value == inside.popleft()
    assert not inside
    assert fullest == DEPTH + 1  # with the head
    assert popped > 20 * DEPTH
