"""The pytest plugin: flags that run a suite with no test file. Without them it does nothing."""

import shlex
from collections.abc import Generator
from types import ModuleType
from typing import Any

import pytest

from unglare import testing

pytest.register_assert_rewrite(f"{testing.__name__}.block_suite")


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("unglare")
    group.addoption(
        "--unglare-block",
        action="append",
        metavar="DIR",
        help="Run the block suite on the block in this folder. Repeatable.",
    )
    group.addoption(
        "--unglare-captures",
        metavar="DIR",
        help="Verify each capture in this folder, as a test of its own.",
    )
    group.addoption(
        "--unglare-verify",
        metavar="FLAGS",
        help="Flags of `unglare verify` for those captures, as one quoted string.",
    )


def pytest_configure(config: pytest.Config) -> None:
    if config.option.unglare_verify is not None:
        if config.option.unglare_captures is None:
            raise pytest.UsageError("--unglare-verify is for captures; give --unglare-captures=DIR")
        _verify_keywords(config.option.unglare_verify)  # a wrong flag shows before workers start


def pytest_collection(session: pytest.Session) -> None:
    config = session.config
    if _is_asked_for(config) and not config.option.file_or_dir:
        config.args = []  # else pytest would add whatever tests lie in the working folder


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(
    collector: pytest.Collector,
) -> Generator[None, pytest.CollectReport, pytest.CollectReport]:
    report = yield
    if isinstance(collector, pytest.Session) and _is_asked_for(collector.config):
        # The name is the same on every worker, wherever each has unglare installed.
        node = pytest.Module.from_parent(collector, path=collector.path / "unglare")
        node.obj = _suites(collector.config)
        report.result.append(node)
    return report


def _is_asked_for(config: pytest.Config) -> bool:
    return bool(config.option.unglare_block) or config.option.unglare_captures is not None


def _suites(config: pytest.Config) -> ModuleType:
    """The test file that the flags stand for."""
    option, module = config.option, ModuleType("unglare_suites")
    if option.unglare_block:

        class TestBlock(testing.BlockSuite):
            __test__ = True
            blocks = option.unglare_block

        vars(module)[TestBlock.__name__] = TestBlock

    if option.unglare_captures is not None:

        class TestCaptures(testing.CaptureSuite):
            __test__ = True
            captures = option.unglare_captures
            options = _verify_keywords(option.unglare_verify or "")

        vars(module)[TestCaptures.__name__] = TestCaptures
    return module


def _verify_keywords(flags: str) -> dict[str, Any]:
    import click

    from unglare.cli import options, verify

    try:
        given = options.keywords(verify.command.make_context("verify", shlex.split(flags)).params)
    except click.UsageError as error:
        raise pytest.UsageError(f"--unglare-verify: {error.format_message()}") from None
    except ValueError as error:
        raise pytest.UsageError(f"--unglare-verify: {error}; mend its quotes") from None
    if "source" in given:
        raise pytest.UsageError(f"--unglare-verify takes only flags; drop '{given['source']}'")
    return given
