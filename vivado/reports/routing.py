"""Reads `report_route_status`."""

import re
from dataclasses import dataclass

from unglare.vivado.reports.text import CutOffError


@dataclass(frozen=True)
class Routing:
    logical_nets: int
    routable_nets: int
    fully_routed_nets: int
    nets_with_routing_errors: int

    @property
    def unrouted_nets(self) -> int:
        return self.routable_nets - self.fully_routed_nets


def read_routing(text: str) -> Routing:
    counts = {name: int(count) for name, count in re.findall(r"# of (.+?)\.* *: +(\d+) :", text)}
    closed = len(re.findall(r"^ +-+ : -+ :$", text, re.MULTILINE)) >= 2
    if not closed or not {"logical nets", "routable nets"} <= counts.keys():
        raise CutOffError
    # Vivado leaves out most rows that would be zero.
    return Routing(
        logical_nets=counts["logical nets"],
        routable_nets=counts["routable nets"],
        fully_routed_nets=counts.get("fully routed nets", 0),
        nets_with_routing_errors=counts.get("nets with routing errors", 0),
    )
