"""A mesh of gains for each site, from pictures of an even field."""

from collections.abc import Sequence

import numpy as np

from unglare.calibration import plots
from unglare.calibration.finding import Finding, held_index, listed, note_rivals, with_entry
from unglare.calibration.shot import Reals, Shot, inliers, rounded, tiles
from unglare.model.errors import InputError
from unglare.model.stream import SITES
from unglare.model.tuning import Tuning
from unglare.web.report import Figure

_NODES, _CELLS = 16, 48  # along each side
_DARKEST = 0.1  # for the brightest green, as a share of full scale
_ROUGHEST = 0.03  # RMS, of what the mesh cannot follow
_MOST_GAIN = 7.99
_KEYS = [f"shading.gains_{site}" for site in SITES]


def measure(shots: Sequence[Shot], held: Tuning, *, kelvin: float | None) -> Finding:
    shot = shots[0]
    if kelvin is None and held_index(held, _KEYS[0]):
        raise InputError("the tuning has meshes for several lights; give this one's --kelvin")
    before = np.mean([_flat_field(it) for it in shots], axis=0)
    down, across = (_weights(side // 2) for side in shot.mean.shape)
    nodes = np.linalg.pinv(down) @ (1 / before) @ np.linalg.pinv(across).T
    roughness = _rms(down @ nodes @ across.T * before - 1)
    if roughness > _ROUGHEST or nodes.min() <= 0:
        raise InputError(
            f"{shot.name} is no flat field: it has too much detail or noise; put a diffuser on "
            "the lens, or film a blank wall out of focus"
        )
    nodes /= nodes.min(axis=(1, 2), keepdims=True)
    if nodes.max() > _MOST_GAIN:
        raise InputError(
            f"{shot.name} needs a gain of {nodes.max():.1f}, and {_MOST_GAIN} is the most; "
            "light it more evenly, or crop what the lens does not cover"
        )

    meshes = dict(zip(_KEYS, rounded(nodes, 3), strict=True))
    changes = dict(meshes)
    if kelvin:
        for key, mesh in meshes.items():
            changes |= with_entry(held, key, "kelvin", kelvin, mesh)
    note_rivals(held, "applies on top", "shading.gains", "shading.corner")
    after = np.mean([_cells(it, it.through("standard", "shading", meshes)) for it in shots], axis=0)
    spread = {name: _rms(_deviations(it)) for name, it in (("before", before), ("after", after))}
    worst = float(np.abs(_deviations(after)).max())
    corner = rounded((1 / nodes[:, :: _NODES - 1, :: _NODES - 1]).mean(axis=(1, 2)), 3)
    return Finding(
        changes,
        {
            "corner": corner,
            "max_gain": rounded(nodes.max(), 3),
            "kelvin": kelvin,
            "unevenness": {name: rounded(it, 4) for name, it in {**spread, "worst": worst}.items()},
        },
        {
            "light in a corner": f"{listed(corner)} (R, Gr, Gb, B) of the brightest",
            "highest gain": f"{nodes.max():.2f}",
        },
        {
            "RMS unevenness before": f"{spread['before']:.1%}",
            "after, through standard": f"{spread['after']:.2%}",
            "at the worst place": f"{worst:.2%}",
        },
        _figures(before, after, shot),
    )


def _flat_field(shot: Shot) -> Reals:
    if (share := shot.clipped.mean()) > 0.005:
        raise InputError(f"{share:.1%} of {shot.name} is clipped; shorten the exposure")
    if min(shot.mean.shape) < 4 * _CELLS:
        raise InputError(f"{shot.name} is too small; a mesh needs {4 * _CELLS} pixels a side")
    cells = _cells(shot, shot.through("standard", "black", {}))
    if (level := cells[1].max()) < _DARKEST or cells.min() <= 0:
        where = f"its green reaches {level:.0%} of full scale" if level < _DARKEST else "in part"
        raise InputError(f"{shot.name} is too dark ({where}); lengthen the exposure")
    return cells


def _cells(shot: Shot, mosaic: Reals) -> Reals:
    """The level of each site over a coarse grid, without faulty pixels and columns."""
    planes = shot.sites(mosaic)
    rows, columns = (_sampled(side) for side in planes.shape[1:])
    cells = tiles(planes[:, rows][:, :, columns], len(rows) // _CELLS, len(columns) // _CELLS)
    cells = cells.reshape(*cells.shape[:3], -1)
    return np.asarray(cells.mean(axis=-1, where=inliers(cells, 0.002, axis=-1)))


def _sampled(side: int) -> np.typing.NDArray[np.intp]:
    """As many places as fill the cells equally, spread from edge to edge."""
    return np.rint(np.linspace(0, side - 1, side - side % _CELLS)).astype(np.intp)


def _weights(side: int) -> Reals:
    """Of each node in each cell, along one side."""
    places = _sampled(side) / (side - 1) * (_NODES - 1)
    weights = np.maximum(1 - np.abs(places[:, None] - np.arange(_NODES)), 0)
    return np.asarray(weights.reshape(_CELLS, -1, _NODES).mean(axis=1))


def _deviations(cells: Reals) -> Reals:
    return np.asarray(cells / cells.mean(axis=(1, 2), keepdims=True) - 1)


def _rms(values: Reals) -> float:
    return float(np.sqrt(np.mean(values**2)))


def _figures(before: Reals, after: Reals, shot: Shot) -> list[Figure]:
    figures: list[Figure] = []
    caption = "From corner to corner: before (dashed) and after"
    with plots.plot(figures, caption, "share of the diagonal", "share of the brightest") as axes:
        places = (np.arange(_CELLS) + 0.5) / _CELLS
        for old, new, (site, colour) in zip(before, after, plots.SITE_COLOURS.items(), strict=True):
            axes.plot(places, old.diagonal() / old.max(), "--", color=colour)
            axes.plot(places, new.diagonal() / old.max(), color=colour, label=site)
    caption = "The unevenness that remains, in per cent. Dust would show here"
    with plots.plot(figures, caption, "column", "row") as axes:
        height, width = shot.mean.shape
        plots.signed_map(axes, 100 * _deviations(after).mean(axis=0), (width, height))
    return figures
