"""The suite that every block inherits: its Verilog alone against its model, with no tolerance."""

from copy import deepcopy
from itertools import product

import numpy as np
import pytest

from tests.rtl_cases import Rig, classic, lone_block
from unglare.harness.verification import model_for
from unglare.model.catalog import block_types
from unglare.model.stream import BAYER_ORDERS, MIN_SIDE

STYLES = ("noise", "narrow", "extremes")


@pytest.fixture(params=block_types())
def block_type(request):
    return request.param


@pytest.fixture(params=[1, pytest.param(2, marks=pytest.mark.long), 4], ids="{}ppc".format)
def design(request, block_type):
    return lone_block(block_type, request.param)


@pytest.fixture
def rig(design):
    return Rig(design)


def test_extremes(rig):
    full, (y, x) = 2**rig.entering.bits - 1, np.indices((24, 32))
    patterns = [x * 0, x * 0 + 1, x % 2, y % 2, (x + y) % 2, (x + y + 1) % 2, x // 16, y // 12]
    patterns += [(x == at_x) & (y == at_y) for at_x, at_y in product((0, 1, 15, 31), (0, 12, 23))]
    frames = [np.dstack([pattern * full] * rig.entering.channels) for pattern in patterns]
    rig.verify(rig.case(frame) for frame in (*frames, *(full - frame for frame in frames)))


@pytest.mark.parametrize("bayer", BAYER_ORDERS)
def test_smallest_size_in_every_bayer_order(rig, bayer):
    sizes = [(MIN_SIDE, MIN_SIDE + extra) for extra in (0, 1, 1, 0)]
    rig.verify(rig.case(rig.frame(*size), bayer, rig.any_words()) for size in sizes)


def test_widest_and_tallest(rig):
    sizes = (rig.entering.max_width, MIN_SIDE), (MIN_SIDE, rig.entering.max_height)
    rig.verify(rig.case(rig.frame(*size)) for size in sizes)


@pytest.mark.parametrize(("source", "sink"), [(0, 0), (0.6, 0), (0, 0.6), (0.4, 0.4), (0.9, 0.9)])
def test_any_words_sizes_and_stalls(design, source, sink):
    rig = Rig(design, seed=int(10 * source + 100 * sink))
    rig.bench.simulation.stall(source, sink)

    def cases():
        for index in range(24):
            width = MIN_SIDE + rig.entering.width_step * int(rig.rng.integers(12))
            frame = rig.frame(width, int(rig.rng.integers(MIN_SIDE, 30)), STYLES[index % 3])
            yield rig.case(
                frame, rig.rng.choice(BAYER_ORDERS), None if index % 2 else rig.any_words()
            )

    rig.verify(cases())


def test_frames_back_to_back_keep_the_stated_timing(rig, block_type):
    timing = rig.pipeline.instances[block_type].block.timing
    line, frames = 64 // rig.entering.ppc, 5
    verdict = rig.verify(rig.case(rig.frame(64, 20)) for _ in range(frames))
    assert verdict.latency_cycles == 1 + timing.lines * line + timing.cycles
    period = (20 + timing.lines) * line + timing.recovery
    assert verdict.cycles <= frames * period + timing.cycles + 1


def test_a_source_that_leaves_the_stated_blanking_never_waits(rig, block_type):
    timing, status = rig.pipeline.instances[block_type].block.timing, rig.bench.simulation.status
    line = 64 // rig.entering.ppc
    rig.configure(64, 20)
    for frame in range(1, 4):
        rig.bench.send(rig.frame(64, 20))
        rig.bench.run(20 * line)
        assert status.beats_in == frame * 20 * line
        rig.bench.run(timing.lines * line + timing.recovery)


def test_one_frame_and_then_silence(rig):
    rig.verify([rig.case(rig.frame())])
    rig.bench.run(5000)  # the driver raises at any beat that is not due
    assert rig.bench.read("system.idle") == 1
    assert rig.bench.read("system.frames_in") == rig.bench.read("system.frames_out") == 1


gaps = pytest.mark.parametrize("gap", [0, 12, 2000], ids=["back_to_back", "while_flushing", "idle"])


@gaps
def test_a_commit_races_a_frame_through_a_fork_and_links(gap):
    test_a_commit_at_each_cycle_round_a_start_of_frame(Rig(classic()), gap)


@gaps
def test_a_commit_at_each_cycle_round_a_start_of_frame(rig, gap):
    """The frame that it races is wholly old or wholly new. The Bayer order changes with it."""
    bench, lead = rig.bench, 12
    commit = next(r.address for r in rig.design.registers if r.wire == "system_commit")
    took_effect = []
    rig.model.words = rig.legal(rig.any_words(), rig.frame())
    for skew in range(-lead, lead):
        rig.configure()
        frames = [rig.frame() for _ in range(3)]
        before = rig.case(frames[0])
        state = deepcopy(rig.model.state)
        old = rig.case(frames[1])
        state_if_old, rig.model.state = rig.model.state, state
        words = rig.any_words_of_the_same_size(frames[1])
        new = rig.case(frames[1], BAYER_ORDERS[skew % 4], words)
        bench.stage(bench.changes(new.geometry, new.model.words))

        bench.send(frames[0])
        start = bench.cycle + 32 * 16 // rig.entering.ppc + gap
        for cycle, is_commit in sorted([(start, False), (start + skew, True)]):
            bench.run(cycle - bench.cycle)
            if is_commit:
                bench.simulation.access(commit, 1, 0b1111)
            else:
                bench.send(frames[1])
        bench.send(frames[2])

        assert not rig.faults(before, bench.next_frame())
        raced = bench.next_frame()
        is_old, is_new = not rig.faults(old, raced), not rig.faults(new, raced)
        assert is_old or is_new
        if is_old != is_new:
            took_effect.append(is_new)
        if not is_new:
            rig.model.state = state_if_old
        assert not rig.faults(rig.case(frames[2]), bench.next_frame())
    assert took_effect == sorted(took_effect, reverse=True)
    assert set(took_effect) == {True, False}


def test_reset_at_any_point_of_a_frame(rig):
    beats = 32 * 16 // rig.entering.ppc
    rig.bench.simulation.stall(0, 0.3)
    for cycles in (1, 2, 9, beats // 2, beats, beats + 30, 3 * beats // 2 + 40, beats + 290):
        rig.configure()
        rig.bench.send(rig.frame())
        rig.bench.run(cycles)
        rig.bench.reset()
        rig.model.reset()
        rig.verify(rig.case(rig.frame()) for _ in range(2))


def test_a_block_that_keeps_its_format_can_be_bypassed(design, block_type):
    block = design.pipeline.instances[block_type].block
    keeps_format = list(block.outputs.values()) == [block.input]
    assert any(field.name == "bypass" for field in block.fields) == keeps_format
    if keeps_format:
        latencies = set()
        for bypass in (0, 1):
            rig = Rig(design)
            words, frame = rig.any_words(), rig.frame()
            words[block_type]["bypass"] = bypass
            case = rig.case(frame, words=words)
            assert np.array_equal(case.model.pictures[block_type], frame) == bypass
            lines, beats = block.skipped(case.model.words[block_type])
            latencies.add(rig.verify([case]).latency_cycles - lines * 32 // block.input.ppc - beats)
        assert len(latencies) == 1


def test_every_field_changes_some_result(rig, block_type):
    def outcome(words, clip):
        model = model_for(rig.pipeline)
        model.words = rig.legal(words, clip[0])
        results = [model.process(frame) for frame in clip]
        return [(r.statistics, [p.tobytes() for p in r.pictures.values()]) for r in results]

    defaults = rig.model.words
    for key in defaults[block_type]:
        for attempt in range(400):
            one = rig.any_words() if attempt % 2 else defaults
            other = {block_type: one[block_type] | {key: rig.any_words()[block_type][key]}}
            clip = [rig.frame(32, 20, STYLES[attempt % 3]) >> attempt % 5] * 2
            if outcome(one, clip) != outcome(other, clip):
                break
        else:
            pytest.fail(f"{block_type}.{key} changes nothing")
        for words in (one, other):
            rig.bench.reset()
            rig.model.reset()
            rig.verify(rig.case(frame, words=words) for frame in clip)
