"""Times the model of `standard` against the nearest chain of OpenCV calls, one thread each."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np
from bench_model import interleaved_medians
from numpy.typing import NDArray

from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.tuning import Tuning

_EDGE_AWARE = {
    "rggb": cv2.COLOR_BayerRGGB2RGB_EA,
    "grbg": cv2.COLOR_BayerGRBG2RGB_EA,
    "gbrg": cv2.COLOR_BayerGBRG2RGB_EA,
    "bggr": cv2.COLOR_BayerBGGR2RGB_EA,
}


def measure(frame: NDArray[np.uint16], bayer: str, rounds: int = 20) -> dict[str, float]:
    """Median milliseconds for a 10-bit frame. Every block works: both make YUYV at two thirds."""
    width, height = (max(16, side // 3 * 2) for side in frame.shape[::-1])
    settings = {"resize.width": width, "resize.height": height, "colour_space.output": "yuyv"}
    tuning = Tuning().with_sensor(bayer=bayer).with_settings(settings)
    runner = Runner(load_pipeline("standard"), tuning, threads=1)
    before = cv2.getNumThreads()
    cv2.setNumThreads(1)
    try:
        jobs = partial(runner.process, frame), _opencv_chain(frame, bayer, (width, height))
        ours, theirs = interleaved_medians(jobs, rounds)
    finally:
        cv2.setNumThreads(before)
    return {"standard_ms": ours, "standard_opencv_ms": theirs, "standard_vs_opencv": theirs / ours}


def _opencv_chain(
    frame: NDArray[np.uint16], bayer: str, size: tuple[int, int]
) -> Callable[[], None]:
    """Like work at its cheapest: outputs made beforehand, and 8 bits wherever OpenCV needs them."""
    height, width = frame.shape
    wide = np.empty_like(frame)
    # Seen so, a pixel's neighbours are all of its own site.
    paired, median = (
        wide.reshape(height // 2, width, 2),
        np.empty((height // 2, width, 2), np.uint16),
    )
    narrow, smooth, luma, mapped = (np.empty_like(frame, np.uint8) for _ in range(4))
    gains = np.full_like(narrow, 160)
    rgb, mixed, gain = (np.empty((height, width, 3), np.uint8) for _ in range(3))
    small, yuyv = (np.empty((size[1], size[0], n), np.uint8) for n in (3, 2))
    ratio, counts = np.empty_like(narrow), np.empty(64, np.float32)
    matrix = np.array([[1.55, -0.4, -0.15], [-0.25, 1.45, -0.2], [-0.05, -0.5, 1.55]])
    curve = np.rint(255 * np.linspace(0, 1, 256) ** 0.45).astype(np.uint8)
    tone = cv2.createCLAHE(2, (8, 8))

    def chain() -> None:
        cv2.addWeighted(frame, 4.25, frame, 0, -255, wide)  # degamma and black
        cv2.medianBlur(paired, 3, median)  # defects
        cv2.convertScaleAbs(wide, narrow, 1 / 16)
        cv2.bilateralFilter(narrow, 5, 12, 2, smooth)  # denoise
        cv2.multiply(smooth, gains, narrow, 1 / 128)  # shading, white balance and exposure
        cv2.mean(narrow)  # zones and meters
        cv2.cvtColor(narrow, _EDGE_AWARE[bayer], rgb)
        cv2.transform(rgb, matrix, mixed)
        cv2.cvtColor(mixed, cv2.COLOR_RGB2GRAY, luma)
        for picture, channel in ((luma, 0), (mixed, 0), (mixed, 1), (mixed, 2)):
            cv2.calcHist([picture], [channel], None, [64], [0, 256], counts)
        tone.apply(luma, mapped)
        cv2.divide(mapped, luma, ratio, 64)
        cv2.multiply(mixed, cv2.cvtColor(ratio, cv2.COLOR_GRAY2RGB, gain), rgb, 1 / 64)
        cv2.LUT(rgb, curve, mixed)
        cv2.resize(mixed, size, small, interpolation=cv2.INTER_AREA)
        cv2.cvtColor(small, cv2.COLOR_RGB2YUV_YUYV, yuyv)

    return chain
