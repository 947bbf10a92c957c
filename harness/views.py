"""Ready-made views of a waveform for GTKWave and Surfer, grouped by block."""

import re
from collections.abc import Mapping, Sequence

from unglare.harness.waveform import POSITIONS, Trace, Waveform

Groups = Mapping[str, Sequence[Trace]]

# GTKWave's trace flags.
_HEX, _DECIMAL, _BINARY = "@22", "@24", "@28"
_UNFOLDED, _FOLDED = ("@800200", "@1000200"), ("@c00200", "@1401200")  # a group's start and end
_ZOOM = -5.5  # about 20 clocks across the window
_LEAD_NS = 100
_CLOCK = "clock"
_NAMED_MARKERS = 26


def group_signals(
    waveform: Waveform, top: str, blocks: Mapping[str, tuple[str, Sequence[str]]]
) -> Groups:
    """`blocks` gives each block's scope, and the streams whose positions go with it."""

    def below(*scope: str) -> list[Trace]:
        return [signal for signal in waveform.signals if signal.path[:-1] == scope]

    groups = {_CLOCK: [waveform.find(f"{top}.aclk"), *below(POSITIONS)]}
    for name, (scope, streams) in blocks.items():
        own = (s for s in below(top, *scope.split(".")) if not s.path[-1].startswith("unused"))
        groups[name] = [
            *(signal for stream in streams for signal in below(POSITIONS, stream)),
            *own,
        ]
    return groups


def gtkwave_view(
    file_name: str, groups: Groups, shown: str, cursor: int, markers: Mapping[str, int]
) -> str:
    """Only the clock and the block `shown` are unfolded."""
    times = [*markers.values(), *[-1] * _NAMED_MARKERS][:_NAMED_MARKERS]
    lines = [
        f'[dumpfile] "{re.sub(r"[^ -~]", "_", file_name)}"',
        "[size] 1400 860",
        "[signals_width] 300",
        f"[timestart] {max(0, cursor - _LEAD_NS)}",
        f"*{_ZOOM} {cursor} {' '.join(map(str, times))}",
        *(f"[markername] {chr(ord('A') + index)}{name}" for index, name in enumerate(markers)),
    ]
    for name, signals in groups.items():
        start, end = _UNFOLDED if name in (_CLOCK, shown) else _FOLDED
        lines += [start, f"-{name}"]
        for signal in signals:
            base = (
                _BINARY if signal.bits == 1 else _DECIMAL if signal.path[0] == POSITIONS else _HEX
            )
            lines += [base, ".".join(signal.path) + signal.index]
        lines += [end, f"-{name}"]
    return "\n".join(lines) + "\n"


def surfer_view(groups: Groups, cursor: int) -> str:
    lines = []
    for name, signals in groups.items():
        lines += [f"divider_add {name}", *(f"variable_add {'.'.join(s.path)}" for s in signals)]
    return "\n".join([*lines, f"cursor_set {cursor}"]) + "\n"
