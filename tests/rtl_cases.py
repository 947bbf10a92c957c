"""Designs and benches that the tests of the RTL share."""

from functools import cache

from unglare.model.pipeline_file import load_pipeline
from unglare.rtl.composer import compose
from unglare.testing.rig import Rig, lone_block

__all__ = ["Rig", "classic", "lone_block"]


@cache
def classic(**params):
    return compose(load_pipeline("classic", **params))
