"""The black level, from frames taken with the lens capped."""

from collections.abc import Sequence

import numpy as np
from scipy.ndimage import median_filter

from unglare.calibration import plots
from unglare.calibration.finding import Finding, in_file_units, listed, note_rivals, with_entry
from unglare.calibration.shot import Reals, Shot, inliers, rounded, tiles
from unglare.model.errors import InputError
from unglare.model.tuning import Tuning
from unglare.notes import counted, note
from unglare.web.report import Figure

# As shares of full scale.
_HIGHEST, _MOST_UNEVEN = 0.2, 0.01
_TILE, _NEIGHBOURS = 16, 31


def measure(shots: Sequence[Shot], held: Tuning) -> Finding:
    shot = shots[0]
    for it in shots:
        _check_dark(it)
    planes = shot.sites(np.average([it.mean for it in shots], 0, [len(it.frames) for it in shots]))
    bad_rows, bad_columns = (_bad_lines(planes, axis) for axis in (2, 1))
    on_good_lines = ~(bad_rows[:, :, None] | bad_columns[:, None])
    sound = on_good_lines & np.stack([inliers(it, _least_spread(it)) for it in planes])
    black = planes.mean(axis=(1, 2), where=sound, dtype=np.float64)

    at_zero = float(np.mean(shot.frames == 0))
    if at_zero > 0.01:
        note(
            f"{at_zero:.0%} of the samples are 0, so the sensor has cut its noise off there, and "
            "shadows will be too bright; raise its black offset if you can"
        )
    rest = np.where(sound, planes - black[:, None, None], 0)
    evenness = tiles(rest, _TILE, _TILE).mean(axis=(-1, -2))
    unevenness = float(np.sqrt(np.mean(evenness**2)))
    hot = int(np.count_nonzero(on_good_lines & ~sound))
    places = shot.sites(np.indices(shot.mean.shape, np.uint16))
    rows = np.unique(places[:, 0, :, 0][bad_rows]).tolist()
    columns = np.unique(places[:, 1, 0, :][bad_columns]).tolist()

    note_rivals(held, "outranks it", "black.level", "degamma.black", "balance.black", "bloom.black")
    level = rounded(black * in_file_units(held, shot.bits), 2)
    return Finding(
        with_entry(held, "sensor.black", "gain", shot.gain, level),
        {
            "black": rounded(black, 2),
            "gain": shot.gain,
            "hot_pixels": hot,
            "bad_columns": columns,
            "bad_rows": rows,
            "unevenness": rounded(unevenness, 3),
        },
        {
            "black level": f"{listed(rounded(black, 2))} (R, Gr, Gb, B) at a gain of {shot.gain:g}",
            "left out": f"{counted(hot, 'hot or dead pixel')}, {_lines(columns, 'bad column')}, "
            f"{_lines(rows, 'bad row')}",
        },
        {"RMS unevenness of black": f"{unevenness:.2f} counts"},
        _figures(planes, evenness.mean(axis=0), black),
    )


def _check_dark(shot: Shot) -> None:
    full, planes = 2**shot.bits - 1, shot.sites(shot.mean)
    levels = np.median(tiles(planes, _TILE, _TILE).reshape(-1, _TILE**2), axis=1)
    low, middle, high = np.percentile(levels, (1, 50, 99))
    if middle > _HIGHEST * full or high - low > _MOST_UNEVEN * full:
        raise InputError(
            f"{shot.name} is no dark frame: its levels run from {low:.0f} to {high:.0f} of "
            f"{full}; cap the lens, and keep all light from the sensor's back"
        )


def _least_spread(plane: Reals) -> float:
    """Coarse steps, or noise that is cut off at 0, can make the median deviation 0."""
    return max(float(np.ptp(np.percentile(plane, (2.3, 97.7)))) / 4, 0.5)


def _bad_lines(planes: Reals, axis: int) -> np.typing.NDArray[np.bool_]:
    """Rows or columns that stand out from their neighbours. A few hot pixels do not make one."""
    spread, middle = max(map(_least_spread, planes)), np.median(planes, (1, 2), keepdims=True)
    means = (planes - middle).clip(-6 * spread, 6 * spread).mean(axis=axis)
    steps = means - median_filter(means, (1, _NEIGHBOURS), mode="mirror")
    return np.asarray(~inliers(steps, spread / 6, axis=1))


def _lines(places: list[int], noun: str) -> str:
    return counted(len(places), noun) + (f" ({listed(places)})" if 0 < len(places) <= 4 else "")


def _figures(planes: Reals, evenness: Reals, black: Reals) -> list[Figure]:
    figures: list[Figure] = []
    caption = "The mean of each column. The dashed line is the black level of green"
    with plots.plot(figures, caption, "column", "counts") as axes:
        for plane, (site, colour) in zip(planes, plots.SITE_COLOURS.items(), strict=True):
            columns = 2 * np.arange(plane.shape[1])
            axes.plot(columns, plane.mean(axis=0), color=colour, label=site, linewidth=0.7)
        axes.axhline(black[1], color=plots.ACCENT, linestyle="--")
        reach = 2 * _least_spread(planes[1])
        axes.set_ylim(black.min() - reach, black.max() + reach)
    caption = "What one level for each site leaves, in counts. A leak of light would show here"
    with plots.plot(figures, caption, "column", "row") as axes:
        plots.signed_map(axes, evenness, (2 * planes.shape[2], 2 * planes.shape[1]))
    return figures
