from pathlib import Path

from unglare.testing import BlockSuite


class TestKnee(BlockSuite):
    blocks = (Path(__file__).parent / "knee",)
