"""Each check of a parameter has its edge in the right place."""

import pytest

from unglare.model.catalog import block_class, block_types
from unglare.rtl import sources
from unglare.rtl.tools import find_tool

BLOCK_LIMITS = [("BITS", 8, 7), ("BITS", 16, 17), ("PPC", 1, 0), ("PPC", 2, 3)]


@pytest.mark.parametrize(
    ("name", "parameter", "legal", "illegal"),
    [
        *((name, *limit) for name in block_types() for limit in BLOCK_LIMITS),
        *((name, "PPC", most := block_class(name).max_ppc, 2 * most) for name in block_types()),
        ("fifo", "DEPTH", 2, 1),
        ("gather", "RATIO", 1, 0),
        ("line_buffer", "ABOVE_WIDTH", 8, 9),
        ("line_buffer", "REACH", 1, 0),
        ("scatter", "RATIO", 2, 3),
        ("veil", "MAX_HEIGHT", 8192, 8193),
        ("veil", "MAX_WIDTH", 8192, 8193),
    ],
)
def test_the_edge_of_elaboration(name, parameter, legal, illegal):
    def elaborate(value):
        options = "-g2005", "-tnull", f"-sug_{name}", f"-Pug_{name}.{parameter}={value}"
        return find_tool("iverilog").run(*options, *sources.needed_by([f"ug_{name}"]), check=False)

    assert elaborate(legal).returncode == 0
    assert "Unknown module type: ug_error_" in elaborate(illegal).stderr
