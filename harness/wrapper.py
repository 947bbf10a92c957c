"""pyverilator's wrapper round a Verilated design."""

import json
import re
import sys
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from types import ModuleType

from unglare.harness.verilated import MODEL, Variable

_MENDS = {
    # Each instance gets a context of its own, since a shared one goes on tracing dead instances.
    # Left alone, it would start a thread for each processor.
    "Verilated::commandArgs(": "(new VerilatedContext)->threads(1); Verilated::commandArgs(",
    "tfp->close();": "delete tfp;",
}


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


def alias(variable: Variable) -> str:
    """Its name for pyverilator, which takes no brackets: `g_lane[0]` is `g_lane_0`."""
    return variable.member.replace("__BRA__", "_").replace("__KET__", "")


def wrapper_source(variables: Sequence[Variable]) -> str:
    """C++ with pyverilator's accessors, and with `ug_signal`, which numbers `variables`."""
    members = {
        alias(v): f"rootp->{v.member}" if v.kind == "internal" else v.member for v in variables
    }
    inputs, outputs, internals = (
        [(alias(v), v.bits) for v in variables if v.kind == kind and v.words is None]
        for kind in ("input", "output", "internal")
    )
    accessors: str = pyverilator().verilatorcpp.template_cpp(
        MODEL.removeprefix("V"), inputs, outputs, internals, json.dumps(json.dumps(None))
    )
    for old, new in _MENDS.items():
        accessors = accessors.replace(old, new)
    return "\n".join(
        (
            f'#include "{MODEL}___024root.h"',
            '#include "driver.h"',
            # Verilator has moved internal signals behind `rootp` since pyverilator was written.
            re.sub(r"top->(\w+)", lambda it: f"top->{members.get(it[1], it[1])}", accessors),
            # pyverilator's own answer to `$finish` is to exit the process, with status 0.
            "static void finish(const char* file, int line, const char* scope) {",
            '    vl_fatal(file, line, scope, "Verilog $finish");',
            "}",
            "static const vl_finish_callback installed = vl_user_finish = finish;",
            f'extern "C" Signal ug_signal({MODEL}* top, std::uint32_t index) {{',
            "    switch (index) {",
            *(
                f"    case {index}: return {{&top->{member}, sizeof top->{member}}};"
                for index, member in enumerate(members[alias(v)] for v in variables)
            ),
            "    }",
            "    return {};",
            "}",
            "",
        )
    )
