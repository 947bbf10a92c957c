"""The reports of one design taken together, and the verdict on it."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from unglare.vivado.reports.drc import Drc
from unglare.vivado.reports.log import EMPTY_ROM, Log
from unglare.vivado.reports.power import Power
from unglare.vivado.reports.routing import Routing
from unglare.vivado.reports.timing import Timing
from unglare.vivado.reports.utilization import Hierarchy, Utilization
from unglare.vivado.resources import LABELS, Resources

_MOST_ERRORS_SHOWN = 5


@dataclass(frozen=True)
class Summary:
    """What Vivado reported. A part is None if no such report was read."""

    utilization: Utilization | None = None
    hierarchy: Hierarchy | None = None
    timing: Timing | None = None
    routing: Routing | None = None
    power: Power | None = None
    drc: Drc | None = None
    log: Log | None = None
    budget: Mapping[str, float] = field(default_factory=dict)
    target: str | None = None  # known for a build folder only
    unfinished: str | None = None  # why the build cannot have run to its end

    @property
    def used(self) -> Resources | None:
        if self.utilization:
            return self.utilization.used
        return self.hierarchy.instances[0].used if self.hierarchy else None

    @property
    def available(self) -> Resources | None:
        return self.utilization.available if self.utilization else None

    @property
    def device(self) -> str | None:
        reports = (self.utilization, self.hierarchy, self.power, self.drc, self.timing, self.log)
        return next((r.header.device for r in reports if r and r.header.device), None)

    @property
    def failures(self) -> list[str]:
        """Why the design must not be used; empty if there is no such reason."""
        found = [
            *self._logged_failures(),
            *self._resource_failures(),
            *self._routing_failures(),
            *self._timing_failures(),
        ]
        # The script makes the same checks, so its word counts only where the reports are silent.
        found = found or list(self.log.script_failures if self.log else ())
        return found or ([self.unfinished] if self.unfinished else [])

    @property
    def passed(self) -> bool:
        return not self.failures

    def as_json(self) -> dict[str, Any]:
        """Every key is always there, and null if its report was not."""
        return {
            "device": self.device,
            **(asdict(self.used) if self.used else dict.fromkeys(LABELS)),
            "available": self.available and asdict(self.available),
            "budget": dict(self.budget),
            "black_boxes": self.utilization and self.utilization.black_boxes,
            "hierarchy": self.hierarchy and _hierarchy_json(self.hierarchy),
            **_timing_json(self.timing),
            "routing": self.routing and asdict(self.routing),
            "power": self.power and {k: v for k, v in asdict(self.power).items() if k != "header"},
            "drc": self.drc and [asdict(rule) for rule in self.drc.rules],
            "messages": self.log and [asdict(message) for message in self.log.messages],
            "passed": self.passed,
            "failures": self.failures,
        }

    def _logged_failures(self) -> Iterator[str]:
        if self.log:
            roms = {m.text: None for m in self.log.messages if m.id == EMPTY_ROM}
            yield from (f"a ROM would be empty: {text}" for text in roms)
            errors = [m for m in self.log.with_severity("ERROR") if m.id != EMPTY_ROM]
            yield from (f"Vivado's error {m.id}: {m.text}" for m in errors[:_MOST_ERRORS_SHOWN])
        for rule in self.drc.rules if self.drc else ():
            if rule.severity == "Error":
                yield f"design rule {rule.rule} is broken; see the DRC report"

    def _resource_failures(self) -> Iterator[str]:
        capacity = asdict(self.available) if self.available else {}
        for name, used in asdict(self.used).items() if self.used else ():
            for what, limits in (("the part's", capacity), ("the budget of", self.budget)):
                if used > limits.get(name, used):
                    yield f"{used:,.10g} {LABELS[name]} are over {what} {limits[name]:,.10g}"

    def _routing_failures(self) -> Iterator[str]:
        if self.routing and (self.routing.unrouted_nets or self.routing.nets_with_routing_errors):
            yield (
                f"routing is incomplete: {self.routing.unrouted_nets:,} nets are not fully routed, "
                f"and {self.routing.nets_with_routing_errors:,} have errors"
            )

    def _timing_failures(self) -> Iterator[str]:
        if self.timing is None or self.timing.met:
            return
        if self.timing.met is None:
            yield "no path was timed; check that the clock is constrained"
            return
        missed = [f"{n} slack is {s.worst} ns" for n, s in self.timing.checks.items() if s.missed]
        yield f"timing is missed: {', '.join(missed) or 'see the timing report'}"


def _hierarchy_json(hierarchy: Hierarchy) -> list[dict[str, Any]]:
    return [
        {"instance": row.name, "module": row.module, "depth": row.depth, **asdict(row.used)}
        for row in hierarchy.instances
    ]


def _timing_json(timing: Timing | None) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for check, letters in (("setup", "ns"), ("hold", "hs"), ("pulse width", "pws")):
        slack = timing.checks[check] if timing else None
        # JSON has no infinity.
        figures[f"w{letters}"] = slack.worst if slack and slack.timed else None
        figures[f"t{letters}"] = slack and slack.total
        figures[f"t{letters}_failing"] = slack and slack.failing_endpoints
        figures[f"t{letters}_total"] = slack and slack.endpoints
    critical = timing.critical_clock if timing else None
    return figures | {
        "met": timing and timing.met,
        "fmax_mhz": critical and critical.fmax_mhz,
        "clocks": timing
        and [
            {"name": c.name, "period_ns": c.period_ns, "mhz": c.mhz, "generated": c.generated}
            | {"fmax_mhz": c.fmax_mhz}
            for c in timing.clocks
        ],
    }
