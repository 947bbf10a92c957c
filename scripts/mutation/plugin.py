"""The pytest plugin inside a snapshot. It notes what each test exercises, and how it ends."""

import faulthandler
import json
import re
import sys
import time
from collections.abc import Generator
from pathlib import Path
from typing import Any

import pytest

from unglare.harness.subject import Subject
from unglare.model.errors import InputError, ToolError
from unglare.rtl import sources
from unglare.rtl.design import Design

# What the running test has touched.
_designs: dict[str, tuple[str, ...]] = {}
_programs: set[str] = set()
_files: set[str] = set()
_limits: dict[str, float] = {}


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--notes", type=Path, help="Gets a line of JSON for each test.")
    parser.addoption("--plan", type=Path, help="The tests to run in order, and their time limits.")


def pytest_configure(config: pytest.Config) -> None:
    if not sources.ROOT.resolve().is_relative_to(config.rootpath.resolve()):
        raise pytest.UsageError(f"the tests would read {sources.ROOT}, and not the snapshot")
    if config.option.plan:
        _limits.update(json.loads(config.option.plan.read_text()))
    else:
        _watch()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    if _limits:
        by_name = {item.nodeid: item for item in items}
        items[:] = (by_name[name] for name in _limits)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Generator[None, object, object]:
    for touched in (_designs, _programs, _files):
        touched.clear()
    _note(item, outcome="started")
    if _limits:  # this timer also ends a test that is stuck in native code
        faulthandler.dump_traceback_later(_limits[item.nodeid], exit=True, file=2)
    start = time.monotonic()
    result = yield
    files = _files.union(*_designs.values())
    _note(
        item,
        outcome="ended",
        seconds=time.monotonic() - start,
        designs=sorted(_designs),
        programs=sorted(_programs),
        modules=sorted({Path(name).stem.partition("_")[2] for name in files}),
    )
    return result


def pytest_exception_interact(node: pytest.Item, call: pytest.CallInfo[Any]) -> None:
    assert call.excinfo
    causes: list[BaseException] = [call.excinfo.value]
    while earlier := causes[-1].__context__:
        causes.append(earlier)
    outcome = "failed"
    if any(isinstance(cause, OSError | MemoryError) for cause in causes):
        outcome = "broken"
    elif any(isinstance(cause, InputError | ToolError) for cause in causes):
        outcome = "refused"
    _note(node, outcome=outcome, message=" ".join(call.excinfo.exconly().split())[:300])


def _note(item: pytest.Item, **facts: object) -> None:
    with item.config.option.notes.open("a") as notes:
        print(json.dumps({"test": item.nodeid, **facts}), file=notes)


def _watch() -> None:
    describe, write = Subject.__init__, Design.write

    def described(subject: Subject, *args: Any, **keywords: Any) -> None:
        describe(subject, *args, **keywords)
        _designs[subject.digest] = subject.verilog

    def written(design: Design, *args: Any, **keywords: Any) -> Any:
        _files.update(design.verilog)
        return write(design, *args, **keywords)

    def audit(event: str, facts: tuple[Any, ...]) -> None:
        if event == "subprocess.Popen":
            words = [str(word) for word in facts[1]]
            _programs.update(Path(word).name for word in words[:2])
            _files.update(re.findall(r"\w+\.v\b", " ".join(words)))
        elif event == "open" and str(facts[0]).endswith(".v"):
            _files.add(str(facts[0]))

    Subject.__init__ = described  # type: ignore[method-assign, assignment]
    Design.write = written  # type: ignore[method-assign, assignment]
    sys.addaudithook(audit)
