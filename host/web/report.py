"""The report of a verification: one HTML file that needs no other."""

from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from unglare.formats.pictures import Picture, encode
from unglare.harness.verification import Verdict
from unglare.notes import counted
from unglare.web import trace

REPORT = "report.html"
DIFFERENCE = "difference.png"


class Figure(NamedTuple):
    caption: str
    picture: Picture


class Comparison(NamedTuple):
    name: str
    caption: str
    before: Picture
    after: Picture


def write_report(
    folder: Path,
    subject: str,
    verdict: Verdict,
    per_frame: Sequence[trace.FrameStatistics],
    figures: Sequence[Figure] = (),
    comparisons: Sequence[Comparison] = (),
) -> None:
    """Write the report and, if the verdict has one, the difference picture."""
    if verdict.difference is not None:
        (folder / DIFFERENCE).write_bytes(encode(verdict.difference, ".png"))
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"data_url": _data_url, "counted": counted}
    page = templates.get_template("report.html.j2").render(
        subject=subject,
        verdict=verdict,
        figures=figures,
        comparisons=comparisons,
        trace=trace.exposure_trace(per_frame),
        trace_box=(trace.WIDTH, trace.HEIGHT),
    )
    # A file's name need not be valid Unicode.
    (folder / REPORT).write_text(page, encoding="utf-8", errors="replace")


def drop_stale_difference(folder: Path, verdict: Verdict) -> None:
    """An earlier run's difference picture would contradict this run's report."""
    if verdict.difference is None and (folder / DIFFERENCE).is_file():
        (folder / DIFFERENCE).unlink()


def _data_url(picture: Picture, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(encode(picture, f'.{kind}')).decode()}"
