#!/usr/bin/env python3
"""Plants faults in a copy of the Verilog, one at a time, and lists those that the tests miss.

Status 1 means that one was missed which mutation/equivalents.toml does not explain.
"""

import json
import signal
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from mutation import equivalents, report
from mutation.campaign import Campaign, shuffled
from mutation.faults import Mutant

from unglare.model.errors import InputError, UnglareError

_PROJECT = Path(__file__).resolve().parents[1]


def _chosen(
    mutants: dict[str, Mutant], parts: tuple[str, ...], names: tuple[str, ...]
) -> list[Mutant]:
    for name in names:
        if name not in mutants:
            raise InputError(f"no mutant is called '{name}'; take its name from a new report")
    for part in parts:
        if not any(part in mutant.file for mutant in mutants.values()):
            raise InputError(f"no file has '{part}' in its path; try `bloom` or `rtl/lib`")
    named = [mutants[name] for name in set(names) or mutants]
    chosen = [it for it in named if not parts or any(part in it.file for part in parts)]
    if not chosen:
        raise InputError("no mutant of --only is in the files of --in; drop --in")
    return chosen


@click.command(help=__doc__)
@click.option("--count", type=click.IntRange(1), default=200, help="Mutants that compile: 200.")
@click.option("--seed", default=0, help="Chooses them.")
@click.option("--jobs", type=click.IntRange(1), default=1, help="Mutants at a time.")
@click.option(
    "--in", "parts", multiple=True, help="Only files with this in their path. Repeatable."
)
@click.option("--only", "names", multiple=True, help="Only the mutant of this name. Repeatable.")
@click.option(
    "--work",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    help="Keep the copy and the results in this new folder, or resume from those in it.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def main(
    count: int,
    seed: int,
    jobs: int,
    parts: tuple[str, ...],
    names: tuple[str, ...],
    work: Path | None,
    as_json: bool,
) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the tests end too
    results = []
    try:
        with ExitStack() as stack:
            work = work or Path(stack.enter_context(TemporaryDirectory(prefix="unglare-mutate-")))
            campaign = Campaign(_PROJECT, work)
            drawn = shuffled(_chosen(campaign.mutants, parts, names), seed)
            click.echo(f"Drawing from {len(drawn)}. First, the tests with no fault.", err=True)
            for result in campaign.results(drawn, count, jobs):
                mutant, verdict = result.mutant, result.verdict
                place = f"{mutant.id} {mutant.file}:{mutant.line} {mutant.kind}"
                click.echo(f"{place}: {verdict.outcome} {verdict.test}".rstrip(), err=True)
                results.append(result)
    except (UnglareError, OSError) as error:
        raise click.UsageError(str(error)) from None

    found = {"seed": seed, "sites": len(drawn), **report.summary(results, equivalents.arguments())}
    click.echo(json.dumps(found, indent=2) if as_json else "\n".join(report.lines(found)))
    sys.exit(1 if found["unexplained"] else 0)


if __name__ == "__main__":
    main()
