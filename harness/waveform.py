"""Joins a recorder's segments into one waveform, with each stream's position as signals."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from unglare.harness.recorder import Mark, Position, Segment
from unglare.harness.subject import Subject, Tap

PERIOD_NS = 10
POSITIONS = "position"

_END_OF_HEADER = "$enddefinitions"
_DECLARATION = re.compile(r"\$(scope|upscope|var)\b(.*?)\$end", re.DOTALL)


@dataclass(frozen=True)
class Trace:
    """One signal. Several may share a code."""

    path: tuple[str, ...]
    bits: int
    code: str
    index: str = ""  # such as [7:0]
    kind: str = "wire"


@dataclass
class Waveform:
    signals: list[Trace]  # scope by scope
    changes: dict[int, dict[str, str]] = field(repr=False)  # by time in ns, then by code

    def find(self, path: str) -> Trace:
        return next(signal for signal in self.signals if ".".join(signal.path) == path)

    def samples(self, path: str, cycles: Sequence[int]) -> list[int | None]:
        """A signal in the middle of each of these clocks; None where it is unknown."""
        code, value = self.find(path).code, "x"
        wanted, found = {time_of(cycle) for cycle in cycles}, {}
        for time, changes in self.changes.items():
            value = changes.get(code, value)
            if time in wanted:
                found[time] = int(value, 2) if value.isdigit() else None
        return [found.get(time_of(cycle)) for cycle in cycles]

    def walk(self) -> Iterator[Trace | str | None]:
        """Each signal, each scope's name as it opens, and None as one closes."""
        scope: tuple[str, ...] = ()
        for signal in self.signals:
            while scope != signal.path[: len(scope)] or len(scope) >= len(signal.path):
                scope = scope[:-1]
                yield None
            yield from signal.path[len(scope) : -1]
            scope = signal.path[:-1]
            yield signal
        yield from (None for _ in scope)

    def write_vcd(self, path: Path) -> None:
        lines = ["$version unglare $end", "$timescale 1ns $end"]
        for item in self.walk():
            if isinstance(item, Trace):
                facts = item.kind, item.bits, item.code, item.path[-1], item.index
                lines.append(f"$var {' '.join(map(str, facts)).strip()} $end")
            else:
                lines.append(f"$scope module {item} $end" if item else "$upscope $end")
        lines.append(f"{_END_OF_HEADER} $end")
        prefixes = {s.code: "r" if s.kind == "real" else "b" * (s.bits > 1) for s in self.signals}
        for time, changes in self.changes.items():
            lines.append(f"#{time}")
            lines += (
                f"{prefix}{value} {code}" if (prefix := prefixes[code]) else f"{value}{code}"
                for code, value in changes.items()
            )
        path.write_text("\n".join(lines) + "\n", errors="surrogateescape")


def time_of(cycle: int) -> int:
    """The middle of a clock: its inputs are steady, and the edge that takes them is to come."""
    return cycle * PERIOD_NS + PERIOD_NS // 2


def channel_names(tap: Tap) -> Sequence[str]:
    return {1: ("pixel",), 3: ("r", "g", "b")}.get(tap.channels, ("c0", "c1"))


def assemble(subject: Subject, segments: Sequence[Segment], marks: Sequence[Mark]) -> Waveform:
    changes: defaultdict[int, dict[str, str]] = defaultdict(dict)
    recorded: list[Trace] = []
    added = {Trace((POSITIONS, "recording"), 1, "recording"): None}
    for segment, following in zip(segments, [*segments[1:], None], strict=True):
        header, _, body = segment.path.read_text(errors="surrogateescape").partition(_END_OF_HEADER)
        recorded = recorded or list(_declared(header))
        start = time_of(segment.first_cycle)
        _read_changes(body, start, changes)
        for cycle, clock in enumerate(segment.clocks, segment.first_cycle):
            now = changes[cycle * PERIOD_NS]
            changes[time_of(cycle)]["recording"] = now["recording"] = "1"
            for signal, value in _positions(subject, clock, marks):
                added[signal] = None
                now[signal.code] = (
                    "x" * signal.bits if value is None else f"{value:0{signal.bits}b}"
                )
        end = segment.first_cycle + len(segment.clocks)
        if following is None or following.first_cycle != end:
            # Nothing is known between two stretches, and a viewer should not show old values.
            unknown = {s.code: "x" * s.bits for s in (*recorded, *added) if s.kind != "real"}
            changes[time_of(end)] = unknown | {"recording": "0"}
    return Waveform([*added, *recorded], _only_changes(changes))


def _declared(header: str) -> Iterator[Trace]:
    scope: list[str] = []
    for keyword, text in _DECLARATION.findall(header):
        words = text.split()
        if keyword == "scope":
            scope.append(words[1])
        elif keyword == "upscope":
            scope.pop()
        else:
            kind, bits, code, name, *index = words
            # The outermost scope is the simulator's own.
            yield Trace((*scope[1:], name), int(bits), code, "".join(index), kind)


def _read_changes(body: str, start: int, changes: Mapping[int, dict[str, str]]) -> None:
    now = changes[start]
    for line in body.splitlines()[1:]:
        if line.startswith("#"):
            now = changes[start + int(line[1:]) * PERIOD_NS // 2]
        elif line.startswith(("b", "r")):
            value, _, code = line[1:].partition(" ")
            now[code] = value
        elif line.startswith(("0", "1", "x", "z")):
            now[line[1:]] = line[0]


def _positions(
    subject: Subject, clock: Mapping[str, Position], marks: Sequence[Mark]
) -> Iterator[tuple[Trace, int | None]]:
    """For each stream: where its next beat lies, the marker, and the pixel in the marked lane."""
    for stream, tap in subject.streams.items():
        at, mark = clock[stream], next((mark for mark in marks if mark.stream == stream), None)
        marked = mark is not None and mark.beat == at.beat and at.pixels is not None
        values: dict[str, tuple[int, int | None]] = {"marker": (1, int(marked))}
        values |= {"frame": (32, at.frame), "x": (16, at.x), "y": (16, at.y)}
        pixel = at.pixels and at.pixels[mark.x % tap.lanes if mark else 0]
        for channel, name in enumerate(channel_names(tap)):
            values[name] = tap.bits, pixel[channel] if pixel else None
        for name, (bits, value) in values.items():
            index = f"[{bits - 1}:0]" if bits > 1 else ""
            yield Trace((POSITIONS, stream, name), bits, f"{stream}.{name}", index), value


def _only_changes(values: Mapping[int, Mapping[str, str]]) -> dict[int, dict[str, str]]:
    current: dict[str, str] = {}
    changes = {}
    for time in sorted(time for time in values if values[time]):
        changes[time] = {
            code: new for code, new in values[time].items() if current.get(code) != new
        }
        current |= changes[time]
    return changes
