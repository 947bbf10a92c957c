"""The lens's veil, from a picture of one lamp in the dark."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from unglare.calibration import plots
from unglare.calibration.finding import Finding, in_file_units
from unglare.calibration.shot import NEARLY, Reals, Shot, rounded
from unglare.camera.lens import Lens
from unglare.camera.profile import Glare
from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline
from unglare.model.tuning import Tuning
from unglare.notes import note
from unglare.web.report import Figure

_SECTORS, _RING_STEP = 20, 1.12
_LEAST_CORE = 12  # clipped greens
# As shares of full scale.
_VISIBLE, _BRIGHTEST_ROOM = 0.008, 0.1
_WORST_MISFIT = 0.3


@dataclass(frozen=True)
class _Cells:
    """Rings round the lamp, each cut into sectors, over one plane of green."""

    distance: Reals  # of each sample, in the frame's pixels
    labels: NDArray[np.intp]  # of each sample's cell; 0 in the core
    radius: float  # of the core

    @classmethod
    def round(cls, core: NDArray[np.bool_]) -> "_Cells":
        rows, columns = np.nonzero(core)
        y = 2 * (np.arange(core.shape[0])[:, None] - rows.mean())
        x = 2 * (np.arange(core.shape[1]) - columns.mean())
        distance, radius = np.hypot(x, y), 2 * np.sqrt(core.sum() / np.pi)
        ring = np.log(distance.clip(1) / (1.15 * radius + 2)) // np.log(_RING_STEP)
        sector = (np.arctan2(y, x) / (2 * np.pi) % 1 * _SECTORS).astype(int) % _SECTORS
        labels = np.where((ring < 0) | core, 0, 1 + ring * _SECTORS + sector)
        return cls(distance, labels.astype(np.intp), float(radius))

    def means(self, plane: Reals) -> Reals:
        counts = np.bincount(self.labels.flat)[1:]
        sums = np.bincount(self.labels.flat, plane.ravel())[1:]
        return np.asarray(sums[counts > 0] / counts[counts > 0])


def measure(shots: Sequence[Shot], held: Tuning, *, ratio: float | None) -> Finding:
    shot = shots[0]
    green = _green(shot)
    core = _core(shot, green)
    cells = _Cells.round(core)
    distances, levels = cells.means(cells.distance), cells.means(green)
    peak, exponent, room, law = _power_law(distances / cells.radius, levels)
    seen = law > _VISIBLE
    shares = (levels - room)[seen] / law[seen]
    misfit = _checked_misfit(shot, room, shares)
    if not 1.9 <= exponent <= 3.1:
        note(f"`veil` fits exponents from 2 to 3, so it follows one of {exponent:.1f} only in part")

    settings, white = _veil_settings(shares, core), _white(shot, green[core])
    changes: dict[str, object] = dict(settings)
    if white:
        changes["sensor.white"] = (white + 1) * in_file_units(held, shot.bits) - 1
    tuned = Shot(shot.name, shot.frames, shot.tuning.with_sensor(white=white))
    before, after = (tuned.through("night", it, settings, 2) for it in ("balance", "veil"))
    kept = cells.means(shot.sites(after)[1]) / cells.means(shot.sites(before)[1]).clip(1e-6)
    left = float(np.abs(kept * levels - room)[seen].sum() / (levels - room)[seen].sum())
    reach = float(cells.radius * (peak / _VISIBLE) ** (1 / exponent))
    glare = ratio and _scattered_share(shots[1], ratio, cells, exponent, law, seen)

    figures = [
        Figure(caption, plots.displayed(4 * plots.shrunk(shot.sites(it)[1])))
        for caption, it in (
            ("Green, two stops up", before),
            ("The same after the veil block", after),
        )
    ]
    caption = "The veil in each sector of each ring"
    with plots.plot(figures, caption, "pixels from the lamp", "share of full scale") as axes:
        axes.loglog(distances, levels - room, ".", color=plots.ACCENT, label="measured")
        axes.loglog(distances, kept * levels - room, ".", color="#5ad18b", label="after veil")
        axes.loglog(distances, law, color=plots.QUIET, label=f"exponent {exponent:.2f}")
        axes.set_ylim(_VISIBLE / 20, 1)
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
    return Finding(
        changes,
        {
            "exponent": rounded(exponent, 2),
            "glare": glare and rounded(glare, 4),
            "reach": round(reach),
            "white": white,
            "strength": settings["veil.strength"],
            "misfit": rounded(misfit, 3),
            "veil_left": rounded(left, 3),
        },
        {
            "halo": f"falls with an exponent of {exponent:.2f}, and shows for {reach:.0f} pixels",
            "scattered": f"{glare:.1%} of all light" if glare else "unknown without --ratio",
            "clips at": f"{white or shot.white:g}",
            "veil.strength": f"{settings['veil.strength']:g}",
        },
        {"median error of the power law": f"{misfit:.1%}", "veil left by night": f"{left:.0%}"},
        figures,
    )


def _green(shot: Shot) -> Reals:
    """Gr, in shares of full scale."""
    return np.asarray((shot.sites(shot.mean)[1] - shot.black[1]) / shot.span)


def _core(shot: Shot, green: Reals) -> NDArray[np.bool_]:
    """Where the lamp clips. That may be below the white level that is known so far."""
    smooth = cv2.medianBlur(green.astype(np.float32), 3)
    top = smooth >= NEARLY * smooth.max()
    if smooth.max() < 0.5 or top.sum() < _LEAST_CORE:
        raise InputError(
            f"{shot.name} is too dark: no lamp clips in it; lengthen the exposure until a wide "
            "halo shows"
        )
    if top.mean() > 0.1:
        raise InputError(f"{top.mean():.0%} of {shot.name} is clipped; film one small lamp")
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(top.astype(np.uint8))
    areas = boxes[1:, cv2.CC_STAT_AREA]
    if (lamps := np.count_nonzero(areas > areas.max() / 10)) > 1:
        raise InputError(f"{shot.name} has {lamps} bright spots; film one lamp alone in the dark")
    return np.asarray(labels == 1 + areas.argmax())


def _power_law(distances: Reals, levels: Reals) -> tuple[float, float, float, Reals]:
    """The veil at a distance of 1, its exponent, the room's own light, and the fitted veil."""

    def veil(law: Reals) -> Reals:
        # The last factor allows for the lamp's own size, which would pass for a steeper fall.
        return np.asarray(law[0] * distances ** -law[1] * (1 + law[3] / distances**2))

    def errors(law: Reals) -> Reals:
        expected = veil(law) + law[2]
        return np.asarray((levels - expected) / (0.03 * np.abs(levels) + _VISIBLE / 20))

    bounds = ((0, 1, -1, -0.3), (10, 8, 1, 1))
    law = least_squares(errors, (1, 2.5, 0, 0), bounds=bounds, loss="soft_l1").x
    return float(law[0]), float(law[1]), float(law[2]), veil(law)


def _checked_misfit(shot: Shot, room: float, shares: Reals) -> float:
    if room > _BRIGHTEST_ROOM:
        raise InputError(f"the surround in {shot.name} is too bright; film one lamp in the dark")
    if len(shares) < 4 * _SECTORS:
        raise InputError(f"the lamp in {shot.name} has no halo to speak of; lengthen the exposure")
    misfit = float(np.median(np.abs(shares - 1)))  # which the rays of an iris barely move
    if misfit > _WORST_MISFIT:
        raise InputError(
            f"the light round the lamp in {shot.name} misses a halo's shape by {misfit:.0%}; "
            "film it before a black background"
        )
    return misfit


def _veil_settings(shares: Reals, core: NDArray[np.bool_]) -> dict[str, float]:
    """The block subtracts a round power law, so it holds back where the real veil is thinner."""
    night, plain = load_pipeline("night"), Tuning()
    strength, area = (
        float(str(plain.value(f"veil.{it}", night))) for it in ("strength", "min_area")
    )
    settings = {"veil.strength": rounded(strength * np.clip(np.percentile(shares, 10), 0, 1), 2)}
    if (half := 2 * int(core.sum())) < area:
        settings["veil.min_area"] = half
    return settings


def _white(shot: Shot, core: Reals) -> int | None:
    """The level at which the lamp clips, if that is below the known one."""
    level = int(np.percentile(core, 25) * shot.span + shot.black[1] + 0.5)
    return level if level < 0.997 * shot.white else None


def _scattered_share(
    short: Shot, ratio: float, cells: _Cells, exponent: float, law: Reals, seen: NDArray[np.bool_]
) -> float:
    """The veil, over the one that the simulator's lens would make if it scattered everything."""
    inside, green = cells.distance < cells.radius, _green(short)
    if short.clipped[inside].any():
        raise InputError(f"the lamp is clipped in {short.name} too; shorten that exposure")
    lamp = np.where(inside, green - green[~inside].mean(), 0)
    if lamp.max() < 0.05:
        raise InputError(f"{short.name} shows no lamp in that place; lengthen it, and hold still")
    height, width = green.shape
    light = np.dstack([ratio * lamp.astype(np.float32)] * 3)
    veil = Lens(Glare(glare=1, exponent=exponent), width, height).veil(light)[..., 1]
    share = float(np.median(law[seen] / cells.means(veil)[seen]))
    if share > 1:
        raise InputError(f"the halo holds more light than the lamp; a --ratio of {ratio:g} is low")
    return share
