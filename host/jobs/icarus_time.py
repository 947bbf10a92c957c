"""Warns of a long run in Icarus."""

from unglare.notes import note

# Fitted to `classic` at 1 and 4 px/clk, on one core. The pace varies about twofold.
_SECONDS_A_CLOCK = 3e-4
_SECONDS_A_PIXEL_AND_BLOCK = 3e-5
_WORTH_A_NOTE = 30  # seconds


def note_duration(
    size: tuple[int, int], frames: int | None, ppc: int, stall: float, blocks: int
) -> None:
    """`frames` is None if the input's length is not known."""
    pixels = size[0] * size[1] * (frames or 1)
    clocks = pixels / ppc / (1 - stall)
    seconds = clocks * _SECONDS_A_CLOCK + pixels * blocks * _SECONDS_A_PIXEL_AND_BLOCK
    if seconds >= _WORTH_A_NOTE:
        note(
            f"Icarus will take roughly {_in_words(seconds)}{'' if frames else ' for each frame'}; "
            "for less, use smaller or fewer frames, or --sim verilator",
            at_once=True,
        )


def _in_words(seconds: float) -> str:
    if seconds < 100:
        return f"{round(seconds, -1):.0f} seconds"
    minutes = seconds / 60
    return f"{minutes:.0f} minutes" if minutes < 100 else f"{minutes / 60:,.0f} hours"
