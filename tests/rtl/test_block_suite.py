"""Our own blocks, under the suite that a user's block inherits too."""

import pytest

from tests.rtl_cases import Rig, classic
from unglare.model.catalog import block_types
from unglare.testing import BlockSuite
from unglare.testing.block_suite import race_a_commit, with_each_gap


class TestBuiltInBlocks(BlockSuite):
    blocks = block_types()
    ppcs = (1, pytest.param(2, marks=pytest.mark.long), 4)


@with_each_gap
def test_a_commit_races_a_frame_through_a_fork_and_links(gap):
    race_a_commit(Rig(classic()), gap)
