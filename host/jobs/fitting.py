"""Chooses the build parameters for a sensor, leaving alone those that the user has fixed."""

from collections.abc import Collection

from unglare.model.errors import InputError
from unglare.model.pipeline import PIXELS_PER_CLOCK, Pipeline

Size = tuple[int, int]


def raised_maximums(pipeline: Pipeline, size: Size, fixed: Collection[str]) -> dict[str, int]:
    """The maximums that must grow to hold `size`."""
    raised = {}
    for name, needed in zip(("max_width", "max_height"), size, strict=True):
        if (built := getattr(pipeline.params, name)) < needed:
            if name in fixed:
                raise InputError(
                    f"a frame of {size[0]}x{size[1]} does not fit {name}={built}; "
                    f"the core needs --param {name}={needed}"
                )
            raised[name] = needed
    return raised


def lowered_ppc(pipeline: Pipeline, width: int, fixed: Collection[str]) -> dict[str, int]:
    """The pixels per clock, if they must fall to divide `width`."""
    built = pipeline.params.ppc
    possible = max(ppc for ppc in PIXELS_PER_CLOCK if ppc <= built and width % ppc == 0)
    if possible == built:
        return {}
    if "ppc" in fixed:
        raise InputError(
            f"a width of {width} is no multiple of {built} pixels per clock; "
            f"the core needs --ppc {possible}"
        )
    return {"ppc": possible}


def as_flags(params: dict[str, int]) -> str:
    return " ".join(
        f"--ppc {value}" if name == "ppc" else f"--param {name}={value}"
        for name, value in params.items()
    )
