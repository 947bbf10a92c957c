"""Lays out the clocks round a mismatch for the report's drawing."""

from dataclasses import dataclass
from itertools import groupby

from unglare.harness.subject import Subject
from unglare.harness.tracing import Traced
from unglare.harness.waveform import POSITIONS, channel_names

CLOCKS_BEFORE, CLOCKS_AFTER = 12, 6
LABEL_WIDTH, CLOCK_WIDTH, ROW_HEIGHT = 150, 52, 28


@dataclass(frozen=True)
class Run:
    """Clocks with one value."""

    start: int
    length: int
    value: int | None


@dataclass(frozen=True)
class Row:
    name: str
    is_bit: bool
    runs: list[Run]


@dataclass(frozen=True)
class Waves:
    cycles: range
    focus: int  # counted from the first clock shown
    rows: list[Row]


def waves_of(subject: Subject, traced: Traced) -> Waves:
    """The handshake, place and pixel of the stream at fault."""
    (stream, focus), waveform = traced.focus, traced.waveform
    tap = subject.streams[stream]
    first = max(traced.first_cycle, focus - CLOCKS_BEFORE)
    cycles = range(first, min(traced.last_cycle, focus + CLOCKS_AFTER) + 1)
    paths = {
        net.rpartition(".")[2]: f"{subject.top}.{net}"
        for role, net in tap.nets.items()
        if role != "data"
    }
    paths |= {
        name: f"{POSITIONS}.{stream}.{name}" for name in ("frame", "y", "x", *channel_names(tap))
    }
    rows = []
    for name, path in paths.items():
        runs: list[Run] = []
        for value, same in groupby(waveform.samples(path, cycles)):
            runs.append(Run(sum(run.length for run in runs), len(list(same)), value))
        rows.append(Row(name, waveform.find(path).bits == 1, runs))
    return Waves(cycles, focus - first, rows)
