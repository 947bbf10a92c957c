"""Works out which port of a user's module is which, from the names that are usual."""

import re
from collections.abc import Iterator, Mapping, Sequence

from unglare.harness.driver import BUS_SIGNALS
from unglare.harness.verilated import Variable
from unglare.model.errors import InputError, unknown_name

ABSENT = "none"
STREAM_SIGNALS = ("tdata", "tvalid", "tready", "tuser", "tlast")

# Each interface under the name that an export has for it.
_INTERFACES = {"s_axis": STREAM_SIGNALS, "m_axis": STREAM_SIGNALS, "s_axi": BUS_SIGNALS}
_SINGLE = ("aclk", "aresetn", "areset")
_OPTIONAL = ("s_axi_wstrb", "s_axi_bresp", "s_axi_rresp")
_MAY_BE_ABSENT = ("tuser", "tlast", "aresetn", "areset")

_DIRECTION_MARK = re.compile(r"^[io]_|_[io]$")
_CLOCK = re.compile(r"(.*_)?a?(clk|clock)")
_RESET = re.compile(r"(.*_)??(?P<before>n_?)?[as]?(rst|reset)(?P<after>_?(n|ni|b|l))?")


class PortError(InputError):
    """The message still lacks the module's file and line."""


def port_roles(ports: Sequence[Variable], given: Mapping[str, str]) -> dict[str, str]:
    """By the module's port: the name of an export's port that it stands for, or `areset`.

    `given` goes the other way. It may also name an interface's prefix, or `none` for a port.
    """
    kinds = {port.path: port.kind for port in ports}
    known = [*_SINGLE, *_INTERFACES, *(f"{i}_{s}" for i in _INTERFACES for s in _INTERFACES[i])]
    roles = {}
    for role, name in given.items():
        if role not in known:
            raise PortError(f"--port: {unknown_name('role', role, known)}")
        if role in _INTERFACES or (name == ABSENT and role.endswith(_MAY_BE_ABSENT)):
            continue
        if name not in kinds:
            raise PortError(f"--port {role}: {unknown_name('port', name, kinds)}")
        roles[name] = role

    for interface in _INTERFACES:
        for signal, name in _interface(interface, kinds, given).items():
            if f"{interface}_{signal}" not in given:
                roles.setdefault(name, f"{interface}_{signal}")
    for name, role in _clocks_and_resets(kinds):
        if name not in roles and given.get(role) != ABSENT:
            roles[name] = role

    for role in _required(roles):
        if role not in roles.values() and given.get(role) != ABSENT:
            absent = f", or --port {role}={ABSENT}" if role.endswith(_MAY_BE_ABSENT) else ""
            raise PortError(f"no port was found for {role}; give --port {role}=NAME{absent}")
    for name, role in roles.items():
        if kinds[name] != _direction(role):
            raise PortError(f"{name} stands for {role}, so it must be an {_direction(role)}")
    return roles


def _interface(
    interface: str, kinds: Mapping[str, str], given: Mapping[str, str]
) -> dict[str, str]:
    """Signal to port, for the ports that share the prefix given, or the only one that suits."""
    groups: dict[str, dict[str, str]] = {}
    for name, kind in kinds.items():
        plain = name.lower()
        for spelling in (plain, _DIRECTION_MARK.sub("", plain)):
            prefix, _, last = spelling.rpartition("_")
            signal = last if last in _INTERFACES[interface] else f"t{last}"
            if signal in _INTERFACES[interface] and kind == _direction(f"{interface}_{signal}"):
                groups.setdefault(prefix, {}).setdefault(signal, name)
    if interface in given:
        prefix = given[interface].lower().rstrip("_")
        if prefix not in groups:
            raise PortError(f"--port {interface}: {unknown_name('prefix', prefix, groups)}")
        return groups[prefix]
    key = "awvalid" if interface == "s_axi" else "tvalid"
    suiting = {prefix: group for prefix, group in groups.items() if key in group}
    if len({group[key] for group in suiting.values()}) > 1 and f"{interface}_{key}" not in given:
        raise PortError(
            f"{' and '.join(suiting)} could each be {interface}; give --port {interface}=PREFIX"
        )
    return max(suiting.values(), key=len, default={})


def _clocks_and_resets(kinds: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for name in (name for name, kind in kinds.items() if kind == "input"):
        plain = _DIRECTION_MARK.sub("", name.lower())
        if _CLOCK.fullmatch(plain):
            yield name, "aclk"
        elif reset := _RESET.fullmatch(plain):
            yield name, "aresetn" if reset["before"] or reset["after"] else "areset"


def _required(roles: Mapping[str, str]) -> Iterator[str]:
    yield "aclk"
    if "areset" not in roles.values():
        yield "aresetn"
    has_bus = any(role.startswith("s_axi_") for role in roles.values())
    for interface, signals in _INTERFACES.items():
        if interface != "s_axi" or has_bus:
            yield from (f"{interface}_{s}" for s in signals if f"{interface}_{s}" not in _OPTIONAL)


def _direction(role: str) -> str:
    interface, _, signal = role.rpartition("_")
    if interface == "s_axi":
        from_slave = signal.startswith(("b", "r")) != signal.endswith("ready")
    else:
        from_slave = (interface == "m_axis") != (signal == "tready")
    return "output" if interface and from_slave else "input"
