"""What one would try on a finished picture instead, each with its usual settings."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from unglare.formats.pictures import Picture

_PATCH = np.ones((15, 15), np.uint8)
_HAZIEST_SHARE = 0.001
_HAZE_REMOVED, _LEAST_TRANSMISSION = 0.95, 0.1
_GUIDE_WINDOW, _GUIDE_EPSILON = (61, 61), 1e-3


def clahe(picture: Picture) -> Picture:
    """OpenCV's adaptive histogram equalisation, on the lightness."""
    lab = cv2.cvtColor(picture, cv2.COLOR_RGB2Lab)
    lab[..., 0] = cv2.createCLAHE(clipLimit=2, tileGridSize=(8, 8)).apply(lab[..., 0])
    return np.asarray(cv2.cvtColor(lab, cv2.COLOR_Lab2RGB), np.uint8)


def dehaze(picture: Picture) -> Picture:
    """The dark-channel prior, with a guided filter on the transmission."""
    dark = _dark_channel(cv2.split(picture))
    haziest = dark >= np.quantile(dark[::4, ::4], 1 - _HAZIEST_SHARE)
    airlight = picture[haziest].mean(axis=0).clip(1).tolist()
    planes = [plane.astype(np.float32) for plane in cv2.split(picture)]
    haze = _dark_channel([plane / air for plane, air in zip(planes, airlight, strict=True)])
    guide = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY).astype(np.float32) / 255
    transmission = _guided(1 - _HAZE_REMOVED * haze, guide).clip(_LEAST_TRANSMISSION, 1)
    clear = [(it - air) / transmission + air for it, air in zip(planes, airlight, strict=True)]
    return np.asarray(cv2.convertScaleAbs(cv2.merge(clear).clip(0)), np.uint8)


def _dark_channel(planes: Sequence[NDArray[Any]]) -> NDArray[Any]:
    return cv2.erode(reduce(np.minimum, planes), _PATCH)


def _guided(values: NDArray[Any], guide: NDArray[Any]) -> NDArray[Any]:
    """Smoothed, but not across the edges of `guide`."""

    def mean(plane: NDArray[Any]) -> NDArray[Any]:
        return cv2.blur(plane, _GUIDE_WINDOW)

    guide_mean, value_mean = mean(guide), mean(values)
    covariance = mean(guide * values) - guide_mean * value_mean
    slope = covariance / (mean(guide * guide) - guide_mean**2 + _GUIDE_EPSILON)
    return np.asarray(mean(slope) * guide + mean(value_mean - slope * guide_mean))
