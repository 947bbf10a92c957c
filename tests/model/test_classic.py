"""The whole pipeline in the model, against the oracle."""

import numpy as np
import pytest
from hypothesis import given

from tests import oracle
from tests.model_cases import any_words, cases, on_every_path, scene
from unglare.model import native
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.stream import BAYER_ORDERS

BLOCKS = ("bloom", "demosaic", "wb_gamma")


def classic(path, bayer="rggb", bits=10, threads=1):
    runner = Runner(load_pipeline(bits=bits), streams=BLOCKS, threads=threads)
    runner.path, runner.bayer = path, bayer
    return runner


def check(runners, frames):
    first = runners[0]
    wanted = oracle.classic(frames, first.words, first.bayer, first.pipeline.params.bits)
    for frame, (pictures, statistics) in zip(frames, wanted, strict=True):
        for runner in runners:
            result = runner.process(frame)
            assert result.statistics == {"aec": statistics}
            for name in BLOCKS:
                assert np.array_equal(result.pictures[name], pictures[name]), (name, runner.path)


def on_all_paths(**options):
    return [classic(path, **options) for path in native.available_paths()]


@on_every_path
@pytest.mark.parametrize(("level", "colour"), [(400, (166, 142, 181)), (1023, (255, 255, 255))])
def test_known_answers(path, level, colour):
    assert (classic(path).process(np.full((16, 16), level)).pictures["wb_gamma"] == colour).all()


@pytest.mark.parametrize("bits", [8, 10, 12, 16])
@pytest.mark.parametrize("bayer", BAYER_ORDERS)
def test_every_depth_and_order(bayer, bits):
    rng = np.random.default_rng(bits)
    shapes = (16, 16), (17, 18), (31, 98)
    frames = [scene(rng, shape, bits, style) for shape in shapes for style in ("noise", "extremes")]
    check(on_all_paths(bayer=bayer, bits=bits), frames)


@given(cases)
def test_any_words(case):
    runners = on_all_paths(bayer=case.bayer, bits=case.bits, threads=case.threads)
    instances = runners[0].pipeline.instances
    words = {name: any_words(case.rng, it.block) for name, it in instances.items()}
    for runner in runners:
        runner.words = words
    check(runners, [case.frame() for _ in range(3)])


def test_every_width_round_the_vector_sizes():
    rng = np.random.default_rng(0)
    check(on_all_paths(), [scene(rng, (16, width), 10) for width in range(16, 134, 2)])


@pytest.mark.parametrize("height", [16, 17, 45])
def test_every_thread_count(height):
    rng = np.random.default_rng(height)
    runners = [it for count in (1, 2, 3, 7, 16, 17, 100) for it in on_all_paths(threads=count)]
    check(runners, [scene(rng, (height, 34), 10) for _ in range(2)])


def test_a_real_capture(shared_data):
    file = shared_data / "raw" / "infinite_checker_1920x1080_12bit_bggr.raw"
    frame = np.fromfile(file, "<u2").reshape(1080, 1920) >> 2
    check(on_all_paths(bayer="bggr", threads=2), [frame])
