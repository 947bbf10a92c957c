"""Designs and benches that the tests of the RTL share."""

from functools import cache

import numpy as np

from tests.model_cases import any_words, scene
from unglare.harness.bench import Bench
from unglare.harness.comparison import differences
from unglare.harness.verification import Case, model_for, verify_cases
from unglare.model.catalog import block_class
from unglare.model.pipeline_file import block_alone, load_pipeline
from unglare.model.stream import Format, Geometry
from unglare.rtl.composer import compose


@cache
def classic(**params):
    return compose(load_pipeline("classic", **params))


@cache
def lone_block(block_type, ppc):
    kind = next(iter(block_class(block_type).accepts.values()))[0]
    return compose(block_alone(block_type, Format(kind, 10, ppc, 1920, 2160)))


class Rig:
    """A design in a bench, beside its model."""

    def __init__(self, design, seed=0, stall=0.0):
        self.design, self.pipeline = design, design.pipeline
        self.entering = self.pipeline.formats[self.pipeline.input]
        self.bench = Bench(design, seed=seed, stall=stall)
        self.model = model_for(self.pipeline)
        self.rng = np.random.default_rng(seed)

    def frame(self, width=32, height=16, style="noise"):
        return scene(self.rng, (height, width, self.entering.channels), self.entering.bits, style)

    def any_words(self):
        return {
            name: {
                key: word if isinstance(word, int) else tuple(map(int, word))
                for key, word in any_words(self.rng, instance.block).items()
            }
            for name, instance in self.pipeline.instances.items()
        }

    def case(self, frame, bayer=None, words=None):
        """The model's next frame. A Bayer order and words stay for the frames after it."""
        self.model.bayer = bayer or self.model.bayer
        self.model.words = self.legal(words or self.model.words, frame)
        return Case.of(self.model, frame)

    def legal(self, words, frame):
        size = Geometry(frame.shape[1], frame.shape[0])
        blocks = {name: instance.block for name, instance in self.pipeline.instances.items()}
        return {name: dict(block.made_legal(words[name], size)) for name, block in blocks.items()}

    def any_words_of_the_same_size(self, frame):
        """New words, except those that would change the size of a stream."""

        def sizes(words):
            found = self.pipeline.geometries(Geometry(*frame.shape[1::-1]), words).values()
            return [(geometry.width, geometry.height) for geometry in found]

        kept = self.model.words
        for name, words in self.any_words().items():
            for key, word in words.items():
                tried = self.legal(kept | {name: kept[name] | {key: word}}, frame)
                kept = tried if sizes(tried) == sizes(kept) else kept
        return kept

    def verify(self, cases):
        verdict = verify_cases(self.bench, cases)
        assert verdict.passed, verdict.first_mismatch.message
        return verdict

    def configure(self, width=32, height=16):
        """Commit a size and the model's words, and wait until they are in force."""
        geometry = Geometry(width, height, self.model.bayer)
        self.bench.stage(self.bench.changes(geometry, self.model.words))
        self.bench.commit()
        self.bench.wait_for("system.commit", 0)
        self.bench.wait_for("system.idle", 1)

    def faults(self, case, captured):
        found = differences(self.pipeline, 0, case.geometry, case.model, *captured)
        return [difference.first.message for difference in found]
