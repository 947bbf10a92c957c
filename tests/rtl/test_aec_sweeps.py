"""aec's two divisions in Verilog, where one more or less in the numerator changes the quotient."""

import numpy as np
import pytest

from tests.rtl_cases import Rig, lone_block

FREE = {"min_gain": 0, "max_gain": 255, "slew": 255, "black": 0}

# For each level, a word whose 64-fold is one short of a multiple of it, and one that is a multiple.
EDGES = [(level, word) for level in range(3, 256, 12) for word in (pow(-64, -1, level), level)]


@pytest.mark.parametrize(
    ("field", "others"),
    [
        ("highlight_limit", {"over_level": 0}),
        ("shadow_target", {"highlight_limit": 255, "noise_floor": 255, "over_level": 1023}),
    ],
    ids=["safe", "lift"],
)
def test_a_quotient_is_rounded_down(field, others):
    rig = Rig(lone_block("aec", 4))
    base = rig.model.words["aec"] | FREE | others

    def cases():
        for level, word in sorted(EDGES, key=lambda edge: edge[1] / edge[0]):  # a lift only rises
            for _ in range(8):  # for the filter to settle
                yield rig.case(np.full((16, 16), 4 * level), words={"aec": base | {field: word}})

    rig.verify(cases())
