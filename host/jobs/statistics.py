"""A frame's statistics, as people read them."""

from collections.abc import Mapping

from unglare.model.description import Readings
from unglare.model.pipeline import Pipeline

Statistics = dict[str, Readings]


def labelled(pipeline: Pipeline, statistics: Mapping[str, Readings]) -> Statistics:
    """By instance, with names in place of codes."""
    return {
        name: {
            it.name: it.labels[values[it.name]] if it.labels else values[it.name]
            for it in pipeline.instances[name].block.statistics
        }
        for name, values in statistics.items()
    }
