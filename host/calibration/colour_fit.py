"""White balance and a matrix from the chart's patches, for the least mean CIEDE2000."""

from collections.abc import Callable
from dataclasses import dataclass

import colour
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize, minimize_scalar

from unglare.calibration.shot import Reals

_CHART = colour.CCS_COLOURCHECKERS["ColorChecker24 - After November 2014"]
_SRGB = colour.RGB_COLOURSPACES["sRGB"]

NAMES = tuple(name.partition(" (")[0] for name in _CHART.data)
# In linear sRGB, as the chart looks to an eye that has adapted to its light.
REFERENCE: Reals = colour.XYZ_to_RGB(
    colour.xyY_to_XYZ(list(_CHART.data.values())), _SRGB, _CHART.illuminant, "Bradford"
)
WHITE = 18

_GREYS = np.isin(
    np.arange(len(NAMES)), (19, 20, 21)
)  # white is yellowish, and flare tints the rest
_MIXING = ~np.eye(3, dtype=bool)
_STEP = 1e-5


@dataclass(frozen=True)
class Correction:
    wb: Reals
    matrix: Reals  # each row adds up to 1, so that grey stays grey
    flare: Reals  # what is first taken from each colour
    evening: Reals  # the weights of the light's terms, in the logarithm of a gain
    patches: Reals  # all of them, corrected and exposed


def errors(light: Reals) -> Reals:
    """CIEDE2000 of each patch, from (..., 24, 3) of linear sRGB."""
    return np.asarray(colour.difference.delta_E_CIE2000(_lab(light), _REFERENCE_LAB))


def best_exposure(light: Reals) -> float:
    """The factor that suits the chart best, since exposure is no part of a tuning."""
    rough = REFERENCE.sum() / light.sum()
    best = minimize_scalar(lambda it: errors(it * rough * light).mean(), bounds=(0.5, 2))
    return float(best.x * rough)


def fit(patches: Reals, terms: Reals | None, used: NDArray[np.bool_] | None = None) -> Correction:
    """With the `terms` of a surface over the chart, uneven light and grey flare are fitted too."""
    used = np.ones(len(patches), bool) if used is None else used
    wanted, seen = (it[used & _GREYS].sum(axis=0) for it in (REFERENCE, patches))

    def gains(trials: Reals) -> Reals:
        """Those after which the matrix gives the greys their own slight tint."""
        return np.asarray(np.linalg.inv(_matrices(trials)) @ wanted / seen)

    def corrected(trials: Reals) -> Reals:
        """A trial is six weights and an exposure, and then perhaps the flare and the evening."""
        light = patches * gains(trials)[:, None]
        if terms is not None:
            light = (light - trials[:, 7, None, None]) * np.exp(trials[:, 8:] @ terms.T)[..., None]
        return np.asarray(trials[:, 6, None, None] * light @ _matrices(trials).swapaxes(1, 2))

    def costs(trials: Reals) -> Reals:
        # Rounding the corner at 0 lets the search converge.
        return np.asarray(np.hypot(errors(corrected(trials))[:, used], 0.3).mean(axis=1))

    balanced = patches * wanted / seen
    weights = np.linalg.lstsq(balanced[used], REFERENCE[used], rcond=None)[0].T[_MIXING]
    scene = np.zeros(0 if terms is None else 1 + terms.shape[1])
    best = _least(costs, np.concatenate([weights, [1], scene]))[None]
    [wb] = gains(best)
    flare = best[0, 7:8].sum() / wb
    return Correction(wb / wb[1], _matrices(best)[0], flare, best[0, 8:], corrected(best)[0])


def left_out_errors(patches: Reals, terms: Reals | None) -> Reals:
    """Each patch's error, under all that is fitted to the other 23."""
    others = ~np.eye(len(patches), dtype=bool)
    return errors(np.array([fit(patches, terms, it).patches[~it][0] for it in others]))


def _least(costs: Callable[[Reals], Reals], start: Reals) -> Reals:
    """A call of `costs` is slow and its rows are not, so one call gives the slope too."""
    steps = _STEP * np.eye(len(start) + 1, len(start), -1)

    def cost_and_slope(point: Reals) -> tuple[float, Reals]:
        cost = costs(point + steps)
        return cost[0], (cost[1:] - cost[0]) / _STEP

    return np.asarray(minimize(cost_and_slope, start, jac=True, tol=0.02).x)


def _matrices(trials: Reals) -> Reals:
    matrices = np.zeros((len(trials), 3, 3))
    matrices[:, _MIXING] = trials[:, :6]
    matrices[:, ~_MIXING] = 1 - matrices.sum(axis=2)
    return matrices


def _lab(light: Reals) -> Reals:
    return np.asarray(colour.XYZ_to_Lab(light @ _SRGB.matrix_RGB_to_XYZ.T, _SRGB.whitepoint))


_REFERENCE_LAB = _lab(REFERENCE)
