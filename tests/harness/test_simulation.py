"""The simulator itself: pyverilator's view, seeds, stalls and the cache."""

import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from tests.rtl_cases import Rig, classic
from unglare.harness import build
from unglare.harness.cache import cached
from unglare.harness.simulation import Simulation
from unglare.harness.verification import verify_design
from unglare.model.errors import InputError
from unglare.rtl.tools import Tool, find_compiler, find_tool

CLIP = np.random.default_rng(0).integers(0, 1024, (2, 64, 256))


def test_a_register_can_be_read_by_hand_between_native_runs():
    rig = Rig(classic())
    rig.verify([rig.case(rig.frame())])
    dut = rig.bench.simulation.dut

    def tick():
        for level in (0, 1):
            dut.io.aclk = level
            dut.eval()

    dut.io.s_axi_araddr, dut.io.s_axi_arvalid, dut.io.s_axi_rready = 0x104, 1, 1
    for _ in range(3):
        tick()
    assert (dut.io.s_axi_rvalid.value, dut.io.s_axi_rdata.value) == (1, 1)
    dut.io.s_axi_arvalid = 0
    tick()
    dut.io.s_axi_rready = 0
    assert dut.internals.core.bloom_idle.value == 1
    rig.verify([rig.case(rig.frame())])


def test_unreset_state_is_random_and_follows_the_seed():
    def unsampled_links(seed):
        level = Simulation(classic(), seed).level
        return tuple(level(f"core.{net}") for net in ("bloom_gain", "bloom_p98", "aec_black"))

    assert unsampled_links(0) == unsampled_links(0)
    assert len({unsampled_links(seed) for seed in (0, 1, 2, -1, 2**70 + 9)}) == 5


def test_stalls_follow_the_seed_and_their_share():
    def cycles(stall, seed):
        return verify_design(classic(), CLIP, stall=stall, seed=seed).cycles

    assert cycles(0.5, 1) == cycles(0.5, 1) != cycles(0.5, 2)
    assert 1.8 < cycles(0.5, 1) / cycles(0, 1) < 3


@pytest.mark.parametrize("stall", [-0.1, 1, float("nan")])
def test_an_impossible_stall_is_refused(stall):
    with pytest.raises(InputError, match="--stall"):
        verify_design(classic(), CLIP, stall=stall)


@pytest.mark.parametrize(
    ("shape", "cure"),
    [((16, 1924), "max_width=1924"), ((2161, 16), "max_height"), ((16, 18), "--ppc")],
)
def test_a_frame_that_does_not_fit_is_refused(shape, cure):
    with pytest.raises(InputError, match=cure):
        verify_design(classic(), [np.zeros(shape, np.uint16)])


def test_no_frames_is_no_pass():
    with pytest.raises(InputError, match="no frames"):
        verify_design(classic(), [])


def test_a_cache_entry_is_made_once_and_only_whole(tmp_path, monkeypatch):
    monkeypatch.setenv("UNGLARE_CACHE", str(tmp_path))
    attempts = []

    def make(folder):
        attempts.append(list(folder.iterdir()))
        (folder / "half").touch()
        time.sleep(0.05)
        if len(attempts) == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cached("entry", make)
    with ThreadPoolExecutor(4) as pool:
        folders = set(pool.map(cached, ["entry"] * 4, [make] * 4))
    assert (attempts, len(folders)) == ([[], []], 1)


def test_the_driver_compiles_without_a_warning():
    include = build._include(find_tool("verilator"))
    options = ("-std=gnu++17", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-isystem", include)
    source = Path(build.__file__).with_name("driver.cpp")
    assert Tool("c++", find_compiler(), "").run(*options, source).stderr == ""
