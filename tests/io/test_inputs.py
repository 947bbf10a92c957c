"""The CSI-2 and parallel inputs, judged by what the guard makes of their frames."""

from dataclasses import dataclass

import numpy as np
import pytest

from tests.io.benches import (
    EMBEDDED,
    EOL,
    ERROR,
    OPTICAL_BLACK,
    SOF,
    VALID,
    beats_of,
    packet,
    run_in_icarus,
)

WIDTH, HEIGHT, BEATS = 32, 6, 8
CHANNEL = 1  # the one that the bench keeps
LEAD = 60  # clocks of the source before its first frame
RESET, STALL = 2, 1
HREF, VSYNC = 1, 2


@dataclass
class Outcome:
    frames: list
    repaired: list
    bad_lines: int
    overflows: int


def idle(clocks):
    return np.zeros(clocks, np.int64)


def pictures(count, bits=10, height=HEIGHT):
    return np.random.default_rng(0).integers(1, 1 << bits, (count, height, WIDTH))


def flat(frames, *layout):
    return [beats_of(frame, *layout).tolist() for frame in frames]


def outcome(folder, sent, pipeline=(), **parameters):
    """`pipeline` holds spans of its clocks, each with RESET or STALL."""
    control = idle(max([2, *(stop for _, stop, _ in pipeline)]) + 2)
    for start, stop, what in [(0, 2, RESET), *pipeline]:
        control[start:stop] |= what
    words = {"s": np.concatenate([idle(LEAD), *sent, idle(200)]), "m": control}
    events = run_in_icarus("input_bench", folder, words, **{"M_PS": 9002} | parameters)
    frames, repaired, beats = [], [], []
    for name, value in events:
        if name == "beat":
            beats.append(value)
        elif name == "frame":
            frames.append(beats)
            repaired.append(value)
        if name in ("frame", "reset"):
            beats = []
    assert not beats
    return Outcome(frames, repaired, **dict(events[-2:]))


def packets(picture, *layout):
    lines = [packet(beats_of(line, *layout), channel=CHANNEL) for line in picture]
    lines[0][0] |= SOF
    return lines


def paced(frames, gap=8, blanking=16):
    return [
        np.concatenate([*(np.r_[line, idle(gap)] for line in lines), idle(blanking)])
        for lines in frames
    ]


@pytest.mark.parametrize(
    ("s_ps", "ppc", "bits"), [(9006, 4, 10), (6734, 4, 12), (37002, 2, 10), (10000, 1, 10)]
)
def test_sound_frames_arrive_exact(tmp_path, s_ps, ppc, bits):
    sent = pictures(3, bits)
    frames = paced(packets(picture, ppc, bits) for picture in sent)
    got = outcome(tmp_path, frames, S_PS=s_ps, PPC=ppc, BITS=bits)
    assert got == Outcome(flat(sent, ppc, bits), [0, 0, 0], 0, 0)


def test_a_second_channels_lines_join_the_frame_and_its_start_is_ignored(tmp_path):
    sent = pictures(2)
    frames = [packets(picture) for picture in sent]
    for lines, picture in zip(frames, sent, strict=True):
        for y in (2, 4, 5):
            lines[y] = packet(beats_of(picture[y]), channel=2)
        lines[2][0] |= SOF
        lines.insert(3, packet(np.ones(BEATS), channel=3))
    assert outcome(tmp_path, paced(frames), SECOND=2) == Outcome(flat(sent), [0, 0], 0, 0)


def test_frames_need_no_gap_between_lines_or_frames(tmp_path):
    sent = pictures(4)
    got = outcome(tmp_path, paced(map(packets, sent), gap=0, blanking=0), S_PS=9006, DEPTH=16)
    assert got == Outcome(flat(sent), [0] * 4, 0, 0)


@pytest.mark.parametrize("wide_dest", [0, 1])
def test_other_types_and_channels_are_dropped_with_their_errors(tmp_path, wide_dest):
    sent, junk, frames = pictures(2), np.arange(BEATS), []
    for picture in sent:
        lines = packets(picture)
        lines[0][0] &= ~SOF
        embedded, black = (packet(junk, it, CHANNEL) | ERROR for it in (EMBEDDED, OPTICAL_BLACK))
        others = [packet(junk, channel=CHANNEL ^ 1 << bit) | SOF | ERROR for bit in range(4)]
        others += [packet(junk, 0x2B ^ 1 << bit, CHANNEL) for bit in range(6)]
        others += [(lines[0] | SOF | ERROR) & ~VALID]
        frames.append([embedded | SOF, black, *lines[:2], *others, *lines[2:], embedded])
    got = outcome(tmp_path, paced(frames), WIDE_DEST=wide_dest)
    assert got == Outcome(flat(sent), [0, 0], 0, 0)


@pytest.mark.parametrize("line", [0, HEIGHT - 1])
@pytest.mark.parametrize("beat", [0, 3, BEATS - 1])
def test_a_packet_error_flags_its_frame_alone_and_costs_no_pixel(tmp_path, line, beat):
    sent = pictures(3)
    frames = [packets(picture) for picture in sent]
    frames[1][line][beat] |= ERROR
    assert outcome(tmp_path, paced(frames)) == Outcome(flat(sent), [0, 1, 0], 1, 0)


@pytest.mark.parametrize("max_width", [WIDTH, 48])
def test_a_bad_last_line_of_any_length_is_flagged(tmp_path, max_width):
    lengths = range(1, 2 * BEATS)
    sent = pictures(2 * len(lengths))
    frames = [packets(picture) for picture in sent]
    for lines, length in zip(frames[::2], lengths, strict=True):
        lines[-1] = packet(np.ones(length), channel=CHANNEL)
        lines[-1][-1] |= ERROR
    got = outcome(tmp_path, paced(frames), MAX_WIDTH=max_width)
    assert got.repaired == [1, 0] * len(lengths)
    assert (got.frames[1::2], got.bad_lines) == (flat(sent[1::2]), len(lengths))


def test_an_error_in_a_line_that_never_ends_stays_in_its_frame(tmp_path):
    sent = pictures(2)
    frames = [packets(picture) for picture in sent]
    frames[0][-1][-1] ^= ERROR | EOL
    got = outcome(tmp_path, paced(frames))
    assert (got.frames, got.repaired) == (flat(sent), [1, 0])


def test_an_overflow_at_any_beat_flags_its_frame_and_the_next_is_exact(tmp_path):
    """The stall starts a clock later in each odd frame, until it is too late to lose anything."""
    sent = pictures(2 * 48)
    frames = paced(map(packets, sent), gap=0, blanking=100)
    starts = LEAD + 2 * len(frames[0]) * np.arange(48)
    stalls = [(start + n, start + 55, STALL) for n, start in enumerate(starts)]
    got = outcome(tmp_path, frames, stalls, M_PS=10000, DEPTH=16)

    exact = [ours == theirs for ours, theirs in zip(got.frames, flat(sent), strict=True)]
    assert all(exact[1::2])
    assert got.repaired[1::2] == [0] * 48
    assert got.repaired[::2] == [1] * got.overflows + [0] * (48 - got.overflows)
    assert all(exact[2 * got.overflows :])
    assert not any(exact[: 2 * got.overflows - 2 : 2])
    assert exact[2 * got.overflows - 2]  # it overflowed on its very last beat
    assert got.bad_lines == 0


def test_a_lost_rest_is_padded_before_the_next_frame_comes(tmp_path):
    """Padding that began only with the next frame would overflow that one too."""
    sent = pictures(3, height=40)
    got = outcome(tmp_path, paced(map(packets, sent)), [(LEAD, LEAD + 150, STALL)], HEIGHT=40)
    assert (got.frames[1:], got.repaired, got.overflows) == (flat(sent[1:]), [1, 0, 0], 1)
    assert got.frames[0][:32] == flat(sent)[0][:32]
    assert not any(got.frames[0][40:])


def test_frames_that_find_the_fifo_full_are_dropped_whole_and_counted(tmp_path):
    sent = pictures(5)
    frames = paced(map(packets, sent), blanking=100)
    got = outcome(tmp_path, frames, [(0, LEAD + 2 * len(frames[0]) + 90, STALL)], M_PS=10000)
    assert (got.frames[1:], got.repaired, got.overflows) == (flat(sent[3:]), [1, 0, 0], 3)


@pytest.mark.parametrize("clocks", [1, 20])
def test_a_reset_in_mid_frame_drops_the_rest_and_zeroes_the_counters(tmp_path, clocks):
    sent = pictures(3)
    frames = [packets(picture) for picture in sent]
    frames[0][0][-1] |= ERROR
    got = outcome(tmp_path, paced(frames), [(LEAD + 50, LEAD + 50 + clocks, RESET)])
    assert got == Outcome(flat(sent[1:]), [0, 0], 0, 0)


def parallel(lines, sync="pulse"):
    """The pins through one frame. The data pins carry on in the blanking."""
    body = np.concatenate([np.r_[idle(5) + (77 << 2), line << 2 | HREF] for line in lines])[5:]
    if "pulse" in sync:
        words = np.r_[idle(4), idle(3) + VSYNC, idle(4), body, idle(60)]
    else:
        words = np.r_[idle(4), body | VSYNC, idle(60)]
    return words ^ VSYNC if "low" in sync else words


@pytest.mark.parametrize(
    ("sync", "ppc", "bits", "s_ps"),
    [
        ("pulse", 4, 10, 3002),
        ("low pulse", 2, 12, 13468),
        ("level", 1, 10, 10000),
        ("low level", 4, 8, 41018),
    ],
)
def test_parallel_frames_arrive_exact(tmp_path, sync, ppc, bits, s_ps):
    sent = pictures(3, bits)
    frames = [parallel(picture, sync) for picture in sent]
    got = outcome(tmp_path, frames, DVP=1, PPC=ppc, BITS=bits, S_PS=s_ps)
    assert got == Outcome(flat(sent, ppc, bits), [0, 0, 0], 0, 0)


def test_a_parallel_line_of_any_wrong_length_flags_its_frame_alone(tmp_path):
    lengths = [length for length in range(WIDTH - 9, WIDTH + 10) if length != WIDTH]
    sent, frames = pictures(len(lengths)), []
    for picture, length in zip(sent, lengths, strict=True):
        frames += [parallel([*picture[:-1], idle(length)]), parallel(picture)]
    got = outcome(tmp_path, frames, DVP=1)
    assert (got.frames[1::2], got.repaired) == (flat(sent), [1, 0] * len(lengths))
    assert got.bad_lines == sum(length % 4 != 0 for length in lengths)


def test_a_parallel_frame_that_began_before_the_reset_is_dropped(tmp_path):
    sent = pictures(2)
    got = outcome(tmp_path, map(parallel, sent), [(0, LEAD + 60, RESET)], DVP=1)
    assert got == Outcome(flat(sent[1:]), [0], 0, 0)
