"""Broken streams: each is repaired and counted, and the next good frame is exact."""

from collections import Counter, deque
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pytest

from tests.rtl_cases import Rig, classic
from unglare.harness.driver import TLAST, TUSER
from unglare.model.stream import Geometry
from unglare.rtl.registers import INTERRUPTS

WIDTH, HEIGHT = 32, 16
ERRORS = ("short_lines", "long_lines", "short_frames", "stray_runs", "timeouts")
STREAM_ERROR = 1 << INTERRUPTS.index("stream_error")
TIMEOUT = 500
LONG_WAIT = 10_000  # clocks: enough for a timeout, and for the pipeline to empty
SILENCE = None  # in place of a beat


class Beat(NamedTuple):
    samples: np.ndarray
    first: bool
    last: bool


def repair(stream, beats_in_line):
    """What the table in rtl/README.md makes of a stream: whole frames, and the counters."""
    stream, frames, errors = deque(stream), [], Counter()

    def goes_on():
        return stream and stream[0] is not SILENCE and not stream[0].first

    def drop_until(ends):
        while stream and (stream[0] is SILENCE or not stream[0].first):
            if (beat := stream.popleft()) is not SILENCE and ends(beat):
                return

    while stream:
        if stream[0] is SILENCE:
            stream.popleft()
            continue
        if not stream[0].first:
            errors["stray_runs"] += 1
            drop_until(lambda beat: False)
            continue
        stream[0] = stream[0]._replace(first=False)
        frame, whole = [], HEIGHT * beats_in_line
        while len(frame) < whole and goes_on():
            frame.append((beat := stream.popleft()).samples)
            missing = -len(frame) % beats_in_line
            if beat.last and missing:
                errors["short_lines"] += 1
                frame += [beat.samples] * missing
            elif not beat.last and not missing:
                errors["long_lines"] += 1
                if len(frame) == whole:  # silence no longer matters
                    drop_until(lambda beat: beat.last)
                else:
                    while goes_on() and not stream.popleft().last:
                        pass
        if missing := whole - len(frame):
            silent = stream[0] is SILENCE
            errors["timeouts" if silent else "short_frames"] += 1
            frame += [frame[0] * 0 if silent else stream[0].samples] * missing
        frames.append(np.reshape(frame, (HEIGHT, WIDTH, 1)))
    return frames, dict(errors)


class Source:
    """Makes streams, and plays them into `classic`."""

    def __init__(self, ppc, stall, seed=0):
        self.rig = Rig(classic(ppc=ppc), seed, stall)
        self.bench, self.ppc, self.beats = self.rig.bench, ppc, WIDTH // ppc
        self.rig.configure(WIDTH, HEIGHT)
        self.bench.write("system.timeout", TIMEOUT)

    def lines(self, lengths, top=1024):
        """A start of frame, then lines of so many beats."""
        return [
            Beat(self.rig.rng.integers(0, top, self.ppc), y == x == 0, x == length - 1)
            for y, length in enumerate(lengths)
            for x in range(length)
        ]

    def frame(self, top=1024):
        return self.lines([self.beats] * HEIGHT, top)

    def with_line(self, y, length):
        return self.lines([length if at == y else self.beats for at in range(HEIGHT)])

    def send(self, beats):
        samples, first, last = map(np.array, zip(*beats, strict=True))
        self.bench.simulation.send(samples, first * TUSER | last * TLAST)
        self.bench.run_until(lambda: not self.bench.simulation.sending)

    def play(self, stream):
        """Gives the frames that the entrance should make, and the errors that it should count."""
        frames, errors = repair(stream, self.beats)
        for _ in frames:
            self.bench.expect(Geometry(WIDTH, HEIGHT))
        for silent, beats in groupby(stream, lambda beat: beat is SILENCE):
            if silent:
                self.bench.run(LONG_WAIT)
            else:
                self.send(beats)
        self.bench.wait_for("system.idle", 1)
        return frames, errors

    def begin(self, beats):
        self.bench.expect(Geometry(WIDTH, HEIGHT))
        self.send(beats)

    def counted(self):
        return {name: count for name in ERRORS if (count := self.bench.read(f"system.{name}"))}

    def assert_exact(self, frame):
        assert not self.rig.faults(self.rig.case(frame), self.bench.next_frame())


@pytest.fixture(params=[(4, 0), (4, 0.5), (1, 0), (1, 0.5)], ids="{0[0]} px, stall {0[1]}".format)
def source(request):
    return Source(*request.param)


BROKEN = {
    "a first line of one beat": (lambda s: s.with_line(0, 1), {"short_lines": 1}),
    "a line one beat short": (lambda s: s.with_line(5, s.beats - 1), {"short_lines": 1}),
    "a short last line": (lambda s: s.with_line(HEIGHT - 1, 3), {"short_lines": 1}),
    "a line one beat long": (lambda s: s.with_line(0, s.beats + 1), {"long_lines": 1}),
    "a long last line": (lambda s: s.with_line(HEIGHT - 1, 5 * s.beats), {"long_lines": 1}),
    "an early start": (lambda s: s.lines([s.beats] * 5), {"short_frames": 1}),
    "an early start in mid-line": (lambda s: s.frame()[:-3], {"short_frames": 1}),
    "a stop after one beat": (lambda s: [s.frame()[0], SILENCE], {"timeouts": 1}),
    "a stop between lines": (lambda s: [*s.lines([s.beats] * 5), SILENCE], {"timeouts": 1}),
    "a stop before the last beat": (lambda s: [*s.frame()[:-1], SILENCE], {"timeouts": 1}),
    "a rest that comes late": (
        lambda s: [*s.frame()[:43], SILENCE, *s.frame()[43:]],
        {"timeouts": 1, "stray_runs": 1},
    ),
    "several at once": (
        lambda s: s.lines([s.beats - 1, s.beats + 1, 1, 3 * s.beats]),
        {"short_lines": 2, "long_lines": 2, "short_frames": 1},
    ),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_repaired_frame_is_counted_and_feeds_no_control_loop(source, name):
    rig, bench, (broken, errors) = source.rig, source.bench, BROKEN[name]
    dark = source.frame(top=16)  # so that metering it moves the gain
    (repaired, good), _ = source.play(broken(source) + dark)

    pictures = {stream: queue.popleft() for stream, queue in bench.pictures.items()}
    assert not rig.faults(rig.case(repaired), (pictures, {}))
    rig.model.reset()
    rig.model.state["aec"]["frame"] = 1
    source.assert_exact(good)
    assert source.counted() == errors
    assert bench.read("system.irq_status") & STREAM_ERROR


def test_a_frame_with_no_start_is_dropped_and_counts_once(source):
    for runs in (1, 2):
        [good], _ = source.play(source.frame()[1:] + source.frame())
        source.assert_exact(good)
        assert source.counted() == {"stray_runs": runs}
    assert source.bench.read("system.irq_status") & STREAM_ERROR


def test_a_source_that_carries_on_through_a_reset_loses_only_that_frame(source):
    interrupted = source.frame()
    source.begin(interrupted[:100])
    source.bench.reset()
    source.send(interrupted[100:])
    source.rig.verify([source.rig.case(source.rig.frame())])
    assert source.counted() == {"stray_runs": 1}
    assert source.bench.read("system.frames_in") == 1


@pytest.mark.parametrize("clocks", [5, TIMEOUT + 20], ids=["in the silence", "in the repair"])
def test_a_reset_leaves_nothing_of_a_broken_frame(source, clocks):
    source.begin(source.lines([source.beats - 1, source.beats + 2])[:-1])
    source.bench.run(clocks)
    assert source.bench.read("system.timeouts") == (clocks > TIMEOUT)
    assert source.bench.read("system.frames_in") == 0
    source.bench.reset()
    source.rig.verify([source.rig.case(source.rig.frame())])
    assert source.counted() == {}
    assert not source.bench.read("system.irq_status") & STREAM_ERROR


def test_good_frames_count_no_error_however_far_apart(source):
    frames, _ = source.play([*source.frame(), SILENCE, *source.frame(), *source.frame()])
    for frame in frames:
        source.assert_exact(frame)
    assert (source.counted(), source.bench.read("system.frames_in")) == ({}, 3)
    assert not source.bench.read("system.irq_status") & STREAM_ERROR


def test_back_pressure_is_no_silence(source):
    source.bench.write("system.timeout", 1)
    source.bench.simulation.stall(0, 0.95)
    [good], _ = source.play(source.frame())
    source.assert_exact(good)
    assert source.counted() == {}


def test_a_timeout_frees_a_commit_and_can_be_set_while_that_waits(source):
    bench = source.bench
    bench.write("system.timeout", 0)
    source.begin(source.frame()[:43])
    bench.commit()
    bench.run(LONG_WAIT)
    assert (bench.read("system.commit"), bench.read("system.idle"), source.counted()) == (1, 0, {})
    bench.write("system.timeout", TIMEOUT)
    bench.wait_for("system.commit", 0)
    assert (bench.read("system.frames_out"), source.counted()) == (1, {"timeouts": 1})


@pytest.mark.long
def test_the_timeout_from_power_up_is_two_to_the_24():
    source = Source(4, 0)
    source.bench.reset()
    source.rig.configure(WIDTH, HEIGHT)
    source.begin(source.frame()[:43])
    source.bench.run(2**24 - LONG_WAIT)
    assert source.counted() == {}
    source.bench.run(2 * LONG_WAIT)
    assert source.counted() == {"timeouts": 1}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("ppc", [1, 4])
def test_a_random_mix_of_faults_is_repaired_as_the_table_says(ppc, seed):
    source = Source(ppc, seed / 2, seed)
    rng, stream = source.rig.rng, []
    for _ in range(30):
        clean = source.frame()
        rate = rng.choice([0, 1, 8]) / len(clean)
        for beat in clean:
            lost, doubled, first, last, silent = rng.random(5) < rate * np.array(
                [2, 2, 0.3, 2, 0.3]
            )
            beat = Beat(beat.samples, beat.first != first, beat.last != last)
            stream += [SILENCE] * int(silent) + [beat] * (0 if lost else 2 if doubled else 1)
    frames, errors = source.play([*stream, SILENCE, *source.frame()])

    assert set(errors) == set(ERRORS)
    assert source.counted() == errors
    np.testing.assert_array_equal(source.bench.pictures["raw"], frames)
    assert source.bench.read("system.frames_out") == len(frames)
