"""Where a block that must know the size of its frames gets it from."""

from collections.abc import Mapping

from unglare.model.description import Block, Words, scalar
from unglare.model.errors import InputError
from unglare.model.pipeline import Instance, Pipeline
from unglare.rtl.registers import SYSTEM

SIDE_BITS = 16


def staged_size(
    pipeline: Pipeline, instance: Instance, words: Mapping[str, Words]
) -> dict[str, tuple[str, int]]:
    """For each of its two size ports, the Verilog that gives the staged value, and that at reset.

    A block upstream may by now hold a later frame's settings, so only staged ones will do.
    """
    params, resizers = pipeline.params, _resizers_before(instance, pipeline)
    ports = {}
    for axis, (side, most) in enumerate(
        (("width", params.max_width), ("height", params.max_height))
    ):
        source = _widened(f"staged_{SYSTEM}_{side}", most.bit_length())
        reset = scalar(words[SYSTEM][side])
        for it in resizers:
            assert it.block.size_fields
            fields = {field.name: field.bits for field in it.block.fields}
            name = it.block.size_fields[axis]
            own = _widened(f"staged_{it.name}_{name}", fields[name])
            source = f"(staged_{it.name}_bypass ? {source} : {own})" if "bypass" in fields else own
            if not words[it.name].get("bypass"):
                reset = scalar(words[it.name][name])
        ports[f"frame_{side}"] = source, reset
    return ports


def _resizers_before(instance: Instance, pipeline: Pipeline) -> list[Instance]:
    """Upstream first, along each block's first input."""
    makers = {stream: it for it in pipeline.instances.values() for stream in it.streams.values()}
    found, at = list[Instance](), instance
    while maker := makers.get(next(iter(at.sources.values()))):
        at = maker
        if at.block.size_fields:
            found.insert(0, at)
        elif type(at.block).geometries is not Block.geometries:
            raise InputError(
                f"{instance.name} must know the size of its frames, which {at.name} may change; "
                f"give {at.type} `size_fields`, or put it after {instance.name}"
            )
    return found


def _widened(net: str, bits: int) -> str:
    if bits > SIDE_BITS:
        return f"{net}[{SIDE_BITS - 1}:0]"
    return net if bits == SIDE_BITS else f"{{{SIDE_BITS - bits}'d0, {net}}}"
