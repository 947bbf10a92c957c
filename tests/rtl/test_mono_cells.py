"""The blocks that divide a frame into cells, on mono frames."""

import pytest

from tests.cell_cases import rig_for
from unglare.model.stream import BAYER_ORDERS


@pytest.mark.long
@pytest.mark.parametrize("block", ["shading", "zones", "tone"])
def test_the_verilog_equals_the_model(block):
    rig = rig_for(block, "mono", ppc=2)
    defaults = rig.model.words
    rig.verify(
        rig.case(rig.frame(50, 31) >> 1, bayer, words)
        for bayer in BAYER_ORDERS
        for words in (defaults, rig.any_words())
    )
