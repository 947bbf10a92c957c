"""Verifies a user's own AXI4-Stream module against their NumPy function."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from unglare.formats.clip import MAX_PIXELS
from unglare.formats.facts import Facts
from unglare.formats.inputs import Source, open_clip
from unglare.harness.checking import Check, Pair, Picture
from unglare.harness.mismatch import Mismatch
from unglare.harness.tracing import Traced
from unglare.harness.user_module import Beat, Sources, UserModule
from unglare.harness.verdict import Verdict
from unglare.jobs import arguments
from unglare.jobs.arguments import Location, Progress
from unglare.jobs.reporting import reported
from unglare.jobs.user_function import UserFunction
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor
from unglare.notes import counted, note

TEST_SIZE = (64, 48)
TEST_FRAMES = 4
SECOND_STALL = 0.3

_MOST_BITS = 16
_LANES = (1, 2, 4, 8)

Frames = Callable[[], Iterator[Picture]]


def check(
    files: Location | Sequence[Location],
    top: str,
    model: str | Callable[[Any], Any],
    source: Source | None = None,
    output: Location | None = None,
    *,
    params: Mapping[str, object] | None = None,
    includes: Sequence[Location] = (),
    defines: Mapping[str, object] | None = None,
    ports: Mapping[str, str] | None = None,
    drive: Mapping[str, int] | None = None,
    writes: Mapping[int, int] | Iterable[tuple[int, int]] = (),
    ppc: int | None = None,
    channels: int = 1,
    order: str = "gbr",
    out_bits: int | None = None,
    frames: int | None = None,
    skip: int = 0,
    stall: float | None = None,
    seed: int = 0,
    output_on_mismatch: Location | None = None,
    progress: Progress | None = None,
    **sensor: object,
) -> Verdict:
    """Compare the module `top` with `model`, a function of one frame or `FILE.py:FUNCTION`.

    A mismatch raises nothing: see the verdict's `passed`. Further keywords are those of `[sensor]`.
    """
    arguments.check_frames(frames)
    arguments.check_stalls(stall or 0, seed)
    wire_order = _wire_order(order, channels)
    if ppc is not None and ppc not in _LANES:
        raise InputError(f"--ppc must be 1, 2, 4 or 8, not {ppc}")
    function, facts = UserFunction.of(model), arguments.given_sensor(sensor)
    paths = [Path(file) for file in ([files] if isinstance(files, str | PathLike) else files)]
    sources = Sources(paths, top, params or {}, list(map(Path, includes)), defines or {})
    module = UserModule(sources, ports or {}, drive or {})
    accesses = list(writes.items() if isinstance(writes, Mapping) else writes)
    if accesses and not module.width_of("s_axi_awaddr"):
        raise InputError(f"{module.place}: --write needs AXI4-Lite ports; give --port s_axi=PREFIX")

    if source is None:
        bits = facts.bits or _whole_width(
            module, "s_axis_tdata", (ppc or 1) * channels, "--bits or --channels"
        )
        name, total = "test frames", frames or TEST_FRAMES
        read = _test_frames(facts.size or TEST_SIZE, channels, bits, total, seed)
    else:
        name, bits, read = _input_frames(source, facts, channels, skip, frames)
    entering = Beat(bits, ppc or _lanes(module, bits * channels), wire_order)
    if entering.width > module.width_of("s_axis_tdata"):
        raise InputError(
            f"{module.place}: {counted(entering.lanes, 'pixel')} of {bits * channels} bits do not "
            f"suit its input of {module.width_of('s_axis_tdata')} bits; check --bits and --ppc"
        )

    first = next(read())
    made = function.picture(first)
    samples = entering.lanes * made.shape[2]
    spare_bits_zero = out_bits is None
    out_bits = out_bits or _output_bits(module, samples, entering)
    leaving = Beat(out_bits, entering.lanes, _wire_order(order, made.shape[2]))
    if not 1 <= out_bits <= _MOST_BITS or leaving.width > module.width_of("m_axis_tdata"):
        raise InputError(f"{module.place}: its output cannot hold {samples} samples of --out-bits")
    for picture in (first, made):
        if picture.shape[1] % entering.lanes:
            raise InputError(
                f"a width of {picture.shape[1]} is not whole beats; change --size or --ppc"
            )

    def pairs() -> Iterator[Pair]:
        for index, frame in enumerate(read()):
            if progress:
                progress(index, None)
            yield frame, function.picture(frame, made.shape[2], out_bits)

    plain = Check(
        module.subject(entering, leaving), pairs, accesses, stall or 0, seed, spare_bits_zero
    )
    runs = [plain]

    def compare() -> Verdict:
        verdict = plain.verdict()
        if verdict.passed and plain.waits_for_ready(verdict.latency_cycles or 0):
            note(
                f"{top} raises tvalid only once tready is high; "
                "a sink that waits for tvalid, as AXI allows, would hang"
            )
        if stall is not None or not verdict.passed:
            return verdict
        runs.append(replace(plain, stall=SECOND_STALL))
        stalled = runs[-1].verdict()
        return verdict if stalled.passed else stalled

    def trace(_: Verdict, mismatch: Mismatch, file: Path) -> Traced:
        return runs[-1].trace(mismatch, file)

    title = f"{name}, {first.shape[1]}x{first.shape[0]}"
    return reported(compare, trace, title, output, output_on_mismatch)


def _test_frames(size: tuple[int, int], channels: int, bits: int, total: int, seed: int) -> Frames:
    """Noise, a ramp through every value, and the two extremes at random, in turn."""
    shape, full = (size[1], size[0], channels), 2**bits - 1
    if min(size) < 1 or size[0] * size[1] > MAX_PIXELS:
        raise InputError(f"--size {size[0]}x{size[1]} is not possible; give one such as 64x48")

    def read() -> Iterator[Picture]:
        rng = np.random.default_rng(seed)
        for index in range(total):
            if index % 3 == 0:
                yield rng.integers(0, full + 1, shape)
            elif index % 3 == 1:
                yield np.arange(np.prod(shape)).reshape(shape) % (full + 1)
            else:
                yield rng.integers(0, 2, shape) * full

    return read


def _input_frames(
    source: Source, sensor: Sensor, channels: int, skip: int, frames: int | None
) -> tuple[str, int, Frames]:
    if channels != 1:
        raise InputError("--input holds raw frames, which have one channel; drop it or --channels")
    clip, _ = open_clip(source, Facts(sensor), skip=skip, frames=frames)
    if not (clip.repeatable or clip.still):
        raise InputError("check reads --input more than once, so it cannot be a pipe; name a file")
    total = clip.count(frames or (2 if clip.still else None))
    return Path(clip.name).name, clip.bits, lambda: (f[..., None] for f in clip.frames(total))


def _whole_width(module: UserModule, role: str, samples: int, flag: str) -> int:
    width = module.width_of(role)
    if width % samples or not 1 <= width // samples <= _MOST_BITS:
        raise InputError(
            f"{module.place}: {width} bits of {role} leave the depth open; give {flag}"
        )
    return width // samples


def _lanes(module: UserModule, pixel_bits: int) -> int:
    """As many pixels as fill the input to within its padding, else one."""
    width = module.width_of("s_axis_tdata")
    lanes = next((n for n in _LANES if 0 <= width - n * pixel_bits < 8), 1)
    if lanes > 1 or width - pixel_bits >= 8:
        note(
            f"a beat of {width} bits is taken as {counted(lanes, 'pixel')}; "
            "else give --ppc or --channels"
        )
    return lanes


def _output_bits(module: UserModule, samples: int, entering: Beat) -> int:
    width = module.width_of("m_axis_tdata")
    if samples == 1:
        return min(width, _MOST_BITS)  # padding is zero, so it may as well be compared
    alike = width == module.width_of("s_axis_tdata") and samples * entering.bits == entering.width
    if alike or 0 <= width - samples * entering.bits < 8:
        return entering.bits
    return _whole_width(module, "m_axis_tdata", samples, "--out-bits")


def _wire_order(order: str, channels: int) -> tuple[int, ...]:
    if not 1 <= channels <= 3:
        raise InputError(f"--channels: a pixel has 1 to 3 channels, not {channels}")
    if sorted(order.lower()) != sorted("rgb"):
        raise InputError(f"--order must be r, g and b in some order, not '{order}'")
    return tuple(map("rgb".index, order.lower())) if channels == 3 else tuple(range(channels))
