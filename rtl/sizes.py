"""Where a block that must know the size of its frames gets it from.

A block upstream may by then hold a later frame's settings, so only staged ones will do.
"""

from unglare.model.description import Block
from unglare.model.errors import InputError
from unglare.model.pipeline import Instance, Pipeline
from unglare.rtl.registers import SYSTEM

SIDE_BITS = 16
SIDES = ("width", "height")


def staged_size(pipeline: Pipeline, instance: Instance) -> dict[str, str]:
    """The Verilog that gives the staged size at its first input, by the port that takes it."""
    sides = _size_before(instance, instance, pipeline)
    return {f"frame_{side}": source for side, source in zip(SIDES, sides, strict=True)}


def worked_out(instance: Instance) -> list[str]:
    """The nets that the block's own `ug_NAME_size` drives."""
    return [f"{instance.name}_staged_{side}" for side in SIDES]


def _size_before(at: Instance, asking: Instance, pipeline: Pipeline) -> list[str]:
    stream = at.source
    maker = next((it for it in pipeline.instances.values() if stream in it.streams.values()), None)
    if maker is None:
        most = pipeline.params.max_width, pipeline.params.max_height
        return [
            _widened(f"staged_{SYSTEM}_{side}", limit.bit_length())
            for side, limit in zip(SIDES, most, strict=True)
        ]
    if maker.block.size_inputs:
        return worked_out(maker)
    given = _size_before(maker, asking, pipeline)
    if maker.block.size_fields:
        bits = {field.name: field.bits for field in maker.block.fields}
        own = [_widened(f"staged_{maker.name}_{it}", bits[it]) for it in maker.block.size_fields]
        if not maker.block.can_be_bypassed:
            return own
        return [
            f"(staged_{maker.name}_bypass ? {a} : {b})" for a, b in zip(given, own, strict=True)
        ]
    if type(maker.block).geometries is not Block.geometries and not maker.block.keeps_size:
        raise InputError(
            f"{asking.name} must know the size of its frames, which {maker.name} may change; "
            f"give {maker.type} `size_fields`, or put it after {asking.name}"
        )
    return given


def _widened(net: str, bits: int) -> str:
    if bits > SIDE_BITS:
        return f"{net}[{SIDE_BITS - 1}:0]"
    return net if bits == SIDE_BITS else f"{{{SIDE_BITS - bits}'d0, {net}}}"
