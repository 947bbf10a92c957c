"""What every test shares: the outside data, and how hard hypothesis tries."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None, database=None)
settings.register_profile("long", max_examples=1000, deadline=None, database=None, print_blob=True)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared_data():
    """Real captures and reports. They lie beside the checkout, and a plain clone has none."""
    folder = SHARED / "data"
    if not folder.is_dir():
        if os.environ.get("UNGLARE_REQUIRE_SHARED"):
            pytest.fail(f"{folder} is missing, and UNGLARE_REQUIRE_SHARED is set")
        pytest.skip(f"{folder} is missing")
    return folder


@pytest.fixture
def quick_builds(monkeypatch):
    """For tests that build many designs, and run each briefly."""
    monkeypatch.setenv("UNGLARE_QUICK_BUILD", "1")
