"""Finds the 24-patch chart in a picture, and reads its patches."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from unglare.calibration.shot import Reals

COLUMNS, ROWS = 6, 4

_OUTLINE = np.array([(0, 0), (COLUMNS, 0), (COLUMNS, ROWS), (0, ROWS)], np.float32)
_CENTRES = np.array([(x + 0.5, y + 0.5) for y in range(ROWS) for x in range(COLUMNS)], np.float32)
_REACH = 0.22  # of what is read round a patch's centre, as a share of the pitch
_SQUARE = _REACH * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], np.float32)
_WORST_MISFIT = 0.55  # a badly lit chart has 0.4, and one upside down 0.8
_SEARCH_SIDE = 1280


@dataclass(frozen=True)
class Chart:
    corners: Reals  # as shares of the frame: at dark skin, bluish green, black and white

    def squares(self, shape: tuple[int, ...]) -> NDArray[np.int32]:
        """The four corners of what is read of each patch, in a picture of this shape."""
        corners = (self.corners * (shape[1], shape[0]) - 0.5).astype(np.float32)
        view = cv2.getPerspectiveTransform(_OUTLINE, corners)
        return np.rint(cv2.perspectiveTransform(_CENTRES[:, None] + _SQUARE, view)).astype(np.int32)

    def light_terms(self, places: Reals | None = None) -> Reals:
        """The terms of a quadratic surface at each patch, or at (..., 2) shares of the frame.

        Nothing is known of the light beyond the chart, so there they stay as at its edge.
        """
        view = cv2.getPerspectiveTransform(_OUTLINE, self.corners.astype(np.float32))
        centres = cv2.perspectiveTransform(_CENTRES[None], view)[0]
        low, high = self.corners.min(axis=0), self.corners.max(axis=0)
        within = ((centres if places is None else places) - low) / (high - low)
        x, y = np.moveaxis(2 * within.clip(0, 1) - 1, -1, 0)
        return np.stack([x, y, x * x, x * y, y * y], axis=-1)

    def read(self, picture: NDArray[Any]) -> Reals:
        """The mean of each patch."""
        means = []
        for square in self.squares(picture.shape).clip(0, np.subtract(picture.shape[1::-1], 1)):
            left, top, width, height = cv2.boundingRect(square)
            mask = np.zeros((height, width), np.uint8)
            cv2.fillConvexPoly(mask, square - (left, top), 1)
            inside = picture[top : top + height, left : left + width][mask > 0]
            means.append(inside.mean(axis=0, dtype=np.float64))
        return np.array(means)


def oriented(corners: Reals, light: Reals, reference: Reals) -> Chart | None:
    """The chart between these corners, whichever way up or mirrored. None if there is none."""
    away = corners - corners.mean(axis=0)
    clockwise = corners[np.argsort(np.arctan2(away[:, 1], away[:, 0]))]
    charts = [Chart(np.roll(clockwise[::way], turn, 0)) for way in (1, -1) for turn in range(4)]
    misfits = [_misfit(it.read(light), reference) for it in charts]
    return charts[np.argmin(misfits)] if min(misfits) < _WORST_MISFIT else None


def find_chart(light: Reals, reference: Reals) -> Chart | None:
    charts = (oriented(corners, light, reference) for corners in _candidates(light))
    return next(filter(None, charts), None)


def _candidates(light: Reals) -> Iterator[Reals]:
    """OpenCV wants a picture that looks right, so it gets one guess after another."""
    scale = min(_SEARCH_SIDE / max(light.shape), 2)
    small = cv2.resize(light, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    balanced = small / np.maximum(small.mean(axis=(0, 1)), 1e-9)
    for percentile in (97, 60):
        exposed = balanced / max(np.percentile(balanced, percentile), 1e-9)
        picture = (255 * exposed.clip(0, 1) ** 0.45).astype(np.uint8)
        for mirrored, channels in ((False, -1), (True, -1), (False, 1)):
            guess = np.ascontiguousarray(picture[:, :: -1 if mirrored else 1, ::channels])
            cv2.setRNGSeed(0)
            detector = cv2.mcc.CCheckerDetector.create()
            try:
                found = detector.process(guess)
            except cv2.error:  # it asserts on some pictures that hold no chart
                continue
            if found:
                box = np.array(detector.getBestColorChecker().getBox()) + 0.5
                corners = box / picture.shape[1::-1]
                yield (1, 0) + corners * (-1, 1) if mirrored else corners


def _misfit(patches: Reals, reference: Reals) -> float:
    """The share of the chart's contrast that no matrix and offset explain."""
    terms = np.column_stack([patches, np.ones(len(patches))])
    rest = reference - terms @ np.linalg.lstsq(terms, reference, rcond=None)[0]
    return float(np.linalg.norm(rest) / np.linalg.norm(reference - reference.mean(axis=0)))
