from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from unglare.model.errors import InputError
from unglare.model.pipeline_file import parse_pipeline
from unglare.model.runner import Runner
from unglare.model.tuning import Tuning

BLACK = 64  # at 10 bits


@cache
def joined(bits):
    blocks = {
        "extract": {"type": "extract", "slot": 1, "from": "raw"},
        "merge": {
            "type": "merge",
            "slot": 2,
            "from": {"long": "extract", "short": "extract_short"},
        },
    }
    ends = {"inputs": {"raw": "mosaic"}, "outputs": {"out": "merge"}, "blocks": blocks}
    document = {"format_version": 1, "name": "joined", "params": {"bits": bits}, **ends}
    return parse_pipeline(document, "joined")


def merged(long, short, bits=12, **settings):
    """Light in and out, as shares of what clips the long exposure."""
    black, full = BLACK << bits >> 10, 2**bits - 1
    lines = np.rint(black + np.array([long, short] * 16) * (full - black)).clip(0, full)
    settings = {f"merge.{name}": value for name, value in settings.items()}
    settings |= {"extract.bypass": False, "extract.offset": 0}
    tuning = Tuning().with_sensor(bits=bits, black=black).with_settings(settings)
    picture = Runner(joined(bits), tuning).process(lines.astype(int)).pictures["out"]
    return (
        (picture[0, :, 0] / 2 ** (16 - bits) - black)
        / (full - black)
        * settings.get("merge.ratio", 16)
    )


@given(ratio=st.floats(1, 16), bits=st.sampled_from([10, 12]))
def test_the_output_is_the_light_from_black_to_where_the_short_exposure_clips(ratio, bits):
    light = np.geomspace(0.002, ratio, 2048)
    step = np.where(light < 0.59, 1, ratio) / (2**bits * 15 / 16)
    found = merged(light, light / ratio, bits, ratio=ratio)
    assert (np.abs(found - light) <= 1.1 * step).all()


def test_either_exposure_can_be_had_alone():
    long, short = np.linspace(0, 1, 64), np.linspace(1, 0, 64)
    assert merged(long, short, use="long") / 16 == pytest.approx(long, abs=2e-4)
    assert merged(long, short, use="short") / 16 == pytest.approx(short, abs=2e-4)


def test_the_hand_over_is_smooth_even_if_the_ratio_is_a_little_wrong():
    light = np.linspace(0.4, 1.3, 256)
    found = merged(light, light / 17)
    assert found[[0, -1]] == pytest.approx([0.4, 1.3 * 16 / 17], rel=0.005)
    assert 0 <= np.diff(found[::8]).min() <= np.diff(found[::8]).max() < 1.2 * 8 * 0.9 / 255


def test_what_moved_is_not_seen_twice():
    wall, passing = np.full(16, 0.8), np.repeat([0.1, 5], 8)
    assert merged(wall, passing / 16) == pytest.approx(wall, rel=0.002)
    ghosts = merged(wall, passing / 16, tolerance=100)
    assert (ghosts[0], ghosts[-1]) == pytest.approx((0.4, 3.3), rel=0.1)


def test_an_led_that_the_short_exposure_missed_stays_lit():
    assert merged(np.full(16, 8), np.repeat([0, 0.5], 8)) == pytest.approx(
        [1] * 8 + [8] * 8, rel=0.002
    )


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"ratio": 0.5}, "from 1 to 256"), ({"hand_over": (0.9, 0.6)}, "must rise")],
)
def test_impossible_settings_are_refused(settings, words):
    with pytest.raises(InputError, match=words):
        merged(np.zeros(16), np.zeros(16), **settings)
