"""Blocks together in ways that no built-in pipeline has, with random words, sizes and stalls."""

import pytest

from tests.rtl_cases import Rig
from unglare.harness.pipeline_trace import Place, _plan
from unglare.model.pipeline_file import load_pipeline, parse_pipeline
from unglare.model.stream import BAYER_ORDERS, MIN_SIDE, Geometry
from unglare.rtl.composer import compose
from unglare.testing.block_suite import lint, race_a_commit
from unglare.testing.stimulus import STYLES

pytestmark = pytest.mark.usefixtures("quick_builds")


def chain(kind, blocks, **params):
    """Each block reads the last one before it that has an output."""
    tables, source = {}, "source"
    for slot, (block_type, options) in enumerate(blocks, 1):
        name = f"{block_type}_{slot}"
        tables[name] = {"type": block_type, "slot": slot, "from": source, "params": options}
        source = source if block_type == "zones" else name
    document = {"format_version": 1, "name": "chain", "params": params, "blocks": tables}
    ends = {"inputs": {"source": kind}, "outputs": {"result": source}}
    return compose(parse_pipeline(document | ends, "chain"))


def verify_any_words_and_sizes(design, frames):
    rig = Rig(design)
    built = rig.entering
    widths = range(MIN_SIDE, min(built.max_width, 80) + 1, built.width_step)
    heights = range(MIN_SIDE, min(built.max_height, 30) + 1)
    for stall in (0, 0.4):
        rig.bench.simulation.stall(stall, stall)
        rig.verify(
            rig.case(
                rig.frame(rig.rng.choice(widths), rig.rng.choice(heights), STYLES[index % 3]),
                rig.rng.choice(BAYER_ORDERS),
                None if index % 3 else rig.any_words(),
            )
            for index in range(frames)
        )


def test_blocks_that_are_told_their_size_after_each_that_changes_it():
    blocks = [
        ("degamma", {"extra_bits": 6}),
        ("crop", {}),
        ("zones", {}),
        ("resize", {"max_width": 70, "max_height": 45}),
        ("tone", {}),
        ("resize", {}),
        ("zones", {}),
        ("quantise", {"bits": 11}),
    ]
    design = chain("mono", blocks, bits=9, ppc=2, max_width=64, max_height=31)
    lint(design)
    verify_any_words_and_sizes(design, 30)
    race_a_commit(Rig(design), 0)


def test_a_trace_follows_a_pixel_through_a_crop_and_a_resize():
    pipeline = chain("mono", [("crop", {}), ("resize", {}), ("quantise", {})]).pipeline
    words = {
        "crop_1": {"bypass": 0, "left": 10, "top": 4, "width": 60, "height": 16},
        "resize_2": {"bypass": 0, "width": 20, "height": 32},
        "quantise_3": {},
    }
    for place in (Place("quantise_3", 0, 5, 21), Place("source", 0, 26, 14)):
        marks = _plan(pipeline, Geometry(80, 20), words, place).marks
        assert [(it.x, it.y) for it in marks] == [(26, 14), (16, 10), (5, 21), (5, 21)]


@pytest.mark.long
@pytest.mark.parametrize(
    ("bits", "ppc", "width", "height"), [(8, 8, 16, 16), (9, 1, 17, 17), (15, 4, 35, 32)]
)
def test_standard_built_for_tiny_frames(bits, ppc, width, height):
    pipeline = load_pipeline("standard", bits=bits, ppc=ppc, max_width=width, max_height=height)
    lint(design := compose(pipeline))
    verify_any_words_and_sizes(design, 18)
