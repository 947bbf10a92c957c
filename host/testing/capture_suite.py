"""A folder of captures as one test each, which pytest-xdist can spread over cores or machines."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, ClassVar

import pytest

import unglare
from unglare.formats.readers.folder import is_side_file


class CaptureSuite:
    """Subclass it as `Test...`. Each file in `captures` is a clip, and so is each folder in it."""

    captures: ClassVar[str | PathLike[str]]
    # Keywords of `unglare.verify`. With `output`, each capture that fails gets a report there.
    options: ClassVar[Mapping[str, Any]] = {}

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        if "capture" in metafunc.fixturenames:
            found = _captures_in(Path(self.captures))
            metafunc.parametrize("capture", found, ids=[path.name for path in found])

    def test_capture(self, capture: Path) -> None:
        options = dict(self.options)
        if reports := options.pop("output", None):
            options["output_on_mismatch"] = Path(reports, capture.name)
        try:
            mismatch = unglare.verify(capture, **options).first_mismatch
            fault = mismatch and mismatch.message
        except unglare.UnglareError as error:
            fault = str(error)
        if fault:
            pytest.fail(f"{capture.name}: {fault}", pytrace=False)


def _captures_in(folder: Path) -> list[Path]:
    try:
        visible = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise pytest.Collector.CollectError(
            f"cannot read {folder}: {error.strerror}; name a folder of captures"
        ) from None
    if captures := [path for path in visible if not is_side_file(path)]:
        return captures
    raise pytest.Collector.CollectError(f"{folder} holds no captures; name a folder that does")
