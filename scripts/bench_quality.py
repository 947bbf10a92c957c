"""Measure how much glare each method removes, on simulated clips, and check `night`'s targets.

FOLDER holds HDR photographs (.hdr, .exr). Without it, only the built-in scenes are scored.
Exits with 1 if a target is missed, or if its trial ran and could not measure it in every scene.
"""

import json
import math
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean

import click

from unglare.model.errors import InputError
from unglare.quality import response, trials
from unglare.quality.methods import METHODS, Methods
from unglare.quality.scenes import Variant, photographs_in
from unglare.quality.trials import TRIALS

Samples = dict[str, dict[str, list[float]]]  # by measure, then by method

_JUDGED = "night"  # the method that the targets are for
_HIGHER_IS_BETTER = {trials.CONTRAST, trials.RED_KEPT, response.WHITE, response.DARK_CODES}
_AVERAGED = {trials.RATIO, trials.OWN_RATIO, trials.HUE, trials.CONTRAST}  # else the worst counts


@dataclass(frozen=True)
class _Outcome:
    samples: Samples
    unmeasured: Counter[tuple[str, str]] = field(default_factory=Counter)  # by measure and method


@dataclass(frozen=True)
class _Target:
    trial: str
    measure: str
    statistic: str
    limit: float


_TARGETS = [
    *(_Target(it, trials.RATIO, "mean", 0.40) for it in ("lamps", "real", "pan")),
    *(_Target(it, trials.RATIO, "mean", 0.55) for it in ("exponent-3", "exponent-2", "gaussians")),
    *(
        _Target(it, ghosts, "worst", 1000)
        for it in ("lamps", "real", "pan")
        for ghosts in (trials.GHOSTS, trials.GHOSTS_OFF)
    ),
    *(_Target(it, trials.RED_KEPT, "worst", 0.99) for it in ("tail", "red")),
    _Target("contrast", trials.CONTRAST, "mean", 1.2),
    _Target("contrast", trials.CONTRAST, "worst", 0.7),
    _Target("daylight", trials.CHANGED, "worst", 0),
    _Target("tones", response.WHITE, "worst", 255),
    _Target("exposure", response.SETTLING, "worst", 25),
    _Target("exposure", response.HUNTING, "worst", 0),
]


def _summary(measure: str, samples: list[float]) -> dict[str, float]:
    worst = min(samples) if measure in _HIGHER_IS_BETTER else max(samples)
    return {"mean": fmean(samples), "worst": worst, "samples": len(samples)}


def _run(name: str, variants: list[Variant], methods: Methods) -> _Outcome:
    click.echo(f"{name}...", err=True)
    outcome = _Outcome(defaultdict(lambda: defaultdict(list)))
    for variant in variants:
        for measure, method, value in TRIALS[name].scores(variant, methods):
            if value is None or math.isnan(value):
                outcome.unmeasured[measure, method] += 1
            else:
                outcome.samples[measure][method].append(value)
    return outcome


def _misses(outcomes: dict[str, _Outcome]) -> Iterator[str]:
    for it in (target for target in _TARGETS if target.trial in outcomes):
        outcome, what = outcomes[it.trial], f"{it.trial}: {it.statistic} {it.measure}"
        if not (samples := outcome.samples.get(it.measure, {}).get(_JUDGED)):
            yield f"{what} was not measured"
            continue
        if lost := outcome.unmeasured[it.measure, _JUDGED]:
            yield f"{what} lacks {lost} of its {lost + len(samples)} samples"
        value = _summary(it.measure, samples)[it.statistic]
        if value < it.limit if it.measure in _HIGHER_IS_BETTER else value > it.limit:
            yield f"{what} is {value:,.6g}, against {it.limit:,g}"


def _cell(measure: str, samples: list[float] | None) -> str:
    if not samples:
        return ""
    it = _summary(measure, samples)
    if measure in _AVERAGED and len(samples) > 1:
        return f"{it['mean']:.2f} ({it['worst']:.2f})"
    return f"{it['worst']:,}" if isinstance(it["worst"], int) else f"{it['worst']:.2f}"


def _table(results: dict[str, Samples], methods: Methods) -> str:
    """In Markdown, with the rows of one measure together."""
    rows = [["Measure: mean (worst), or worst", "Samples", *methods]]
    for measure in dict.fromkeys(measure for it in results.values() for measure in it):
        rows.append([f"**{measure.capitalize()}**", *[""] * (len(methods) + 1)])
        for name, samples in results.items():
            if by_method := samples.get(measure):
                cells = [_cell(measure, by_method.get(method)) for method in methods]
                rows.append([TRIALS[name].title, str(max(map(len, by_method.values()))), *cells])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


@click.command(help=__doc__)
@click.argument("folder", required=False, type=click.Path(file_okay=False, path_type=Path))
@click.option("--only", type=click.Choice(list(TRIALS)), multiple=True, help="These trials.")
@click.option("--method", type=click.Choice(list(METHODS)), multiple=True, help="These methods.")
@click.option("--variants", type=click.IntRange(1), help="Scenes in a trial.  [default: 4 or 12]")
@click.option("--seed", type=click.IntRange(0), default=0, help="For the scenes and the noise.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def main(
    folder: Path | None,
    only: tuple[str, ...],
    method: tuple[str, ...],
    variants: int | None,
    seed: int,
    as_json: bool,
) -> None:
    names = only or [name for name, trial in TRIALS.items() if folder or not trial.variants]
    if not folder and any(TRIALS[name].variants for name in names):
        raise click.UsageError("these trials need a FOLDER of HDR photographs")
    methods = {name: METHODS[name] for name in method or METHODS}
    outcomes = {}
    try:
        photographs = photographs_in(folder) if folder else ()
        for name in names:
            count = (variants or TRIALS[name].variants) if TRIALS[name].variants else 1
            outcomes[name] = _run(
                name, [Variant(photographs, n, seed) for n in range(count)], methods
            )
    except InputError as error:
        raise click.UsageError(str(error)) from None
    results = {name: it.samples for name, it in outcomes.items()}
    misses = list(_misses(outcomes)) if _JUDGED in methods else []
    if _JUDGED not in methods:
        click.echo(f"no target is checked without --method {_JUDGED}", err=True)
    if as_json:
        summaries = {
            name: {
                measure: {key: _summary(measure, it) for key, it in by_method.items()}
                for measure, by_method in samples.items()
            }
            for name, samples in results.items()
        }
        click.echo(json.dumps({"trials": summaries, "misses": misses}))
    else:
        click.echo("\n".join([_table(results, methods), *(f"MISSED {it}" for it in misses)]))
    sys.exit(bool(misses))


if __name__ == "__main__":
    main()
