"""Opens a simulation to step through from Python."""

from typing import Any

from unglare.formats.inputs import Source
from unglare.harness.session import Session
from unglare.jobs.scenario import chosen_scenario


def debug(source: Source | None = None, **flags: Any) -> Session:
    """A session that stands before the first frame, tuned. The keywords are `verify`'s."""
    it = chosen_scenario(source, **flags)
    return Session(it.design, it.cases(), stall=it.stall, seed=it.seed)
