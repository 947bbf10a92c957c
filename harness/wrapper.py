"""pyverilator's wrapper round a Verilated design, and the signals that it shows."""

import json
import sys
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import ModuleType

from unglare.rtl.design import Design
from unglare.rtl.netlist import bus_ports

CORE_INSTANCE = "core"


@dataclass(frozen=True)
class Signals:
    """Widths by name."""

    inputs: dict[str, int]
    outputs: dict[str, int]
    probed: dict[str, int]  # nets of the core

    @classmethod
    def of(cls, design: Design) -> "Signals":
        bus = bus_ports(design.address_bits)
        inputs = {"aclk": 1, "aresetn": 1, "s_axis_tdata": design.input_bits, "m_axis_tready": 1}
        inputs |= {f"s_axis_t{name}": 1 for name in ("valid", "user", "last")}
        inputs |= {net.name: net.bits for net in bus if net.kind.startswith("input")}
        outputs = {"irq": 1, "m_axis_tdata": design.output_bits, "s_axis_tready": 1}
        outputs |= {f"m_axis_t{name}": 1 for name in ("valid", "user", "last")}
        outputs |= {net.name: net.bits for net in bus if net.kind.startswith("output")}
        probed: dict[str, int] = {}
        for stream, shape in design.pipeline.formats.items():
            probed |= {f"{stream}_{name}": 1 for name in ("valid", "ready", "sof", "eol", "eof")}
            probed[f"{stream}_data"] = shape.beat_bits
        for name, instance in design.pipeline.instances.items():
            probed |= {f"{name}_{port}_ready": 1 for port in instance.sources}
            probed[f"{name}_idle"] = 1
            if linked := [f for f in instance.block.fields if f.name in instance.links]:
                probed |= {f"{name}_sample": 1, **{f"{name}_{f.name}": f.bits for f in linked}}
            if instance.block.statistics:
                probed[f"{name}_publish"] = 1
        return cls(inputs, outputs, probed)

    @property
    def names(self) -> list[str]:
        """In the order that `ug_signal` numbers them."""
        return [*self.inputs, *self.outputs, *self.probed]


@cache
def pyverilator() -> ModuleType:
    """pyverilator, without its GTKWave link, whose Tk calls fail at import on Python 3.11."""
    stand_in = ModuleType("tclwrapper")
    if sys.modules.setdefault(stand_in.__name__, stand_in) is not stand_in:
        return import_module("pyverilator")
    try:
        return import_module("pyverilator")
    finally:
        del sys.modules[stand_in.__name__]


def verilator_config(design: Design) -> str:
    """Keeps the probed nets through optimisation, with no mark in the Verilog itself."""
    kept = (f'public_flat_rd -module "{design.core}" -var "{n}"' for n in Signals.of(design).probed)
    return "\n".join(("`verilator_config", *kept, ""))


def wrapper_source(design: Design, model: str) -> str:
    """C++ for the class `V{model}`: pyverilator's accessors, and the driver's way to signals."""
    signals = Signals.of(design)
    scope = f"{design.top}__DOT__{CORE_INSTANCE}__DOT__"
    internals = [(scope + name, bits) for name, bits in signals.probed.items()]
    accessors: str = pyverilator().verilatorcpp.template_cpp(
        model,
        list(signals.inputs.items()),
        list(signals.outputs.items()),
        internals,
        json.dumps(json.dumps(None)),
    )
    members = (*signals.inputs, *signals.outputs, *(f"rootp->{name}" for name, _ in internals))
    return "\n".join(
        (
            f'#include "V{model}___024root.h"',
            '#include "driver.h"',
            # Verilator has moved internal signals behind `rootp` since pyverilator was written.
            accessors.replace(f"top->{scope}", f"top->rootp->{scope}"),
            # pyverilator's own answer to `$finish` is to exit the process, with status 0.
            "static void finish(const char* file, int line, const char* scope) {",
            '    vl_fatal(file, line, scope, "Verilog $finish");',
            "}",
            "static const vl_finish_callback installed = vl_user_finish = finish;",
            f'extern "C" Signal ug_signal(V{model}* top, std::uint32_t index) {{',
            "    const Signal signals[] = {",
            *(f"        {{&top->{member}, sizeof top->{member}}}," for member in members),
            "    };",
            "    return signals[index];",
            "}",
            "",
        )
    )
