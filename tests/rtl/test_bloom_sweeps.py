"""bloom's arithmetic in Verilog, swept against the model two inputs at a time."""

import numpy as np
import pytest

from tests import oracle
from tests.blocks.test_bloom import flat_greens
from tests.rtl_cases import Rig, lone_block


@pytest.fixture
def rig():
    return Rig(lone_block("bloom", 4))


def sweep(rig, raw, field, words, **fixed):
    base = rig.model.words["bloom"] | fixed
    rig.verify(rig.case(raw, words={"bloom": base | {field: word}}) for word in words)


def test_every_sample_at_every_gain(rig):
    sweep(rig, np.arange(1024).reshape(32, 32), "gain", range(256), enable=0)


def test_every_red_sample_at_every_black(rig):
    raw = np.arange(1024).reshape(16, 64).repeat(2, axis=0).repeat(2, axis=1)
    sweep(rig, raw, "black_r", range(1024), enable=0)


def test_every_excess_at_every_core(rig):
    sweep(rig, flat_greens(range(15, 256, 16), range(16)) << 2 | 3, "p98", range(256), gain=255)


def test_every_brightness_at_every_core(rig):
    sweep(rig, flat_greens([1023], range(3, 1024, 4)), "p98", range(256))


def test_every_local_gain_at_every_gain(rig):
    sweep(rig, flat_greens([400, 1023], range(0, 1024, 16)), "gain", range(256))


def test_the_local_mean_steps_at_the_right_sum(rig):
    level = np.linspace(0, 255, 1920)
    greens = np.clip(level + rig.rng.uniform(-2, 3, (400, 1920)), 0, 255)
    others = np.clip(level - rig.rng.uniform(0, 14, greens.shape), 0, 199)
    raw = np.where(oracle.greens(greens.shape, "rggb"), greens, others).astype(np.uint16) << 2 | 3
    assert np.unique(oracle.bloom_vsum(oracle.bloom_fill(raw, "rggb"))).size > 0.99 * 121 * 255
    rig.verify([rig.case(raw)])
