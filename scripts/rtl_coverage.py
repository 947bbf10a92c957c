#!/usr/bin/env python3
"""Runs the tests of the Verilog, and gives Verilator's line and toggle coverage of each file.

Further arguments go to pytest, in place of the usual folders. Status 1 means that under 95 % of
the lines are covered, or that no test simulates some file.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click

from unglare.harness import coverage
from unglare.harness.coverage import Point

LEAST_SHARE_OF_LINES = 0.95

_PROJECT = Path(__file__).resolve().parents[1]
# Not rtl/io: its tests run plain benches, which count nothing.
_RTL = ("rtl/blocks/*/*.v", "rtl/lib/*.v", "rtl/classic/*.v")
# These run no Verilator build of the unchanged Verilog.
_LEFT_OUT = "planted or icarus or elaboration or warning or test_lint or test_tools"
_TESTS = ("tests/rtl", "tests/blocks", "-k", f"not ({_LEFT_OUT})")
_COUNTS = ("lines", "lines_covered", "toggles", "toggles_covered")


def gathered(arguments: tuple[str, ...]) -> dict[Point, bool]:
    with TemporaryDirectory(prefix="unglare-coverage-") as folder:
        environment = os.environ | {coverage.VARIABLE: folder, "UNGLARE_QUICK_BUILD": "1"}
        command = (sys.executable, "-m", "pytest", "-q", *(arguments or _TESTS))
        if subprocess.run(command, cwd=_PROJECT, env=environment, stdout=sys.stderr).returncode:
            raise click.UsageError("the tests did not pass; mend what pytest says above")
        return coverage.points_in(Path(folder))


def of_file(path: Path, points: Mapping[Point, bool]) -> dict[str, Any]:
    """A line is covered when every branch on it has been taken."""
    own = {point: hit for point, hit in points.items() if point.file == path.name}
    lines = {line for point in own for line in point.lines}
    uncovered = {line for point, hit in own.items() if not hit for line in point.lines}
    toggles = {point.name: hit for point, hit in own.items() if point.is_toggle}
    return {
        "lines": len(lines),
        "lines_covered": len(lines - uncovered),
        "toggles": len(toggles),
        "toggles_covered": sum(toggles.values()),
        "uncovered_lines": sorted(uncovered),
        "uncovered_toggles": sorted(name for name, hit in toggles.items() if not hit),
    }


def summary(points: Mapping[Point, bool]) -> dict[str, Any]:
    paths = [path.relative_to(_PROJECT) for name in _RTL for path in sorted(_PROJECT.glob(name))]
    files = {path: of_file(path, points) for path in paths}

    def added(some: list[Path]) -> dict[str, int]:
        return {count: sum(files[path][count] for path in some) for count in _COUNTS}

    total = added(paths)
    unsimulated = [str(path) for path in paths if not files[path]["toggles"]]
    return {
        "passed": total["lines_covered"] >= LEAST_SHARE_OF_LINES * total["lines"]
        and not unsimulated,
        "total": total,
        "parts": {
            it.parent.name: added([p for p in paths if p.parent == it.parent]) for it in paths
        },
        "files": {str(path): facts for path, facts in files.items()},
        "unsimulated": unsimulated,
    }


def _text(found: Mapping[str, Any]) -> Iterator[str]:
    def share(counts: Mapping[str, int], kind: str) -> str:
        covered, all_of_them = counts[f"{kind}_covered"], counts[kind]
        percent = f"{covered / all_of_them:.1%}" if all_of_them else "-"
        return f"{covered:8} of{all_of_them:6}{percent:>8}"

    for file, facts in found["files"].items():
        source = (_PROJECT / file).read_text().splitlines()
        for line in facts["uncovered_lines"]:
            yield f"{file}:{line}: not covered: {source[line - 1].strip()}"
    for file in found["unsimulated"]:
        yield f"{file}: no test simulates it"
    cells = {f"  {Path(k).stem}": v for k, v in found["files"].items() if k.startswith("rtl/lib/")}
    yield f"{'':18}{'Lines':>25}{'Toggles':>25}"
    for part, counts in (found["parts"] | {"all": found["total"]}).items():
        for name, row in ({part: counts} | (cells if part == "lib" else {})).items():
            yield f"{name:18}{share(row, 'lines')}{share(row, 'toggles')}"


@click.command(help=__doc__, context_settings={"ignore_unknown_options": True})
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def main(as_json: bool, arguments: tuple[str, ...]) -> None:
    found = summary(gathered(arguments))
    click.echo(json.dumps(found, indent=2) if as_json else "\n".join(_text(found)))
    sys.exit(0 if found["passed"] else 1)


if __name__ == "__main__":
    main()
